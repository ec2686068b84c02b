"""How the size of a state is spread over the modes of each direction."""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from qlwcore.space.spectral import Coefficients, Reals, root_sum_square

# Up to this mode, the coefficients of rough data on a line are known well.
_TRUSTED = 2**12


class Content(NamedTuple):
    """`tails[d][k]` is the size of the modes with |j| ≥ k in the direction d.

    The sizes of single modes add up as in the space ℓ^`power`, where `power` is 1 or 2.
    """

    tails: list[Reals]
    power: int

    @classmethod
    def of(cls, *sizes: Reals, power: int) -> Self:
        """The content, from the size of each coefficient, in one field or more."""
        scale, tails = max(each.max() for each in sizes) or 1, []
        terms = [(each / scale) ** power for each in sizes]
        for axis in range(sizes[0].ndim):
            parts = [_by_mode(each, axis) for each in terms]
            total = np.zeros(max(map(len, parts)) + 1)
            for part in parts:
                total[: len(part)] += part
            tails.append(scale * total[::-1].cumsum()[::-1] ** (1 / power))
        return cls(tails, power)

    @property
    def norm(self) -> float:
        return float(self.tails[0][0])

    def scaled(self, factor: float) -> "Content":
        return Content([factor * tail for tail in self.tails], self.power)

    def beyond(self, axis: int, modes: int) -> float:
        tail = self.tails[axis]
        return float(tail[min(modes + 1, len(tail) - 1)])

    def outside(self, modes: Sequence[int]) -> float:
        """The size beyond `modes`. It is a bound, since the corners of a box count twice."""
        return length([self.beyond(axis, each) for axis, each in enumerate(modes)], self.power)

    def modes_for(self, loss: float) -> list[int]:
        """The fewest modes that leave out a size of `loss` at most."""
        share = loss / len(self.tails) ** (1 / self.power)
        return [max(0, int(np.count_nonzero(tail > share)) - 1) for tail in self.tails]

    def by_power_law(self, modes: int, loss: float) -> int:
        """The result `modes` of `modes_for`, raised for rough data whose spectrum ends too soon."""
        if modes < 4 * _TRUSTED or not (tail := self.beyond(0, _TRUSTED)) > loss:
            return modes
        rate = max(np.log2(self.beyond(0, _TRUSTED // 2) / tail), 0.1)
        return max(modes, int(min(_TRUSTED * (tail / loss) ** (1 / rate), 1e12)))


def length(sizes: ArrayLike, power: int = 2) -> float:
    """The norm in ℓ¹ or ℓ² of numbers that are not negative."""
    flat = np.ravel(np.asarray(sizes, dtype=np.float64))
    return float(flat.sum() if power == 1 else root_sum_square(flat))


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
