import numpy as np
from hypothesis import strategies as st

from verification.claim import Claim, Correction
from verification.evidence.ladders import all_stay_bounded, doubling
from verification.evidence.observation import Observation
from verification.instruments.quantisation import (
    SINE,
    Profile,
    Symbol,
    Weight,
    integer_orders,
    product,
    sobolev_weight,
)
from verification.instruments.symbol_calculus import (
    INTEGER_ORDERS,
    explicit_constants,
    fractional_order,
)
from verification.lab import Lab

claim = Claim(
    id="op-calculus",
    label="Proposition A.2",
    section="A",
    title="Adjoints and products of quantised symbols",
    statement=r"$\|\mathrm{Op}_a^* - \mathrm{Op}_{\bar a}\| \le C |a|_{\sigma+1,1}$. For "
    r"$a \in S_{\sigma,1}$ and $b \in S_{\sigma+1,0}$ the product $ab$ lies in $S_{\sigma,0}$, and "
    r"$\|\mathrm{Op}_a \mathrm{Op}_b - \mathrm{Op}_{ab}\| \le C |a|_{\sigma,1} |b|_{\sigma+1,0}$.",
    hypotheses=(r"$\sigma > \frac12$",),
    uses=("product-estimates", "op-continuity"),
    not_checked="Norms are those of finite sections, for symbols that are trigonometric "
    "polynomials in x, and for σ = 3/4 and 1.",
    correction=Correction(
        printed=r"With integer $\alpha$ in the seminorms, both estimates fail for "
        r"$\sigma = \frac34$. Also, $S_{\sigma,1}$ bounds only $\partial_\xi a$: for $a = \xi$ and "
        r"$b = 1$ the product is not in $S_{\sigma,0}$.",
        corrected=r"Weight the $j$-th coefficient by $\langle j\rangle^\sigma$, and require "
        r"$a \in S_{\sigma,0}$ too.",
        consequence=r"The paper uses $\sigma = 1$ and bounded symbols only. The theorems are not "
        "affected.",
    ),
)


@claim.support()
def explicit_constant(lab: Lab) -> Observation:
    """σ = 1 with the printed seminorms: π/√3 for the adjoint, √(2π coth π) times that for ab."""
    return explicit_constants(lab, ("adjoint", "composition"), st.just(1.0))


@claim.support()
def ladder(lab: Lab, weight: Weight = sobolev_weight) -> Observation:
    """σ = 3/4 with the weight ⟨j⟩^σ, for symbols of degree N that are concentrated in x."""
    return fractional_order(lab, ("adjoint", "composition"), weight, semiclassical=False)


@claim.support()
def product_is_a_symbol(lab: Lab, profile: Profile = SINE) -> Observation:
    """|ab|_(1,0) over |ξ| ≤ N, divided by |a|_(1,1)·|b|_(2,0), for a = sin ξ and two b."""
    a = Symbol(np.zeros(1), np.ones(1), profile)

    def ratio(b: Symbol, N: int) -> float:
        suprema = abs(product(a, b, np.linspace(-N, N, 501))).max(axis=1)
        right = a.seminorm(1, 1, integer_orders) * b.seminorm(2, 0, integer_orders)
        return integer_orders(suprema, 1) / right

    rungs, factors = doubling(1, 64), {"b = 1": np.ones(1), "b = 2 + 2cos x": np.array([1, 2, 1])}
    cases = {name: [ratio(Symbol(b, 0 * b), N) for N in rungs] for name, b in factors.items()}
    return all_stay_bounded("The seminorm of the product", rungs, cases)


claim.witness("integer-orders", ladder, INTEGER_ORDERS, weight=integer_orders)
claim.witness(
    "unbounded-symbol",
    product_is_a_symbol,
    "The seminorm of ab over |ξ| ≤ N for a = ξ, which the printed hypothesis allows.",
    profile=Profile(np.positive, 1),
)
