"""What `solve` returns."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from qlwcore.methods.splittings import Method
from qlwcore.model.integral import integral
from qlwcore.solver.byte_order import native
from qlwcore.solver.outcome import Breakdown, Ending, Outcome
from qlwcore.solver.problem import Problem
from qlwcore.solver.saves import Saved
from qlwcore.solver.variables import OUTCOMES, variables
from qlwcore.space.grid import Grid, Modes
from qlwcore.space.spectral import Coefficients, Reals
from qlwcore.space.state import State

if TYPE_CHECKING:
    import xarray

    from qlwcore.reference.precise import PreciseState

Rows = int | slice | Sequence[int] | NDArray[np.integer[Any]]


@dataclass(frozen=True, eq=False, kw_only=True)
class Solution:
    """The saved states, a row for each of `times`. The last is the final, or last sound, state.

    `A0` and `delta` are max κa/speed² and min (1 + κa/speed²) over all steps, and None without
    guards. `c` is where the automatic filter ended. `precise` is the last state under `digits`.

    `u_error` estimates the largest error of u, as a fraction of u's range. It is None for a run
    that was not checked or broke down, and infinite if nothing confirms the run. `shortfall` says
    why a run is inaccurate, and what to change.

    After a search for a tolerance, `problem` has the settings that were chosen. `error_estimate` is
    the final state's relative error in H² × H¹. If modes were given, the tolerance does not bound
    the part `u_error_of_modes` of `u_error`.
    Only if the final norm cannot be told from zero is `error_relative_to` the run's largest norm.
    The `features` of a and g between the run's nodes are enclosed, or for a callable only sampled.
    """

    problem: Problem = field(repr=False)
    steps: int
    breakdown: Breakdown | None
    A0: float | None
    delta: float | None
    c: float | None
    saved: Saved = field(repr=False)
    precise: "PreciseState | None" = field(repr=False)
    u_error: float | None = None
    u_error_of_modes: float | None = None
    warnings: tuple[str, ...] = field(default=(), repr=False)
    error_estimate: float | None = None
    shortfall: str | None = None
    error_relative_to: Literal["final", "largest"] | None = None
    features: Literal["enclosed", "sampled"] | None = None

    @property
    def times(self) -> Reals:
        return self.saved.times

    @cached_property
    def u_hat(self) -> Coefficients:
        return native(self.saved.u_hat)

    @cached_property
    def ut_hat(self) -> Coefficients:
        return native(self.saved.ut_hat)

    @property
    def method(self) -> Method:
        return self.problem.method

    @property
    def outcome(self) -> Outcome:
        if self.breakdown:
            return self.breakdown.outcome
        return Outcome.INACCURATE if self.shortfall else Outcome.FINISHED

    @property
    def ending(self) -> Ending:
        return Ending(self.outcome, self.u_error, self.shortfall, self.warnings)

    @property
    def time(self) -> float:
        return float(self.times[-1])

    @property
    def state(self) -> State:
        return self.state_at(-1)

    def state_at(self, row: int) -> State:
        """The state at `times[row]`. Of a solution file, nothing else is read."""
        u_hat, ut_hat = self.saved.u_hat[row], self.saved.ut_hat[row]
        time, length = float(self.times[row]), self.problem.equation.length
        return State(u_hat, ut_hat, dimensions=self.grid.dimensions, time=time, length=length)

    def norm(self, s: float = 1) -> float:
        """The last state's, in H^(s+1) × H^s for the problem's own period."""
        return float(self.state.norm(s))

    def u_at(self, *place: ArrayLike, row: Rows = -1) -> Reals:
        """u at `times[row]` and any points: an array for each of x, y and z, which broadcast.

        With a slice or an array of rows, time is the first axis.
        """
        return self._at(self.saved.u_hat, place, row)

    def ut_at(self, *place: ArrayLike, row: Rows = -1) -> Reals:
        return self._at(self.saved.ut_hat, place, row)

    def integral(self, formula: str) -> Reals:
        """A formula's integral over the box at each saved time. It has the variables of g."""
        states = map(self.state_at, range(len(self.times)))
        return np.array([integral(self.problem.equation, formula, state) for state in states])

    def _at(self, field: Coefficients, place: tuple[ArrayLike, ...], row: Rows) -> Reals:
        rows = np.arange(len(self.times))[row]
        values = [self.grid.at(native(field[each]), *place) for each in rows.ravel()]
        shape = np.broadcast_shapes(*map(np.shape, place))
        return np.reshape(values, rows.shape + shape)[()]

    @property
    def modes(self) -> Modes:
        """K: a number in one dimension, and else a tuple."""
        assert self.problem.modes is not None
        return self.problem.modes

    @property
    def grid(self) -> Grid:
        return self.problem.grid

    @property
    def x(self) -> Reals:
        """The 2K + 1 points at which `u` and `ut` are given."""
        return self.grid.axes[0]

    @property
    def y(self) -> Reals | None:
        return self.grid.axes[1] if self.grid.dimensions > 1 else None

    @property
    def z(self) -> Reals | None:
        return self.grid.axes[2] if self.grid.dimensions > 2 else None

    @property
    def u(self) -> Reals:
        """The saved values of u, with the axes times, x, y and z."""
        return self.grid.on_axes(self.u_hat)

    @property
    def ut(self) -> Reals:
        return self.grid.on_axes(self.ut_hat)

    def to_xarray(self) -> "xarray.Dataset":
        """What a solution file has, except `runs_hat` and `checksum`, which serve resuming."""
        import xarray

        outcome = [0] * (len(self.times) - 1) + [OUTCOMES.index(self.outcome)]
        rows = {"t": self.times, "step": self.saved.step, "outcome": outcome}
        rows |= {"u": self.u, "ut": self.ut, "kappa_a": self.saved.kappa_a}
        for name, v_hat in {"u_hat": self.u_hat, "ut_hat": self.ut_hat}.items():
            rows[name] = np.stack([v_hat.real, v_hat.imag], axis=-1)
        return xarray.Dataset(
            {
                name: (v.dimensions, np.array(rows.get(name, v.values), v.kind), v.attributes)
                for name, v in variables(self.grid).items()
                if name != "checksum"
            }
        )


class SolveError(RuntimeError):
    """The run broke down, or is inaccurate. `solution` has what it computed, and its `outcome`."""

    def __init__(self, solution: Solution) -> None:
        super().__init__(solution)
        self.solution = solution

    def __str__(self) -> str:
        return " ".join(map(str, filter(None, [self.solution.breakdown, self.solution.shortfall])))
