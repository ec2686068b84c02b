"""The modes and the points of a periodic box: all that depends on the space dimension.

v(x) = Σ v̂_j exp(2πi Σ_d j_d x_d / length_d), whatever the origin. The coefficients lie as a real
FFT leaves them: j = 0..K along the last axis, and 0..K, −K..−1 along the others. Leading axes hold
several functions at once. In one dimension this is `spectral`, to the last bit.
"""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
import scipy.fft
from numpy.typing import ArrayLike, NDArray

from qlwcore.errors import InputError
from qlwcore.space import spectral
from qlwcore.space.spectral import TWO_PI, Coefficients, Reals

AXES = ("x", "y", "z")

Modes = int | tuple[int, ...]
"""K: one number, or one for each direction."""

Points = tuple[int, ...]

_TERMS_AT_ONCE = 2**22


@dataclass(frozen=True)
class Grid:
    """The modes −K..K of each direction, on the box that begins at `origins`.

    >>> grid = Grid.of((2, 1), (TWO_PI, 3.0), (0.0, -1.0))
    >>> grid.shape, grid.points, grid.axes[1]
    ((5, 2), (5, 3), array([-1.,  0.,  1.]))
    """

    modes: tuple[int, ...]
    lengths: tuple[float, ...]
    origins: tuple[float, ...]

    @staticmethod
    @lru_cache(maxsize=64)
    def of(
        modes: Modes, lengths: tuple[float, ...], origins: tuple[float, ...] | None = None
    ) -> "Grid":
        """The grid for these modes. A single number of modes serves all directions."""
        each = modes if isinstance(modes, tuple) else (int(modes),) * len(lengths)
        if len(each) != len(lengths):
            raise InputError(
                f"modes has {len(each)} entries and length {len(lengths)}. "
                "Give one number of modes, or one for each direction."
            )
        corner = origins or (0.0,) * len(lengths)
        return Grid(each, tuple(map(float, lengths)), tuple(map(float, corner)))

    def holding(self, v_hat: Coefficients) -> "Grid":
        """The same box, with the modes of v."""
        return Grid.of(modes_of(v_hat, self.dimensions), self.lengths, self.origins)

    @property
    def dimensions(self) -> int:
        return len(self.modes)

    @property
    def names(self) -> tuple[str, ...]:
        return AXES[: self.dimensions]

    @cached_property
    def points(self) -> Points:
        return tuple(2 * modes + 1 for modes in self.modes)

    @cached_property
    def product_points(self) -> Points:
        """Enough to multiply two functions without aliasing into the grid's modes."""
        return tuple(map(spectral.product_points, self.modes))

    @cached_property
    def shape(self) -> tuple[int, ...]:
        """The shape of the coefficients."""
        return (*self.points[:-1], self.modes[-1] + 1)

    @property
    def size(self) -> int:
        return math.prod(self.points)

    # Modes

    @cached_property
    def indices(self) -> tuple[NDArray[np.intp], ...]:
        """j for each direction. They broadcast to `shape`."""
        full = [np.concatenate([np.arange(k + 1), np.arange(-k, 0)]) for k in self.modes[:-1]]
        return np.ix_(*full, np.arange(self.modes[-1] + 1))

    @cached_property
    def wavenumbers(self) -> tuple[Reals, ...]:
        """2πj / length for each direction."""
        pairs = zip(self.indices, self.lengths, strict=True)
        return tuple(j.astype(np.float64) * (TWO_PI / length) for j, length in pairs)

    def squared_wavenumbers(self) -> Reals:
        """The eigenvalues of −Δ."""
        first, *others = (k * k for k in self.wavenumbers)
        return sum(others, first)

    def beyond(self, modes: tuple[float, ...]) -> NDArray[np.bool]:
        """Which coefficients have |j| > `modes` in some direction."""
        outside = np.zeros(self.shape, dtype=np.bool)
        for j, bound in zip(self.indices, modes, strict=True):
            outside |= np.abs(j) > bound
        return outside

    def derivative(self, v_hat: Coefficients, *directions: int) -> Coefficients:
        """∂_i ∂_j ... v."""
        first, *others = (self.wavenumbers[direction] for direction in directions)
        return 1j ** len(directions) * math.prod(others, start=first) * v_hat

    def laplacian(self, v_hat: Coefficients) -> Coefficients:
        return 1j**2 * self.squared_wavenumbers() * v_hat

    def project(self, v_hat: Coefficients) -> Coefficients:
        """P^K v, for v with any modes."""
        v_hat = spectral.project(v_hat, self.modes[-1])
        for axis in self._full_axes:
            v_hat = _resized(v_hat, axis, self.points[axis])
        return v_hat

    def density(self, v_hat: Coefficients | Reals, s: float = 0) -> Reals:
        """What each coefficient, with its conjugate, adds to ‖v‖_s²."""
        terms: Reals = (1 + self.squared_wavenumbers()) ** s * (v_hat.real**2 + v_hat.imag**2)
        terms[..., 1:] *= 2
        return terms

    def weights(self, s: float) -> Reals:
        """The norm ‖v‖_s of each mode, with its conjugate, for a coefficient of 1."""
        weights: Reals = (1 + self.squared_wavenumbers()) ** (s / 2)
        weights[..., 1:] *= math.sqrt(2)
        return weights

    def norm(self, v_hat: Coefficients, s: float = 0) -> Any:
        """‖v‖_s, with the weights (1 + |2πj / length|²)^s: a float for each function."""
        sizes = self.weights(s) * np.abs(v_hat)
        return spectral.root_sum_square(sizes.reshape(*sizes.shape[: -self.dimensions], -1))

    # The nodes, at which the scheme interpolates

    def nodes(self, points: Points | None = None) -> tuple[Reals, ...]:
        """The multiples of length / points, each moved by whole periods into the box.

        So the origin changes where a formula in x is read, and nothing else in the scheme.
        """
        rows = zip(points or self.points, self.lengths, self.origins, strict=True)
        return np.ix_(*(node_numbers(n, at / length) * (length / n) for n, length, at in rows))

    def values(self, v_hat: Coefficients, points: Points | None = None) -> Reals:
        """v at the `nodes`."""
        points = points or self.points
        for axis in self._full_axes:
            v_hat = scipy.fft.ifft(_resized(v_hat, axis, points[axis]), axis=axis, norm="forward")
        return spectral.values(v_hat, points[-1])

    def interpolate(self, samples: Reals) -> Coefficients:
        """P^K of the polynomial through values at 2K + 1 `nodes`, or at more."""
        v_hat = scipy.fft.rfft(samples, norm="forward")[..., : self.modes[-1] + 1]
        for axis in self._full_axes:
            spectrum = scipy.fft.fft(v_hat, axis=axis, norm="forward")
            v_hat = _resized(spectrum, axis, self.points[axis])
        return v_hat

    # The axes, on which users give and get values

    @property
    def axes(self) -> tuple[Reals, ...]:
        """2K + 1 equally spaced points for each direction, from the origin on."""
        rows = zip(self.points, self.lengths, self.origins, strict=True)
        return tuple(origin + spectral.grid(n, length) for n, length, origin in rows)

    def on_axes(self, v_hat: Coefficients, points: Points | None = None) -> Reals:
        """v on the `axes`, or on finer ones."""
        return self.values(self.moved(v_hat, +1), points)

    def at(self, v_hat: Coefficients, *place: ArrayLike) -> Reals:
        """v at any points, by its series. The coordinates broadcast."""
        if len(place) != self.dimensions:
            raise InputError(f"Give the points as {', '.join(self.names)}: one argument for each.")
        points = np.broadcast_arrays(*(np.asarray(x, dtype=np.float64) for x in place))
        if not np.isfinite(points).all():
            raise InputError("The coordinates of the points must be finite numbers.")
        values, at_once = np.empty(points[0].shape), max(1, _TERMS_AT_ONCE // v_hat.size)
        # Each j > 0 of the last axis stands for −j too.
        doubled = v_hat * np.where(self.indices[-1] > 0, 2, 1)
        for first in range(0, values.size, at_once):
            piece = slice(first, first + at_once)
            operands: list[Any] = [doubled, range(self.dimensions)]
            for d, (x, length) in enumerate(zip(points, self.lengths, strict=True)):
                phases = np.outer(self.wavenumbers[d], np.fmod(x.flat[piece], length))
                operands += [np.exp(1j * phases), [d, 3]]
            operands.append([3])
            values.flat[piece] = np.einsum(*operands, optimize=True).real
        return values[()]

    def from_axes(self, samples: Reals) -> Coefficients:
        """The polynomial through any number of equally spaced samples that begin at the origin.

        For an even number, the highest mode is split equally between ±j.
        """
        v_hat = spectral.interpolate(samples)
        for axis in self._full_axes:
            v_hat = np.moveaxis(scipy.fft.fft(v_hat, axis=axis, norm="forward"), axis, 0)
            if len(v_hat) % 2 == 0:
                highest = len(v_hat) // 2
                v_hat[highest] /= 2
                v_hat = np.insert(v_hat, highest, v_hat[highest], axis=0)
            v_hat = np.moveaxis(v_hat, 0, axis)
        return self.holding(v_hat).moved(v_hat, -1)

    def moved(self, v_hat: Coefficients, sign: int) -> Coefficients:
        """v(x ± origin)."""
        for j, origin, length in zip(self.indices, self.origins, self.lengths, strict=True):
            if origin:
                v_hat = v_hat * np.exp(sign * 2j * np.pi * (math.fmod(origin, length) / length) * j)
        return v_hat

    @property
    def _full_axes(self) -> range:
        return range(-self.dimensions, -1)


def modes_of(v_hat: Coefficients, dimensions: int) -> Modes:
    """K: a number in one dimension, and else a tuple."""
    *full, half = v_hat.shape[-dimensions:]
    return (*(points // 2 for points in full), half - 1) if full else half - 1


def node_numbers(points: int, periods: float) -> Reals:
    """0..points − 1, each moved by a multiple of `points` to `periods`·points or just above."""
    # A node on the edge of the box counts as inside it, however the edge was rounded.
    first = math.ceil(periods * points - 1e-9)
    return ((np.arange(points) - first % points) % points).astype(np.float64) + first


def _resized(v_hat: Coefficients, axis: int, size: int) -> Coefficients:
    """Drops the highest modes of a full axis, or puts zeros between its two halves."""
    shape, kept = list(v_hat.shape), (min(size, v_hat.shape[axis]) - 1) // 2
    shape[axis] = size
    resized = np.zeros(shape, dtype=np.complex128)
    source, target = v_hat.swapaxes(axis, 0), resized.swapaxes(axis, 0)
    target[: kept + 1] = source[: kept + 1]
    target[size - kept :] = source[len(source) - kept :]
    return resized
