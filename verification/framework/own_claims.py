"""A user's folder of claims: paper.toml, Python files that each define `claim`, and Coq proofs."""

import os
import re
import shlex
from dataclasses import dataclass, fields, replace
from graphlib import CycleError, TopologicalSorter
from importlib import import_module
from pathlib import Path
from typing import Any

from qlwcore import InputError
from qlwcore.errors import nearest_name
from qlwcore.files.lenient_toml import parse
from qlwcore.files.text import read_lines
from verification.evidence.coq.sources import PREFIX, SourceError, Sources
from verification.evidence.coq.statement_files import PIN_COMMAND, PINS, statements_in
from verification.evidence.observation import Observation, undecided
from verification.framework.claim import Claim
from verification.framework.lab import Lab
from verification.framework.programs import deepest, described, run_file
from verification.results import Paper

__all__ = ["OwnClaims", "read_claims"]

_DEFINES_A_CLAIM = re.compile(rb"\bClaim\(|^claim\s*[:=]", re.MULTILINE)
_KEYS = ("title", "authors", "theorems")


@dataclass(frozen=True)
class OwnClaims:
    paper: Paper
    claims: dict[str, Claim]
    """The claims by id, in the order of their sections and labels."""
    folder: str
    """The folder's name for the commands in the report, which must hold no personal path."""
    proofs: Path
    """The Coq project. It need not exist unless a claim cites it."""


def read_claims(folder: Path) -> OwnClaims:
    if not folder.is_dir():
        raise InputError(f"There is no folder {folder}. It must hold paper.toml and the claims.")
    paper, claims = _read_paper(folder / "paper.toml"), dict[str, Claim]()
    for claim in sorted((_read_claim(file, folder) for file in _files(folder)), key=_place):
        if (other := claims.setdefault(claim.id, claim)) is not claim:
            raise InputError(f"{other.module} and {claim.module} both have the id {claim.id!r}.")
    if not claims:
        raise InputError(f"No Python file in {folder} defines `claim = Claim(...)`.")
    _require_known(paper, claims)
    _require_stated(folder / "proofs", claims)
    whole = folder.resolve()
    shown = whole.relative_to(Path.cwd()) if whole.is_relative_to(Path.cwd()) else Path(whole.name)
    return OwnClaims(paper, claims, _text(shown), whole / "proofs")


@dataclass(frozen=True)
class _OwnCheck:
    """Names a check, so that a lambda among its arguments need not be pickled."""

    module: str
    index: int
    file: str

    def __call__(self, lab: Lab) -> Observation:
        module = import_module(self.module)
        try:
            seen = module.claim.checks[self.index].run(lab)
        except (Exception, SystemExit) as error:
            place = deepest(error, lambda file: file == module.__file__) or ""
            text = f"The check crashed. {described(error)} {place.strip()}"
            return undecided(text.replace(str(Path(module.__file__ or "").parent) + os.sep, ""))
        if not isinstance(seen, Observation):
            return undecided(
                f"The check returned a {type(seen).__name__}. It must return an observation, "
                "such as decide(...) or at_most(...)."
            )
        return seen


def _files(folder: Path) -> list[Path]:
    """Other programs are not run, nor is what lies in a hidden folder or a virtual environment."""
    found = []
    for place, folders, names in os.walk(folder):
        folders[:] = [
            name
            for name in folders
            if name[0] not in "._" and not Path(place, name, "pyvenv.cfg").exists()
        ]
        found += [Path(place, name) for name in names if name[0] not in "._"]
    programs = (file for file in sorted(found) if file.suffix == ".py")
    return [file for file in programs if _DEFINES_A_CLAIM.search(file.read_bytes())]


def _read_claim(file: Path, folder: Path) -> Claim:
    module = run_file(file.absolute())
    claim = getattr(module, "claim", None)
    if not isinstance(claim, Claim):
        raise InputError(
            f"{file} must define `claim = Claim(...)`. If it only helps other files, "
            "begin its name with an underscore."
        )
    others = (value for value in vars(module).values() if isinstance(value, Claim))
    if any(
        other is not claim and check.run.__module__ == module.__name__
        for other in others
        for check in other.checks[:1]
    ):
        raise InputError(f"{file} defines several claims. Give each a file of its own.")
    if flaw := _flaw(claim):
        raise InputError(f"{file}: {flaw}")
    named, name = replace(claim), _text(file.relative_to(folder))
    named.formal_checks.extend(claim.formal_checks)
    named.checks.extend(
        replace(check, run=_OwnCheck(module.__name__, index, name))
        for index, check in enumerate(claim.checks)
    )
    return named


def _flaw(claim: Claim) -> str | None:
    for field in fields(claim):
        value = getattr(claim, field.name)
        if field.type is str and not isinstance(value, str):
            return f"{field.name} must be text, not {value!r}."
        if field.type == tuple[str, ...] and not _are_texts(value):
            return f'{field.name} must be a tuple of texts, such as ("one",), not {value!r}.'
    if not re.fullmatch(r"[a-z0-9]+(-[a-z0-9]+)*", claim.id) or len(claim.id) > 60:
        return f"An id is up to 60 small letters, digits and hyphens, unlike {claim.id!r}."
    if not claim.checks:
        return "The claim has no check. Add one with @claim.support() or @claim.proof(EXACT)."
    return None


def _read_paper(file: Path) -> Paper:
    if not file.is_file():
        raise InputError(f'There is no {file}. Write it, with title = "..." and authors = "...".')
    lines = read_lines(file, 1)
    try:
        given = parse(lines)
    except InputError as error:
        raise InputError(f"{file}: {error}") from None
    for key in given.keys() - _KEYS:
        raise InputError(f"{file} has the unknown key {key!r}. {nearest_name(key, _KEYS)}")
    title, authors, theorems = (given.get(key, []) for key in _KEYS)
    if authors and _are_texts(authors):
        *first, last = authors
        authors = f"{', '.join(first)} and {last}" if first else last
    for key, value in ("title", title), ("authors", authors):
        if not (isinstance(value, str) and value.strip()):
            raise InputError(f'{file} needs {key} = "...".')
    if not _are_texts(theorems):
        raise InputError(f'{file}: theorems must be a list of ids, such as ["main-theorem"].')
    return Paper(title=title, authors=authors, theorems=tuple(dict.fromkeys(theorems)))


def _require_known(paper: Paper, claims: dict[str, Claim]) -> None:
    naming = {"paper.toml": paper.theorems, **{c.module: c.uses for c in claims.values()}}
    for file, ids in naming.items():
        for id in set(ids) - claims.keys():
            raise InputError(f"{file} names {id!r}, which is no claim. {nearest_name(id, claims)}")
    try:
        TopologicalSorter({id: claim.uses for id, claim in claims.items()}).prepare()
    except CycleError as error:
        raise InputError(f"These claims use each other: {' → '.join(error.args[1])}.") from None


def _require_stated(proofs: Path, claims: dict[str, Claim]) -> None:
    """Refuses what is amiss with the cited Coq statements, as far as that shows without Coq."""
    cited = {check.name: c.module for c in claims.values() for check in c.formal_checks}
    if not cited:
        return
    try:
        sources = Sources.read(proofs)
        stated = statements_in(sources)
    except SourceError as error:
        raise InputError(f"A claim cites a Coq proof, which {proofs} must hold. {error}") from None
    if sources.prefix == PREFIX:
        raise InputError(f"{PREFIX} is the prefix of qlw's proofs. Give {proofs} another.")
    for name in sorted(cited.keys() - stated.keys()):
        raise InputError(
            f"{cited[name]} cites {name!r}, but no file in {proofs / 'Statements'} that "
            f"_CoqProject lists has `Definition {name}_statement : Prop`. "
            + nearest_name(name, stated)
        )
    if not (proofs / PINS).is_file():
        raise InputError(
            f"The Coq statements are not pinned. Read them against the paper, then run: "
            f"{PIN_COMMAND} --folder {shlex.quote(str(proofs))}"
        )


def _are_texts(value: Any) -> bool:
    return isinstance(value, list | tuple) and all(isinstance(each, str) for each in value)


def _place(claim: Claim) -> tuple[str, list[int], str]:
    section = re.sub(r"\d+", lambda number: number[0].zfill(9), claim.section)
    return section, [int(number) for number in re.findall(r"\d+", claim.label)], claim.id


def _text(path: Path) -> str:
    return path.as_posix().encode(errors="replace").decode()
