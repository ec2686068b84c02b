"""The two sizes of an error: its norm in H² × H¹ at the end, and `u_error`."""

import math
import sys
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache, reduce
from typing import ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike

from qlwcore.accuracy.content import Content, length
from qlwcore.accuracy.path import Path, pace
from qlwcore.accuracy.trial import Trial
from qlwcore.solver.problem import Problem
from qlwcore.space.grid import AXES, Grid
from qlwcore.space.spectral import Coefficients, Reals

EPSILON = sys.float_info.epsilon

# A range below so many roundings of u, and one more for each step, is round-off.
_ROUNDINGS = 256


@dataclass(frozen=True)
class Measure(ABC):
    """Weighs each coefficient of an error, and adds the results up as in the space ℓ^`power`."""

    problem: Problem
    power: ClassVar[int]

    @abstractmethod
    def weights(self, grid: Grid) -> tuple[Reals, Reals]:
        """The size of a unit of each coefficient of u, and of u_t."""

    @abstractmethod
    def distance(self, coarse: Trial, fine: Trial) -> tuple[float, float]:
        """The distance of two runs: on the modes that both have, and on those of `fine` alone."""

    @abstractmethod
    def of_run(self, path: Path) -> Reals:
        """The size of each mode of the run, at the times at which errors count."""

    @abstractmethod
    def scale(self, content: Content) -> float:
        """What an error is relative to, in a run with this content."""

    @abstractmethod
    def largest(self, path: Path) -> float:
        """The largest that this `scale` has been along a path."""

    @abstractmethod
    def reach_at(self, wavenumber: float) -> float:
        """The largest size that the linear flow gives to a wave in u_t of height 1."""

    @abstractmethod
    def reach_of_pulse(self, path: Path, extent: float, lasts: float) -> float:
        """Estimates the effect, in this measure, of a pulse in u_t whose mean is 1.

        It fills the share `extent` of the box, and `lasts` for that share of the run.
        """

    def pace_at(self, wavenumber: float) -> float:
        equation = self.problem.equation
        omega = math.hypot(math.sqrt(equation.mass), equation.speed * wavenumber)
        return max(omega, 1 / float(self.problem.duration))

    def length(self, sizes: ArrayLike) -> float:
        return length(sizes, self.power)

    def content(self, *sizes: Reals) -> Content:
        return Content.of(*sizes, power=self.power)

    def sizes(self, path: Path) -> Iterator[Reals]:
        """The size of each mode, state by state."""
        of_u, of_ut = self.weights(path.problem.grid)
        for u_hat, ut_hat in zip(path.u_hat, path.ut_hat, strict=True):
            yield np.hypot(of_u * np.abs(u_hat), of_ut * np.abs(ut_hat))

    def reach_of_position(self, grid: Grid) -> Reals:
        """The largest size that the linear flow gives to a unit of each coefficient of u."""
        omega, (of_u, of_ut) = self.problem.equation.frequencies(grid.modes), self.weights(grid)
        return np.maximum(of_u, of_ut * omega * np.minimum(1, omega * float(self.problem.duration)))

    def reach_of_velocity(self, grid: Grid) -> Reals:
        """The largest size that the linear flow gives to a unit of each coefficient of u_t."""
        of_u, of_ut = self.weights(grid)
        return np.maximum(of_ut, of_u / pace(self.problem, grid))


@dataclass(frozen=True)
class Sobolev(Measure):
    """The norm of H² × H¹ at the last time. It depends on the units of x and t."""

    power = 2

    def weights(self, grid: Grid) -> tuple[Reals, Reals]:
        return _sobolev_weights(grid)

    def distance(self, coarse: Trial, fine: Trial) -> tuple[float, float]:
        first, second, lengths = coarse.solution, fine.solution, fine.solution.grid.lengths
        shared = second.state.project(first.modes)
        added = second.state - shared.project(second.modes)
        return float((shared - first.state).norm(1, lengths)), float(added.norm(1, lengths))

    def of_run(self, path: Path) -> Reals:
        of_u, of_ut = self.weights(path.problem.grid)
        return np.asarray(np.hypot(of_u * np.abs(path.u_hat[-1]), of_ut * np.abs(path.ut_hat[-1])))

    def scale(self, content: Content) -> float:
        return content.norm

    def largest(self, path: Path) -> float:
        return max(map(self.length, self.sizes(path)))

    def reach_at(self, wavenumber: float) -> float:
        weight = math.hypot(1, wavenumber)
        return weight * max(1, weight / self.pace_at(wavenumber))

    def reach_of_pulse(self, path: Path, extent: float, lasts: float) -> float:
        """The error that a unit pulse of force causes.

        The pulse is spread over the modes as the solution's velocity is, or as its extent says.
        """
        grid, ut = path.problem.grid, np.abs(path.ut_hat).max(axis=0)
        reach = self.reach_of_velocity(grid)
        wide = np.fmax(length(reach * ut) / np.float64(length(ut)), reach.flat[0])
        narrow = self.reach_at(math.pi / (min(grid.lengths) * extent ** (1 / grid.dimensions)))
        return max(float(wide), narrow * (extent**-0.5 - 1))


@dataclass(frozen=True)
class Height(Measure):
    """`u_error`: the largest error of u as a fraction of its range, or that of u − mean(u).

    `whole` is the range of u, and `wave` that of u − mean(u), or infinite if it is round-off.
    The sum of the modes' amplitudes bounds the largest value.
    """

    whole: float
    wave: float
    power = 1

    @classmethod
    def of(cls, problem: Problem, run: Trial, least_wave: float) -> Self:
        """The measure for the ranges that a run has shown. It may have missed a `least_wave`."""
        assert run.path
        states = (*run.path.u_hat, *run.snapshots[1:-1])
        means, lows, highs = np.array([_extremes(run.solution.grid, each) for each in states]).T
        low, high = (means + lows).min(), (means + highs).max()
        size = max(-low, high, least_wave)
        noise = (_ROUNDINGS + run.solution.steps) * EPSILON * size
        wave = max(highs.max() - lows.min(), least_wave)
        # Flat data in a uniform medium stay flat, and any ripple is round-off that has grown.
        is_uniform = problem.equation.variables.isdisjoint(AXES)
        is_flat = wave <= noise or (is_uniform and not least_wave)
        is_constant = is_flat and (high - low <= noise or _stays_at_rest(run.path))
        whole = size if is_constant else max(high - low, least_wave)
        return cls(problem, float(whole or 1e-300), math.inf if is_flat else float(wave))

    @property
    def least(self) -> float:
        """The range against which a wave counts."""
        return min(self.whole, self.wave)

    def weights(self, grid: Grid) -> tuple[Reals, Reals]:
        of_u = np.full(grid.shape, 2 / self.least)
        # These coefficients stand for no others, since their conjugates are listed too.
        of_u[..., 0] /= 2
        of_u.flat[0] = 1 / self.whole
        return of_u, of_u / pace(self.problem, grid)

    def distance(self, coarse: Trial, fine: Trial) -> tuple[float, float]:
        first, second = coarse.solution.grid, fine.solution.grid
        shared = added = 0.0
        for ours, theirs in zip(coarse.snapshots, fine.snapshots, strict=True):
            common = first.project(theirs)
            shared = max(shared, self.height(first, common - ours))
            if first.modes != second.modes:
                added = max(added, self.height(second, theirs - second.project(common)))
        return shared, added

    def height(self, grid: Grid, error_hat: Coefficients) -> float:
        """The measure of one error of u. It is infinite for one that is not finite."""
        mean, low, high = _extremes(grid, error_hat)
        found = max(max(-low - mean, high + mean) / self.whole, max(-low, high) / self.wave)
        return math.inf if math.isnan(found) else found

    def of_run(self, path: Path) -> Reals:
        return reduce(np.maximum, self.sizes(path))

    def scale(self, content: Content) -> float:
        return 1.0

    def largest(self, path: Path) -> float:
        return 1.0

    def reach_at(self, wavenumber: float) -> float:
        return 1 / (self.pace_at(wavenumber) * self.least)

    def reach_of_pulse(self, path: Path, extent: float, lasts: float) -> float:
        """The error that a unit pulse of force causes.

        It moves the mean. On a line it also raises u by its integral over twice the speed.
        """
        equation = self.problem.equation
        crest = (
            min(equation.lengths) / (2 * equation.speed) * extent ** (1 / equation.dimensions - 1)
        )
        mean = min(1 / self.pace_at(0), lasts * float(self.problem.duration)) / self.whole
        return float(mean + crest / self.least if self.wave < math.inf else mean)


@lru_cache(maxsize=8)
def _sobolev_weights(grid: Grid) -> tuple[Reals, Reals]:
    return grid.weights(2), grid.weights(1)


def _extremes(grid: Grid, u_hat: Coefficients) -> tuple[float, float, float]:
    """The mean of u, and the least and the greatest value of u − mean(u)."""
    wave = np.array(u_hat, dtype=np.complex128)
    mean, wave.flat[0] = float(wave.flat[0].real), 0
    values = grid.values(wave, grid.product_points)
    return mean, float(values.min()), float(values.max())


def _stays_at_rest(path: Path) -> bool:
    """Whether u is a constant at which the forces balance. A run swings about it by its error."""
    equation, u_hat, ut_hat = path.problem.equation, path.u_hat[0], path.ut_hat[0]
    if equation.uses("t") or ut_hat.any() or u_hat.ravel()[1:].any():
        return False
    pull = equation.mass * u_hat
    imbalance = equation.kappa * path.problem.force(u_hat, ut_hat) - pull
    return bool(np.abs(imbalance).max() <= _ROUNDINGS * EPSILON * np.abs(pull).max())
