"""The four ways to give u or u_t, and the coefficients that each leads to in floats."""

import hashlib
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, ClassVar, Self

import numpy as np

from qlwcore import spectral
from qlwcore.equation import Equation, Function
from qlwcore.errors import InputError
from qlwcore.formula import Formula
from qlwcore.initial.spectrum import Spectrum, roughness
from qlwcore.spectral import Coefficients, Reals

_EPSILON = float(np.finfo(float).eps)
_FEWEST_POINTS, _MOST_POINTS = 2**12, 2**20

IRRATIONAL_SHIFT = (5**0.5 - 1) / 2
"""In grid spacings. Aliased modes change their phase under it, and the true ones do not."""


@dataclass(frozen=True)
class SpaceFunction:
    """A function of x on [0, length)."""

    name: str
    function: Function
    VARIABLES: ClassVar = ("x", "kappa", "length")

    def __str__(self) -> str:
        return describe(self.function)

    def spectrum(self, equation: Equation, modes: int) -> Spectrum:
        """The trapezoidal rule, on ever finer grids until a shifted grid gives the same."""
        points = max(_FEWEST_POINTS, 2 ** (2 * modes).bit_length())
        most = max(_MOST_POINTS, points)
        ends = self._jump(equation)
        while True:
            samples = self._at(equation, spectral.grid(points, equation.length))
            samples[0] = np.mean(ends or samples[0])
            v_hat = spectral.interpolate(samples)
            aliasing = np.abs(v_hat - self._from_shifted_grid(equation, points))
            converged = aliasing.max() <= 4 * _EPSILON * np.abs(samples).max()
            if converged or points == most:
                break
            points = min(4 * points, most)

        label, error = f"{self.name} = {self}", aliasing[: modes + 1].max()
        if error > 1e-3 * np.abs(samples).mean():
            raise InputError(
                f"{label} has no projection: its coefficients do not settle on {points:,} points. "
                f"Is it unbounded near x = {np.abs(samples).argmax() * equation.length / points:g}?"
            )
        if ends:
            return Spectrum(v_hat, not_periodic(label, *ends))
        trusted = spectral.project(v_hat, 2 * points) if converged else v_hat[: points // 8]
        flaw = roughness(trusted, self.name, label)
        if flaw and not converged:
            flaw += f" Its coefficients are accurate to about {error:.0e}."
        return Spectrum(v_hat, flaw)

    def _from_shifted_grid(self, equation: Equation, points: int) -> Coefficients:
        x = (np.arange(points) + IRRATIONAL_SHIFT) * (equation.length / points)
        return _shifted(spectral.interpolate(self._at(equation, x)), IRRATIONAL_SHIFT / points)

    def _jump(self, equation: Equation) -> tuple[float, float] | None:
        """The values at 0 and at `length`, if the function does not join up between them."""
        x = (np.arange(64) + IRRATIONAL_SHIFT) * (equation.length / 64)
        inside = self._at(equation, x)
        first, last = self._at(equation, np.array([0, equation.length]))
        tolerance = 1e-9 * np.abs(inside).max()
        beyond = _call(self, x + equation.length, equation.kappa, equation.length)
        # A periodic formula with a step at 0, such as sign(sin(x)), is merely rough.
        if abs(first - last) <= tolerance or np.allclose(beyond, inside, rtol=0, atol=tolerance):
            return None
        return first, last

    def _at(self, equation: Equation, x: Reals) -> Reals:
        values = _call(self, x, equation.kappa, equation.length)
        if (bad := ~(np.abs(values) < 1e300) | (values.imag != 0)).any():
            raise InputError(
                f"{self.name} = {self} has no finite real value at x = {x[bad][0]:g}. "
                f"It must have one on all of [0, {equation.length:g}]."
            )
        return np.array(values.real, dtype=np.float64)


@dataclass(frozen=True)
class ModeFunction:
    """The coefficients as a function of j, in which i is the imaginary unit."""

    name: str
    function: Function
    VARIABLES: ClassVar = ("j", "i", "kappa", "length")

    def __str__(self) -> str:
        return describe(self.function)

    def spectrum(self, equation: Equation, modes: int) -> Spectrum:
        j = np.arange(max(2.0**16, modes + 1))
        v_hat, mirrored = (
            _call(self, indices, 1j, equation.kappa, equation.length).astype(np.complex128)
            for indices in (j, -j[: modes + 1])
        )
        label, finite = f"{self.name} = {self}", np.abs(v_hat) < 1e300
        if not finite[: modes + 1].all():
            raise InputError(
                f"{label} has no finite value at j = {finite.argmin()}. "
                f"It must have one for every j from -{modes} to {modes}, as 1/(1 + j^6) has."
            )
        v_hat[~finite] = 0
        used = v_hat[: modes + 1]
        symmetric = np.isclose(mirrored.conj(), used, rtol=0, atol=1e-13 * np.abs(used).max())
        if not symmetric.all():
            raise InputError(_not_real(self.name, label, int(symmetric.argmin())))
        v_hat[0] = v_hat[0].real
        return Spectrum(v_hat, roughness(v_hat, self.name, label))


@dataclass(frozen=True, repr=False)
class Samples:
    """Values at equally spaced points of one period, the first at `start` periods.

    Decimals from a file stay text, which mpmath reads exactly.
    """

    name: str
    values: tuple[str | float, ...]
    start: Fraction = Fraction(0)

    @classmethod
    def of(cls, name: str, values: Any) -> Self:
        array = _numbers(name, values)
        if array.imag.any():
            raise InputError(f"The samples of {name} must be real. Did you mean {name}_hat?")
        return cls(name, tuple(array.real.tolist()))

    def __repr__(self) -> str:
        return _fingerprint([*map(float, self.values), self.start], f"{len(self.values)} samples")

    def spectrum(self, equation: Equation, modes: int) -> Spectrum:
        """Of the trigonometric polynomial through the samples."""
        values = np.array(self.values, dtype=np.float64)
        v_hat = _shifted(spectral.interpolate(values), float(self.start))
        changes = np.abs(values - np.roll(values, 1))
        jump = int(changes.argmax())
        if len(values) < 8 or changes[jump] <= 4 * np.delete(changes, jump).max():
            return Spectrum(v_hat)
        return Spectrum(v_hat, not_periodic(f"The sampled {self.name}", *values[[jump, jump - 1]]))


@dataclass(frozen=True, repr=False)
class ListedModes:
    """The coefficients for j = 0, 1, ...; all later ones are zero."""

    name: str
    values: tuple[complex, ...]

    @classmethod
    def of(cls, name: str, values: Any) -> Self:
        array = _numbers(name, values)
        if abs(array[0].imag) > 1e-13 * np.abs(array).max():
            raise InputError(_not_real(name, name, 0))
        return cls(name, (complex(array[0].real), *array[1:].tolist()))

    def __repr__(self) -> str:
        return _fingerprint(self.values, f"{len(self.values)} coefficients")

    def spectrum(self, equation: Equation, modes: int) -> Spectrum:
        return Spectrum(np.array(self.values, dtype=np.complex128))


Field = SpaceFunction | ModeFunction | Samples | ListedModes


def describe(function: Function) -> str:
    if isinstance(function, Formula):
        return function.text
    return f"<Python callable {getattr(function, '__name__', type(function).__name__)}>"


def not_periodic(label: str, first: float, last: float) -> str:
    return (
        f"{label} is not periodic: it starts the period at {first:.6g} and ends it at {last:.6g}. "
        "The jump makes the solution oscillate, and the theorems do not cover it."
    )


def _not_real(name: str, label: str, j: int) -> str:
    return (
        f"{label} gives a complex function: at j = {j} it lacks the symmetry "
        f"{name}(-j) = conjugate of {name}(j). In a formula, write abs(j) for j."
    )


def _call(field: SpaceFunction | ModeFunction, argument: Reals, *parameters: complex) -> Any:
    known = parameters if isinstance(field.function, Formula) else ()
    with np.errstate(all="ignore"):
        values = np.asarray(field.function(argument, *known))
    if values.shape not in ((), argument.shape) or values.dtype.kind not in "biufc":
        raise InputError(f"{field.name} = {field} must return a number for each entry of an array.")
    return np.broadcast_to(values, argument.shape)


def _shifted(v_hat: Coefficients, periods: float) -> Coefficients:
    """v(x − periods·length)."""
    phases: Coefficients = np.exp(-2j * np.pi * periods * np.arange(len(v_hat)))
    return phases * v_hat


def _numbers(name: str, given: Any) -> Coefficients:
    try:
        array = np.atleast_1d(np.array(given, dtype=np.complex128))
    except (TypeError, ValueError):
        raise InputError(f"{name} must be a formula, a callable or an array of numbers.") from None
    if array.ndim != 1 or array.size == 0:
        raise InputError(f"{name} must be one row of numbers, but has the shape {array.shape}.")
    if not (finite := np.abs(array) < 1e300).all():
        raise InputError(f"{name}[{finite.argmin()}] must be a finite number below 1e300 in size.")
    return array


def _fingerprint(numbers: Any, what: str) -> str:
    digest = hashlib.sha256(np.array(numbers, dtype="<c16").tobytes()).hexdigest()
    return f"<{what}, SHA-256 {digest[:16]}>"
