"""`qlw verify`: run the checks and write the report."""

from pathlib import Path
from typing import Annotated

import typer

from qlwcli.terminal import DOES_NOT_HOLD, EngineOption, JobsOption, SchedulerOption, progress_bar
from qlwcore import Engine
from verification.results import Effort, Results


def verify(
    names: Annotated[list[str] | None, typer.Argument(metavar="[CLAIM]...")] = None,
    effort: Effort = Effort.STANDARD,
    seed: Annotated[int, typer.Option(min=0)] = 0,
    jobs: JobsOption = None,
    out: Annotated[Path, typer.Option(metavar="DIR")] = Path("qlw-report"),
    engine: EngineOption = Engine.COMPILED,
    scheduler: SchedulerOption = None,
) -> None:
    """Check the paper's claims and write the report."""
    from reports.folder import OutputFolder
    from verification import runner
    from verification.catalogue import select
    from verification.parallel import Workers
    from verification.storage import RESULTS_FILE, encode

    claims, folder = select(names or []), OutputFolder(out, "verify")
    folder.reserve([RESULTS_FILE])

    def save(results: Results) -> None:
        folder.write({RESULTS_FILE: encode(results)})

    with progress_bar("Checking") as progress, Workers(jobs, scheduler, progress) as workers:
        results = runner.verify(
            claims, workers, effort=effort, seed=seed, engine=engine, checkpoint=save
        )
    save(results)
    for claim in results.claims:
        print(claim.id, claim.verdict)
    if results.interrupted:
        raise typer.Exit(130)
    if not results.holds:
        raise typer.Exit(DOES_NOT_HOLD)
