import sympy

from verification.claim import EXACT, Claim
from verification.evidence.algebra import vanishes
from verification.evidence.observation import Observation
from verification.instruments.energy_balance import (
    change_is_small,
    identity_holds,
    step_remainder,
    two_states,
)
from verification.instruments.model import Model
from verification.instruments.one_mode import Mode, symbolic_step
from verification.lab import Lab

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
    not_checked="The bound is measured as for Lemma 4.5, for g = u_x² + κu³ only.",
)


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
def in_double_precision(lab: Lab) -> Observation:
    """The identity for the integrator's real step and three functions g, up to round-off."""
    return identity_holds(lab, two_states(with_g=True), psi=None)


@claim.support()
def ladder(lab: Lab, decay: int = 3) -> Observation:
    """|𝓡| / (τ·error²) in its worst direction, for v with a mode N⁻³ cos Nx and τ near 1/N."""
    return change_is_small(lab, step_remainder, g=Model().g, decay=decay)


claim.control("g-left-out", in_every_mode, "𝓡* lacks the terms in g.", g_in_remainder=False)
claim.control("rougher-v", ladder, "The mode is N⁻² cos Nx, so v is unbounded in H³.", decay=2)
