"""What bound the checker will find, and the weights that make it least."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from scipy.optimize import minimize

from qlwcore import State
from qlwcore.space.spectral import Coefficients, Reals
from verification.certifying.floats import FloatForm, Slab, nodes, size
from verification.evidence.certificate import Point, Weights
from verification.evidence.certificate.growth import Form, guess_rates
from verification.evidence.certificate.norms import EMBEDDING

_TIMES, _POINTS, _MOST_ROWS = 12, 64, 100
_LEBESGUE = 4
_COARSENESS = 1.5
"""The factor by which cells may exceed the norm of what they enclose."""
_DIFFERENCE = 1e-5


@dataclass(frozen=True)
class Survey:
    """What a forecast needs to know of a slab."""

    slab: Slab
    coefficients: Reals
    """The coefficients of the error's equation, by time and place, as `_rates` takes them."""
    durations: Reals
    residual: Reals
    """‖r‖ and ‖r_x‖."""
    variations: Reals
    """The same two norms of what each range adds to r."""
    jump: State
    amplitude: float

    @classmethod
    def of(cls, equation: FloatForm, slab: Slab, before: State) -> Self:
        points = max(_POINTS, 4 * slab.modes)
        at, uxx = slab.point(equation, _TIMES, points), slab.x.x.values(_TIMES, points)
        scales = {name: float(np.abs(getattr(at, name)).max()) for name in ("u", "ux", "ut")}
        c_u, c_t = (
            _slope(equation.c, at, "u", scales["u"]),
            _slope(equation.c, at, "t", slab.length),
        )
        f_u, b1, b2 = (_slope(equation.f, at, name, scale) for name, scale in scales.items())
        b0 = c_u * uxx + f_u
        b0_x, b1_x, b2_x = (np.gradient(b, 2 * np.pi / points, axis=1) for b in (b0, b1, b2))
        c = np.where((c := equation.c(at)) > 0, c, np.nan)
        fields = np.array([c, (c_t + c_u * at.ut) / (2 * c), b0, b1, b2, b0_x, b0 + b1_x, b2_x])
        r, edges = slab.residual(equation), nodes(_TIMES) * slab.length / 2
        modes = max(before.modes, slab.modes)
        return cls(
            slab,
            fields[..., :: 1 + points // (4 * _POINTS)],
            np.gradient(edges) * np.r_[0.5, np.ones(_TIMES - 1), 0.5],
            _norms(r),
            np.reshape([_variation(equation, edge, at, uxx) for edge in equation.edges], (-1, 2)),
            before.project(modes) - state_at(slab, -1).project(modes),
            scales["u"],
        )

    @property
    def delta(self) -> float:
        return float(self.coefficients[0].min())

    @property
    def speed(self) -> float:
        return math.sqrt(self.coefficients[0].max())

    @property
    def is_sound(self) -> bool:
        return all(np.isfinite(part).all() for part in (self.coefficients, self.residual))

    def defect(self, weights: Weights) -> float:
        return math.hypot(weights.mu * self.residual[0], self.residual[1])

    def gain(self, weights: Weights) -> float:
        """What the slab adds to the bound, before any growth."""
        j, c = np.arange(self.jump.degree + 1.0), self.speed**2
        of_u = np.sqrt(weights.mu**4 + weights.nu**2 * j**2 + c * j**4)
        jump = math.hypot(
            size(self.jump.u_hat, of_u), size(self.jump.ut_hat, np.hypot(weights.mu, j))
        )
        return jump + _LEBESGUE * self.defect(weights) * self.slab.length

    def drifts(self, weights: Weights) -> Reals:
        """What each range adds to it."""
        values, slopes = self.variations.T
        return np.asarray(_COARSENESS * np.hypot(weights.mu * values, slopes) * self.slab.length)

    def exponent(self, weights: Weights) -> float:
        """∫λ."""
        return float(_rates(self.coefficients, weights) @ self.durations)

    def after(self, bound: float, weights: Weights) -> float:
        """The forecast bound after this slab, from the one before it, for a family's centre."""
        return (bound + self.gain(weights)) * math.exp(min(self.exponent(weights), 100))

    def radius(self, bound: float, weights: Weights) -> float:
        """The largest of the tube's radii."""
        return EMBEDDING * bound / min(weights.mu**2, weights.nu, 1, math.sqrt(self.delta))


def _slope(term: Callable[[Point], Reals], at: Point, name: str, scale: float) -> Reals:
    """The derivative of `term` by that variable, whose values have about this `scale`."""
    value, step = getattr(at, name), _DIFFERENCE * (scale or 1)
    above, below = (term(at._replace(**{name: value + h})) for h in (step, -step))
    return (above - below) / (2 * step)


def _norms(r_hat: Coefficients) -> Reals:
    return np.array([size(r_hat, np.arange(r_hat.shape[1]) ** m).max() for m in (0, 1)])


def _variation(centre: FloatForm, edge: FloatForm, at: Point, uxx: Reals) -> Reals:
    change = (edge.c(at) - centre.c(at)) * uxx + edge.f(at) - centre.f(at)
    return np.nan_to_num(_norms(np.fft.rfft(change, norm="forward")), nan=1)


def state_at(slab: Slab, place: float) -> State:
    u: Coefficients = slab.at(place)
    return State(u, slab.t.at(place))


def to_the_users_norm(equation: FloatForm, weights: Weights, delta: float) -> float:
    x, t, mu = equation.space_unit, equation.time_unit, weights.mu
    return 1 / min(mu**2, x * weights.nu / math.sqrt(2), x * x * math.sqrt(delta), t * mu, t * x)


def best_weights(equation: FloatForm, surveys: Sequence[Survey], guess: Weights) -> Weights:
    """The weights that make the error at the end least, for a given residual."""
    rows = [(s.coefficients[:, i], h) for s in surveys for i, h in enumerate(s.durations)]
    stride = 1 + len(rows) // _MOST_ROWS
    coefficients = np.stack([_thinned(row) for row, _ in rows[::stride]], axis=1)
    durations = np.add.reduceat([h for _, h in rows], np.arange(0, len(rows), stride))
    delta, residual = (
        coefficients[0].min(),
        np.sum([s.residual + s.variations.sum(0) for s in surveys], axis=0),
    )

    def cost(logarithms: Any) -> float:
        weights = Weights(*np.exp(logarithms))
        conversion = to_the_users_norm(equation, weights, delta)
        # This factor keeps the radii small, whatever the units are.
        conversion *= (1 + weights.mu**-2 + 1 / weights.nu) ** 0.25
        defect = math.hypot(weights.mu * residual[0], residual[1]) + 1e-300
        return float(_rates(coefficients, weights) @ durations) + math.log(conversion * defect)

    start = np.log([guess.mu, guess.nu])
    options: Any = {"initial_simplex": [start, start + 0.5, start + np.array([0, 0.5])]}
    options |= {"fatol": 0.02, "xatol": 0.05, "maxfev": 80}
    found = minimize(cost, start, method="Nelder-Mead", options=options, bounds=[(-20, 40)] * 2)
    return Weights(*(float(f"{weight:.3g}") for weight in np.exp(found.x)))


def _thinned(row: Reals) -> Reals:
    return row[:, np.linspace(0, row.shape[1] - 1, _POINTS).astype(int)]


def _rates(coefficients: Reals, weights: Weights) -> Reals:
    (c, d, b0, b1, b2, d0, d1, d2), mu, nu = coefficients, weights.mu, weights.nu
    form = Form(
        d,
        (mu + b0 / mu, mu * b1 / nu, mu * (c - 1) / np.sqrt(c)),
        (d0 / mu**2, (nu**2 - mu**2 + d1) / nu, b1 / np.sqrt(c)),
        b2,
        d2 / mu,
    )
    return guess_rates(form.products(), halvings=14)[:, 0]
