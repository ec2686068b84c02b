"""The statements, and the digests that pin them to the form in which they were audited."""

import re
from pathlib import Path

from verification.evidence.coq.sources import (
    PROOFS,
    Excerpt,
    SourceError,
    Sources,
    read_text,
    sha256,
    without_comments,
)

PINS = "Statements/audited.txt"
PIN_COMMAND = "python -m verification.evidence.coq pin"

_HEADER = f"""\
# The SHA-256 of each statement file as audited, comments and layout aside.
# Read a changed statement against the paper, then run: {PIN_COMMAND}
"""


def statements(folder: Path = PROOFS) -> dict[str, Excerpt]:
    """The text of each NAME_statement, by NAME. It needs no Coq, and proves nothing."""
    return statements_in(Sources.read(folder))


def statements_in(sources: Sources) -> dict[str, Excerpt]:
    found: dict[str, Excerpt] = {}
    for file in statement_files(sources):
        for match, excerpt in sources.sentences(file, r"Definition\s+(\w+)_statement\s*:\s*Prop"):
            if (name := match[1]) in found:
                raise SourceError(f"{name}_statement is in both {found[name].file} and {file}.")
            found[name] = excerpt
    return found


def statement_files(sources: Sources) -> list[str]:
    """The statements, and the general definitions that they rest on."""
    return [file for file in sources.files if file.startswith(("Definitions/", "Statements/"))]


def pin(folder: Path = PROOFS) -> None:
    """Declares the statement files audited as they now stand."""
    digests = _digests(Sources.read(folder))
    # Two lines for each file, so that changes to neighbouring files merge.
    entries = "".join(f"{file}\n    {digest}\n" for file, digest in digests.items())
    (folder / PINS).write_bytes((_HEADER + entries).encode())


def changed_files(sources: Sources, folder: Path) -> list[str]:
    """The statement files that were changed, added or removed since they were pinned."""
    text = read_text(folder, PINS) if (folder / PINS).exists() else ""
    pinned, present = dict(re.findall(r"(\S+\.v)\s+(\w{64})", text)), _digests(sources)
    return sorted(file for file in pinned | present if pinned.get(file) != present.get(file))


def _digests(sources: Sources) -> dict[str, str]:
    return {
        file: sha256(" ".join(without_comments(sources.files[file]).split()))
        for file in statement_files(sources)
    }
