"""A rate λ with (√E)′ ≤ λ√E + ‖r‖, where E = mean |z|² and z = (μ²e, νe_x, √c e_xx, μe_t, e_tx).

Here e = u − v and c = 1 + a(x, t, u). The terms with three derivatives cancel in E′. By the mean
value theorem, what is left of E′/2 besides r is the mean of

    d z₃² + z₄ (A₁z₁ + A₂z₂ + A₃z₃) + z₅ (B₁z₁ + B₂z₂ + B₃z₃) + f (z₄² + z₅²) + C z₄z₅,

with the coefficients in `form`, each taken somewhere between v and u. The two f are taken at
different points. f and C are 0 unless g depends on u_t.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from flint import arb

from qlwcore.space.spectral import Reals
from verification.evidence.certificate.balls import Balls, each, require
from verification.evidence.certificate.equation import PaperForm, Point
from verification.evidence.certificate.jets import derivative
from verification.evidence.certificate.norms import Weights

NOT_HYPERBOLIC = "the equation may cease to be hyperbolic"

_RATES = (2.0**-40, 2.0**40)


class Tube(NamedTuple):
    """Balls for each cell. Those of `at` hold the values of both u and v; the others only v's."""

    at: Point
    vxx: Balls
    vxxx: Balls
    vtx: Any


class Form(NamedTuple):
    d: Any
    A: Sequence[Any]
    B: Sequence[Any]
    f: Any
    C: Any

    def products(self) -> tuple[Any, ...]:
        """d, f, |C|, and the products of the rows: for the first two columns, and for the third."""
        (a1, a2, a3), (b1, b2, b3) = self.A, self.B
        squares = (a1 * a1 + a2 * a2, a3 * a3, b1 * b1 + b2 * b2, b3 * b3)
        return self.d, self.f, abs(self.C), *squares, abs(a1 * b1 + a2 * b2), abs(a3 * b3)


def form(equation: PaperForm, weights: Weights, tube: Tube) -> Form:
    mu, nu, at, used = arb(weights.mu), arb(weights.nu), tube.at, equation.problem.used
    a, g = (partial(derivative, term(at.jets(2))) for term in (equation.a, equation.g))
    c = 1 + a()
    require(c > 0, NOT_HYPERBOLIC)
    root = each(arb.sqrt, c)

    def along_x(term: Callable[..., Any], by: str) -> Any:
        """∂ₓ of term's derivative `by` a variable, with v_xx and v_tx in place of u's."""
        slopes = {"x": arb(1), "u": at.ux, "ux": tube.vxx, "ut": tube.vtx}
        return sum(term(by, name) * s for name, s in slopes.items() if name in used)

    # F = a v_xx + g has the derivatives b0, g_ux and g_ut by u, u_x and u_t. Its ∂ₓ, which has
    # u_x also as the factor of b0, has d0, d1 and d2.
    b0 = a("u") * tube.vxx + g("u")
    d0 = along_x(a, "u") * tube.vxx + a("u") * tube.vxxx + along_x(g, "u")
    d1 = b0 + along_x(g, "ux")
    d2 = along_x(g, "ut")
    return Form(
        d=(a("t") + a("u") * at.ut) / (2 * c),
        A=((mu**2 - 1 + b0) / mu, g("ux") * (mu / nu), mu * a() / root),
        B=(d0 / mu**2, (nu**2 - mu**2 - 1 + d1) / nu, g("ux") / root),
        f=g("ut"),
        C=d2 / mu,
    )


def dominates(rate: Any, products: Sequence[Any]) -> Any:
    """Whether the form is at most rate·|z|², from upper bounds of its products, and rate > 0.

    The worst z₁, z₂ and z₃ leave a form in z₄ and z₅, with the matrix [[p, −r], [−r, q]]/4.
    """
    d, f, C, aa, aa3, bb, bb3, ab, ab3 = products
    gap, room = rate - d, 4 * (rate - f)
    p = room - aa / rate - aa3 / gap
    q = room - bb / rate - bb3 / gap
    r = ab / rate + ab3 / gap + 2 * C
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
