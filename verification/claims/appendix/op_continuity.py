from hypothesis import strategies as st

from verification.claim import Claim, Correction
from verification.evidence.observation import Observation
from verification.instruments.quantisation import Weight, integer_orders, sobolev_weight
from verification.instruments.symbol_calculus import (
    INTEGER_ORDERS,
    explicit_constants,
    fractional_order,
)
from verification.lab import Lab

claim = Claim(
    id="op-continuity",
    label="Proposition A.1",
    section="A",
    title="Quantised symbols are bounded operators",
    statement=r"$\|\mathrm{Op}_a u\|_0 \le C |a|_{\sigma,0} \|u\|_0$. For $\sigma = 1$ one may "
    r"take $C = \sqrt{2\pi\coth\pi}$.",
    hypotheses=(r"$\sigma > \frac12$", r"$a \in S_{\sigma,0}$"),
    uses=("product-estimates",),
    not_checked="Norms are those of finite sections, for symbols that are trigonometric "
    "polynomials in x, and for σ = 3/4 and 1.",
    correction=Correction(
        printed=r"The seminorm takes derivatives $\partial_x^\alpha$ with $|\alpha| \le \sigma$."
        r" If $\alpha$ is an integer, as that notation suggests, it sees no derivative for "
        r"$\sigma < 1$, and the estimate fails for $\sigma = \frac34$.",
        corrected=r"Weight the $j$-th coefficient by $\langle j\rangle^\sigma$, which amounts to "
        r"letting $\alpha$ be real.",
        consequence=r"The paper uses $\sigma = 1$ only, where both readings agree up to a "
        "constant. The theorems are not affected.",
    ),
)


@claim.support()
def explicit_constant(lab: Lab) -> Observation:
    """σ = 1 with the printed seminorm and the constant √(2π coth π)."""
    return explicit_constants(lab, ("continuity",), st.just(1.0))


@claim.support()
def ladder(lab: Lab, weight: Weight = sobolev_weight) -> Observation:
    """σ = 3/4 with the weight ⟨j⟩^σ, for symbols of degree N that are concentrated in x."""
    return fractional_order(lab, ("continuity",), weight, semiclassical=False)


claim.witness("integer-orders", ladder, INTEGER_ORDERS, weight=integer_orders)
