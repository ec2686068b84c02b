"""The linear operators that implicit and Rosenbrock methods need, as functions of coefficients."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from qlwcore.formula import Formula
from qlwcore.formula.floats import FLOATS
from qlwcore.formula.program import Arithmetic
from qlwcore.model.force import Force
from qlwcore.model.terms import Term
from qlwcore.space.spectral import Coefficients, Reals

Operator = Callable[[Coefficients], Coefficients]
"""Linear over the reals. Leading axes may hold several functions."""

_OF_U = ("u", "ux", "uy", "uz")
_IMAGINARY_STEP = 1e-100
_RELATIVE_STEP = 1e-3
"""Differences of the fourth order then err by about 1e-12."""

_PIECEWISE_ANALYTIC: Arithmetic = {
    **FLOATS,
    "abs": lambda x: np.sign(x.real) * x,
    "sign": lambda x: np.sign(x.real),
    "heaviside": lambda x: np.heaviside(x.real, 0.5),
    "max": lambda x, y: np.where(x.real >= y.real, x, y),
    "min": lambda x, y: np.where(x.real <= y.real, x, y),
    "mod": lambda x, y: x - np.floor(x.real / y.real) * y,
}


def principal(force: Force, u_hat: Coefficients, time: float) -> Operator:
    """v ↦ P^K(a^K(u) Δv), or P^K Σ a_ij^K(u) ∂_i ∂_j v."""
    grid, fine = force.grid, force.product_points
    at_nodes = force.at_nodes(force.a_terms, u_hat, None, time)
    factors = [grid.values(grid.interpolate(a), fine) for a in at_nodes]

    def apply(v_hat: Coefficients) -> Coefficients:
        pairs = zip(factors, force.seconds(v_hat), strict=True)
        return grid.interpolate(np.sum([a * grid.values(v, fine) for a, v in pairs], axis=0))

    return apply


def linearised(
    force: Force, u_hat: Coefficients, ut_hat: Coefficients | None, time: float
) -> Operator:
    """The derivative of `force` with respect to u."""
    grid, fine, terms = force.grid, force.product_points, (*force.a_terms, force.g_term)
    names = {name for term in terms for name in term.variables}
    at = force.arguments(names, u_hat, ut_hat, time, force.points)
    *a_slopes, g_slopes = (
        {name: _slope(term, name, at, force.points) for name in term.variables if name in _OF_U}
        for term in terms
    )
    seconds = [grid.values(second, fine) for second in force.seconds(u_hat)]
    frozen = principal(force, u_hat, time)

    def apply(v_hat: Coefficients) -> Coefficients:
        v = force.arguments(names & {*_OF_U}, v_hat, None, time, force.points)

        def change(slopes: dict[str, Reals]) -> Coefficients:
            return grid.interpolate(np.sum([s * v[name] for name, s in slopes.items()], axis=0))

        result = frozen(v_hat)
        for slopes, second in zip(a_slopes, seconds, strict=True):
            if slopes:
                result = result + grid.interpolate(grid.values(change(slopes), fine) * second)
        return result + change(g_slopes) if g_slopes else result

    return apply


def _slope(term: Term, name: str, at: Mapping[str, Any], shape: tuple[int, ...]) -> Reals:
    """A partial derivative: of a formula to round-off, and of a callable by differences."""
    if isinstance(term.function, Formula):
        moved = {"kappa": np.float64(term.kappa), **at, name: at[name] + 1j * _IMAGINARY_STEP}
        with np.errstate(all="ignore"):
            value = term.function.evaluate(_PIECEWISE_ANALYTIC, moved)
        return np.asarray(np.imag(value) / _IMAGINARY_STEP)

    def across(h: float) -> Reals:
        above, below = (term.at({**at, name: at[name] + by}, shape) for by in (h, -h))
        return (above - below) / (2 * h)

    h = _RELATIVE_STEP * (float(np.abs(at[name]).max()) or 1)
    return (4 * across(h) - across(2 * h)) / 3
