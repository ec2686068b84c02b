"""`qlw recheck`."""

from pathlib import Path
from typing import Annotated

import typer

from qlwcli.terminal import DOES_NOT_HOLD, JsonOption, print_json, progress_bars_or_lines, stdout


def recheck(
    proof: Annotated[
        Path, typer.Argument(metavar="DIR|FILE", help="A proof.json of certify, or its folder.")
    ],
    as_json: JsonOption = False,
) -> None:
    """Prove a certificate's claims again, from its file alone, and print the theorem."""
    import verification
    from reports.pages import recheck

    with progress_bars_or_lines() as progress:
        found = verification.recheck(proof, progress=progress)
    if as_json:
        print_json(recheck.as_json(found))
    else:
        stdout.print(recheck.as_text(found), soft_wrap=True)
    if not found.holds:
        raise typer.Exit(DOES_NOT_HOLD)
