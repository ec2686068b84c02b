from dataclasses import replace
from typing import Any

import numpy as np
import sympy

from qlwcore import Equation
from qlwcore.methods.energy import remainder_star, remainder_tilde
from qlwcore.space.spectral import Reals
from verification.evidence.algebra import vanishes
from verification.evidence.observation import Observation
from verification.framework.claim import EXACT, Claim
from verification.framework.lab import Lab
from verification.instruments.needs import FILTERED_STEP
from verification.instruments.problems.model import Model
from verification.instruments.stability.energy_balance import (
    PLAIN_STATES,
    RESOLVED,
    UNRESOLVED,
    Change,
    Stepped,
    change_is_small,
    growth,
    identity_holds,
    step_remainder,
    two_states,
)
from verification.instruments.stability.one_mode import Mode, symbolic_step

claim = Claim(
    id="energy-with-g",
    label="Remark 4.7",
    section="4.3",
    title="The energy estimates with a term g",
    statement=r"For $g \ne 0$ the identity of Lemma 4.4 holds with further terms in "
    r"$\mathcal{R}^*$: $g(u, u_x) - g(v, v_x)$ joins $(a(u) - a(v)) v_{xx}$. The remainder is "
    r"still of order $\tau$, so Proposition 4.6 holds too.",
    hypotheses=("Those of Lemma 4.5",),
    uses=("bounds-with-g", "energy-identity", "remainder-bound", "energy-stability"),
    parts=("the identity", "the bound"),
    granted=("The identity is a sum over the modes, as for Lemma 4.4.",),
    not_checked="The bounds are measured as for Lemma 4.5, for g = u_x² + κu³ only.",
)
claim.formal("energy_with_g", note="The identity, the bound of Lemma 4.5 and Proposition 4.6.")


@claim.proof(EXACT, "the identity")
def in_every_mode(lab: Lab, g_in_remainder: bool = True) -> Observation:
    """SymPy reduces the identity to zero in one mode, with the difference G of g as an unknown."""
    m, (G_new, G_old) = Mode.symbolic(), sympy.symbols("G_new G")
    new, old = symbolic_step(m)
    star_new, star_old = (
        sum(m.remainder_star(d if g_in_remainder else d._replace(B=d.B - G)))
        for d, G in ((new, G_new), (old, G_old))
    )
    remainder = m.remainder_tilde(new, old) + star_new - star_old
    residual = m.energy(new) - m.energy(old) - m.kappa * remainder
    return vanishes("the residual is zero", [residual], m.circle)


@claim.support()
def in_double_precision(lab: Lab, remainder: Change = step_remainder) -> Observation:
    """The identity for the integrator's real step and three functions g, up to round-off."""
    plain = replace(PLAIN_STATES, setting=replace(PLAIN_STATES.setting, g=Model().g))
    cases = two_states(with_g=True)
    return identity_holds(lab, cases, psi=None, first=[plain], remainder_of=remainder)


@claim.support()
def ladder(lab: Lab, **variation: Any) -> Observation:
    """|𝓡| / (τ·error²) in its worst direction, for v with a mode N⁻³ cos Nx, both for τ near 1/N
    and for τ = 0.1."""
    return change_is_small(lab, step_remainder, g=Model().g, **variation)


@claim.support(long=True)
def stability(lab: Lab, **variation: Any) -> Observation:
    """The change of |𝓔| over τ|κ|·error², as in Proposition 4.6, for τ = 1/N."""
    return change_is_small(lab, growth, g=Model().g, only=RESOLVED, **variation)


def star_without_g(stepped: Stepped) -> Reals:
    """κ𝓡 with the 𝓡* of Lemma 4.4."""
    scheme, kappa = stepped.scheme, stepped.scheme.equation.kappa
    bare = replace(scheme, equation=Equation(kappa=kappa, a=scheme.equation.a))
    u1, u0, v1, v0 = stepped.filtered
    star = remainder_star(bare, u1, v1) - remainder_star(bare, u0, v0)
    return np.asarray(kappa * (remainder_tilde(scheme, u1, u0, v1, v0) + star))


claim.control("g-left-out", in_every_mode, "𝓡* lacks the terms in g.", g_in_remainder=False)
claim.control(
    "g-left-out-in-code", in_double_precision, "𝓡* lacks the terms in g.", remainder=star_without_g
)
claim.control("rougher-v", ladder, "v is bounded only in H^2.5.", only=RESOLVED, decay=2.5)
claim.control("impulse", ladder, "ψ₁ = 1 breaks Assumption 2.", only=UNRESOLVED, psi="1")
claim.control("higher-power", stability, "τ^1.5 is claimed.", power=1.5)

claim.assess(FILTERED_STEP, in_double_precision, ladder, stability)
