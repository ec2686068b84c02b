"""`qlw assess`."""

from pathlib import Path
from typing import Annotated

import typer

from qlwcli.terminal import DOES_NOT_HOLD, JobsOption, JsonOption, print_json, progress_bar, stdout
from qlwcore import read_problem
from qlwcore.errors import warn
from qlwcore.solver.doubts import of_the_input


def assess(
    target: Annotated[
        str,
        typer.Argument(
            metavar="FILE.py[:NAME]",
            help="Your program, which is run. It defines step(state, tau, equation), or NAME.",
        ),
    ],
    order: Annotated[
        float | None, typer.Option(metavar="P", help="Fail unless the order is P or more.")
    ] = None,
    problem_file: Annotated[
        Path | None,
        typer.Option(
            "--problem",
            metavar="PROBLEM.toml",
            help="Its equation, data and end, and its modes as the largest K.",
            show_default="the paper's two examples",
        ),
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Write a page, figures and tables to this folder."),
    ] = None,
    jobs: JobsOption = None,
    as_json: JsonOption = False,
) -> None:
    """Measure your own method's order and stability, and try the paper's claims on it."""
    from reports import assessment
    from reports.folder import OutputFolder
    from verification.running.parallel import Workers
    from verification.studies.assess import assess_with, examples, load

    step, problems = load(target), examples()
    if problem_file:
        problem = read_problem(problem_file)
        problems = {problem_file.name.encode(errors="replace").decode(): problem}
        for doubt in of_the_input(problem):
            warn(doubt)
    folder = OutputFolder(out, "assess") if out else None
    if folder:
        folder.reserve(assessment.file_names(problems))
    with progress_bar("Assessing") as progress, Workers(jobs, progress=progress) as workers:
        found = assess_with(workers, step, problems, order)
    if as_json:
        print_json(assessment.as_json(found))
    else:
        stdout.print(assessment.as_text(found), soft_wrap=True)
    if folder:
        folder.write(assessment.files(found))
        if not as_json:
            print(f"\nPage: {folder.path / 'index.html'}")
    if not found.passes:
        raise typer.Exit(DOES_NOT_HOLD)
