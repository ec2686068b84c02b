"""How the H² × H¹ norm is spread over the modes of each direction."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple, Self

import numpy as np

from qlwcore.model.initial.arrays import Samples
from qlwcore.model.initial.functions import SpaceFunction
from qlwcore.model.initial.spectrum import Spectrum
from qlwcore.solver.problem import Problem
from qlwcore.space.grid import Grid
from qlwcore.space.spectral import Coefficients, Reals, root_sum_square

_TRUSTED = 2**12


class Content(NamedTuple):
    """`tails[d][k]` is the norm of the modes with |j| ≥ k in the direction d."""

    tails: list[Reals]

    @classmethod
    def of(cls, *sizes: Reals) -> Self:
        """From what each coefficient adds to the norm, in one field or more."""
        scale, tails = max(each.max() for each in sizes) or 1, []
        squares = [(each / scale) ** 2 for each in sizes]
        for axis in range(sizes[0].ndim):
            parts = [_by_mode(each, axis) for each in squares]
            total = np.zeros(max(map(len, parts)) + 1)
            for part in parts:
                total[: len(part)] += part
            tails.append(scale * np.sqrt(total[::-1].cumsum()[::-1]))
        return cls(tails)

    @classmethod
    def of_data(cls, problem: Problem, spectra: Sequence[Spectrum]) -> Self:
        """Each mode as large as the linear flow can make it."""
        sizes: list[Reals] = []
        for field, (v_hat, _) in zip(problem.initial.fields, spectra, strict=True):
            grid = problem.equation.grid(1).holding(v_hat)
            size = np.abs(denoised(v_hat) if isinstance(field, SpaceFunction | Samples) else v_hat)
            reach = reach_of_velocity if sizes else _reach_of_position
            sizes.append(size * reach(problem, grid))
        return cls.of(*sizes)

    @property
    def norm(self) -> float:
        return float(self.tails[0][0])

    def scaled(self, factor: float) -> "Content":
        return Content([factor * tail for tail in self.tails])

    def beyond(self, axis: int, modes: int) -> float:
        tail = self.tails[axis]
        return float(tail[min(modes + 1, len(tail) - 1)])

    def outside(self, modes: Sequence[int]) -> float:
        """In a box the corners count twice, so it is a bound."""
        return math.hypot(*(self.beyond(axis, each) for axis, each in enumerate(modes)))

    def modes_for(self, loss: float) -> list[int]:
        """The fewest that leave out a norm of `loss` at most."""
        share = loss / math.sqrt(len(self.tails))
        return [max(0, int(np.count_nonzero(tail > share)) - 1) for tail in self.tails]

    def by_power_law(self, modes: int, loss: float) -> int:
        """In place of many `modes_for` rough data on a line, whose known spectrum ends too soon."""
        if modes < 4 * _TRUSTED or not (tail := self.beyond(0, _TRUSTED)) > loss:
            return modes
        power = max(math.log2(self.beyond(0, _TRUSTED // 2) / tail), 0.1)
        return max(modes, int(min(_TRUSTED * (tail / loss) ** (1 / power), 1e12)))


def length(sizes: Reals) -> float:
    return float(root_sum_square(sizes.ravel()))


@lru_cache(maxsize=8)
def weights(grid: Grid) -> tuple[Reals, Reals]:
    """What a unit of each coefficient of u, and of u_t, adds to the norm."""
    return grid.weights(2), grid.weights(1)


def pace(problem: Problem, grid: Grid) -> Reals:
    """The frequency of each mode; for one that hardly turns, 1 / duration."""
    return np.maximum(problem.equation.frequencies(grid.modes), 1 / float(problem.duration))


def reach_of_velocity(problem: Problem, grid: Grid) -> Reals:
    """The most that a unit of each coefficient of u_t can add under the linear flow."""
    of_u, of_ut = weights(grid)
    return np.maximum(of_ut, of_u / pace(problem, grid))


def _reach_of_position(problem: Problem, grid: Grid) -> Reals:
    omega, (of_u, of_ut) = problem.equation.frequencies(grid.modes), weights(grid)
    return np.maximum(of_u, of_ut * omega * np.minimum(1, omega * float(problem.duration)))


def _by_mode(density: Reals, axis: int) -> Reals:
    """Summed over the other directions, and over ±j."""
    along: Reals = density.sum(axis=tuple(each for each in range(density.ndim) if each != axis))
    if axis == density.ndim - 1:
        return along
    folded = along[: len(along) // 2 + 1].copy()
    folded[1:] += along[: len(along) // 2 : -1]
    return folded


def denoised(v_hat: Coefficients) -> Coefficients:
    """Round-off fills every mode of a sampled function, and the norm's weights would magnify it."""
    sizes = np.abs(v_hat)
    bound, typical = sizes.sum(), np.partition(sizes, sizes.size // 2, axis=None)[sizes.size // 2]
    return np.where(sizes > np.clip(8 * typical, 1e-15 * bound, 1e-13 * bound), v_hat, 0)
