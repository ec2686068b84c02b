"""How far the residual of v moves when the parameters leave the centre of their part.

The residual depends on them through F = a v_xx + g alone. By the mean value theorem, F and ∂ₓF
move by at most Σ radius·sup |∂F/∂p| and Σ radius·sup |∂ₓ∂F/∂p|, with p anywhere in the part.
"""

import numpy as np
from flint import arb

from verification.evidence.certificate.balls import Balls, each
from verification.evidence.certificate.equation import PaperForm, Point
from verification.evidence.certificate.growth import Tube
from verification.evidence.certificate.jets import Jet, derivative
from verification.evidence.certificate.norms import Weights


def variation(equation: PaperForm, weights: Weights, v: Tube) -> Balls:
    """Bounds that change in the residual's norm, for each row of the cells that enclose `v`."""
    total = np.full(len(v.vxx), arb(0))
    if not equation.radii:
        return total
    # The derivative by x follows v. Only the mixed ones of second order are read.
    slopes = Point(u=v.at.ux, ux=v.vxx, ut=v.vtx, x=arb(1), t=arb(0))
    at = Point(*(Jet.variable(value, "x", 2, s) for value, s in zip(v.at, slopes, strict=True)))
    family = equation.varying(2)
    force = Jet.variable(v.vxx, "x", 2, v.vxxx) * family.a(at) + family.g(at)
    for name, radius in equation.radii.items():
        values, by_x = (
            np.broadcast_to(each(arb.abs_upper, derivative(force, *by)), v.vxx.shape)
            for by in ([name], [name, "x"])
        )
        squares = arb(weights.mu) ** 2 * values * values + by_x * by_x
        total = total + each(arb.sqrt, squares.sum(axis=1) / squares.shape[1]) * radius
    return total
