"""What counts as a formal proof. `Qlw.Main.NAME` proves `NAME_statement` if

1. the sources compile, with the Coq at hand;
2. it assumes nothing but the four axioms of Coq's real numbers, and no check was switched off;
3. Coq's kernel accepts it as a term of that type; and the statement files are the audited ones,
   and import nothing from the proofs.

Only the compiled files are cached. Steps 2 and 3 are repeated in every run.
"""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from pathlib import Path
from threading import Event

from verification.evidence.coq.build import Report, build, default_cache
from verification.evidence.coq.citations import find_proofs, find_uses
from verification.evidence.coq.kernel import AXIOMS_OF_THE_REALS, MAIN, Kernel
from verification.evidence.coq.sources import PROOFS, Excerpt, SourceError, Sources, module_of
from verification.evidence.coq.statement_files import (
    PINS,
    changed_files,
    statement_files,
    statements_in,
)
from verification.evidence.coq.toolchain import Cancelled, Coq, CoqError, NoCoq, Progress, find_coq


class Status(StrEnum):
    NO_COQ = "no Coq"
    UNBUILT = "not built"
    FAILED = "audit failed"
    """The sources compile, but some result is not proved. That refutes nothing."""
    PASSED = "passed"


@dataclass(frozen=True)
class Result:
    name: str
    fault: str | None
    """Why it is not proved."""
    axioms: tuple[str, ...]
    """It needs none beyond these, which are those of all the results audited with it."""
    statement: Excerpt
    proof: Excerpt | None
    """The line that opens its proof."""
    uses: tuple[str, ...]
    """The other results whose general form its proof uses, directly or not."""


@dataclass(frozen=True)
class Audit:
    status: Status
    message: str
    coq: str | None = None
    coquelicot: str | None = None
    sources: str | None = None
    """Their SHA-256."""
    rechecked: bool = False
    """Whether coqchk accepted the proofs too."""
    results: Mapping[str, Result] = field(default_factory=dict)

    def fault(self, name: str) -> str | None:
        """None only if the result is proved."""
        if name in self.results:
            return self.results[name].fault
        return f"No file in Statements/ defines {name}_statement." if self.results else self.message


def check_proofs(
    *,
    recheck: bool = False,
    jobs: int = 1,
    progress: Callable[[Progress], None] | None = None,
    cancel: Event | None = None,
    folder: Path = PROOFS,
    cache: Path | None = None,
) -> Audit:
    """Builds and audits every result; with `recheck`, coqchk must accept them too.

    `progress` is called a few times a second. Once `cancel` is set, this raises Cancelled.
    """

    def report(state: Progress) -> None:
        if cancel and cancel.is_set():
            raise Cancelled
        if progress:
            progress(state)

    try:
        coq = find_coq()
    except NoCoq as missing:
        return Audit(Status.NO_COQ, str(missing))
    try:
        sources = Sources.read(folder)
        built = build(coq, sources, cache or default_cache(), jobs, report)
        audit = _audit(coq, sources, changed_files(sources, folder), built, recheck, report)
    except (CoqError, SourceError, OSError) as error:
        tools = f"Coq {coq.version} with Coquelicot {coq.coquelicot}"
        audit = Audit(Status.UNBUILT, f"{tools} cannot build the proofs. {_describe(error)}")
    return replace(audit, coq=coq.version, coquelicot=coq.coquelicot)


def _audit(
    coq: Coq, sources: Sources, changed: list[str], built: Path, recheck: bool, report: Report
) -> Audit:
    statements = statements_in(sources)
    if not statements:
        raise SourceError("No file in Statements/ defines a statement.")
    kernel = Kernel(coq, built, lambda: report(Progress("auditing the proofs")))
    declared = kernel.declared(statements)
    types = {
        n: f"{module_of(s.file)}.{n}_statement" for n, s in statements.items() if n in declared
    }
    examined = _examine(kernel, types) if types else {}
    common_fault = _fault_of_statements(kernel, sources, changed)
    if recheck and not common_fault:
        common_fault = _recheck(Kernel(coq, built, lambda: report(Progress("running coqchk"))))

    proofs = find_proofs(sources, statements)
    uses = find_uses(sources, built, proofs)
    results = {}
    for name, statement in statements.items():
        fault, axioms = examined.get(name, (f"There is no {MAIN}.{name}.", ()))
        proof = next(iter(proofs[name].values()), None)
        results[name] = Result(name, fault or common_fault, axioms, statement, proof, uses[name])
    proved = sum(result.fault is None for result in results.values())
    return Audit(
        Status.PASSED if proved == len(results) else Status.FAILED,
        f"{proved} of {len(results)} formal statements are proved.",
        sources=sources.digest,
        rechecked=recheck and not common_fault,
        results=results,
    )


def _examine(
    kernel: Kernel, types: dict[str, str]
) -> dict[str, tuple[str | None, tuple[str, ...]]]:
    """The fault and the axioms of each result. A group with a fault is halved, to place it."""
    names = list(types)
    try:
        assumed = kernel.assumptions(types)
    except CoqError as error:
        fault = f"{MAIN}.{names[0]} is not accepted as a proof of its statement. {_describe(error)}"
    else:
        if not (extra := [entry for entry in assumed if entry not in AXIOMS_OF_THE_REALS]):
            return dict.fromkeys(names, (None, tuple(assumed)))
        fault = f"{MAIN}.{names[0]} rests on more than the axioms of the reals: {'; '.join(extra)}"
    if len(names) == 1:
        return {names[0]: (fault, ())}
    middle = len(names) // 2
    first, second = ({n: types[n] for n in half} for half in (names[:middle], names[middle:]))
    return _examine(kernel, first) | _examine(kernel, second)


def _fault_of_statements(kernel: Kernel, sources: Sources, changed: list[str]) -> str | None:
    if changed:
        return f"The statements are not those audited: {PINS} differs on {', '.join(changed)}."
    files = statement_files(sources)
    if foreign := kernel.imports(files) - set(files):
        return f"The statements must stand alone, but import {', '.join(sorted(foreign))}."
    return None


def _recheck(kernel: Kernel) -> str | None:
    try:
        kernel.recheck()
    except CoqError as error:
        return f"coqchk does not accept the proofs. {_describe(error)}"
    return None


def _describe(error: Exception) -> str:
    """The text goes into results that are published, so it names no folder of this machine."""
    if isinstance(error, OSError):
        return f"{error.strerror}. Set QLW_COQ_CACHE to a folder with room that you can write to."
    return re.sub(r"(?<![^\s\"'(])/[\w.][^\s\"']*/", "…/", str(error))
