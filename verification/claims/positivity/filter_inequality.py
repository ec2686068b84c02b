import math
from typing import Any

import numpy as np
import sympy
import z3
from hypothesis import strategies as st

from qlwcore.formula import Formula
from verification.evidence.algebra import follows, vanishes
from verification.evidence.enclosures.curves import Curve
from verification.evidence.enclosures.intervals import ONE, Interval
from verification.evidence.enclosures.search import supremum
from verification.evidence.observation import Approx, Observation, all_of, decide
from verification.evidence.properties import for_all
from verification.evidence.roundoff import EPSILON
from verification.framework.claim import ENCLOSED, EXACT, Claim
from verification.framework.lab import Lab
from verification.instruments.needs import PAPERS_METHOD
from verification.instruments.stability.filter_bounds import largest_a0
from verification.instruments.strategies import Setting, settings

claim = Claim(
    id="filter-inequality",
    label="Lemma 4.9",
    aliases=("Lemma 4.6",),
    alias_note="Lemma 4.6, if only lemmas are counted",
    section="4.4",
    title="The filter inequality",
    statement=r"For all $\xi \ge 0$, $A \cos(\xi)\, \phi(\xi)^2 - \frac{1}{4} A^2 \sin^2(\xi)\, "
    r"\phi(\xi)^4 \ge -1 + \delta/2$.",
    hypotheses=(
        r"Assumption 3 with $0 < \delta < 1$ and $A_0 \ge 0$",
        r"Assumption 1, of which only $|\phi| \le 1$ is needed",
        r"$-1 + \delta/2 \le A \le A_0 + \delta/2$",
    ),
    granted=(
        r"With $\sigma = \sin^2(\xi/2)$ in $[0, 1]$: $\cos\xi = 1 - 2\sigma$ and "
        r"$\sin^2\xi = 4\sigma(1 - \sigma)$.",
    ),
    not_checked="Nothing beyond the facts taken for granted.",
)
claim.formal("filter_inequality")


def left_side(A: Any, cos: Any, sin_squared: Any, phi_squared: Any) -> Any:
    """The inequality's left side, for symbols, for Z3's reals and for the scheme's arrays alike."""
    return A * cos * phi_squared - A**2 * sin_squared * phi_squared**2 / 4


def _in_half_angle(A: Any, sigma: Any, p: Any) -> Any:
    return left_side(A, 1 - 2 * sigma, 4 * sigma * (1 - sigma), p)


A, A0, delta, sigma, p = z3.Reals("A A0 delta sigma phi_squared")


def _hypotheses(excess: Any = 0, most_phi: int = 1) -> list[Any]:
    ranges = [A0 >= 0, delta > 0, delta < 1, sigma >= 0, sigma <= 1, p >= 0, p <= most_phi**2]
    return [*ranges, A0 * sigma * p <= 1 - delta, -1 + delta / 2 <= A, A0 + delta / 2 + excess >= A]


@claim.proof(EXACT)
def for_all_parameters(lab: Lab, excess: float = 0, most_phi: int = 1) -> Observation:
    """Z3 first finds values of (A, A₀, δ, φ², sin²(ξ/2)) that meet the hypotheses, and then
    proves that none of them breaks the inequality."""
    conclusion = _in_half_angle(A, sigma, p) >= -1 + delta / 2
    return follows("the inequality", _hypotheses(excess, most_phi), conclusion)


@claim.support(EXACT)
def factorisation(lab: Lab) -> Observation:
    """The step of the printed proof: 1 + left side = (1 + A cos²(ξ/2) φ²)(1 − A sin²(ξ/2) φ²)."""
    A, cos, sin, p = sympy.symbols("A cos_half sin_half phi_squared")
    left = 1 + left_side(A, cos**2 - sin**2, (2 * cos * sin) ** 2, p)
    return vanishes("the factorisation", [left - (1 + A * cos**2 * p) * (1 - A * sin**2 * p)])


@claim.support(EXACT)
def attained(lab: Lab) -> Observation:
    """Equality holds for the least A at ξ = 0 with every filter, and for the greatest A at ξ = π
    with φ = 1 and A₀ = 1 − δ. So the bound cannot be improved."""
    equality = _in_half_angle(A, sigma, p) == -1 + delta / 2
    ends = {
        "least A": [-1 + delta / 2 == A, sigma == 0, p == 1],
        "greatest A": [A0 + delta / 2 == A, 1 - delta == A0, sigma == 1, p == 1],
    }
    return all_of(
        follows(f"equality for the {end}", [*_hypotheses(), *point], equality)
        for end, point in ends.items()
    )


@claim.certificate(ENCLOSED)
def on_the_half_line(lab: Lab, c: int = 2) -> Observation:
    """On an instance of ours, φ = sinc(2ξ), A₀ = 13 and δ = 0.15, the minimum over all ξ ≥ 0 is
    enclosed at both ends of the range of A. The left side is concave in A."""
    phi, limit = Formula(f"sinc({c}*xi)", ("xi",)), Interval.of("0.925")

    def at(A: str) -> Observation:
        drop = Curve.of(f"({A})^2*sin(xi)^2*phi^4/4 - ({A})*cos(xi)*phi^2", phi=phi)
        found = supremum(drop, lambda s: s.is_sharp() and s.at_most(limit) is not None)
        lower, upper = (ONE - found.bounds).floats()
        least = {f"A = {A}: minimum of 1 + left side": Approx(lower, 2 * (upper - lower))}
        return decide(f"A = {A}: the inequality", found.at_most(limit)).with_values(least)

    return at("-0.925") & at("13.075")


@claim.support()
def on_the_code(lab: Lab, stretch: float = 1) -> Observation:
    """The inequality in every mode of a scheme, from its own Φ and cos(τΩ), and with sin(τΩ)Φ
    taken from its Ψ₁. A₀ is the largest that the filter admits."""

    def ratio(case: tuple[Setting, float, float]) -> float:
        setting, delta, share = case
        scheme = setting.scheme(lab.integrator)
        A0 = largest_a0(str(scheme.filter.phi), delta)
        least, greatest = -1 + delta / 2, stretch * A0 + delta / 2
        A = np.array([[least], [least + share * (greatest - least)], [greatest]])
        cos, phi, sin_phi = scheme.rotation[0], scheme.phi, setting.tau * scheme.omega * scheme.psi
        # Where Φ vanishes, so does the left side.
        sin = sin_phi / np.where(phi**2 > 0, phi, np.inf)
        roundoff = 16 * EPSILON * (1 + abs(A) + A**2)
        return float(np.max((left_side(A, cos, sin**2, phi**2) + roundoff) / least))

    cases = st.tuples(settings(with_g=False), st.floats(1e-3, 0.999), st.floats(0, 1))
    # Equality holds in the mode 3, where τ⟨j⟩ = π.
    tight = (Setting(1, "u", "0", "1", modes=3, tau=math.pi / math.sqrt(10)), 0.15, 1.0)
    return for_all(lab, "left side / (−1 + δ/2)", cases, ratio, first=[tight])


claim.control("larger-a", for_all_parameters, "A may exceed A₀ + δ/2 by 10⁻⁶.", excess=1e-6)
claim.control("larger-phi", for_all_parameters, "|φ| may be as large as 2.", most_phi=2)
claim.control("grimm-hochbruck", on_the_half_line, "c = 1, which breaks Assumption 3.", c=1)
claim.control("beyond-a0", on_the_code, "A₀ is 0.1% more than φ admits.", stretch=1.001)

claim.assess(PAPERS_METHOD, on_the_code)
