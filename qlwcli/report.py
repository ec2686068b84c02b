"""`qlw report`: render stored results again."""

from pathlib import Path
from typing import Annotated

import typer

from qlwcli.terminal import DOES_NOT_HOLD, JobsOption, progress_bar
from qlwcore import InputError


def report(
    path: Annotated[Path, typer.Argument(metavar="DIR", help="A folder with a results.json.")],
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Write the report here, and not beside it.")
    ] = None,
    jobs: JobsOption = None,
) -> None:
    """Render a run's results.json again, computing nothing."""
    from qlwcli.verdict_table import print_verdicts
    from reports.formats.folder import OutputFolder
    from reports.pages.report import PAGE, render_report
    from verification.results.storage import RESULTS_FILE, read_results
    from verification.running.parallel import Workers

    results = read_results(path)
    if not (out or path.is_dir()) and path.name != RESULTS_FILE:
        raise InputError("A report needs a folder. Name one with --out.")
    source = path / RESULTS_FILE if path.is_dir() else path
    folder = OutputFolder(out or source.parent, "verify")
    # A report in another folder gets its own copy of the results.
    is_beside = folder.path.resolve() / RESULTS_FILE == source.resolve()
    copy = {} if is_beside or not out else {RESULTS_FILE: source.read_bytes()}
    with progress_bar("Rendering") as progress, Workers(jobs, progress=progress) as workers:
        folder.write(render_report(results, workers) | copy, keep=[RESULTS_FILE])
    print_verdicts(results)
    print(f"Report: {folder.path / PAGE}")
    if not results.holds:
        raise typer.Exit(DOES_NOT_HOLD)
