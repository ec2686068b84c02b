"""u or u_t as equally spaced samples, or as a list of coefficients."""

import hashlib
import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from qlwcore.errors import InputError, warn
from qlwcore.model.equation import Equation
from qlwcore.model.initial.axis import Axis, fit_axis
from qlwcore.model.initial.endpoint import Endpoint, for_each_axis, repeats_the_first, rows_along
from qlwcore.model.initial.names import direction, listed, only_counts
from qlwcore.model.initial.order import order_in_the_box, places, possible_orders
from qlwcore.model.initial.spectrum import Spectrum, not_periodic, not_real
from qlwcore.space import spectral
from qlwcore.space.grid import AXES, Grid, Modes

LARGEST = 1e300
"""Initial data stay below it, so that their sums and derivatives do not overflow."""


@dataclass(frozen=True, eq=False, repr=False)
class _ArrayField:
    """Two are equal if their fingerprints are."""

    name: str
    array: NDArray[Any]
    source: str = field(default="", kw_only=True)
    """Where the array lies in its file, if it comes from one."""

    @property
    def label(self) -> str:
        return self.source or self.name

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
    orders: tuple[str, ...] = ()
    """The orders that the axes may have, while the box has yet to decide between them."""
    fitted: tuple[Fraction, ...] | None = None
    """The `starts` as floats find them. The fingerprints in solution files are made of these."""
    was_bare: bool = False
    """Whether the fingerprints in solution files know it as an array without `coordinates`."""

    @classmethod
    def of(cls, name: str, values: Any, axes: str | None = None, source: str = "") -> Self:
        """The names and coordinates of xarray and pandas count. Without names, `axes` does."""
        if hasattr(values, "to_xarray") and values.ndim == 1:
            values = values.to_xarray()
        array = real_numbers(name, values)
        described = [_described(name, values, dim) for dim in getattr(values, "dims", ())]
        names, coordinates = zip(*described or [(None, None)] * array.ndim, strict=True)
        samples = cls.along(name, array, coordinates, possible_orders(name, names, axes), source)
        whole = all(x is None or x.dtype.kind != "f" for x in coordinates)
        return replace(samples, was_bare=whole and not any(names))

    @classmethod
    def along(
        cls, name: str, array: Any, coordinates: Sequence[Any], orders: Sequence[str], source: str
    ) -> Self:
        """The samples in an array whose axes have one of the `orders`, and coordinates or None."""
        if orders[1:]:
            undecided = tuple(orders)
        else:
            array, undecided = np.ascontiguousarray(array.transpose(places(orders[0]))), ()
            coordinates = [coordinates[k] for k in places(orders[0])]
        known = tuple(coordinates) if any(x is not None for x in coordinates) else ()
        return cls(name, array, coordinates=known, orders=undecided, source=source)

    @classmethod
    def on_axes(cls, name: str, values: Any, axes: Sequence[Axis], source: str) -> Self:
        """The `values` are in the order in which the coordinates of the `axes` were listed."""
        array = np.array(values, dtype=np.float64)
        for number, axis in enumerate(axes):
            if axis.ends:
                _compare_ends(source or name, array, number, axis.ends)
        decimals = tuple(values[k] for k in axes[0].kept) if isinstance(values, list) else None
        kept = array[np.ix_(*(axis.kept for axis in axes))]
        starts, fitted = tuple(axis.start for axis in axes), tuple(axis.fitted for axis in axes)
        return cls(name, kept, starts, decimals, fitted=fitted, source=source)

    def located(self, equation: Equation) -> Self:
        """The samples with the axes x, y, z, and with `starts` in place of `coordinates`.

        An axis without any begins at the origin.
        """
        self.require_fit(equation)
        if self.orders:
            array, coordinates = self.array, self.coordinates
            order = order_in_the_box(self.label, array, coordinates, self.orders, equation.lengths)
            each = coordinates or [None] * array.ndim
            ordered = self.along(self.name, array, each, [order], self.source)
            return replace(ordered, was_bare=self.was_bare).located(equation)
        axes = []
        sides = zip(AXES, self.coordinates, equation.origins, equation.lengths, strict=False)
        for (name, x, origin, length), size in zip(sides, self.array.shape, strict=False):
            x = origin + spectral.grid(size, length) if x is None else x
            axes.append(fit_axis(name, x, length, lambda k: f"In {self.label}, entry {k}"))
        if not axes:
            return self
        placed = self.on_axes(self.name, self.array, axes, self.source)
        return placed._from_the_origin(equation) if self.was_bare else placed

    def _from_the_origin(self, equation: Equation) -> Self:
        """The same data, with the fingerprint of a bare array, if a sample lies at the origin."""
        shape, starts = self.array.shape, np.array(self.starts)
        offsets = (np.divide(equation.origins, equation.lengths) - starts.astype(float)) * shape
        shifts = [round(each) for each in offsets]
        if not np.allclose(offsets, shifts, rtol=0):
            return self
        array = np.roll(self.array, np.negative(shifts), range(len(shape)))
        moved = tuple(starts + list(map(Fraction, shifts, shape)))
        return replace(self, array=array, starts=moved, fitted=(Fraction(0),) * len(shape))

    def is_bare(self, axis: int) -> bool:
        """Whether nothing says where its samples lie along that axis."""
        return not self.starts and (not self.coordinates or self.coordinates[axis] is None)

    @property
    def values(self) -> tuple[str | float, ...]:
        return self.decimals or tuple(self.array.tolist())

    def _details(self) -> tuple[str, Sequence[Any]]:
        points = [x for each in self.coordinates if each is not None for x in np.ravel(each)]
        return "samples", points or self.fitted or self.starts or (0,) * self.array.ndim

    def spectrum(self, equation: Equation, modes: Modes) -> Spectrum:
        """The spectrum of the trigonometric polynomial through the samples."""
        if (located := self.located(equation)) is not self:
            return located.spectrum(equation, modes)
        grid = equation.grid(modes)
        sides = zip(grid.origins, grid.lengths, strict=True)
        starts = self.starts or [math.fmod(origin, length) / length for origin, length in sides]
        unit_box = Grid(grid.modes, (1.0,) * len(starts), tuple(map(float, starts)))
        flaws = map(self._jump, range(grid.dimensions))
        return Spectrum(unit_box.from_axes(self.array), next(filter(None, flaws), None))

    def _jump(self, axis: int) -> str | None:
        rows = rows_along(self.array, axis)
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
    def of(cls, name: str, values: Any, source: str = "") -> Self:
        array = numbers(name, values)
        # fft puts the mode 0 first, and fftshift in the middle.
        if _is_full(array) or _is_full(np.fft.ifftshift(array)):
            rfft, size = "rfftn" if array.ndim > 1 else "rfft", array.shape[-1]
            raise InputError(
                f"{name} looks like a full spectrum, with the negative modes, but its last axis "
                f'must hold j = 0, 1, ... only. Give np.fft.{rfft}(u, norm="forward"). If these '
                f"are the modes j = 0..{size - 1}, append {size} zeros."
            )
        return cls.of_half(name, array, source)

    @classmethod
    def of_half(cls, name: str, values: Any, source: str) -> Self:
        """The coefficients, from values that have no negative modes along their last axis."""
        array = numbers(name, values).astype(np.complex128)
        if any(size % 2 == 0 for size in array.shape[:-1]):
            raise InputError(
                f"{name} has the shape {array.shape}, but all its axes except the last hold the "
                "modes 0..K, -K..-1, so their lengths must be odd."
            )
        plane = array[..., 0]
        if (lacking := np.abs(plane - _mirrored(plane)) > 2e-13 * np.abs(array).max()).any():
            where = (*map(int, np.unravel_index(lacking.argmax(), plane.shape)), 0)
            raise InputError(not_real(name, name, str(where if where[1:] else 0)))
        array.flat[0] = array.flat[0].real
        return cls(name, array, source=source)

    def spectrum(self, equation: Equation, modes: Modes) -> Spectrum:
        self.require_fit(equation)
        return Spectrum(self.array.copy())


def _mirrored(v_hat: NDArray[Any]) -> Any:
    return v_hat[np.ix_(*(-np.arange(size) for size in v_hat.shape))].conj()


def _is_full(v_hat: NDArray[Any]) -> bool:
    """Whether the upper half of the last axis repeats the lower one, and is no round-off."""
    upper = np.abs(v_hat[..., v_hat.shape[-1] // 2 + 1 :]).max(initial=0)
    return v_hat.shape[-1] > 3 and bool(np.abs(v_hat - _mirrored(v_hat)).max() < upper / 1e5)


def _described(name: str, values: Any, dim: Any) -> tuple[str | None, Any]:
    """The direction and the coordinate of one dimension of a DataArray, as far as it has them."""
    named = {n: axis for n, x in values.coords.items() if (axis := direction(n, x.attrs))}
    if any(values.coords[n].ndim > 1 for n in named):
        raise InputError(f"The coordinates of {name} must be vectors, and not meshes.")
    along = [n for n in named if values.coords[n].dims == (dim,)]
    if along:
        chosen = dim if dim in along else along[0]
        numbers(str(chosen), values.coords[chosen])
        return named[chosen], values.coords[chosen]
    if dim not in values.coords or only_counts(values.coords[dim]):
        return direction(dim, {}), None
    numbers(str(dim), values.coords[dim])
    return None, values.coords[dim]


def without_right_ends(fields: Sequence[Samples], endpoint: Endpoint) -> list[Samples]:
    """Drops the samples at the right end of the period, which `np.linspace(0, length)` gives.

    Without `endpoint`, the samples must show whether they have any. Fields of one shape are taken
    to lie on one grid.
    """
    if len({each.array.shape for each in fields}) != 1:
        return [without_right_ends([each], endpoint)[0] for each in fields]
    by_name = {each.name: each for each in fields}
    for axis, given in enumerate(for_each_axis(endpoint, fields[0].array.ndim)):
        bare = [each for each in by_name.values() if each.is_bare(axis)]
        has_end = repeats_the_first([each.array for each in bare], axis) if given is None else given
        if has_end is None:
            along = f" in {AXES[axis]}" if fields[0].array.ndim > 1 else ""
            raise InputError(
                f"Cannot tell whether the last sample of {listed([v.label for v in bare])}{along} "
                "lies at the right end of the period. Give coordinates, or endpoint: true for "
                "np.linspace(a, b, n), and false for np.linspace(a, b, n, endpoint=False)."
            )
        for each in bare:
            if has_end and each.array.shape[axis] > 1:
                _compare_ends(each.label, each.array, axis, (0, -1))
                by_name[each.name] = replace(each, array=np.delete(each.array, -1, axis))
    return list(by_name.values())


def _compare_ends(label: str, array: NDArray[Any], axis: int, ends: tuple[int, int]) -> None:
    first, last = rows_along(np.take(array, ends, axis), axis)
    worst = np.abs(first - last).argmax()
    if abs(first[worst] - last[worst]) > 1e-4 * np.abs(array).max():
        warn(not_periodic(label, first[worst], last[worst], AXES[axis] if array.ndim > 1 else None))


def real_numbers(name: str, given: Any) -> NDArray[np.float64]:
    array = numbers(name, given)
    if array.imag.any():
        raise InputError(f"The samples of {name} must be real. Did you mean {name}_hat?")
    return np.array(array.real, dtype=np.float64, order="C")


def numbers(name: str, given: Any) -> NDArray[Any]:
    """A non-empty array of finite real or complex numbers."""
    try:
        array = np.atleast_1d(np.ma.filled(given, np.nan) if np.ma.is_masked(given) else given)
        array = np.asarray(array, np.float64 if array.dtype.kind in "biuf" else np.complex128)
    except (TypeError, ValueError):
        raise InputError(f"{name} must be a formula, a callable or an array of numbers.") from None
    if array.ndim > len(AXES) or array.size == 0:
        raise InputError(f"{name} must have one to three axes, but has the shape {array.shape}.")
    if not (finite := np.abs(array) < LARGEST).all():
        where = ", ".join(map(str, np.unravel_index(finite.argmin(), array.shape)))
        found = ", and is missing or NaN" if np.isnan(array.flat[finite.argmin()]) else ""
        raise InputError(f"{name}[{where}] must be a finite number below 1e300 in size{found}.")
    return array
