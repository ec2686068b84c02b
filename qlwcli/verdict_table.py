"""The outcome of a run, for the terminal."""

from rich.table import Table
from rich.text import Text

from qlwcli.terminal import stdout
from reports.content import phrases
from reports.content.headline import headline
from reports.content.margins import comparison, deciding
from reports.content.numbers import shown
from reports.formats.plain_text import plain_text
from verification.results import CheckResult, ClaimResult, Results, Verdict

_STYLES = {
    Verdict.PROVED: "green",
    Verdict.CERTIFIED: "cyan",
    Verdict.SUPPORTED: "blue",
    Verdict.CORRECTED: "yellow",
    Verdict.INCONCLUSIVE: "bold magenta",
    Verdict.REFUTED: "bold red",
}


def print_verdicts(results: Results) -> None:
    if results.paper:
        stdout.print(_table(results.paper, "In the paper"))
    if results.conjectures:
        stdout.print("", _table(results.conjectures, "Beyond the paper"))
    for claim in results.claims:
        if unexpected := [check for check in claim.checks if not phrases.as_required(check)]:
            lines = [line for check in unexpected for line in _explanation(check)]
            replay = f"Replay: {phrases.command(results, claim)}"
            stdout.print(f"\n{claim.id}", *lines, replay, sep="\n  ", soft_wrap=True)
    summary = headline(results)
    counts = ", ".join(f"{tally.count} {tally.name}" for tally in summary.tallies if tally.count)
    findings = summary.findings if any(claim.correction for claim in results.claims) else None
    alerts = (plain_text(alert.text) for alert in summary.alerts)
    sentences = [summary.scope, counts and f"{counts}.", summary.answer]
    sentences += [*map(plain_text, summary.corrections), summary.coq, *summary.reasons]
    sentences += summary.cautions
    sentences += [findings, summary.beyond, *alerts]
    stdout.print("", *filter(None, sentences), sep="\n", soft_wrap=True)


def _table(claims: list[ClaimResult], heading: str) -> Table:
    table = Table("Claim", heading, "Verdict", box=None, pad_edge=False)
    for claim in claims:
        verdict = Text(phrases.standing(claim), _STYLES[claim.verdict])
        if claim.formal_proofs:
            verdict.append(", Coq")
        table.add_row(claim.id, claim.label, verdict)
    return table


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
