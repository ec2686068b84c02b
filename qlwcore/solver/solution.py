"""What `solve` returns."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from qlwcore import spectral
from qlwcore.problem import Problem
from qlwcore.solver.outcome import Breakdown, Outcome
from qlwcore.spectral import Coefficients, Reals
from qlwcore.state import State

if TYPE_CHECKING:
    from qlwcore.reference.precise import PreciseState


@dataclass(frozen=True, eq=False, kw_only=True)
class Solution:
    """The saved states, a row for each of `times`. The last is the final, or last sound, state.

    `A0` and `delta` are max κa and min (1 + κa) over all steps, and None without guards.
    `c` is where the automatic filter ended. `precise` is the last state under `digits`.
    """

    problem: Problem = field(repr=False)
    steps: int
    breakdown: Breakdown | None
    A0: float | None
    delta: float | None
    c: float | None
    times: Reals = field(repr=False)
    u_hat: Coefficients = field(repr=False)
    ut_hat: Coefficients = field(repr=False)
    precise: "PreciseState | None" = field(repr=False)

    @property
    def outcome(self) -> Outcome:
        return self.breakdown.outcome if self.breakdown else Outcome.FINISHED

    @property
    def time(self) -> float:
        return float(self.times[-1])

    @property
    def state(self) -> State:
        return State(self.u_hat[-1], self.ut_hat[-1])

    @property
    def x(self) -> Reals:
        """The 2K + 1 points at which `u` and `ut` are given."""
        return spectral.grid(2 * self.problem.modes + 1, self.problem.equation.length)

    @property
    def u(self) -> Reals:
        return spectral.values(self.u_hat)

    @property
    def ut(self) -> Reals:
        return spectral.values(self.ut_hat)
