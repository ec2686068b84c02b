"""The definitions in the statement files, as Coq read them.

Coq's .glob files record where each name is declared, and what each use of a name or a notation
stands for. So the text that a report shows is found by Coq, and not by a pattern of ours.
"""

import re
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from pathlib import Path

from verification.evidence.coq.sources import PREFIX, Excerpt, SourceError, Sources, module_of
from verification.evidence.coq.statement_files import statement_files
from verification.results import Reference, Source

_DECLARATION = re.compile(r"^(?!binder )[a-z]+ (\d+):\d+ (\S+) (\S+)$", re.MULTILINE)
_USE = re.compile(
    rf"^R(\d+):(\d+) ({PREFIX}\.\S+) (\S+) (?!<> |[\w']+:\d+ )(\S+) \w+$", re.MULTILINE
)
"""Neither a whole module, which has no name, nor a bound variable, which has a number."""
_RECORD = re.compile(r"Record\s+([\w']+).*?:=\s*([\w']*)\s*\{", re.DOTALL)
"""Coq leaves a record's constructor out of its declarations."""


@dataclass(frozen=True)
class _Sentence:
    excerpt: Excerpt
    start: int
    """In bytes, as Coq counts."""
    declares: list[str]
    uses: list[tuple[int, int, str]]

    def offset(self, position: int) -> int:
        """Converts a position from bytes of the file to characters of the sentence."""
        return len(self.excerpt.text.encode()[: position - self.start].decode(errors="ignore"))


def read_definitions(sources: Sources, built: Path) -> dict[str, Source]:
    """Each sentence that declares something, by the full name of the first thing it declares.

    Raises SourceError unless every name of ours that they use has just one such sentence.
    """
    sentences = [s for file in statement_files(sources) for s in _sentences(sources, built, file)]
    home: dict[str, str] = {}
    for sentence in sentences:
        for name in sentence.declares:
            if name in home:
                raise SourceError(f"Coq records two definitions of {name}.")
            home[name] = sentence.declares[0]
    return {s.declares[0]: _source(s, home) for s in sentences if s.declares}


def _sentences(sources: Sources, built: Path, file: str) -> Iterator[_Sentence]:
    glob = (built / file).with_suffix(".glob").read_text(encoding="utf-8")
    declared = sorted(
        {(int(at), _name(module_of(file), *rest)) for at, *rest in _DECLARATION.findall(glob)}
    )
    used = sorted({(int(a), int(b) + 1, _name(*rest)) for a, b, *rest in _USE.findall(glob)})
    for match, excerpt in sources.sentences(file):
        start, end = (len(sources.files[file][:at].encode()) for at in match.span())
        names = [name for at, name in declared if start <= at < end]
        if record := _RECORD.match(match[0]):
            constructor = f"{module_of(file)}.{record[2] or f'Build_{record[1]}'}"
            names += [] if constructor in names else [constructor]
        yield _Sentence(excerpt, start, names, [use for use in used if start <= use[0] < end])


def _name(module: str, inner_modules: str, name: str) -> str:
    return ".".join(part for part in (module, inner_modules, name) if part != "<>")


def _source(sentence: _Sentence, home: dict[str, str]) -> Source:
    own, text = sentence.declares[0], sentence.excerpt.text
    references = []
    for start, end, name in sentence.uses:
        if name not in home:
            raise SourceError(f"{own} uses {name}, which no file of statements defines.")
        if home[name] != own:
            first, last = sentence.offset(start), sentence.offset(end)
            references.append(Reference(start=first, end=last, to=home[name]))
    notation = re.match(r'[^"=]*(?:Notation|Infix)\s+"([^"]*)"', text)
    name = notation[1] if notation else own.rpartition(".")[2]
    return Source(**asdict(sentence.excerpt), name=name, references=tuple(references))
