"""The definitions in the statement files, as Coq read them.

Coq's .glob files record where each name is declared, and what each use of a name or a notation
stands for. So the text that a report shows is found by Coq, and not by a pattern of ours.
"""

import re
from collections.abc import Iterator
from dataclasses import asdict, dataclass, replace
from pathlib import Path

from verification.evidence.coq.library import MARK, Library
from verification.evidence.coq.sources import PREFIX, Excerpt, SourceError, Sources, module_of
from verification.evidence.coq.statement_files import statement_files
from verification.results import Reference, Source

_DECLARATION = re.compile(r"^(?!binder )[a-z]+ (\d+):\d+ (\S+) (\S+)$", re.MULTILINE)
_USE = re.compile(r"^R(\d+):(\d+) (\S+) (\S+) (?!<> |[\w']+:\d+ )(\S+) \w+$", re.MULTILINE)
"""Neither a whole module, which has no name, nor a bound variable, which has a number."""
_RECORD = re.compile(r"Record\s+([\w']+).*?:=\s*([\w']*)\s*\{", re.DOTALL)
"""Coq leaves a record's constructor out of its declarations."""


@dataclass(frozen=True)
class _Sentence:
    excerpt: Excerpt
    start: int
    """Where the sentence begins in its file: in bytes, as Coq counts."""
    declares: list[str]
    uses: list[tuple[int, int, str]]

    def offset(self, position: int) -> int:
        """Converts a position from bytes of the file to characters of the sentence."""
        return len(self.excerpt.text.encode()[: position - self.start].decode(errors="ignore"))


def read_definitions(
    sources: Sources, built: Path, library: Library | None = None
) -> dict[str, Source]:
    """Each sentence that declares something, by the full name of the first thing it declares.

    Raises SourceError unless every name that they use of the project's, or of our library's, has
    just one such sentence.
    """
    sentences = _of_statement_files(sources, built)
    if library:
        for each in _of_statement_files(library.sources, library.built):
            excerpt = replace(each.excerpt, file=MARK + each.excerpt.file)
            sentences.append(replace(each, excerpt=excerpt))
    home: dict[str, str] = {}
    for sentence in sentences:
        for name in sentence.declares:
            if name in home:
                raise SourceError(f"Coq records two definitions of {name}.")
            home[name] = sentence.declares[0]
    return {s.declares[0]: _source(s, home) for s in sentences if s.declares}


def _of_statement_files(sources: Sources, built: Path) -> list[_Sentence]:
    return [s for file in statement_files(sources) for s in _sentences(sources, built, file)]


def _sentences(sources: Sources, built: Path, file: str) -> Iterator[_Sentence]:
    glob = (built / file).with_suffix(".glob").read_text(encoding="utf-8")
    module = module_of(file, sources.prefix)
    declared = sorted({(int(at), _name(module, *rest)) for at, *rest in _DECLARATION.findall(glob)})
    uses = {(int(a), int(b) + 1, _name(*rest)) for a, b, *rest in _USE.findall(glob)}
    used = sorted(use for use in uses if use[2].partition(".")[0] in (sources.prefix, PREFIX))
    for match, excerpt in sources.sentences(file):
        start, end = (len(sources.files[file][:at].encode()) for at in match.span())
        names = [name for at, name in declared if start <= at < end]
        if record := _RECORD.match(match[0]):
            constructor = f"{module}.{record[2] or f'Build_{record[1]}'}"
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
