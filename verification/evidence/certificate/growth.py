"""A rate λ with (√E)′ ≤ λ√E + ‖r‖, where E = mean |z|² and z = (μ²e, νe_x, √c e_xx, μe_t, e_tx).

Here e = u − v and c = 1 + a(u). The terms with three derivatives cancel in E′. By the mean value
theorem, what is left of E′/2 besides r is the mean of

    d z₃² + z₄ (A₁z₁ + A₂z₂ + A₃z₃) + z₅ (B₁z₁ + B₂z₂ + B₃z₃),

with the coefficients in `form`, each taken somewhere between v and u.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from flint import arb

from qlwcore.space.spectral import Reals
from verification.evidence.certificate.balls import Balls, each, require
from verification.evidence.certificate.equation import PaperForm
from verification.evidence.certificate.jets import derivative
from verification.evidence.certificate.norms import Weights

NOT_HYPERBOLIC = "the equation may cease to be hyperbolic"

_RATES = (2.0**-40, 2.0**40)


class Tube(NamedTuple):
    """On each cell: balls that hold both v and u, and so on; but the last two hold v's alone."""

    u: Balls
    ux: Balls
    ut: Balls
    vxx: Balls
    vxxx: Balls


class Form(NamedTuple):
    d: Any
    A: Sequence[Any]
    B: Sequence[Any]

    def products(self) -> tuple[Any, ...]:
        """d, and the products of the rows: for the first two columns, and for the third."""
        (a1, a2, a3), (b1, b2, b3) = self.A, self.B
        squares = (a1 * a1 + a2 * a2, a3 * a3, b1 * b1 + b2 * b2, b3 * b3)
        return self.d, *squares, abs(a1 * b1 + a2 * b2), abs(a3 * b3)


def form(equation: PaperForm, weights: Weights, tube: Tube) -> Form:
    mu, nu = arb(weights.mu), arb(weights.nu)
    a, g = equation.a(tube.u, 2), equation.g(tube.u, tube.ux, 2)
    a_u, a_uu = derivative(a, 1), derivative(a, 2)
    g_u, g_p = derivative(g, 1, 0), derivative(g, 0, 1)
    g_uu, g_up, g_pp = derivative(g, 2, 0), derivative(g, 1, 1), derivative(g, 0, 2)
    c = 1 + derivative(a)
    require(c > 0, NOT_HYPERBOLIC)
    root = each(arb.sqrt, c)
    # a(u) v_xx + g(u, u_x) has the derivatives b0 and g_p by u and u_x; its ∂ₓ has d0 and d1.
    b0 = a_u * tube.vxx + g_u
    d0 = (a_uu * tube.vxx + g_uu) * tube.ux + a_u * tube.vxxx + g_up * tube.vxx
    d1 = b0 + g_up * tube.ux + g_pp * tube.vxx
    return Form(
        d=a_u * tube.ut / (2 * c),
        A=((mu**2 - 1 + b0) / mu, g_p * (mu / nu), mu * derivative(a) / root),
        B=(d0 / mu**2, (nu**2 - mu**2 - 1 + d1) / nu, g_p / root),
    )


def dominates(rate: Any, products: Sequence[Any]) -> Any:
    """Whether the form is at most rate·|z|², from upper bounds of its products, and rate > 0.

    The worst z₁, z₂ and z₃ leave a form in z₄ and z₅, with the matrix [[p, −r], [−r, q]]/4.
    """
    d, aa, aa3, bb, bb3, ab, ab3 = products
    gap = rate - d
    p = 4 * rate - aa / rate - aa3 / gap
    q = 4 * rate - bb / rate - bb3 / gap
    r = ab / rate + ab3 / gap
    return (gap > 0) & (p > 0) & (p * q > r * r)


def guess_rates(products: Sequence[Reals], halvings: int = 16) -> Reals:
    """Nearly the least rate for each row of cells, in floats."""
    low, high = (np.full((len(products[0]), 1), end) for end in _RATES)
    with np.errstate(all="ignore"):
        for _ in range(halvings):
            middle = np.sqrt(low * high)
            suffices = dominates(middle, products).all(axis=1, keepdims=True)
            low, high = np.where(suffices, low, middle), np.where(suffices, middle, high)
    return np.asarray(high * (1 + 2.0**-20))


def rates(found: Form) -> Balls:
    """λ > 0 for each row of cells."""
    products = [each(arb.upper, part) for part in np.broadcast_arrays(*found.products())]
    guess = each(arb, guess_rates([part.astype(float) for part in products]))
    require(dominates(guess, products), "the error may grow at any rate")
    return np.asarray(guess[:, 0])
