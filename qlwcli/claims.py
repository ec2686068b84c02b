"""`qlw claims`: what can be checked."""

from typing import TYPE_CHECKING, Annotated

import typer
from rich.table import Table

from qlwcli.terminal import stdout
from verification.results import BEYOND

if TYPE_CHECKING:
    from verification.framework.claim import Claim


def claims(
    name: Annotated[
        str | None, typer.Argument(metavar="CLAIM", help="An id, or a name such as 'Lemma 4.3'.")
    ] = None,
) -> None:
    """List the claims, or explain one. Nothing is checked."""
    from verification.claims.catalogue import select

    if name is not None:
        for claim in select([name]):
            _explain(claim)
        return
    stdout.print(_table([c for c in select([]) if c.section != BEYOND], "In the paper"))
    if conjectures := [claim for claim in select([]) if claim.section == BEYOND]:
        stdout.print("", _table(conjectures, "Beyond the paper"))


def _table(claims: list["Claim"], heading: str) -> Table:
    table = Table("Claim", heading, "Title", box=None, pad_edge=False)
    table.columns[0].no_wrap = table.columns[1].no_wrap = True
    for claim in claims:
        table.add_row(claim.id, claim.label, _title(claim))
    return table


def _title(claim: "Claim") -> str:
    from reports.content.phrases import other_names

    return claim.title + other_names(claim.label, claim.aliases, claim.alias_note)


def _explain(claim: "Claim") -> None:
    from reports.content.phrases import finding_headings
    from reports.formats.plain_text import plain_text
    from verification.claims.catalogue import catalogue
    from verification.evidence.coq import PROOFS, statements

    rows = [("Our statement" if claim.section == BEYOND else "Our summary", claim.statement)]
    rows += [("Hypothesis", hypothesis) for hypothesis in claim.hypotheses]
    if correction := claim.correction:
        rows += [
            ((correction.kind or "what fails").capitalize(), correction.printed),
            (finding_headings(correction.kind)[1], correction.corrected),
        ]
        rows += [("The theorems", correction.consequence)]
    rows += [(c.role.title(), f"{c.id} (formal): {c.description}") for c in claim.formal_checks]
    rows += [(c.role.title(), f"{c.id} ({c.evidence}): {c.description}") for c in claim.checks]
    rows += [("No control", f"{c.id}: {c.no_control}") for c in claim.checks if c.no_control]
    rows += [("Taken for granted", fact) for fact in claim.granted]
    rows += [
        ("Not checked without Coq" if claim.formal_checks else "Not checked", claim.not_checked),
    ]
    uses = "Uses" if claim.section == BEYOND else "The paper uses"
    rows += [(uses, f"{catalogue()[id].label}: {catalogue()[id].title}") for id in claim.uses]
    rows += [("Module", claim.module), ("Check it", f"qlw verify {claim.id}")]
    table = Table.grid(padding=(0, 2))
    table.add_column(style="bold", no_wrap=True)
    table.add_column(overflow="fold")
    for heading, text in rows:
        table.add_row(heading, plain_text(text))
    stdout.print(f"{claim.label}: {_title(claim)}", style="bold")
    stdout.print(table, "")
    for check in claim.formal_checks:
        if source := statements().get(check.name):
            place = f"{PROOFS / source.file}, line {source.line}:"
            stdout.print(place, source.text, "", sep="\n", soft_wrap=True)
