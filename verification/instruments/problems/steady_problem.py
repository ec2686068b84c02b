"""A steady solution whose approximation with one mode blows up: the witness against Theorem 3.4."""

from dataclasses import dataclass

import sympy
from flint import acb, acb_poly, arb, fmpq

from qlwcore import Equation, State
from verification.instruments.analysis.sobolev import cosine
from verification.measuring.system import System

u, ux = sympy.symbols("u ux")
G = u + 4 * (1 + u) * (u - 2) + sympy.Rational(8, 9) * (1 - (u - 2) ** 2 - ux**2 / 4) ** 2


@dataclass(frozen=True)
class SteadyProblem(System):
    """κ = 1, a = u and g = G, with the solution u = 2 + cos 2x."""

    @property
    def equation(self) -> Equation:
        return Equation(kappa=1, a="u", g=str(G))

    def start(self, modes: int) -> State:
        return State(2 * cosine(0, 2) + cosine(2, 2), 0 * cosine(0, 2)).project(modes)


def blow_up_time_of_the_mean() -> arb:
    """Encloses the time at which u″ = −u + g(u, 0) takes u from rest at 2 to infinity.

    With w = u − 2, conservation of energy gives w′² = w·p(w) for a quartic p. The time is
    ∫ dw/w′, and w = z² below 1 and w = z⁻² above 1 make its integrand analytic on [0, 1].
    """
    w = sympy.Symbol("w")
    work = sympy.Poly((G - u).subs({ux: 0, u: 2 + w}), w).integrate()
    falling = [fmpq(c.p, c.q) for c in (2 * work).exquo(sympy.Poly(w)).all_coeffs()]
    p, p_reversed = acb_poly(falling[::-1]), acb_poly(falling)

    def integrand(z: acb, analytic: bool) -> acb:
        below, above = (q(z * z).rsqrt(analytic=analytic) for q in (p, p_reversed))
        return 2 * (below + z * z * above)

    return acb.integral(integrand, 0, 1).real
