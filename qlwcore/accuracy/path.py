"""Some states of a run, and the equation's own force on them at any nodes."""

import math
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from qlwcore.formula.floats import sinc
from qlwcore.model.equation import Equation
from qlwcore.solver.problem import Problem
from qlwcore.space.grid import Grid, Points
from qlwcore.space.spectral import Coefficients, Reals

Values = dict[str, Any]
"""The variables by name, and under each name of a the second derivative that it multiplies."""

_POINTS_AT_ONCE = 2**15


class Path(NamedTuple):
    """The rows of `u_hat` and `ut_hat` belong to `times`, which begin and end with the run."""

    problem: Problem
    times: Reals
    u_hat: Coefficients
    ut_hat: Coefficients

    @property
    def time(self) -> Any:
        return self.column(self.times) if self.times[1:].size else self.times[0]

    @property
    def spacing(self) -> float:
        """The longest time for which the run does not look at the force."""
        return self.problem.step_size * max(map(abs, self.problem.discretisation.splitting.drifts))

    @property
    def share_of_time(self) -> float:
        return self.spacing / float(self.problem.duration)

    @property
    def durations(self) -> Reals:
        """The weights of the trapezoidal rule."""
        gaps = np.diff(self.times) / 2
        return np.convolve(gaps, [1.0, 1.0])

    @property
    def inward(self) -> Reals:
        """+1 or −1: the direction in which each time has room."""
        return np.where(self.times > (self.problem.start + self.problem.end) / 2, -1.0, 1.0)

    def amplitudes(self) -> Reals:
        """The amplitude of u in each mode of each state."""
        return amplitudes(self.u_hat, self.ut_hat, pace(self.problem, self.problem.grid))

    def also_at(self, times: list[float]) -> "Path":
        """The path with further times, each of which borrows the nearest state."""
        if not times:
            return self
        merged = np.union1d(self.times, times)
        rows = np.abs(merged[:, None] - self.times).argmin(axis=1)
        return Path(self.problem, merged, self.u_hat[rows], self.ut_hat[rows])

    def moved(self, time: float, push: Any = 0) -> "Path":
        """The path with each state moved `inward` by `time`.

        The states follow the linear flow and a constant `push`.
        """
        omega, dt = self.problem.equation.frequencies(self.problem.grid.modes), time * self.inward
        cos, sin = np.cos(omega * self.column(dt)), self.column(dt) * sinc(omega * time)
        half = self.column(dt) / 2 * push
        u, ut = self.u_hat, self.ut_hat + half
        return Path(
            self.problem, self.times + dt, cos * u + sin * ut, cos * ut - omega**2 * sin * u + half
        )

    def column(self, numbers: Reals) -> Reals:
        return numbers.reshape(-1, *[1] * (self.u_hat.ndim - 1))

    def pieces(self, points: Points) -> Iterator[tuple[slice, "Path"]]:
        """Small enough for the cache. A callable gets one time at once, as in a run."""
        at_once = max(1, _POINTS_AT_ONCE // math.prod(points))
        at_once = at_once if self.problem.equation.has_only_formulas else 1
        for first in range(0, len(self.times), at_once):
            rows = slice(first, first + at_once)
            yield rows, Path(self.problem, self.times[rows], self.u_hat[rows], self.ut_hat[rows])

    def variables(self, names: Iterable[str], points: Points) -> Values:
        return self.problem.force.arguments(names, self.u_hat, self.ut_hat, self.time, points)

    def values(self, points: Points) -> Values:
        f, values = self.problem.force, self.variables(self.problem.equation.variables, points)
        seconds = zip(f.a_terms, f.seconds(self.u_hat), strict=True)
        return values | {a.name: f.grid.values(v, points) for a, v in seconds if a.line != (0,)}


def pace(problem: Problem, grid: Grid) -> Reals:
    """The frequency of each mode; for one that hardly turns, 1 / duration."""
    return np.maximum(problem.equation.frequencies(grid.modes), 1 / float(problem.duration))


def amplitudes(u_hat: Coefficients, ut_hat: Coefficients, omega: Reals) -> Reals:
    """The amplitude of u in each mode, which the linear flow keeps."""
    return np.hypot(np.abs(u_hat), np.abs(ut_hat) / omega)


def force(equation: Equation, values: Values, shape: tuple[int, ...]) -> Reals:
    """κ (a Δu + g), point by point."""
    total = equation.g_term.at(values, shape)
    for term in equation.a_terms:
        if term.name in values:
            total = total + term.at(values, shape) * values[term.name]
    return equation.kappa * total


@lru_cache
def irregular_steps(steps: int, count: int) -> tuple[int, ...]:
    """At most `count` + 1 steps from the first to the last, in no rhythm that a wave could keep."""
    shifts = (np.arange(count) ** 2 * math.sqrt(2) + 0.5) % 1
    between = (np.arange(1, count) + 0.7 * (shifts[1:] - 0.5)) * steps / count
    return tuple(sorted({0, steps, *np.rint(between).astype(int).tolist()}))
