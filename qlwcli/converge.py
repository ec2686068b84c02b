"""`qlw converge`."""

from pathlib import Path
from typing import Annotated

import typer

from qlwcli.engine_option import EngineOption
from qlwcli.solve import ProblemArgument
from qlwcli.terminal import (
    DOES_NOT_HOLD,
    JobsOption,
    JsonOption,
    SchedulerOption,
    print_json,
    progress_bar,
    stdout,
)
from qlwcore import Engine, read_problem
from qlwcore.errors import warn
from qlwcore.solver.doubts import of_the_input


def converge(
    problem_file: ProblemArgument,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Write a page, figures and tables to this folder."),
    ] = None,
    jobs: JobsOption = None,
    scheduler: SchedulerOption = None,
    engine: EngineOption = Engine.COMPILED.value,  # type: ignore[assignment]
    as_json: JsonOption = False,
) -> None:
    """Measure a problem's orders, and see whether the assumptions appear to hold."""
    problem = read_problem(problem_file)
    # The study silences its runs, and converges as well on data that were not meant.
    for doubt in of_the_input(problem):
        warn(doubt)

    from reports.formats.folder import OutputFolder
    from reports.pages import convergence
    from verification.running.parallel import Workers
    from verification.studies.convergence import errors_over_k_and_tau, study

    folder = OutputFolder(out, "converge") if out else None
    if folder:
        folder.reserve(convergence.FILES)
    with progress_bar("Refining") as progress, Workers(jobs, scheduler, progress) as workers:
        found = study(problem, workers, engine)
        grid = errors_over_k_and_tau(found, workers, engine) if folder else ""
    if as_json:
        print_json(convergence.as_json(found))
    else:
        stdout.print(convergence.as_text(found), soft_wrap=True)
    if folder:
        folder.write(convergence.files(found, problem_file.name, grid))
    if not (found.assumptions_hold and found.rates_observed):
        raise typer.Exit(DOES_NOT_HOLD)
