"""`qlw report`: render stored results again."""

from pathlib import Path
from typing import Annotated

import typer

from qlwcli.terminal import DOES_NOT_HOLD, JobsOption, progress_bar
from qlwcore import InputError


def report(
    path: Annotated[Path, typer.Argument(metavar="DIR", help="A folder with a results.json.")],
    jobs: JobsOption = None,
) -> None:
    """Render a run's results.json again, computing nothing."""
    from qlwcli.verdict_table import print_verdicts
    from reports.folder import OutputFolder
    from reports.render import PAGE, render_report
    from verification.results.storage import RESULTS_FILE, read_results
    from verification.running.parallel import Workers

    results = read_results(path)
    if not path.is_dir() and path.name != RESULTS_FILE:
        raise InputError(f"A report needs a folder. Copy {path} into one, as {RESULTS_FILE}.")
    folder = OutputFolder(path if path.is_dir() else path.parent, "verify")
    with progress_bar("Rendering") as progress, Workers(jobs, progress=progress) as workers:
        folder.write(render_report(results, workers), keep=[RESULTS_FILE])
    print_verdicts(results)
    print(f"Report: {folder.path / PAGE}")
    if not results.holds:
        raise typer.Exit(DOES_NOT_HOLD)
