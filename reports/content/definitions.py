"""The definitions that the Coq statements of a run need, and where a reader finds each."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from graphlib import TopologicalSorter

from reports.content.exhibits import slug
from verification.results import Results, Source

__all__ = ["Glossary"]

_SYMBOL = re.compile(r"[^\s()]+")
_FEW = 3
"""A definition with no more users than this is a part of them, and is shown with them."""


@dataclass(frozen=True)
class Entry:
    source: Source
    number: int
    anchor: str


@dataclass(frozen=True)
class File:
    name: str
    text: str
    entries: list[Entry]

    @property
    def introduction(self) -> str:
        comment = re.match(r"\s*\(\*\*(.*?)\*\)\s*(?=From|Require)", self.text, re.DOTALL)
        return " ".join(comment[1].split()) if comment else ""


class Glossary:
    """Results of earlier releases have whole files, and no definitions."""

    def __init__(self, results: Results) -> None:
        self._definitions = results.coq.definitions if results.coq else {}
        self._users = Counter(name for d in self._definitions.values() for name in _named(d))
        texts = results.coq.statement_files if results.coq else {}
        shown = [c.formal.statement for claim in results.claims for c in claim.checks if c.formal]
        needed = {name: self._definitions[name] for name in self._reached(shown, lambda _: True)}
        order = _imported_first(texts, needed)
        self.entries: dict[str, Entry] = {}
        for name in sorted(needed, key=lambda n: (order.index(needed[n].file), needed[n].line)):
            number = len(self.entries) + 1
            anchor = slug(f"definition {number} {needed[name].name}")
            self.entries[name] = Entry(needed[name], number, anchor)
        self.files = [
            File(f, texts.get(f, ""), [e for e in self.entries.values() if e.source.file == f])
            for f in order
        ]

    @property
    def is_indexed(self) -> bool:
        return bool(self._definitions)

    def parts(self, statement: Source) -> list[Source]:
        """The definitions that hold the content of a statement that only names them."""

        def is_part(name: str) -> bool:
            general = self._definitions[name].file.startswith("Definitions/")
            return self._users[name] <= _FEW and not general

        return [self._definitions[name] for name in self._reached([statement], is_part)]

    def needs(self, statement: Source) -> list[Entry]:
        """The definitions that a statement uses, directly or not, the nearest first."""
        return [self.entries[name] for name in self._reached([statement], lambda _: True)]

    def pieces(self, source: Source) -> Iterator[tuple[str, Entry | None]]:
        """The source's whole text, cut so that each use of a definition is a piece."""
        done = 0
        for reference in source.references:
            # Coq counts the spaces and brackets around a notation as a part of it.
            used = _SYMBOL.search(source.text, max(reference.start, done), reference.end)
            if used:
                yield source.text[done : used.start()], None
                yield used[0], self.entries[reference.to]
                done = used.end()
        yield source.text[done:], None

    def _reached(self, start: Iterable[Source], follow: Callable[[str], bool]) -> list[str]:
        found: list[str] = []
        pending = list(start)
        for source in pending:
            new = [name for name in _named(source) if name not in found and follow(name)]
            found += new
            pending += (self._definitions[name] for name in new)
        return found


def _named(source: Source) -> list[str]:
    return list(dict.fromkeys(reference.to for reference in source.references))


def _imported_first(files: Iterable[str], needed: dict[str, Source]) -> list[str]:
    order: TopologicalSorter[str] = TopologicalSorter()
    for source in needed.values():
        order.add(source.file, *sorted({needed[n].file for n in _named(source)} - {source.file}))
    return list(dict.fromkeys([*order.static_order(), *files]))
