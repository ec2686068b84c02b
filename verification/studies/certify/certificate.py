"""What `certify` returns."""

from dataclasses import dataclass, field
from typing import NamedTuple

from qlwcore import Problem, Solution
from qlwcore.space.spectral import Coefficients


class Theorem(NamedTuple):
    """Whether Coq, in this run, accepted the theorem that the checker applies."""

    checked: bool
    message: str


@dataclass(frozen=True, eq=False, kw_only=True)
class Certificate:
    """A solution exists up to `time`. Every bound is rounded outward, and holds up to that time.

    The bounds are None if nothing is proved, and `error` also if the run has no state at `time`.
    """

    certified: bool
    """Whether `time` is the problem's end. If not, `reason` says why."""
    time: float
    reason: str | None
    error: tuple[float, float] | None
    """Encloses the distance in H² × H¹ from the solution to the state `u_hat`, `ut_hat`."""
    u_range: tuple[float, float] | None
    A0: float | None
    delta: float | None
    """κa(u)/speed² ≤ A0 and 1 + κa(u)/speed² ≥ delta."""
    theorem: Theorem
    problem: Problem = field(repr=False)
    run: Solution = field(repr=False)
    bounds: tuple[tuple[float, float], ...] = field(repr=False)
    """Times, each with a bound of the distance from the solution to the proof's approximation."""
    modes: int = field(repr=False)
    slabs: int = field(repr=False)
    weights: tuple[float, float] = field(repr=False)
    """K, the number of slabs, and μ and ν, as the proof chose them."""

    @property
    def u_hat(self) -> Coefficients | None:
        return self.run.state.u_hat if self.error else None

    @property
    def ut_hat(self) -> Coefficients | None:
        return self.run.state.ut_hat if self.error else None

    @property
    def granted(self) -> tuple[str, ...]:
        """All that the proof takes on trust."""
        theorem = (
            "That the Coq statement certificate_statement is what the checker verifies, and "
            "Coq's kernel."
            if self.theorem.checked
            else "The theorem that the checker applies: an energy inequality for the error, and "
            "that a solution lasts while it stays bounded in H² × H¹ and hyperbolic."
        )
        return (
            theorem,
            "The reduction to the paper's form: scaling x and t, taking the mass into g, cutting "
            "a and g off outside the certified range, and shifting u so that they vanish at 0.",
            "Cauchy's estimate on a strip, the error of linear interpolation, Lebesgue's constant "
            "of Chebyshev's points, and the comparison of a sum with an integral.",
            "The checker in verification/evidence/certificate, the algebra that shows a formula "
            "to be periodic, the readers of formulas and files, and Arb, NumPy and Python; and "
            "that the search for a proof changes it through the checker alone.",
        )
