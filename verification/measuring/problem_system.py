"""A user's problem as a system: without its discretisation, but with its end and its largest K."""

import math
import warnings
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from qlwcore import Engine, Equation, Problem, QlwWarning, State
from qlwcore.space.grid import Modes
from verification.measuring.jobs import Shared
from verification.measuring.references import Care, Reference, references
from verification.measuring.runs import Integrates, Run, runs
from verification.measuring.system import System, norm


@dataclass(frozen=True)
class ProblemSystem(System):
    """A user's problem. In a box, K is the largest of its modes, which keep their ratios."""

    problem: Problem
    engine: Engine = Engine.COMPILED
    """Computes the references."""
    noise: float = 0
    """The norm of random data that are added in the upper half of the modes."""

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

    def phase(self, K: int) -> float:
        """Tω. With this many steps τω = 1."""
        return self.duration * self.frequency(K)

    def start(self, K: int) -> State:
        data = _data(self.problem, self.modes(K))
        return data + self.noise * self._unit_noise(data, K) if self.noise else data

    def runs(
        self, shared: Shared, method: Integrates, cases: Iterable[tuple[int, int]]
    ) -> list[Run]:
        """The method's run to the end, for each K and number of steps."""
        return runs(shared, method, self, ((K, self.duration, steps) for K, steps in cases))

    def references(
        self, shared: Shared, modes: Iterable[int], accuracy: float = Care.accuracy
    ) -> list[Reference]:
        """The exact flow up to the end, for each K."""
        return references(shared, ((self, K, self.duration, self.care(accuracy)) for K in modes))

    def care(self, accuracy: float = Care.accuracy) -> Care:
        return Care(accuracy, engine=self.engine)

    def upper_half(self, state: State) -> State:
        lower = tuple(K // 2 for K in self.equation.grid(state.modes).modes)
        return state - state.project(lower).project(state.modes)

    def _unit_noise(self, like: State, seed: int) -> State:
        """Noise of norm 1, spread evenly over its modes."""
        grid = self.equation.grid(like.modes)
        u, ut = map(grid.interpolate, np.random.default_rng(seed).normal(size=(2, *grid.points)))
        weight = 1 + grid.squared_wavenumbers()
        noise = self.upper_half(like.with_fields(u / weight, ut / np.sqrt(weight)))
        return 1 / norm(noise) * noise


@lru_cache(maxsize=16)
def _data(problem: Problem, modes: Modes) -> State:
    with warnings.catch_warnings(action="ignore", category=QlwWarning):
        data = problem.initial.project(problem.equation, modes)
    return replace(data, time=problem.start, length=problem.equation.length)
