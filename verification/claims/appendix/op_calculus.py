import numpy as np
from hypothesis import strategies as st

from verification.claims.appendix import GENERALITY, REAL_ORDERS, UNBOUNDED_SYMBOLS
from verification.evidence.ladders import all_stay_bounded, doubling
from verification.evidence.observation import Observation
from verification.evidence.properties import for_all
from verification.framework.claim import Claim, Correction
from verification.framework.lab import Lab
from verification.instruments.analysis.quantisation import (
    SINE,
    Profile,
    Symbol,
    Weight,
    integer_orders,
    product,
    real_orders,
)
from verification.instruments.analysis.sobolev import ALGEBRA
from verification.instruments.analysis.symbol_calculus import (
    Estimate,
    RandomSymbol,
    explicit_constants,
    fractional_order,
    random_symbols,
)

claim = Claim(
    id="op-calculus",
    label="Proposition A.2",
    section="A",
    title="Adjoints and products of quantised symbols",
    statement=r"$\|\mathrm{Op}_a^* - \mathrm{Op}_{\bar a}\| \le C |a|_{\sigma+1,1}$. For "
    r"$a \in S_{\sigma,1}$ and $b \in S_{\sigma+1,0}$ the product $ab$ lies in $S_{\sigma,0}$, and "
    r"$\|\mathrm{Op}_a \mathrm{Op}_b - \mathrm{Op}_{ab}\| \le C |a|_{\sigma,1} |b|_{\sigma+1,0}$.",
    hypotheses=(r"$\sigma > \frac12$", REAL_ORDERS),
    uses=("product-estimates", "op-continuity"),
    not_checked="Norms are those of finite sections, for symbols that are trigonometric "
    "polynomials in x, and for σ = 3/4, 1 and 2.",
    correction=Correction(
        kind="clarification",
        printed=r"The statement leaves it understood that $a$ is bounded: $S_{\sigma,1}$ bounds "
        r"only $\partial_\xi a$. Read literally, it admits $a = \xi$ and $b = 1$, whose product is "
        r"not in $S_{\sigma,0}$.",
        corrected=r"Take $a \in S_{\sigma,0}$ too, as the paper's proof does. Then "
        r"$|ab|_{\sigma,0} \le C |a|_{\sigma,0} |b|_{\sigma,0}$.",
        consequence="The two estimates stand as printed, and the paper uses bounded symbols only. "
        "The theorems are not affected.",
    ),
)
claim.formal("op_calculus", note=f"{GENERALITY} {UNBOUNDED_SYMBOLS}")
claim.formal_witness(
    "op_calculus_printed_false", note=r"Only when read literally, with $a = \xi$ and $b = 1$."
)

ESTIMATES: tuple[Estimate, ...] = ("adjoint", "composition")


@claim.support()
def explicit_constant(
    lab: Lab, estimates: tuple[Estimate, ...] = ESTIMATES, share: float = 1
) -> Observation:
    """The constants from Cauchy-Schwarz: for σ = 1, π/√3 and √(2π coth π) times that."""
    return explicit_constants(lab, estimates, share, least_tau=1)


@claim.support()
def ladder(
    lab: Lab,
    estimates: tuple[Estimate, ...] = ESTIMATES,
    sigma: float = 3 / 4,
    weight: Weight = real_orders,
) -> Observation:
    """σ = 3/4, for symbols of degree N that are concentrated in x."""
    return fractional_order(lab, estimates, sigma, weight, semiclassical=False)


def seminorm_of_product(a: Symbol, b: Symbol, reach: float) -> float:
    """|ab|_(1,0), with the suprema taken over |ξ| ≤ reach."""
    return real_orders(abs(product(a, b, np.linspace(-reach, reach, 201))).max(axis=1), 1)


@claim.support()
def product_is_a_symbol(lab: Lab, profile: Profile = SINE) -> Observation:
    """|ab|_(1,0) over |ξ| ≤ N stays bounded as N grows, for a = sin ξ and two b."""
    a, rungs = Symbol(np.zeros(1), np.ones(1), profile), doubling(1, 64)
    factors = {"b = 1": np.ones(1), "b = 2 + 2cos x": np.array([1, 2, 1])}
    cases = {
        name: [seminorm_of_product(a, Symbol(b, 0 * b), N) for N in rungs]
        for name, b in factors.items()
    }
    return all_stay_bounded("The seminorm of the product", rungs, cases)


@claim.support()
def symbols_form_an_algebra(lab: Lab, xi_derivatives: int = 0, share: float = 1) -> Observation:
    """|ab|_(1,0) ≤ 2√(2π coth π)·|a|_(1,0)|b|_(1,0), by Leibniz's rule. a is 1 + ε·a′ or a′."""

    def ratio(case: tuple[RandomSymbol, RandomSymbol, float | None]) -> float:
        a, b, epsilon = case[0].symbol(), case[1].symbol(), case[2]
        if epsilon is not None:
            one = np.arange(-a.degree, a.degree + 1) == 0
            a = Symbol(one + epsilon * a.fixed, epsilon * a.varying, a.profile, a.scale)
        right = a.seminorm(1, xi_derivatives, real_orders) * b.seminorm(1, 0, real_orders)
        return seminorm_of_product(a, b, 32) / (share * 2 * ALGEBRA * right)

    cases = st.tuples(random_symbols(), random_symbols(), st.none() | st.floats(1e-3, 1))
    peak, sine = (RandomSymbol(degree, 2, None, True, 1) for degree in (8, 0))
    first = [(peak, peak, None), (sine, sine, 1e-3)]
    return for_all(lab, "left side / right side", cases, ratio, examples=20, first=first)


claim.witness(
    "unbounded-symbol",
    product_is_a_symbol,
    "The seminorm of ab over |ξ| ≤ N for a = ξ, which a literal reading allows.",
    profile=Profile(np.positive, 1),
)
claim.control(
    "derivative-alone",
    symbols_form_an_algebra,
    "|a|_(1,1) takes the place of |a|_(1,0), which a = 1 + ε sin ξ refutes.",
    xi_derivatives=1,
)
claim.control("half-constant", symbols_form_an_algebra, "The constant is halved.", share=0.5)
for one in ESTIMATES:
    only, name = (one,), one.capitalize()
    text = f"{name}: the constant is cut by a quarter."
    claim.control(f"{one}-smaller-constant", explicit_constant, text, estimates=only, share=0.75)
    claim.control(f"{one}-one-half", ladder, f"{name}: σ = 1/2.", estimates=only, sigma=1 / 2)
claim.control("integer-orders", ladder, "α is read as an integer.", weight=integer_orders)
