import numpy as np

from verification.claims.appendix import GENERALITY, REAL_ORDERS, UNBOUNDED_SYMBOLS
from verification.evidence.ladders import all_stay_bounded, doubling
from verification.evidence.observation import Observation
from verification.framework.claim import Claim
from verification.framework.lab import Lab
from verification.instruments.analysis.quantisation import (
    JUMP,
    TANH,
    Profile,
    Symbol,
    Weight,
    adjoint_defect,
    composition_defect,
    integer_orders,
    real_orders,
)
from verification.instruments.analysis.symbol_calculus import (
    Estimate,
    explicit_constants,
    fractional_order,
)

claim = Claim(
    id="semiclassical-calculus",
    label="Proposition A.3",
    section="A",
    title="The semiclassical calculus gains a factor τ",
    statement=r"With $\mathrm{Op}^\tau_a$ the quantisation of $a(x, \tau\xi)$: "
    r"$\|\mathrm{Op}^\tau_a\| \le C |a|_{\sigma,0}$, "
    r"$\|\mathrm{Op}^\tau_a \mathrm{Op}^\tau_b - \mathrm{Op}^\tau_{ab}\| \le "
    r"C\tau |a|_{\sigma,1} |b|_{\sigma+1,0}$ and "
    r"$\|(\mathrm{Op}^\tau_a)^* - \mathrm{Op}^\tau_{\bar a}\| \le C\tau |a|_{\sigma+1,1}$.",
    hypotheses=(
        r"$\sigma > \frac12$ and $0 < \tau \le 1$",
        "The seminorms on the right are finite",
        REAL_ORDERS,
    ),
    uses=("op-continuity", "op-calculus"),
    not_checked="Norms are those of finite sections, for symbols that are trigonometric "
    "polynomials in x, and for σ = 3/4, 1 and 2.",
)
claim.formal("semiclassical_calculus", note=f"{GENERALITY} {UNBOUNDED_SYMBOLS}")

ESTIMATES: tuple[Estimate, ...] = ("continuity", "composition", "adjoint")


@claim.support()
def explicit_constant(
    lab: Lab, estimates: tuple[Estimate, ...] = ESTIMATES, share: float = 1
) -> Observation:
    """The constants of Propositions A.1 and A.2, for τ from 0.01 to 1."""
    return explicit_constants(lab, estimates, share, least_tau=0.01)


@claim.support()
def gains_tau(lab: Lab, profile: Profile = TANH, power: float = 1) -> Observation:
    """Both defects over τ stay bounded, for a = (1 + cos x) tanh ξ and b = 1 + cos x."""
    shape = np.array([0.5, 1, 0.5])
    a, b = Symbol(0 * shape, shape, profile), Symbol(shape, 0 * shape)
    rungs = doubling(1, lab.pick(64, 128, 512))
    cases = {
        "composition": [N**power * composition_defect(a, b, 1 / N, 2 * N) for N in rungs],
        "adjoint": [N**power * adjoint_defect(a, 1 / N, 2 * N) for N in rungs],
    }
    return all_stay_bounded("Operator norm over τ", rungs, cases, rung="1/τ")


@claim.support()
def ladder(
    lab: Lab,
    estimates: tuple[Estimate, ...] = ESTIMATES,
    sigma: float = 3 / 4,
    weight: Weight = real_orders,
) -> Observation:
    """σ = 3/4, for τ = 1/(8N) and symbols of degree N that are concentrated in x."""
    return fractional_order(lab, estimates, sigma, weight, semiclassical=True)


claim.control("jump", gains_tau, "The symbol jumps at ξ = 0.", profile=JUMP)
claim.control("larger-gain", gains_tau, "τ^1.5 is claimed for τ.", power=1.5)
for one in ESTIMATES:
    only, name = (one,), one.capitalize()
    text = f"{name}: the constant is cut by a quarter."
    claim.control(f"{one}-smaller-constant", explicit_constant, text, estimates=only, share=0.75)
    claim.control(f"{one}-one-half", ladder, f"{name}: σ = 1/2.", estimates=only, sigma=1 / 2)
claim.control("integer-orders", ladder, "α is read as an integer.", weight=integer_orders)
