"""What `certify` returns."""

from dataclasses import dataclass, field
from typing import NamedTuple

from qlwcore import Problem, Solution
from qlwcore.space.spectral import Coefficients
from verification.evidence.certificate import Claims, ExactProblem
from verification.evidence.certificate.checker import rounded_down
from verification.evidence.certificate.granted import granted
from verification.evidence.certificate.proof_file import ProofFile
from verification.evidence.coq_certificate import GRANTED, Formal


class Theorem(NamedTuple):
    """Whether Coq, in this run, accepted the theorem that the checker applies."""

    checked: bool
    message: str


@dataclass(frozen=True, eq=False, kw_only=True)
class Certificate:
    """A solution exists up to `time`. Every bound is rounded outward, and holds up to that time.

    With ranges, that is so for each member of the family. The bounds are None if nothing is proved,
    and `error` also if the run has no state at `time`.
    """

    certified: bool
    """Whether `time` is the problem's end. If not, `reason` says why."""
    reason: str | None
    claims: Claims | None
    theorem: Theorem
    by_coq: Formal | None = field(default=None, repr=False)
    """What Coq made of the bounds, if it was asked to check them."""
    problem: Problem = field(repr=False)
    exact: ExactProblem = field(repr=False)
    run: Solution = field(repr=False)
    proof: ProofFile | None = field(repr=False)
    """All that `recheck` needs. `model_dump_json()` gives its file's text."""
    histories: tuple[tuple[tuple[float, float], ...], ...] = field(repr=False)
    """For each part of the ranges: pairs of a time and a bound on the approximation's error."""

    @property
    def formal(self) -> bool:
        """Whether Coq has checked every bound, from end to end."""
        return self.by_coq is not None and self.by_coq.checked

    @property
    def time(self) -> float:
        return self.claims.time if self.claims else rounded_down(self.exact, self.exact.start)

    @property
    def error(self) -> tuple[float, float] | None:
        """Encloses the distance in H² × H¹ from the solution to the state `u_hat`, `ut_hat`."""
        return self.claims.error if self.claims else None

    @property
    def u_range(self) -> tuple[float, float] | None:
        return self.claims.u_range if self.claims else None

    @property
    def A0(self) -> float | None:
        """κa/speed² ≤ A0."""
        return self.claims.A0 if self.claims else None

    @property
    def delta(self) -> float | None:
        """1 + κa/speed² ≥ delta."""
        return self.claims.delta if self.claims else None

    @property
    def lifespan(self) -> tuple[float, float | None]:
        """Bounds on the time at which the solution ends. The upper one is None unless proved."""
        return self.claims.lifespan if self.claims else (self.time, None)

    @property
    def u_hat(self) -> Coefficients | None:
        return self.run.state.u_hat if self.error else None

    @property
    def ut_hat(self) -> Coefficients | None:
        return self.run.state.ut_hat if self.error else None

    @property
    def granted(self) -> tuple[str, ...]:
        """All that the proof takes on trust."""
        if self.formal:
            return GRANTED
        return granted(self.exact, self.claims, by_coq=self.theorem.checked)
