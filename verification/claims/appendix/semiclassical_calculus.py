import numpy as np
from hypothesis import strategies as st

from verification.claim import Claim, Correction
from verification.evidence.ladders import all_stay_bounded, doubling
from verification.evidence.observation import Observation
from verification.instruments.quantisation import (
    JUMP,
    TANH,
    Profile,
    Symbol,
    Weight,
    adjoint_defect,
    composition_defect,
    integer_orders,
    sobolev_weight,
)
from verification.instruments.symbol_calculus import (
    INTEGER_ORDERS,
    Estimate,
    explicit_constants,
    fractional_order,
)
from verification.lab import Lab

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
    ),
    uses=("op-continuity", "op-calculus"),
    not_checked="Norms are those of finite sections, for symbols that are trigonometric "
    "polynomials in x, and for σ = 3/4 and 1.",
    correction=Correction(
        printed=r"With integer $\alpha$ in the seminorms, all three estimates fail for "
        r"$\sigma = \frac34$.",
        corrected=r"Weight the $j$-th coefficient by $\langle j\rangle^\sigma$.",
        consequence=r"The paper uses $\sigma = 1$ only. The theorems are not affected.",
    ),
)

ESTIMATES: tuple[Estimate, ...] = ("continuity", "composition", "adjoint")


@claim.support()
def explicit_constant(lab: Lab) -> Observation:
    """σ = 1 with the constants of Propositions A.1 and A.2, for τ from 0.01 to 1."""
    return explicit_constants(lab, ESTIMATES, st.floats(0.01, 1))


@claim.support()
def gains_tau(lab: Lab, profile: Profile = TANH) -> Observation:
    """Both defects over τ stay bounded, for a = (1 + cos x) tanh ξ and b = 1 + cos x."""
    shape = np.array([0.5, 1, 0.5])
    a, b = Symbol(0 * shape, shape, profile), Symbol(shape, 0 * shape)
    rungs = doubling(1, lab.pick(64, 128, 512))
    cases = {
        "composition": [N * composition_defect(a, b, 1 / N, 2 * N) for N in rungs],
        "adjoint": [N * adjoint_defect(a, 1 / N, 2 * N) for N in rungs],
    }
    return all_stay_bounded("Operator norm over τ", rungs, cases, rung="1/τ")


@claim.support()
def ladder(lab: Lab, weight: Weight = sobolev_weight) -> Observation:
    """σ = 3/4 with the weight ⟨j⟩^σ, for τ = 1/N and symbols of degree N."""
    return fractional_order(lab, ESTIMATES, weight, semiclassical=True)


claim.witness("integer-orders", ladder, INTEGER_ORDERS, weight=integer_orders)
claim.control("jump", gains_tau, "The symbol jumps at ξ = 0.", profile=JUMP)
