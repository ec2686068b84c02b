"""The commands that the sources may not use, although Coq accepts them."""

import re
from collections.abc import Iterator

from verification.evidence.coq.sources import Sources, without_comments
from verification.evidence.coq.statement_files import statement_files

_UNSAFE = re.compile(
    r"(?<![\w'])(?:(?:Guard|Positivity|Universe)\s+Checking|bypass_check|Definitional\s+UIP"
    r"|(?:Allow|Cumulative)\s+StrictProp|Declare\s+ML|Load)(?![\w'])"
)
"""The kernel's flags, and the ways to run code from outside the sources."""
_PLAIN = re.compile(
    r"(?:Local\s+|#\[local\]\s*)?"
    r"(?:From|Require|Import|Export|(?:Open|Close|Declare|Delimit|Bind)\s+Scope"
    r"|Definition|Fixpoint|Inductive|Record|Notation|Infix)\s"
)
"""Modules, sections and the like are left out: with them, a definition is not what it reads."""


def forbidden(sources: Sources) -> Iterator[str]:
    """Each use of such a command, as a sentence with its place."""
    for file, text in sources.files.items():
        for found in _UNSAFE.finditer(without_comments(text)):
            line, words = text.count("\n", 0, found.start()) + 1, " ".join(found[0].split())
            yield f"{file}, line {line}, uses `{words}`, which can get round the kernel's checks."
    for file in statement_files(sources):
        for match, sentence in sources.sentences(file):
            if not _PLAIN.match(match[0]):
                yield (
                    f"{file}, line {sentence.line}, uses `{match[0].split()[0]}`. A file of "
                    "statements may hold only imports, scopes, definitions and notations."
                )
