"""The paper's form of an equation, and polynomials on a slab, in floats."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import scipy.fft
from numpy.polynomial import chebyshev

from qlwcore import State
from qlwcore.formula import Formula
from qlwcore.space.spectral import Coefficients, Reals, bracket, derivative, project
from verification.evidence.certificate import PaperForm


class FloatForm:
    """u_tt = c(u) u_xx + f(u, u_x)."""

    def __init__(self, exact: PaperForm) -> None:
        self.exact, self._given = exact, exact.given
        self.space_unit, self.time_unit = float(exact.space_unit), float(exact.time_unit)
        self.mass = self._given.mass * self.time_unit**2

    @property
    def has_kinks(self) -> bool:
        terms = (self._given.a, self._given.g)
        return not all(isinstance(term, Formula) and term.looks_smooth for term in terms)

    def c(self, u: Reals) -> Reals:
        return 1 + self._given.kappa / self._given.speed**2 * self._given.a_at(u)

    def f(self, u: Reals, ux: Reals) -> Reals:
        g = self._given.g_at(u, ux / self.space_unit)
        return self._given.kappa * self.time_unit**2 * g - self.mass * u

    def acceleration(self, u_hat: Coefficients, points: int) -> Coefficients:
        """All the modes that so many points have. NaN where the equation is not hyperbolic."""
        j = np.arange(u_hat.shape[-1])
        parts = np.array([u_hat, 1j * j * u_hat, -j * j * u_hat])
        u, ux, uxx = scipy.fft.irfft(parts, points, norm="forward")
        c = self.c(u)
        return scipy.fft.rfft(np.where(c > 0, c, np.nan) * uxx + self.f(u, ux), norm="forward")


def size(v_hat: Coefficients, weights: Any) -> Any:
    """The norm of each row, with these weights and the mean counted twice. It cannot underflow."""
    return np.hypot.reduce(np.abs(v_hat) * weights, axis=-1) * np.sqrt(2)


def norm(state: State, space_unit: float = 1) -> float:
    """In H² × H¹."""
    weight = bracket(state.modes, 2 * np.pi * space_unit)
    return math.hypot(size(state.u_hat, weight**2), size(state.ut_hat, weight))


def nodes(times: int) -> Reals:
    """Chebyshev's extrema, from −1 to 1."""
    return -np.cos(np.pi * np.arange(times + 1) / times)


def through(values: Coefficients) -> Coefficients:
    """The Chebyshev coefficients of the polynomial with these rows at the `nodes`."""
    coefficients: Coefficients = scipy.fft.dct(values[::-1], 1, axis=0) / (len(values) - 1)
    coefficients[[0, -1]] /= 2
    return coefficients


@dataclass(frozen=True)
class Slab:
    """v from `start` on, in the time of the paper's form. The layout is that of a `Piece`."""

    start: float
    length: float
    coefficients: Coefficients

    @property
    def modes(self) -> int:
        return int(self.coefficients.shape[1]) - 1

    @property
    def end(self) -> float:
        return self.start + self.length

    @cached_property
    def x(self) -> "Slab":
        return Slab(self.start, self.length, derivative(self.coefficients))

    @cached_property
    def t(self) -> "Slab":
        slopes: Any = chebyshev.chebder(self.coefficients, scl=2 / self.length)
        return Slab(self.start, self.length, slopes)

    def at(self, places: Any) -> Coefficients:
        """The Fourier coefficients at places in [−1, 1]."""
        rows = chebyshev.chebvander(places, len(self.coefficients) - 1)
        return np.asarray(rows.reshape(*np.shape(places), -1) @ self.coefficients)

    def values(self, times: int, points: int) -> Reals:
        finer = points * (2 * self.modes // points + 1)
        on_grid = scipy.fft.irfft(self.at(nodes(times)), finer, norm="forward")
        return on_grid[:, :: finer // points]

    def residual(self, equation: FloatForm) -> Coefficients:
        """At twice as many times as it has coefficients, and with twice as many modes."""
        places = nodes(2 * len(self.coefficients))
        force = equation.acceleration(self.at(places), 4 * self.modes)
        return project(self.t.t.at(places), 2 * self.modes) - force

    def halves(self) -> tuple["Slab", "Slab"]:
        """The same v. Its second derivative is what is interpolated, as that keeps its digits."""
        places, half = nodes(len(self.coefficients) - 1) / 2, self.length / 2
        first, second = (
            fitted(start, half, self.at(places + shift), through(self.t.t.at(places + shift))[:-2])
            for start, shift in ((self.start, -0.5), (self.start + half, 0.5))
        )
        return first, second


def fitted(start: float, length: float, values: Coefficients, acceleration: Coefficients) -> Slab:
    """With this second derivative, and near the `values` at the nodes."""
    coefficients: Any = chebyshev.chebint(acceleration, 2, scl=length / 2)
    # NumPy adds no rows to the integral of a single zero.
    coefficients = np.pad(coefficients, [(0, max(0, 3 - len(coefficients))), (0, 0)])
    coefficients[:2] = through(values)[:2]
    return Slab(start, length, coefficients)
