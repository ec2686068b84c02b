"""`qlw verify`: run the checks and write the report."""

from contextlib import nullcontext
from pathlib import Path
from typing import Annotated

import typer

from qlwcli.terminal import (
    DOES_NOT_HOLD,
    EngineOption,
    JobsOption,
    SchedulerOption,
    progress_bar,
    say,
)
from qlwcore import Engine
from verification.results import Effort, Results

INTERRUPTED = 130


def verify(
    names: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="CLAIM", help="Ids, or names such as 'Lemma 4.3'.", show_default="all"
        ),
    ] = None,
    effort: Annotated[Effort, typer.Option(help="How far the checks go.")] = Effort.STANDARD,
    seed: Annotated[int, typer.Option(min=0, help="Chooses the random examples.")] = 0,
    jobs: JobsOption = None,
    out: Annotated[Path, typer.Option(metavar="DIR", help="The report's folder.")] = Path(
        "qlw-report"
    ),
    # As text: Typer would call a default that is callable, and an engine is.
    engine: EngineOption = Engine.COMPILED.value,  # type: ignore[assignment]
    scheduler: SchedulerOption = None,
) -> None:
    """Check the paper's claims, print the verdicts and write the report."""
    from qlwcli.verdict_table import print_verdicts
    from reports.folder import OutputFolder
    from reports.render import PAGE, file_patterns, render_report
    from verification.catalogue import select
    from verification.results.storage import RESULTS_FILE, encode
    from verification.running import runner
    from verification.running.parallel import Workers

    claims, folder = select(names or []), OutputFolder(out, "verify")
    folder.reserve([RESULTS_FILE, *file_patterns(claim.id for claim in claims)])

    def save(results: Results) -> None:
        """This also removes the previous report, which would contradict the new results."""
        folder.write({RESULTS_FILE: encode(results)})

    with progress_bar("Working") as progress, Workers(jobs, scheduler, progress) as workers:
        results = runner.verify(
            claims, workers, effort=effort, seed=seed, engine=engine, checkpoint=save
        )
        if not results.claims:
            say(f"Interrupted before a claim was finished. Nothing in {out} has changed.")
            raise typer.Exit(INTERRUPTED)
        try:
            save(results)
            if results.interrupted:
                raise KeyboardInterrupt
            # A cluster may have other fonts and versions than `qlw report` will find here.
            with Workers(jobs) if scheduler else nullcontext(workers) as local:
                folder.write(render_report(results, local), keep=[RESULTS_FILE])
        except KeyboardInterrupt:
            say(
                f"Interrupted. {out / RESULTS_FILE} keeps the finished claims "
                f"({len(results.claims)} of {len(claims)}); `qlw report {out}` renders them."
            )
            raise typer.Exit(INTERRUPTED) from None
    print_verdicts(results)
    print(f"Report: {out / PAGE}")
    if not results.holds:
        raise typer.Exit(DOES_NOT_HOLD)
