"""Which steps are saved, and the store that keeps them in memory."""

import math
from fractions import Fraction
from typing import Protocol

import numpy as np

from qlwcore.errors import InputError
from qlwcore.solver.outcome import Outcome
from qlwcore.solver.position import Position
from qlwcore.solver.problem import Problem
from qlwcore.space.spectral import Coefficients, Reals

MAX_GIBIBYTES_IN_MEMORY = 2


class Store(Protocol):
    def save(self, position: Position, outcome: Outcome | None) -> None:
        """Add a state, with the outcome if it is the last. It replaces one of the same step."""

    def arrays(self) -> tuple[Reals, Coefficients, Coefficients]:
        """The times, and the coefficients of u and u_t."""


def next_save(steps: int, between: Fraction) -> int:
    """The first step after `steps` that is nearest to a multiple of `between`."""
    half = Fraction(1, 2)
    return math.floor(math.ceil((steps + half) / between) * between + half)


def count_saves(problem: Problem, first: int = 0) -> int:
    """At most, from the step `first` on."""
    return math.ceil(int(problem.steps - first) / problem.steps_between_saves) + 1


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
        self.times = np.empty(saves)
        self.states = np.empty((saves, 2, *problem.grid.shape), dtype=np.complex128)

    def save(self, position: Position, outcome: Outcome | None) -> None:
        self.count += position.steps != self.steps
        self.steps, state = position.steps, position.state
        self.times[self.count - 1] = self.problem.time_after(self.steps)
        self.states[self.count - 1, 0], self.states[self.count - 1, 1] = state.u_hat, state.ut_hat

    def arrays(self) -> tuple[Reals, Coefficients, Coefficients]:
        return self.times[: self.count], self.states[: self.count, 0], self.states[: self.count, 1]
