"""A problem without its discretisation: one system of ordinary equations for each K."""

import math
import warnings
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from qlwcore import Engine, Equation, Problem, QlwWarning, State
from qlwcore.space.grid import Modes


@dataclass(frozen=True)
class System:
    """In a box, K is the largest of the modes, and the others keep the problem's proportions."""

    problem: Problem
    engine: Engine = Engine.COMPILED
    """Computes the references."""

    @property
    def equation(self) -> Equation:
        return self.problem.equation

    @property
    def duration(self) -> float:
        return float(self.problem.duration)

    @property
    def largest(self) -> int:
        """The problem's own K."""
        return max(self.problem.grid.modes)

    def modes(self, K: int) -> Modes:
        each = tuple(math.ceil(K * own / self.largest) for own in self.problem.grid.modes)
        return each if each[1:] else each[0]

    def frequency(self, K: int) -> float:
        """The highest ω."""
        return float(self.equation.frequencies(self.modes(K)).max())

    def phase(self, K: int) -> float:
        """Tω. With this many steps τω = 1."""
        return self.duration * self.frequency(K)

    def start(self, K: int, disturbance: float = 0) -> State:
        """The data, and noise of this norm in the upper half of the modes."""
        data = _data(self, K)
        return data + disturbance * self._noise(K) if disturbance else data

    def norm(self, state: State) -> float:
        """In H² × H¹. Infinite after a blow-up."""
        with np.errstate(all="ignore"):
            size = float(state.norm(1, self.equation.length))
        return size if math.isfinite(size) else math.inf

    def distance(self, state: State | None, finer: State) -> float:
        """None stands for a run that broke down."""
        return math.inf if state is None else self.norm(finer - state.project(finer.modes))

    def upper_half(self, state: State) -> State:
        lower = tuple(K // 2 for K in self.equation.grid(state.modes).modes)
        return state - state.project(lower).project(state.modes)

    def _noise(self, K: int) -> State:
        """Of norm 1, and spread evenly over its modes."""
        grid = self.equation.grid(self.modes(K))
        u, ut = map(grid.interpolate, np.random.default_rng(K).normal(size=(2, *grid.points)))
        weight = 1 + grid.squared_wavenumbers()
        noise = self.upper_half(_data(self, K).with_fields(u / weight, ut / np.sqrt(weight)))
        return 1 / self.norm(noise) * noise


class Cost(NamedTuple):
    calls: int
    """Of the nonlinearity."""
    operator_calls: int
    """Of `linearised(u)` and `principal(u)`."""
    seconds: float
    is_compiled: bool


class Run(NamedTuple):
    state: State | None
    """The last one, or None if the run broke down."""
    complaint: str | None = None
    """What the method itself had to say of that."""
    cost: Cost | None = None


def power_of_two(least: float) -> int:
    """It may fall short by a hair, since ω is just above K."""
    return 1 << max(math.ceil(math.log2(least) - 0.02), 0)


@lru_cache(maxsize=16)
def _data(system: System, K: int) -> State:
    problem = system.problem
    with warnings.catch_warnings(action="ignore", category=QlwWarning):
        data = problem.initial.project(problem.equation, system.modes(K))
    return State(data.u_hat, data.ut_hat, dimensions=data.dimensions, time=problem.start)
