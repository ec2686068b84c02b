"""Where each result is proved, for the report. No verdict rests on this."""

import re
from collections.abc import Collection

from verification.evidence.coq.sources import Excerpt, Sources

_THEOREM = r"(?:Theorem|Lemma|Corollary|Proposition|Remark|Fact|Example|Definition)\s+([\w']+)"


def find_proofs(sources: Sources, names: Collection[str]) -> dict[str, Excerpt]:
    """For each result, the first theorem that is declared with its statement; Main.v comes last."""
    proofs: dict[str, Excerpt] = {}
    for file in sorted(sources.files, key=lambda file: file == "Main.v"):
        for match, excerpt in sources.sentences(file, _THEOREM):
            stated = re.match(_THEOREM + r"\s*:\s*(?:\w+\.)*(\w+)_statement\s*(\.$|:=)", match[0])
            name = match[1] if file == "Main.v" else stated and stated[2]
            if name and name in names:
                proofs.setdefault(name, excerpt)
    return proofs
