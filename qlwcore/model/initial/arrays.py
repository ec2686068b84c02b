"""u or u_t as equally spaced samples, or as a list of coefficients."""

import hashlib
import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from qlwcore.errors import InputError, warn
from qlwcore.model.equation import Equation
from qlwcore.model.initial.axis import Axis, fit_axis
from qlwcore.model.initial.names import axes_by_name, in_order, placed
from qlwcore.model.initial.spectrum import Spectrum, not_periodic, not_real
from qlwcore.space import spectral
from qlwcore.space.grid import AXES, Grid, Modes

# In one, two and three dimensions. Those of C and of meshgrid come first.
_OTHER_ORDERS = ((), ("yx",), ("zyx", "yxz", "yzx", "zxy", "xzy"))


@dataclass(frozen=True, eq=False, repr=False)
class _ArrayField:
    """Two are equal if their fingerprints are."""

    name: str
    array: NDArray[Any]

    @cached_property
    def _fingerprint(self) -> str:
        what, extra = self._details()
        digest = hashlib.sha256()
        for part in (*np.atleast_2d(self.array), extra):
            digest.update(np.array(part, dtype="<c16").tobytes())
        shape = " x ".join(map(str, self.array.shape))
        return f"<{shape} {what}, SHA-256 {digest.hexdigest()[:16]}>"

    def _details(self) -> tuple[str, Sequence[Any]]:
        return "coefficients", ()

    def __repr__(self) -> str:
        return self._fingerprint

    def __eq__(self, other: object) -> bool:
        return isinstance(other, type(self)) and (self.name, f"{self}") == (other.name, f"{other}")

    def __hash__(self) -> int:
        return hash(self._fingerprint)

    def require_fit(self, equation: Equation) -> None:
        if self.array.ndim != equation.dimensions:
            raise InputError(
                f"{self.name} has the shape {self.array.shape}, but needs one axis for each "
                f"direction of the equation: {', '.join(AXES[: equation.dimensions])}."
            )


@dataclass(frozen=True, eq=False, repr=False)
class Samples(_ArrayField):
    """Values at equally spaced points of one period in each direction.

    The first lies at `starts` periods, or else at the origin. `coordinates` become `starts` once
    the period is known. The `decimals` of a file stay text, which mpmath reads exactly.
    """

    starts: tuple[Fraction, ...] | None = None
    decimals: tuple[str, ...] | None = None
    coordinates: tuple[Any, ...] = ()
    is_ordered: bool = False
    """Whether the user has said which axis is which."""

    @classmethod
    def of(cls, name: str, values: Any, axes: str | None = None) -> Self:
        """The names and coordinates of xarray and pandas count. Without names, `axes` does."""
        if hasattr(values, "to_xarray") and values.ndim == 1:
            values = values.to_xarray()
        dims, coords = getattr(values, "dims", ()), dict(getattr(values, "coords", {}))
        if any(v.ndim > 1 and placed([str(n)], AXES, "")[0] for n, v in coords.items()):
            raise InputError(f"The coordinates of {name} must be vectors, and not meshes.")
        names = axes_by_name(dims, coords)
        if dims and Counter(names.values()) == Counter(dims):
            labels, axes = [*names], "".join(AXES[[*names.values()].index(dim)] for dim in dims)
        else:
            # Under another name, whole numbers only count the samples.
            ordered = [dim for _, dim in sorted(zip(axes or AXES, dims, strict=False))]
            labels = [d if d in coords and coords[d].dtype.kind == "f" else None for d in ordered]
        array = in_order(name, numbers(name, values), axes)
        if array.imag.any():
            raise InputError(f"The samples of {name} must be real. Did you mean {name}_hat?")
        found = tuple(map(coords.get, labels))
        known = [numbers(str(each.name), each) for each in found if each is not None]
        array = np.array(array.real, dtype=np.float64, order="C")
        return cls(name, array, coordinates=found if known else (), is_ordered=bool(axes))

    @classmethod
    def on_axes(cls, name: str, values: Any, axes: Sequence[Axis], source: str) -> Self:
        """The `values` are in the order in which the coordinates of the `axes` were listed."""
        array = np.array(values, dtype=np.float64)
        for number, axis in enumerate(axes):
            if axis.ends:
                first, last = _rows(np.take(array, axis.ends, number), number)
                worst = np.abs(first - last).argmax()
                if abs(first[worst] - last[worst]) > 1e-4 * np.abs(array).max():
                    direction = AXES[number] if axes[1:] else None
                    warn(not_periodic(f"{name} in {source}", first[worst], last[worst], direction))
        decimals = tuple(values[k] for k in axes[0].kept) if isinstance(values, list) else None
        kept = array[np.ix_(*(axis.kept for axis in axes))]
        return cls(name, kept, tuple(axis.start for axis in axes), decimals)

    def located(self, equation: Equation, source: str = "the initial data") -> Self:
        """With `starts` in place of `coordinates`. An axis without any begins at the origin."""
        self.require_fit(equation)
        axes = []
        sides = zip(AXES, self.coordinates, equation.origins, equation.lengths, strict=False)
        for (name, x, origin, length), size in zip(sides, self.array.shape, strict=False):
            x = origin + spectral.grid(size, length) if x is None else x
            axes.append(fit_axis(name, x, length, lambda k: f"{source}, entry {k}"))
        return self.on_axes(self.name, self.array, axes, source) if axes else self

    @property
    def values(self) -> tuple[str | float, ...]:
        return self.decimals or tuple(self.array.tolist())

    def _details(self) -> tuple[str, Sequence[Any]]:
        points = [x for each in self.coordinates if each is not None for x in np.ravel(each)]
        return "samples", points or self.starts or (0,) * self.array.ndim

    def spectrum(self, equation: Equation, modes: Modes) -> Spectrum:
        """Of the trigonometric polynomial through the samples."""
        if (located := self.located(equation)) is not self:
            return located.spectrum(equation, modes)
        grid = equation.grid(modes)
        sides = zip(grid.origins, grid.lengths, strict=True)
        starts = self.starts or [math.fmod(origin, length) / length for origin, length in sides]
        unit_box = Grid(grid.modes, (1.0,) * len(starts), tuple(map(float, starts)))
        flaws = [self._swapped(grid), *map(self._jump, range(grid.dimensions))]
        return Spectrum(unit_box.from_axes(self.array), next(filter(None, flaws), None))

    def _swapped(self, grid: Grid) -> str | None:
        """Another order of the axes shows if it fits the box or the modes."""
        if self.starts or self.is_ordered:
            return None
        shape, usual = np.log(self.array.shape), np.log([grid.lengths, grid.points])
        for axes in _OTHER_ORDERS[len(shape) - 1]:
            order = np.argsort(list(axes))
            moved = order != np.arange(len(order))
            as_given, swapped = (
                np.ptp((s - usual)[:, moved], 1).min() for s in (shape, shape[order])
            )
            if swapped < min(as_given / 2, 0.2):
                return unknown_order(f"The samples of {self.name}", self.array.shape, axes)
        return None

    def _jump(self, axis: int) -> str | None:
        rows = _rows(self.array, axis)
        changes = np.abs(rows - np.roll(rows, 1, axis=0))
        largest = changes.max(axis=1)
        jump = int(largest.argmax())
        if len(rows) < 8 or largest[jump] <= 4 * np.delete(largest, jump).max():
            return None
        first, last = rows[[jump, jump - 1], changes[jump].argmax()]
        direction = AXES[axis] if self.array.ndim > 1 else None
        return not_periodic(f"The sampled {self.name}", first, last, direction)


@dataclass(frozen=True, eq=False, repr=False)
class ListedModes(_ArrayField):
    """The coefficients for j = 0, 1, ..., or in the layout of a `Grid`; all others are zero."""

    @classmethod
    def of(cls, name: str, values: Any) -> Self:
        array = numbers(name, values).astype(np.complex128)
        if any(size % 2 == 0 for size in array.shape[:-1]):
            raise InputError(
                f"{name} has the shape {array.shape}, but all its axes except the last hold the "
                "modes 0..K, -K..-1, so their lengths must be odd."
            )
        # fft puts the mode 0 first, and fftshift in the middle.
        if _is_full(array) or _is_full(np.fft.ifftshift(array)):
            warn(
                f"{name} looks like a full spectrum, with the negative modes, but its last axis is "
                f"read as j = 0..{array.shape[-1] - 1}. Use rfft or rfftn, not fft or fftn."
            )
        plane = array[..., 0]
        if (lacking := np.abs(plane - _mirrored(plane)) > 2e-13 * np.abs(array).max()).any():
            where = (*map(int, np.unravel_index(lacking.argmax(), plane.shape)), 0)
            raise InputError(not_real(name, name, str(where if where[1:] else 0)))
        array.flat[0] = array.flat[0].real
        return cls(name, array)

    def spectrum(self, equation: Equation, modes: Modes) -> Spectrum:
        self.require_fit(equation)
        return Spectrum(self.array.copy())


def _mirrored(v_hat: NDArray[Any]) -> Any:
    return v_hat[np.ix_(*(-np.arange(size) for size in v_hat.shape))].conj()


def _is_full(v_hat: NDArray[Any]) -> bool:
    """Whether the upper half of the last axis repeats the lower one, and is no round-off."""
    upper = np.abs(v_hat[..., v_hat.shape[-1] // 2 + 1 :]).max(initial=0)
    return v_hat.shape[-1] > 3 and bool(np.abs(v_hat - _mirrored(v_hat)).max() < upper / 1e5)


def unknown_order(label: str, shape: tuple[int, ...], other: str) -> str:
    return (
        f"{label} have the shape {shape}, and the first axis is taken as x. A plain meshgrid has "
        f'y first. Say which it is: axes = "{other}" or axes = "{"".join(sorted(other))}".'
    )


def without_repeated_ends(fields: list[Samples]) -> list[Samples]:
    """Drops last samples that repeat the first, as those from `np.linspace(0, length)` do.

    Samples at the centres of cells may have equal ends too, so the smoother reading decides.
    """
    if len({field.array.shape for field in fields}) > 1:
        return [without_repeated_ends([field])[0] for field in fields]
    for axis in range(fields[0].array.ndim if fields else 0):
        all_rows = [_rows(field.array, axis) for field in fields]
        suspects = [rows for rows in all_rows if _ends_coincide(rows)]
        if not suspects or any(_tail(rows) < _tail(rows[:-1]) / 10 for rows in all_rows):
            continue
        if any(_tail(rows[:-1]) < _tail(rows) / 10 for rows in suspects):
            fields = [replace(each, array=np.delete(each.array, -1, axis)) for each in fields]
        else:
            warn(
                f"The samples of {' and '.join(field.name for field in fields)} end as they begin "
                f"in {AXES[axis]}. They are read as one period without its right end. If they "
                "include it, leave it out, as np.linspace(..., endpoint=False) does."
            )
    return fields


def _rows(array: NDArray[Any], axis: int) -> NDArray[Any]:
    return np.moveaxis(array, axis, 0).reshape(array.shape[axis], -1)


def _ends_coincide(rows: NDArray[Any]) -> bool:
    """On the scale of the first step, so that the tails of a pulse count too."""
    return (
        len(rows) > 2 and np.abs(rows[-1] - rows[0]).max() < np.abs(rows[1] - rows[0]).max() / 1e4
    )


def _tail(rows: NDArray[Any]) -> float:
    """The size of the upper half of the spectrum, or of its round-off."""
    size = np.abs(np.fft.rfft(rows, axis=0))
    return float(size[len(size) // 2 :].max() + 1e-14 * size.max()) if len(rows) > 6 else math.nan


def numbers(name: str, given: Any) -> NDArray[Any]:
    """A non-empty array of finite real or complex numbers."""
    try:
        array = np.atleast_1d(np.ma.filled(given, np.nan) if np.ma.is_masked(given) else given)
        array = np.asarray(array, np.float64 if array.dtype.kind in "biuf" else np.complex128)
    except (TypeError, ValueError):
        raise InputError(f"{name} must be a formula, a callable or an array of numbers.") from None
    if array.ndim > len(AXES) or array.size == 0:
        raise InputError(f"{name} must have one to three axes, but has the shape {array.shape}.")
    if not (finite := np.abs(array) < 1e300).all():
        where = ", ".join(map(str, np.unravel_index(finite.argmin(), array.shape)))
        found = ", and is missing or NaN" * bool(np.isnan(array.flat[finite.argmin()]))
        raise InputError(f"{name}[{where}] must be a finite number below 1e300 in size{found}.")
    return array
