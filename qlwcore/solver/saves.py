"""Which steps are saved, and the store that keeps them in memory."""

import math
from fractions import Fraction
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from qlwcore.errors import InputError
from qlwcore.solver.outcome import Ending
from qlwcore.solver.position import Position
from qlwcore.solver.problem import Problem
from qlwcore.space.spectral import Coefficients, Reals

MAX_GIBIBYTES_IN_MEMORY = 2


class Saved(NamedTuple):
    """A row for each save. All but `times` may be on disk, in its byte order."""

    times: Reals
    u_hat: Coefficients
    ut_hat: Coefficients
    step: NDArray[np.int32]
    kappa_a: Reals
    """The least and the greatest value of κa so far, in each run."""


class Store(Protocol):
    def save(self, position: Position, ending: Ending | None) -> None:
        """Add a state, unless its step is the last one saved. With `ending`, the run is over."""

    def arrays(self) -> Saved:
        """The states saved so far, before the ending or after it."""


def next_save(steps: int, between: Fraction) -> int:
    """The first step after `steps` that is nearest to a multiple of `between`."""
    half = Fraction(1, 2)
    return math.floor(math.ceil((steps + half) / between) * between + half)


def count_saves(problem: Problem, first: int = 0) -> int:
    """A bound on the number of saves from the step `first` on."""
    return math.ceil((problem.step_count - first) / problem.steps_between_saves) + 1


class Memory:
    def __init__(self, problem: Problem) -> None:
        saves = count_saves(problem)
        if (
            saves > 2
            and saves * math.prod(problem.grid.shape) * 32 > MAX_GIBIBYTES_IN_MEMORY * 2**30
        ):
            raise InputError(
                f"{saves:,} saved states would take more than {MAX_GIBIBYTES_IN_MEMORY} GiB of "
                "memory. Save less often, or write them to a NetCDF file."
            )
        self.problem, self.count, self.steps = problem, 0, -1
        u_hat, ut_hat = np.empty((2, saves, *problem.grid.shape), dtype=np.complex128)
        kappa_a = np.empty((saves, 1 + problem.extrapolate, 2))
        self.saved = Saved(np.empty(saves), u_hat, ut_hat, np.empty(saves, np.int32), kappa_a)

    def save(self, position: Position, ending: Ending | None) -> None:
        self.count += position.steps != self.steps
        self.steps, state = position.steps, position.state
        time, seen = self.problem.time_after(self.steps), [leg.seen for leg in position.legs]
        row = time, state.u_hat, state.ut_hat, self.steps, seen
        rows: Any
        for rows, value in zip(self.saved, row, strict=True):
            rows[self.count - 1] = value

    def arrays(self) -> Saved:
        return Saved._make(rows[: self.count] for rows in self.saved)
