"""Where each result is proved and which others it cites, for the report. No proof rests on this.

Coq's .glob files give every name that a declaration spells out. They miss a lemma that only a
tactic or a hint brings in.
"""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import TypeVar

from verification.evidence.coq.sources import Excerpt, Sources, module_of

Node = TypeVar("Node")
Name = tuple[str, str]
"""A module, and a declaration in it."""

_DECLARATION = re.compile(r"(?:prf|def|thm|ind|rec|inst|abbrev) (\d+):\d+ \S+ (\S+)")
_REFERENCE = re.compile(r"R(\d+):\d+ (Qlw\.\S+) \S+ (\S+) \w+")
_THEOREM = r"(?:Theorem|Lemma|Corollary|Proposition|Remark|Fact|Example|Definition)\s+([\w']+)"


def find_proofs(sources: Sources, names: Iterable[str]) -> dict[str, dict[Name, Excerpt]]:
    """For each result, the theorems that are declared with its statement. Main.v comes last."""
    proofs: dict[str, dict[Name, Excerpt]] = {name: {} for name in names}
    for file in sorted(sources.files, key=lambda file: file == "Main.v"):
        for match, excerpt in sources.sentences(file, _THEOREM):
            stated = re.match(_THEOREM + r"\s*:\s*(?:\w+\.)*(\w+)_statement\s*(\.$|:=)", match[0])
            name = match[1] if file == "Main.v" else stated and stated[2]
            if name in proofs:
                proofs[name][module_of(file), match[1]] = excerpt
    return proofs


def find_uses(
    sources: Sources, built: Path, proofs: dict[str, dict[Name, Excerpt]]
) -> dict[str, tuple[str, ...]]:
    """For each result, the other results on whose core its proof rests.

    The paper's lemmas are instances of general theorems, and proofs cite those. So the core of a
    result is the `Theorem`s of other files that its proof cites, directly or through its own file;
    or the proof itself, if there are none. Results that would use each other have a common source,
    and neither uses the other.
    """
    cites: dict[Name, set[Name]] = {}
    theorems: set[Name] = set()
    for file in sources.files:
        module = module_of(file)
        cites |= _citations(module, (built / file).with_suffix(".glob"))
        theorems |= {(module, m[1]) for m, _ in sources.sentences(file, r"Theorem\s+([\w']+)")}
    first = {name: next(iter(found)) for name, found in proofs.items() if found}
    cores = {name: _core(cites, theorems, proof) for name, proof in first.items()}
    rests_on = {}
    for name, proof in first.items():
        reached = _reached(cites, proof)
        rests_on[name] = {other for other, core in cores.items() if core <= reached}
    return {
        name: tuple(
            other
            for other in proofs
            if other in rests_on.get(name, ()) and name not in _reached(rests_on, other)
        )
        for name in proofs
    }


def _core(cites: dict[Name, set[Name]], theorems: set[Name], proof: Name) -> set[Name]:
    module = proof[0]
    own = {name: cited for name, cited in cites.items() if name[0] == module}
    return {name for name in _reached(own, proof) & theorems if name[0] != module} or {proof}


def _citations(module: str, glob: Path) -> dict[Name, set[Name]]:
    """A reference belongs to the last declaration that begins before it."""
    events: list[tuple[int, bool, Name]] = []
    for line in glob.read_text(encoding="utf-8").splitlines():
        if declared := _DECLARATION.fullmatch(line):
            events.append((int(declared[1]), True, (module, declared[2])))
        elif cited := _REFERENCE.fullmatch(line):
            events.append((int(cited[1]), False, (cited[2], cited[3])))
    cites: dict[Name, set[Name]] = {}
    current: set[Name] = set()
    for _, is_declaration, name in sorted(events):
        if is_declaration:
            current = cites.setdefault(name, set())
        else:
            current.add(name)
    return cites


def _reached(edges: dict[Node, set[Node]], start: Node) -> set[Node]:
    reached, pending = set[Node](), [start]
    while pending:
        new = edges.get(pending.pop(), set()) - reached
        reached |= new
        pending += new
    return reached
