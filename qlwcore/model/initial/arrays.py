"""u or u_t as equally spaced samples, or as a list of coefficients."""

import hashlib
import math
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from qlwcore.errors import InputError
from qlwcore.model.equation import Equation
from qlwcore.model.initial.spectrum import Spectrum, not_periodic, not_real, phases
from qlwcore.notices import warn
from qlwcore.space import spectral
from qlwcore.space.grid import AXES, Grid, Modes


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

    def _details(self) -> tuple[str, tuple[Fraction, ...]]:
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

    The first lies at `starts` periods, or else at the origin. The `decimals` of a file stay text,
    which mpmath reads exactly.
    """

    starts: tuple[Fraction, ...] | None = None
    decimals: tuple[str, ...] | None = None

    @classmethod
    def of(cls, name: str, values: Any) -> Self:
        # xarray names its axes.
        if sorted(map(str, getattr(values, "dims", ()))) in (["x", "y"], ["x", "y", "z"]):
            values = values.transpose(*sorted(values.dims))
        array = numbers(name, values)
        if array.imag.any():
            raise InputError(f"The samples of {name} must be real. Did you mean {name}_hat?")
        return cls(name, np.array(array.real, dtype=np.float64))

    @property
    def values(self) -> tuple[str | float, ...]:
        return self.decimals or tuple(self.array.tolist())

    def _details(self) -> tuple[str, tuple[Fraction, ...]]:
        return "samples", self.starts or (Fraction(0),) * self.array.ndim

    def spectrum(self, equation: Equation, modes: Modes) -> Spectrum:
        """Of the trigonometric polynomial through the samples."""
        self.require_fit(equation)
        grid = equation.grid(modes)
        sides = zip(grid.origins, grid.lengths, strict=True)
        starts = self.starts or [math.fmod(origin, length) / length for origin, length in sides]
        if grid.dimensions == 1:
            v_hat = spectral.interpolate(self.array)
            v_hat = phases(len(v_hat), float(starts[0])) * v_hat
        else:
            unit_box = Grid(grid.modes, (1.0,) * len(starts), tuple(map(float, starts)))
            v_hat = unit_box.from_axes(self.array)
        flaws = [self._swapped(grid), *map(self._jump, range(grid.dimensions))]
        return Spectrum(v_hat, next(filter(None, flaws), None))

    def _swapped(self, grid: Grid) -> str | None:
        """meshgrid puts y first, which shows if that order fits the box or the modes."""
        if self.starts or grid.dimensions == 1:
            return None
        ratio = math.log(self.array.shape[0] / self.array.shape[1])
        usual = [math.log(each[0] / each[1]) for each in (grid.lengths, grid.points)]
        as_given, swapped = (min(abs(sign * ratio - each) for each in usual) for sign in (1, -1))
        if not swapped < min(as_given / 2, 0.2):
            return None
        return (
            f"The samples of {self.name} have the shape {self.array.shape}, and the first axis is "
            'taken as x. If they come from meshgrid, give it indexing="ij".'
        )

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
        plane = array[..., 0]
        mirrored = plane[np.ix_(*(-np.arange(size) for size in plane.shape))].conj()
        if (lacking := np.abs(plane - mirrored) > 2e-13 * np.abs(array).max()).any():
            where = (*map(int, np.unravel_index(lacking.argmax(), plane.shape)), 0)
            raise InputError(not_real(name, name, str(where if where[1:] else 0)))
        array.flat[0] = array.flat[0].real
        return cls(name, array)

    def spectrum(self, equation: Equation, modes: Modes) -> Spectrum:
        self.require_fit(equation)
        return Spectrum(self.array.copy())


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
        raise InputError(f"{name}[{where}] must be a finite number below 1e300 in size.")
    return array
