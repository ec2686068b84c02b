"""The outcome of a run, for the terminal."""

from rich.table import Table
from rich.text import Text

from qlwcli.terminal import stdout
from reports.content import phrases
from reports.content.headline import headline
from reports.content.margins import comparison, deciding
from reports.content.numbers import shown
from verification.results import CheckResult, Results, Verdict

_STYLES = {
    Verdict.PROVED: "green",
    Verdict.CERTIFIED: "cyan",
    Verdict.SUPPORTED: "blue",
    Verdict.CORRECTED: "yellow",
    Verdict.INCONCLUSIVE: "bold magenta",
    Verdict.REFUTED: "bold red",
}


def print_verdicts(results: Results) -> None:
    table = Table("Claim", "In the paper", "Verdict", box=None, pad_edge=False)
    for claim in results.claims:
        verdict = Text(claim.verdict, _STYLES[claim.verdict])
        table.add_row(claim.id, claim.label, verdict)
    stdout.print(table)
    for claim in results.claims:
        if unexpected := [check for check in claim.checks if not phrases.as_required(check)]:
            lines = [line for check in unexpected for line in _explanation(check)]
            replay = f"Replay: {phrases.command(results, claim)}"
            stdout.print(f"\n{claim.id}", *lines, replay, sep="\n  ", soft_wrap=True)
    summary = headline(results)
    counts = ", ".join(f"{count} {verdict}" for verdict, count in summary.counts.items() if count)
    findings = summary.findings if any(claim.correction for claim in results.claims) else None
    alerts = (alert.text for alert in summary.alerts)
    sentences = [summary.scope, f"{counts}.", summary.answer, *summary.reasons, findings, *alerts]
    stdout.print("", *filter(None, sentences), sep="\n", soft_wrap=True)


def _explanation(check: CheckResult) -> list[str]:
    margins, values = deciding(check)
    details = [
        *(f"{margin.quantity}: {comparison(margin)}" for margin in margins),
        *(f"{name}: {shown(value)}" for name, value in values.items()),
        *check.notes,
        *([f"Counterexample: {check.counterexample}"] if check.counterexample else []),
    ]
    return [
        f"{phrases.role(check)} {check.id}: {phrases.outcome(check)}",
        *(f"  {d}" for d in details),
    ]
