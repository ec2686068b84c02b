"""The formal checks of a run: one audit by Coq, in the background, serves all claims."""

from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from pathlib import Path
from threading import Event
from time import perf_counter
from typing import Any

from verification.evidence.coq import PROOFS, Audit, Progress, Status, check_proofs
from verification.evidence.formal import record
from verification.framework.claim import Claim
from verification.results import CheckResult, CoqRun, Effort

__all__ = ["FormalRun"]

_MOST_JOBS = 4
"""Each coqc may take a gigabyte."""


@dataclass(frozen=True)
class Formal:
    """What Coq has established. Without an audit, there are no formal checks."""

    record: CoqRun | None
    audit: Audit | None = None
    seconds: float = 0.0

    def checks(self, claim: Claim) -> list[CheckResult]:
        return [c.result(self.audit, self.seconds) for c in claim.formal_checks if self.audit]


@dataclass
class FormalRun:
    """Leaving its `with` block ends Coq's processes."""

    claims: Sequence[Claim]
    own_proofs: Path | None = None
    """A user's folder of them, in place of ours."""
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
                folder=self.own_proofs or PROOFS,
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


def _audit(**options: Any) -> Formal:
    start = perf_counter()
    audit = check_proofs(**options)
    built = audit.status in (Status.PASSED, Status.FAILED)
    return Formal(record(audit), audit if built else None, perf_counter() - start)
