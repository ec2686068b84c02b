"""The formal checks of a run: one audit by Coq, in the background, serves all claims."""

from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import asdict, dataclass, field
from threading import Event
from time import perf_counter
from typing import Any

from verification.catalogue import catalogue
from verification.claim import Claim, FormalCheck
from verification.evidence.coq import PROOFS, Audit, Progress, Result, Status, check_proofs
from verification.evidence.coq.sources import Sources
from verification.evidence.coq.statement_files import statement_files
from verification.results import (
    WHOLE,
    CheckResult,
    CoqRun,
    Effort,
    Evidence,
    FormalProof,
    Outcome,
    Role,
    Source,
)

__all__ = ["FormalRun", "caveats"]

_MOST_JOBS = 4
"""Each coqc may take a gigabyte."""
_FAITHFUL = "That the Coq statement says what the paper says: compare the two."


@dataclass(frozen=True)
class Formal:
    """What Coq has established. Without an audit, there are no formal checks."""

    record: CoqRun | None
    audit: Audit | None = None
    seconds: float = 0.0

    def checks(self, claim: Claim) -> list[CheckResult]:
        return [
            _result(c, claim, self.audit, self.seconds) for c in claim.formal_checks if self.audit
        ]


@dataclass
class FormalRun:
    """Leaving its `with` block ends Coq's processes."""

    claims: Sequence[Claim]
    _cancel: Event = field(default_factory=Event)
    _thread: ThreadPoolExecutor = field(default_factory=lambda: ThreadPoolExecutor(1))
    _future: Future[Formal] | None = None

    def __enter__(self) -> "FormalRun":
        return self

    def __exit__(self, *_: object) -> None:
        self._cancel.set()
        self._thread.shutdown()

    def start(self, jobs: int, effort: Effort, progress: Callable[[Progress], None] | None) -> None:
        if self._is_needed():
            self._future = self._thread.submit(
                _audit,
                recheck=effort is Effort.THOROUGH,
                jobs=min(jobs, _MOST_JOBS),
                progress=progress,
                cancel=self._cancel,
            )

    def wait(self) -> None:
        # In short waits, since on Windows Ctrl-C ends none.
        while self._future and not wait([self._future], timeout=0.5).done:
            pass

    def so_far(self) -> Formal:
        if not self._is_needed():
            return Formal(None)
        if not self._future:
            return Formal(CoqRun(status="not asked", message="The run was made with --no-coq."))
        if not self._future.done():
            return Formal(CoqRun(status="unfinished", message="Coq had not finished."))
        return self._future.result()

    def _is_needed(self) -> bool:
        return any(claim.formal_checks for claim in self.claims)


def caveats(claim: Claim, checks: Sequence[CheckResult]) -> dict[str, Any]:
    """What is granted and what is not checked, given the formal checks that hold.

    The claim's own texts are about its other checks, so a formal proof of it all replaces them.
    """
    held = {check.id for check in checks if check.outcome is Outcome.HOLDS}
    formal = [c for c in claim.formal_checks if c.id in held and c.role is not Role.SUPPORT]
    covered = {check.proves for check in formal}
    whole = WHOLE in covered or covered >= set(claim.parts)
    granted = [*(() if whole else claim.granted), *(fact for c in formal for fact in c.granted)]
    left = [check.not_checked for check in formal if check.not_checked]
    if not left and not whole:
        left = [claim.not_checked]
    return {
        "granted": tuple(dict.fromkeys(granted)),
        "not_checked": " ".join(dict.fromkeys([*left, _FAITHFUL] if formal else left)),
    }


def _audit(**options: Any) -> Formal:
    start = perf_counter()
    audit = check_proofs(folder=PROOFS, **options)
    built = audit.status in (Status.PASSED, Status.FAILED)
    record = CoqRun(
        status=audit.status.value,
        message=audit.message,
        coq=audit.coq,
        coquelicot=audit.coquelicot,
        sources=audit.sources,
        rechecked=audit.rechecked,
        statement_files=_statement_files(audit) if built else {},
    )
    return Formal(record, audit if built else None, perf_counter() - start)


def _statement_files(audit: Audit) -> dict[str, str]:
    """Empty if the sources were edited during the build: they are no longer what was checked."""
    sources = Sources.read(PROOFS)
    unchanged = sources.digest == audit.sources
    return {file: sources.files[file] for file in statement_files(sources) if unchanged}


def _result(check: FormalCheck, claim: Claim, audit: Audit, seconds: float) -> CheckResult:
    """A proof that is at fault refutes nothing."""
    fault, found = audit.fault(check.name), audit.results.get(check.name)
    return CheckResult(
        id=check.id,
        description=check.description,
        evidence=Evidence.FORMAL,
        role=check.role,
        control=False,
        proves=check.proves,
        outcome=Outcome.HOLDS if fault is None else Outcome.INCONCLUSIVE,
        notes=() if fault is None else (fault,),
        formal=_proof(found, check, claim) if found else None,
        seconds=round(seconds, 3),
    )


def _proof(result: Result, check: FormalCheck, claim: Claim) -> FormalProof:
    others = (other for other in catalogue().values() if other.id != claim.id)
    return FormalProof(
        name=result.name,
        statement=Source(**asdict(result.statement)),
        proof=Source(**asdict(result.proof)) if result.proof else None,
        axioms=result.axioms,
        uses=tuple(other.id for other in others if _names(other) & set(result.uses)),
        witness=check.witness,
    )


def _names(claim: Claim) -> set[str]:
    return {check.name for check in claim.formal_checks if check.role is not Role.SUPPORT}
