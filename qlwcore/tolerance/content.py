"""How the H² × H¹ norm is spread over the modes of each direction."""

import math
from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from qlwcore.model.initial import InitialData
from qlwcore.model.initial.arrays import Samples
from qlwcore.model.initial.functions import SpaceFunction
from qlwcore.model.initial.spectrum import Spectrum
from qlwcore.space.grid import Grid
from qlwcore.space.spectral import Coefficients, Reals

_TRUSTED = 2**12


class Content(NamedTuple):
    """`tails[d][k]` is the squared norm of the modes with |j| ≥ k in the direction d."""

    tails: list[Reals]

    @classmethod
    def of(cls, *densities: Reals) -> Self:
        """From `Grid.density` of one field or more, whose modes may differ."""
        tails = []
        for axis in range(densities[0].ndim):
            parts = [_by_mode(density, axis) for density in densities]
            total = np.zeros(max(map(len, parts)) + 1)
            for part in parts:
                total[: len(part)] += part
            tails.append(total[::-1].cumsum()[::-1])
        return cls(tails)

    @classmethod
    def of_data(cls, initial: InitialData, spectra: Sequence[Spectrum], box: Grid) -> Self:
        densities = []
        for field, (v_hat, _), s in zip(initial.fields, spectra, (2, 1), strict=True):
            sampled = isinstance(field, SpaceFunction | Samples)
            densities.append(box.holding(v_hat).density(_denoised(v_hat) if sampled else v_hat, s))
        return cls.of(*densities)

    @property
    def norm(self) -> float:
        return math.sqrt(self.tails[0][0])

    def beyond(self, axis: int, modes: int) -> float:
        tail = self.tails[axis]
        return math.sqrt(tail[min(modes + 1, len(tail) - 1)])

    def outside(self, modes: Sequence[int]) -> float:
        """In a box the corners count twice, so it is a bound."""
        return math.hypot(*(self.beyond(axis, each) for axis, each in enumerate(modes)))

    def falls(self, axis: int) -> bool:
        """Whether the upper three quarters of the spectrum have neither a gap nor a peak."""
        each = -np.diff(self.tails[axis][(len(self.tails[axis]) - 2) // 4 :])
        return bool((each < 100 * np.minimum.accumulate(each)).all())

    def modes_for(self, loss: float) -> list[int]:
        """The fewest that leave out a norm of `loss` at most."""
        share = loss**2 / len(self.tails)
        return [max(0, int(np.count_nonzero(tail > share)) - 1) for tail in self.tails]

    def by_power_law(self, modes: int, loss: float) -> int:
        """In place of many `modes_for` rough data on a line, whose known spectrum ends too soon."""
        if modes < 4 * _TRUSTED or not (tail := self.beyond(0, _TRUSTED)) > loss:
            return modes
        power = max(math.log2(self.beyond(0, _TRUSTED // 2) / tail), 0.1)
        return max(modes, int(min(_TRUSTED * (tail / loss) ** (1 / power), 1e12)))


def _by_mode(density: Reals, axis: int) -> Reals:
    """Summed over the other directions, and over ±j."""
    along: Reals = density.sum(axis=tuple(each for each in range(density.ndim) if each != axis))
    if axis == density.ndim - 1:
        return along
    folded = along[: len(along) // 2 + 1].copy()
    folded[1:] += along[: len(along) // 2 : -1]
    return folded


def _denoised(v_hat: Coefficients) -> Coefficients:
    """Round-off fills every mode of a sampled function, and the norm's weights would magnify it."""
    sizes = np.abs(v_hat)
    bound, typical = sizes.sum(), np.partition(sizes, sizes.size // 2, axis=None)[sizes.size // 2]
    return np.where(sizes > np.clip(8 * typical, 1e-15 * bound, 1e-13 * bound), v_hat, 0)
