"""Why a proof stops, as far as the approximate solution suggests it."""

import numpy as np
from flint import arb

from qlwcore.space.spectral import Reals
from verification.certifying.floats import FloatForm, Slab
from verification.evidence.certificate import Point, Unproved
from verification.evidence.certificate.balls import Balls, each
from verification.evidence.certificate.growth import NOT_HYPERBOLIC
from verification.evidence.certificate.jets import NOT_ANALYTIC
from verification.evidence.certificate.proof import TOO_LARGE

_NEARBY = 0.05
_MARKED = 8
"""A quantity that changes by this factor is on its way to a singularity."""


def is_smooth(equation: FloatForm, at: Point, margin: float = 0) -> bool:
    """Whether a and g are smooth between neighbouring points, and `margin` beyond them in u."""

    def between(values: Reals, margin: float) -> Balls:
        axes = (axis for axis, size in enumerate(values.shape) if size > 1)
        radius = sum(np.abs(np.gradient(values, axis=axis)) for axis in axes) + margin + 1e-300
        return np.asarray(each(arb, values, radius))

    others = {
        name: between(getattr(at, name), 0) for name in equation.used & {"ux", "ut", "x", "t"}
    }
    balls = Point(between(at.u, margin), **others).jets()
    try:
        equation.exact.a(balls)
        equation.exact.g(balls)
    except Unproved:
        return False
    return True


def diagnosis(
    equation: FloatForm, first: Slab, last: Slab, time: float, failure: str | None
) -> str:
    """A likely cause in words, from how the approximation changes from the first slab to the last.

    The checker's `failure` alone may mislead: any tube that grows wide meets 1 + κa = 0.
    """
    first_c, first_u, first_uxx = _extremes(equation, first, 0)
    c, u, uxx = _extremes(equation, last, -1)
    when = f"by t = {time:.4g}"
    if c < first_c / _MARKED and u < _MARKED * max(first_u, 1):
        return f"{NOT_HYPERBOLIC}: 1 + κa seems to fall to {c:.2g} {when}"
    if not is_smooth(equation, last.point(equation, 32, 512), _NEARBY * first_u):
        return NOT_ANALYTIC
    if u > _MARKED * first_u > 0:
        return f"{TOO_LARGE}, and the solution may blow up: |u| seems to reach {u:.3g} {when}"
    if uxx > _MARKED * first_uxx > 0:
        return f"{TOO_LARGE}, and the wave may break: |u_xx| seems to reach {uxx:.3g} {when}"
    return NOT_ANALYTIC if failure == NOT_ANALYTIC else TOO_LARGE


def _extremes(equation: FloatForm, slab: Slab, at: int) -> tuple[float, float, float]:
    """min c, max |u| and max |u_xx| at one end."""
    ends = slab.point(equation, 1, 4 * slab.modes)
    uxx = slab.x.x.values(1, 4 * slab.modes)[at] / equation.space_unit**2
    c, u = equation.c(ends)[at], ends.u[at]
    return float(c.min()), float(np.abs(u).max()), float(np.abs(uxx).max())
