"""What counts as a formal proof. `Qlw.Main.NAME` proves `NAME_statement` if

1. the sources compile, with the Coq at hand, and touch none of the kernel's flags;
2. coqchk, a separate checker, accepts every one of them;
3. Coq's kernel accepts it as a term of that type;
4. it assumes nothing but the four axioms of Coq's real numbers;
5. the statement files are the audited ones, hold plain definitions, and import no proof;
6. Coq found the statement, and each definition that it needs, where the report shows them.

An author's project has its own prefix in the place of Qlw, and may import our files. Those are held
to 1, 2 and 5 as well, and its statements may import none of them but our statements.

The compiled files and coqchk's acceptance of them are cached. All else is repeated in every run.
"""

import os
import re
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, field, replace
from enum import StrEnum
from functools import partial
from pathlib import Path
from threading import Event

from verification.evidence.coq.build import Report, build, default_cache, once_for
from verification.evidence.coq.citations import find_proofs
from verification.evidence.coq.definitions import read_definitions
from verification.evidence.coq.kernel import Kernel, allowed_axioms
from verification.evidence.coq.library import MARK, Library, imported
from verification.evidence.coq.sources import (
    PREFIX,
    PROOFS,
    Excerpt,
    SourceError,
    Sources,
    module_of,
)
from verification.evidence.coq.statement_files import (
    PINS,
    changed_files,
    statement_files,
    statements_in,
)
from verification.evidence.coq.toolchain import Cancelled, Coq, CoqError, NoCoq, Progress, find_coq
from verification.evidence.coq.vocabulary import forbidden
from verification.results import Source

Examined = dict[str, tuple[str | None, tuple[str, ...]]]
"""The fault and the axioms of each result."""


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
    """The axioms of all the results that were audited with this one. It needs no others."""
    statement: Source
    proof: Excerpt | None
    """The line that opens its proof."""


@dataclass(frozen=True)
class Audit:
    status: Status
    message: str
    coq: str | None = None
    coquelicot: str | None = None
    sources: str | None = None
    """The SHA-256 of the Coq sources."""
    rechecked: bool = False
    """Whether coqchk accepted our files. No result is proved unless it did."""
    libraries_rechecked: bool = False
    """Whether it went over the libraries that they load, too."""
    results: Mapping[str, Result] = field(default_factory=dict)
    statement_files: Mapping[str, str] = field(default_factory=dict)
    definitions: Mapping[str, Source] = field(default_factory=dict)
    """All that those files declare, by full name."""
    prefix: str = PREFIX

    def fault(self, name: str) -> str | None:
        """Why the result does not count as proved, or None if it does."""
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
    """Builds and audits every result; with `recheck`, coqchk must accept the libraries too.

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
        sources, cache = Sources.read(folder), cache or default_cache()
        library = _library(coq, sources, cache, jobs, report)
        built = build(coq, library.linked(sources) if library else sources, cache, jobs, report)
        audit = _audit(
            coq, sources, changed_files(sources, folder), built, library, recheck, report
        )
    except (CoqError, SourceError, OSError) as error:
        tools = f"Coq {coq.version} with Coquelicot {coq.coquelicot}"
        audit = Audit(Status.UNBUILT, f"{tools} cannot build the proofs. {describe(error)}")
    return replace(audit, coq=coq.version, coquelicot=coq.coquelicot)


def checked_build(coq: Coq, folder: Path, loaded: str, report: Report) -> Kernel:
    """A project that is itself a library, built and held to 1, 2 and 5.

    `loaded` is a text that changes with the further libraries that the project loads.
    Raises CoqError, SourceError or OSError.
    """
    sources, cache, jobs = Sources.read(folder), default_cache(), min(os.cpu_count() or 1, 4)
    library = _library(coq, sources, cache, jobs, report)
    linked = library.linked(sources) if library else sources
    built = build(replace(coq, identity=f"{coq.identity} {loaded}"), linked, cache, jobs, report)
    tick = partial(report, Progress("auditing the proofs"))
    kernel = Kernel(coq, built, tick, sources.prefix, library.built if library else None)
    _require_plain_sources(kernel, sources, changed_files(sources, folder), library)
    _recheck(kernel, sources, with_libraries=False)
    return kernel


def _library(coq: Coq, sources: Sources, cache: Path, jobs: int, report: Report) -> Library | None:
    """What another project imports of ours, built. A fault in it is raised as SourceError."""
    if sources.prefix == PREFIX:
        return None

    def tick() -> None:
        report(Progress("checking what is imported from qlw"))

    ours = Sources.read(PROOFS)
    needed = imported(coq, sources, ours, tick)
    if not needed.files:
        return None
    kernel = Kernel(coq, build(coq, needed, cache, jobs, report), tick)
    _require_plain_sources(kernel, needed, [MARK + file for file in changed_files(ours, PROOFS)])
    _recheck(kernel, needed, with_libraries=False)
    return Library(needed, kernel.built)


def _audit(
    coq: Coq,
    sources: Sources,
    changed: list[str],
    built: Path,
    library: Library | None,
    recheck: bool,
    report: Report,
) -> Audit:
    statements = statements_in(sources)
    if not statements:
        raise SourceError("No file in Statements/ defines a statement.")
    prefix, linked = sources.prefix, library.built if library else None
    kernel = Kernel(coq, built, lambda: report(Progress("auditing the proofs")), prefix, linked)
    types = {n: f"{module_of(s.file, prefix)}.{n}_statement" for n, s in statements.items()}
    shown = {name: Source(**asdict(excerpt)) for name, excerpt in statements.items()}
    definitions: dict[str, Source] = {}
    examined: Examined
    try:
        _require_plain_sources(kernel, sources, changed, library)
        definitions = read_definitions(sources, built, library)
        shown = {name: _as_coq_read(types[name], statements[name], definitions) for name in types}
        checker = Kernel(coq, built, lambda: report(Progress("running coqchk")), prefix, linked)
        _recheck(checker, sources, recheck)
    except SourceError as error:
        accepted, examined = False, dict.fromkeys(types, (str(error), ()))
    else:
        declared = {name: types[name] for name in kernel.declared(types)}
        accepted, examined = True, _examine(kernel, declared) if declared else {}

    proofs, results = find_proofs(sources, statements), {}
    for name, statement in shown.items():
        fault, axioms = examined.get(name, (f"There is no {kernel.main}.{name}.", ()))
        results[name] = Result(name, fault, axioms, statement, proofs.get(name))
    proved = sum(result.fault is None for result in results.values())
    return Audit(
        Status.PASSED if proved == len(results) else Status.FAILED,
        f"{proved} of {len(results)} formal statements are proved.",
        sources=sources.digest,
        rechecked=accepted,
        libraries_rechecked=accepted and recheck,
        results=results,
        statement_files=_statement_texts(sources, library),
        definitions=definitions,
        prefix=prefix,
    )


def _statement_texts(sources: Sources, library: Library | None) -> dict[str, str]:
    own = {file: sources.files[file] for file in statement_files(sources)}
    ours = _statement_texts(library.sources, None) if library else {}
    return own | {MARK + file: text for file, text in ours.items()}


def _examine(kernel: Kernel, types: dict[str, str]) -> Examined:
    """A group with a fault is halved, to place it."""
    names = list(types)
    first = f"{kernel.main}.{names[0]}"
    try:
        assumed = kernel.assumptions(types)
    except CoqError as error:
        fault = f"{first} is not accepted as a proof of its statement. {describe(error)}"
    else:
        if not (extra := [entry for entry in assumed if entry not in allowed_axioms(kernel.coq)]):
            return dict.fromkeys(names, (None, tuple(assumed)))
        fault = f"{first} rests on more than the axioms of the reals: {'; '.join(extra)}"
    if len(names) == 1:
        return {names[0]: (fault, ())}
    middle = len(names) // 2
    one, other = ({n: types[n] for n in half} for half in (names[:middle], names[middle:]))
    return _examine(kernel, one) | _examine(kernel, other)


def _require_plain_sources(
    kernel: Kernel, sources: Sources, changed: list[str], library: Library | None = None
) -> None:
    if changed:
        files = ", ".join(changed)
        raise SourceError(f"The statements are not those audited: {PINS} differs on {files}.")
    if use := next(forbidden(sources), None):
        raise SourceError(use)
    loaded = kernel.imports(own) if (own := statement_files(sources)) else set()
    if foreign := ", ".join(sorted(loaded - _statement_texts(sources, library).keys())):
        raise SourceError(f"The statements must stand alone, but import {foreign}.")


def _as_coq_read(name: str, listed: Excerpt, definitions: Mapping[str, Source]) -> Source:
    """`listed` is what we find without Coq, and `qlw claims` prints."""
    found = definitions.get(name)
    if not found or (found.line, found.text) != (listed.line, listed.text):
        raise SourceError(f"Coq does not find {name} in {listed.file}, line {listed.line}.")
    return found


def _recheck(kernel: Kernel, sources: Sources, with_libraries: bool) -> None:
    try:
        once_for(kernel.built, lambda: kernel.recheck(sources.files))
        if with_libraries:
            kernel.recheck_with_libraries()
    except CoqError as error:
        raise SourceError(f"coqchk does not accept the proofs. {describe(error)}") from None


def describe(error: Exception) -> str:
    """The text goes into results that are published, so it names no folder of this machine."""
    if isinstance(error, OSError):
        return f"{error.strerror}. Set QLW_COQ_CACHE to a folder with room that you can write to."
    return re.sub(r"(?<![^\s\"'(])/[\w.][^\s\"']*/", "…/", str(error))
