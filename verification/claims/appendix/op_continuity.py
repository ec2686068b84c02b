from verification.claims.appendix import GENERALITY, REAL_ORDERS
from verification.evidence.observation import Observation
from verification.framework.claim import Claim
from verification.framework.lab import Lab
from verification.instruments.analysis.quantisation import Weight, integer_orders, real_orders
from verification.instruments.analysis.symbol_calculus import explicit_constants, fractional_order

claim = Claim(
    id="op-continuity",
    label="Proposition A.1",
    section="A",
    title="Quantised symbols are bounded operators",
    statement=r"$\|\mathrm{Op}_a u\|_0 \le C |a|_{\sigma,0} \|u\|_0$.",
    hypotheses=(r"$\sigma > \frac12$", r"$a \in S_{\sigma,0}$", REAL_ORDERS),
    uses=("product-estimates",),
    not_checked="Norms are those of finite sections, for symbols that are trigonometric "
    "polynomials in x, and for σ = 3/4, 1 and 2.",
)
claim.formal("op_continuity", note=GENERALITY)
claim.formal_support(
    "quantisation", r"that its $\mathrm{Op}_a$ is the paper's, and that its sums converge"
)
claim.formal_support(
    "symbol_example", r"that $a = 3 + \cos x \sin\xi$ meets all hypotheses of the appendix"
)


@claim.support()
def explicit_constant(lab: Lab, share: float = 1) -> Observation:
    """The constant from Cauchy-Schwarz, which is √(2π coth π) for σ = 1."""
    return explicit_constants(lab, ("continuity",), share, least_tau=1)


@claim.support()
def ladder(lab: Lab, sigma: float = 3 / 4, weight: Weight = real_orders) -> Observation:
    """σ = 3/4, for symbols of degree N that are concentrated in x."""
    return fractional_order(lab, ("continuity",), sigma, weight, semiclassical=False)


claim.control(
    "smaller-constant", explicit_constant, "The constant is cut by a quarter.", share=0.75
)
claim.control("one-half", ladder, "σ = 1/2.", sigma=1 / 2)
claim.control("integer-orders", ladder, "α is read as an integer.", weight=integer_orders)
