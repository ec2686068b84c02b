from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from qlwcore import Equation
from qlwcore.space.spectral import Coefficients, norm
from verification.evidence.ladders import all_stay_bounded, doubling
from verification.evidence.observation import Observation
from verification.framework.claim import Claim, Correction
from verification.framework.lab import Lab
from verification.instruments.analysis.sobolev import cosine, ripple, spike
from verification.instruments.needs import FILTERED_STEP
from verification.instruments.problems.model import Model
from verification.instruments.stability.single_steps import (
    CASES,
    HALF_A_SINC,
    step_is_bounded,
    step_is_lipschitz,
)

claim = Claim(
    id="bounds-with-g",
    label="Remark 4.3",
    section="4.1",
    title="The basic bounds with a term g",
    statement=r"The two bounds on $f$ of Section 4.1 carry over to $g \ne 0$, and with them "
    r"Lemmas 4.1 and 4.2.",
    hypotheses=(r"$g$ is smooth and $g(0, 0) = 0$",),
    uses=("nonlinearity-bounds", "single-step-bound", "single-step-stability"),
    parts=("the corrected bounds", "Lemma 4.1 with g", "Lemma 4.2 with g"),
    not_checked="Only s = 0 and 1 for the bounds, and a few functions g, are sampled.",
    correction=Correction(
        kind="clarification",
        printed=r"The bounds do not carry over word for word. Their right sides are quadratic for "
        r"small $u$, which $g = u$ is not, and $\Lambda(\|u\|_1)$ cannot control $g = u_x^4$.",
        corrected=r"$\|f(u)\|_s \le \Lambda(\|u\|_{s+2}) \|u\|_{s+2}$ and "
        r"$\|f(u) - f(v)\|_s \le \Lambda(\|u\|_{s+2} + \|v\|_{s+2}) \|u - v\|_{s+2}$.",
        consequence="The proofs use the bounds only on bounded sets of the higher norm, where the "
        "corrected ones serve as well. The theorems are not affected.",
    ),
)
claim.formal("bounds_with_g", part="the corrected bounds", note=r"For every real $s \ge 0$.")
claim.formal("single_step_bound", part="Lemma 4.1 with g")
claim.formal("single_step_stability", part="Lemma 4.2 with g")
claim.formal_witness("bounds_with_g_printed_false", note="For $g = u$ and a small constant $u$.")


def small(N: int, s: float) -> Coefficients:
    """cos(x)/N."""
    return cosine(1, 8) / N


def steep(N: int, s: float) -> Coefficients:
    """A function of norm 1 in H^s, with a slope that is concentrated at one point."""
    u = -1j * spike(N, 4 * N, decay=1)
    u[0] = 0
    return u / float(norm(u, s))


def rippled(N: int, s: float) -> Coefficients:
    """A function with a mode N of full size in H^s."""
    return ripple(N, s, 4 * N)


Family = tuple[str, Callable[[int, float], Coefficients]]
"""g, and the functions u that strain it."""
LINEAR, QUARTIC, RIPPLED = ("u", small), ("ux^4", steep), ("ux^4", rippled)
FAMILIES = (LINEAR, QUARTIC, RIPPLED)


def bounded(
    ratio: Callable[[Equation, Callable[[float], Coefficients], float], Any],
    families: Sequence[Family],
) -> Observation:
    rungs = doubling(8, 1024)
    ratios = {
        f"g = {g}, u {u.__name__}, s = {s}": [
            float(ratio(Equation(kappa=1, a="u", g=g), partial(u, N), s)) for N in rungs
        ]
        for g, u in families
        for s in (0, 1)
    }
    return all_stay_bounded("Left side over right side", rungs, ratios, accuracy=1e-6)


@claim.support()
def bound(
    lab: Lab, printed: bool = False, gain: float = 0, families: Sequence[Family] = FAMILIES
) -> Observation:
    """‖f(u)‖_s over the right side, while the argument of Λ stays bounded.

    u has the amplitude 1/N, or a Dirichlet kernel of degree N as its slope, or a mode N of full
    size in H^(s+2).
    """

    def ratio(equation: Equation, bounded_in: Callable[[float], Coefficients], s: float) -> Any:
        u = bounded_in(1 if printed else s + 2)
        right = norm(u, 1) * norm(u, s + 2) if printed else norm(u, s + 2)
        return norm(equation.nonlinearity(u), s + gain) / right

    return bounded(ratio, families)


@claim.support()
def lipschitz(
    lab: Lab, printed: bool = False, gain: float = 0, families: Sequence[Family] = FAMILIES
) -> Observation:
    """‖f(u) − f(v)‖_s over the right side, for the same u, and v = u/2 or the low modes of u."""

    def ratio(equation: Equation, bounded_in: Callable[[float], Coefficients], s: float) -> Any:
        u, f = bounded_in(s + 2), equation.nonlinearity
        low = np.where(np.arange(len(u)) <= 1, 0.99 * u, 0)
        return max(
            norm(f(u) - f(v), s + gain)
            / norm(u - v, s + 2)
            / (norm(u, s + 2) + norm(v, s + 2) if printed else 1)
            for v in (u / 2, low)
        )

    return bounded(ratio, families)


@claim.support()
def single_step_bound(lab: Lab, **variation: Any) -> Observation:
    """The ladder of Lemma 4.1 with g = u_x² + κu³."""
    return step_is_bounded(lab, Model().g, **variation)


@claim.support(long=True)
def single_step_stability(lab: Lab, **variation: Any) -> Observation:
    """The ladder of Lemma 4.2 with g = u_x² + κu³."""
    return step_is_lipschitz(lab, Model().g, **variation)


claim.witness(
    "linear-g",
    bound,
    "The constant that the printed bound needs for g = u and u = cos(x)/N, as N grows.",
    printed=True,
    families=[LINEAR],
)
claim.witness(
    "steep-g",
    bound,
    "The constant that the printed bound needs for g = u_x⁴, ‖u‖₁ = 1 and a peak of width 1/N in "
    "the slope, as N grows.",
    printed=True,
    families=[QUARTIC],
)
claim.witness(
    "middle-factor",
    lipschitz,
    "The constant that the printed Lipschitz bound needs for g = u and u = 2v = cos(x)/N.",
    printed=True,
    families=[LINEAR],
)
claim.control("smoother-f", bound, "The left side is taken in H^(s+1/2).", gain=0.5)
claim.control("smoother-difference", lipschitz, "The left side is taken in H^(s+1/2).", gain=0.5)
claim.control("weak-filter", single_step_bound, "ψ₁ decays only like 1/√ξ.", psi=HALF_A_SINC)
claim.control(
    "weak-filter-linearised",
    single_step_stability,
    "ψ₁ decays only like 1/√ξ.",
    psi=HALF_A_SINC,
    cases=CASES[:1],
)

claim.assess(FILTERED_STEP, single_step_bound, single_step_stability)
