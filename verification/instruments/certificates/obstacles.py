"""Why a proof stops, as far as the approximate solution suggests it."""

from collections.abc import Sequence

import numpy as np
from flint import arb

from qlwcore.space.spectral import Reals
from verification.evidence.certificate import Unproved
from verification.evidence.certificate.balls import Balls, each
from verification.instruments.certificates.floats import FloatForm, Slab

_MARKED = 8
"""A quantity that changes by this factor is on its way to a singularity."""


def is_smooth(equation: FloatForm, u: Reals, ux: Reals) -> bool:
    """Whether a and g are, between neighbours in x of these values."""

    def between(values: Reals) -> Balls:
        radius = np.abs(np.roll(values, 1, axis=-1) - values) + 1e-300
        return np.asarray(each(arb, values, radius))

    try:
        equation.exact.a(between(u))
        equation.exact.g(between(u), between(ux))
    except Unproved:
        return False
    return True


def symptom(equation: FloatForm, slabs: Sequence[Slab]) -> str | None:
    """What the solution seems to do by the end of the slabs."""
    first_c, first_u, first_uxx = _extremes(equation, slabs[0], 0)
    c, u, uxx = _extremes(equation, slabs[-1], -1)
    if c < first_c / _MARKED and u < _MARKED * max(first_u, 1):
        return f"the equation seems to lose hyperbolicity: 1 + κa(u) falls to {c:.2g}"
    if u > _MARKED * first_u:
        return f"the solution grows, and may blow up: |u| reaches {u:.3g}"
    if uxx > _MARKED * first_uxx:
        return "the solution steepens, and may break"
    return None


def _extremes(equation: FloatForm, slab: Slab, at: int) -> tuple[float, float, float]:
    """min c, max |u| and max |u_xx| at one end."""
    u, uxx = (part.values(1, 4 * slab.modes)[at] for part in (slab, slab.x.x))
    return float(equation.c(u).min()), float(np.abs(u).max()), float(np.abs(uxx).max())
