"""`qlw verify`: run the checks and write the report."""

from collections.abc import Callable
from contextlib import nullcontext
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from qlwcli import INTERRUPTED
from qlwcli.engine_option import EngineOption
from qlwcli.terminal import (
    DOES_NOT_HOLD,
    JobsOption,
    SchedulerOption,
    progress_bars,
    say,
    stderr,
)
from qlwcore import Engine
from verification.results import Effort, Results

if TYPE_CHECKING:
    from verification.evidence.coq import Progress


def verify(
    names: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="CLAIM", help="Ids, or names such as 'Lemma 4.3'.", show_default="all"
        ),
    ] = None,
    effort: Annotated[Effort, typer.Option(help="How far the checks go.")] = Effort.STANDARD,
    seed: Annotated[int, typer.Option(min=0, metavar="N", help="Chooses the random examples.")] = 0,
    jobs: JobsOption = None,
    out: Annotated[Path, typer.Option(metavar="DIR", help="The report's folder.")] = Path(
        "qlw-report"
    ),
    # As text: Typer would call a default that is callable, and an engine is.
    engine: EngineOption = Engine.COMPILED.value,  # type: ignore[assignment]
    scheduler: SchedulerOption = None,
    coq: Annotated[
        bool, typer.Option("--coq/--no-coq", help="Check the formal proofs, if Coq is installed.")
    ] = True,
    claims_folder: Annotated[
        Path | None,
        typer.Option("--claims", metavar="DIR", help="Check your own claims, in place of ours."),
    ] = None,
) -> None:
    """Check the paper's claims, print the verdicts and write the report."""
    from qlwcli.verdict_table import print_verdicts
    from reports.formats.folder import OutputFolder
    from reports.pages.report import PAGE, file_patterns, render_report
    from verification.claims.catalogue import select
    from verification.framework.own_claims import read_claims
    from verification.results.storage import RESULTS_FILE, encode
    from verification.running import runner
    from verification.running.parallel import Workers

    own = read_claims(claims_folder) if claims_folder else None
    claims, folder = select(names or [], own.claims if own else None), OutputFolder(out, "verify")
    folder.reserve([RESULTS_FILE, *file_patterns(claim.id for claim in claims)])

    def save(results: Results) -> None:
        """Writes the results, and removes the previous report, which would contradict them."""
        folder.write({RESULTS_FILE: encode(results)})

    with progress_bars() as show, Workers(jobs, scheduler, partial(show, "Working")) as workers:
        results = runner.verify(
            claims,
            workers,
            effort=effort,
            seed=seed,
            engine=engine,
            checkpoint=save,
            coq=coq,
            coq_progress=_coq_progress(show),
            own=own,
        )
        if results.other_environments:
            say("Warning: The machines of this run differ in their software. The report lists it.")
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


def _coq_progress(show: Callable[[str, int, int], None]) -> Callable[["Progress"], None]:
    """A bar on a terminal. A log gets a line for each stage, since a build takes minutes."""
    say_once = cache(say)

    def report(state: "Progress") -> None:
        show(f"Coq: {state.stage}", state.done, state.total)
        if not stderr.is_terminal:
            say_once(f"Coq: {state.stage}")

    return report
