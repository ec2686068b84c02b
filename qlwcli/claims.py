"""`qlw claims`: what can be checked."""

from typing import TYPE_CHECKING, Annotated

import typer
from rich.table import Table

from qlwcli.terminal import stdout

if TYPE_CHECKING:
    from verification.claim import Claim


def claims(
    name: Annotated[
        str | None, typer.Argument(metavar="CLAIM", help="An id, or a name such as 'Lemma 4.3'.")
    ] = None,
) -> None:
    """List the claims, or explain one. Nothing is checked."""
    from verification.catalogue import select

    if name is not None:
        for claim in select([name]):
            _explain(claim)
        return
    table = Table("Claim", "In the paper", "Title", box=None, pad_edge=False)
    table.columns[0].no_wrap = table.columns[1].no_wrap = True
    for claim in select([]):
        table.add_row(claim.id, claim.label, _title(claim))
    stdout.print(table)


def _title(claim: "Claim") -> str:
    return f"{claim.title} (also {', '.join(claim.aliases)})" if claim.aliases else claim.title


def _explain(claim: "Claim") -> None:
    from reports.formats.plain_text import plain_text

    rows = [("Statement", claim.statement)]
    rows += [("Hypothesis", hypothesis) for hypothesis in claim.hypotheses]
    if correction := claim.correction:
        rows += [("What fails", correction.printed), ("Correction", correction.corrected)]
        rows += [("The theorems", correction.consequence)]
    rows += [(c.role.title(), f"{c.id} ({c.evidence}): {c.description}") for c in claim.checks]
    rows += [("Taken for granted", fact) for fact in claim.granted]
    rows += [
        ("Not checked", claim.not_checked),
        ("Uses", ", ".join(claim.uses) or "no other claim"),
    ]
    rows += [("Module", claim.module), ("Check it", f"qlw verify {claim.id}")]
    table = Table.grid(padding=(0, 2))
    table.add_column(style="bold", no_wrap=True)
    table.add_column(overflow="fold")
    for heading, text in rows:
        table.add_row(heading, plain_text(text))
    stdout.print(f"{claim.label}: {_title(claim)}", style="bold")
    stdout.print(table, "")
