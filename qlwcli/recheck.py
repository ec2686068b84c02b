"""`qlw recheck`."""

from pathlib import Path
from typing import Annotated

import typer

from qlwcli.terminal import (
    DOES_NOT_HOLD,
    FormalOption,
    JsonOption,
    print_json,
    progress_bars_or_lines,
    stdout,
)
from qlwcore.errors import InputError


def recheck(
    proof: Annotated[
        Path, typer.Argument(metavar="DIR|FILE", help="A proof.json of certify, or its folder.")
    ],
    formal: FormalOption = False,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="With --formal, write Coq's files here.")
    ] = None,
    as_json: JsonOption = False,
) -> None:
    """Prove a certificate's claims again, from its file alone, and print the theorem."""
    if out and not formal:
        raise InputError("--out writes the files that Coq checks. Add --formal, or leave it out.")

    import verification
    from reports.pages import recheck

    folder = None
    if out:
        # Only here, since it loads the readers of users' files.
        from reports.formats.folder import OutputFolder

        folder = OutputFolder(out, "recheck")
        folder.reserve(recheck.FORMAL_FILES)
    with progress_bars_or_lines() as progress:
        found = verification.recheck(proof, formal=formal, progress=progress)
    if as_json:
        print_json(recheck.as_json(found))
    else:
        stdout.print(recheck.as_text(found), soft_wrap=True)
    if folder:
        folder.write(recheck.files(found))
    if not found.holds or found.formal != formal:
        raise typer.Exit(DOES_NOT_HOLD)
