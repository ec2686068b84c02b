"""The paper's form of an equation, and polynomials on a slab, in floats."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import scipy.fft
from numpy.polynomial import chebyshev

from qlwcore import State
from qlwcore.formula.floats import FLOATS
from qlwcore.formula.program import NOT_SMOOTH, run
from qlwcore.space.spectral import Coefficients, Reals, bracket, derivative, project
from verification.evidence.certificate import PaperForm, Point


class FloatForm:
    """u_tt = c u_xx + f, at the centre of a family's part. Times count from the problem's start."""

    def __init__(self, exact: PaperForm) -> None:
        self.exact, self.used = exact.at_the_centre(), exact.problem.used
        self.space_unit, self.time_unit = float(exact.space_unit), float(exact.time_unit)
        self.start = float(exact.problem.number(exact.problem.start) / exact.time_unit)
        self._units = {key: float(unit) for key, unit in exact.units.items() if key in self.used}
        self._parameters = {name: np.float64(centre) for name, centre in exact.centres.items()}
        self._kappa = self._value("kappa") / float(exact.speed) ** 2
        self.mass = self._value("mass") * self.time_unit**2

    @property
    def has_kinks(self) -> bool:
        programs = self.exact.problem.programs
        return any(text in NOT_SMOOTH for _, text in programs["a"] + programs["g"])

    @cached_property
    def edges(self) -> list["FloatForm"]:
        """For each range, the equation with that parameter at the upper end of its part."""
        exact = self.exact
        return [
            FloatForm(replace(exact, centres={**exact.centres, name: exact.centres[name] + radius}))
            for name, radius in exact.radii.items()
        ]

    @property
    def is_free(self) -> bool:
        """Whether a and g are 0, so that each mode just turns."""
        return not self.used and self._value("a") == self._value("g") == 0

    def c(self, at: Point) -> Reals:
        return np.asarray(self._kappa * self._term("a", at) + np.ones_like(at.u))

    def f(self, at: Point) -> Reals:
        return np.asarray(self._kappa * self.space_unit**2 * self._term("g", at) - self.mass * at.u)

    def point(self, u_hat: Coefficients, ut_hat: Coefficients, times: Any, points: int) -> Point:
        """The arguments of a and g on an even grid, with a row for each of the `times`."""
        return self._with_curvature(u_hat, ut_hat, times, points)[0]

    def acceleration(
        self, u_hat: Coefficients, ut_hat: Coefficients, times: Any, points: int
    ) -> Coefficients:
        """All the modes that so many points have. NaN where the equation is not hyperbolic."""
        at, uxx = self._with_curvature(u_hat, ut_hat, times, points)
        c = self.c(at)
        return scipy.fft.rfft(np.where(c > 0, c, np.nan) * uxx + self.f(at), norm="forward")

    def _with_curvature(
        self, u_hat: Coefficients, ut_hat: Coefficients, times: Any, points: int
    ) -> tuple[Point, Reals]:
        j = np.arange(u_hat.shape[-1])
        parts = np.array([u_hat, 1j * j * u_hat, ut_hat, -j * j * u_hat])
        u, ux, ut, uxx = scipy.fft.irfft(parts, points, norm="forward")
        x = np.arange(points) * (2 * np.pi / points)
        return Point(u, ux, ut, x, self.start + np.asarray(times)[..., None]), uxx

    def _term(self, name: str, at: Point) -> Any:
        scaled = {key: getattr(at, key) * unit for key, unit in self._units.items()}
        return self._value(name, u=at.u, **scaled)

    def _value(self, name: str, **arguments: Any) -> Any:
        return run(self.exact.problem.programs[name], FLOATS, arguments | self._parameters)


def size(v_hat: Coefficients, weights: Any) -> Any:
    """The norm of each row, with these weights and the mean counted twice. It cannot underflow."""
    return np.hypot.reduce(np.abs(v_hat) * weights, axis=-1) * np.sqrt(2)


def norm(state: State, space_unit: float = 1) -> float:
    """The state's norm in H² × H¹."""
    weight = bracket(state.degree, 2 * np.pi * space_unit)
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

    def times(self, places: Any) -> Any:
        return self.start + (places + 1) * self.length / 2

    def point(self, equation: FloatForm, times: int, points: int) -> Point:
        """The arguments of c and f on the grid of `values`."""
        u, ux, ut = (part.values(times, points) for part in (self, self.x, self.t))
        x = np.arange(points)[None] * (2 * np.pi / points)
        return Point(u, ux, ut, x, equation.start + self.times(nodes(times))[:, None])

    def residual(self, equation: FloatForm) -> Coefficients:
        """The residual's modes up to 2K, at twice as many times as the slab has coefficients."""
        places = nodes(2 * len(self.coefficients))
        state = self.at(places), self.t.at(places)
        force = equation.acceleration(*state, self.times(places), 4 * self.modes)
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
    """The slab that has this second derivative, and lies near the `values` at the nodes."""
    coefficients: Any = chebyshev.chebint(acceleration, 2, scl=length / 2)
    # NumPy adds no rows to the integral of a single zero.
    coefficients = np.pad(coefficients, [(0, max(0, 3 - len(coefficients))), (0, 0)])
    coefficients[:2] = through(values)[:2]
    return Slab(start, length, coefficients)
