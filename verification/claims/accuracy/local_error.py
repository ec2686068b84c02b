import sympy

from qlwcore import Filter
from verification.evidence.algebra import vanishes
from verification.evidence.observation import Observation
from verification.framework.claim import EXACT, Claim
from verification.framework.lab import Lab
from verification.instruments.accuracy.local_errors import (
    FILTER,
    FIRST_ORDER_FILTER,
    order_in_kappa,
    third_order_against_mpmath,
    third_order_for_all_k,
    third_order_or_more,
)
from verification.instruments.needs import ANY_STEP
from verification.instruments.problems.model import Model
from verification.instruments.stability.one_mode import Mode

claim = Claim(
    id="local-error",
    label="Lemma 4.11",
    section="4.5",
    title="The local error has order three",
    statement=r"One step from the exact solution errs by at most $C_M \tau^3 |\kappa|$ in "
    r"$H^2 \times H^1$.",
    hypotheses=(
        "Assumptions 1 and 2",
        r"$|||(u, \partial_t u)|||_4 \le M$ during the step",
        "$g = 0$",
    ),
    uses=("product-estimates", "one-step-form", "nonlinearity-bounds", "single-step-bound"),
    granted=("The variation-of-constants formula.",),
    not_checked="Three steps of the proof are exact. The bound itself is measured, for a = u, "
    "c = 0 and 2, and the first step from the examples' data.",
)
claim.formal("local_error", note=r"For every $\tau > 0$.")


@claim.support()
def against_mpmath(lab: Lab, filter: Filter = FILTER, or_more: bool = False) -> Observation:
    """The local error has order 3 against mpmath's exact flow, all the way down to round-off."""
    if or_more:
        return third_order_or_more(lab, Model(g="0"))
    return third_order_against_mpmath(lab, Model(g="0"), filter)


@claim.support()
def uniform_in_k(lab: Lab, s: int = 0, or_more: bool = False) -> Observation:
    """The largest local error over K has order 3."""
    return third_order_for_all_k(lab, Model(g="0", s=s), or_more)


@claim.support()
def proportional_to_kappa(lab: Lab, order: int = 1, or_more: bool = False) -> Observation:
    """The local error has order 1 in κ."""
    return order_in_kappa(lab, Model(g="0"), order, or_more)


@claim.support(EXACT)
def decomposition(lab: Lab) -> Observation:
    """The filter, Lipschitz and quadrature terms of the proof add up to the local error."""
    m = Mode.symbolic()
    u, ut, filtered_0, filtered_1, f_0, f_1, f_exact = sympy.symbols("u ut F0 F1 f0 f1 f")
    integral, kick = sympy.Matrix(sympy.symbols("I It")), m.tau * m.kappa / 2

    def turned(force: sympy.Expr) -> sympy.Matrix:
        return sympy.Matrix(m.rotate(0, force))

    def as_it_is(force: sympy.Expr) -> sympy.Matrix:
        return sympy.Matrix([0, force])

    exact = sympy.Matrix(m.rotate(u, ut)) + m.kappa * integral
    error = sympy.Matrix(m.one_step((u, ut), filtered_0, filtered_1)) - exact
    filtering = kick * (turned(filtered_0 - f_0) + as_it_is(filtered_1 - f_1))
    lipschitz = kick * as_it_is(f_1 - f_exact)
    quadrature = kick * (turned(f_0) + as_it_is(f_exact)) - m.kappa * integral
    return vanishes("the three terms add up", error - filtering - lipschitz - quadrature)


@claim.support(EXACT)
def peano_kernel(lab: Lab, sign: int = 1) -> Observation:
    """For every h, the trapezoidal rule on [0, 1] errs by −∫K₂h″ with K₂(σ) = ½σ(σ − 1)."""
    sigma, h, dh, ddh = sympy.symbols("sigma h dh ddh")
    kernel = sign * sigma * (sigma - 1) / 2
    primitive = kernel.diff(sigma) * h - kernel * dh
    slope = primitive.diff(sigma) + primitive.diff(h) * dh + primitive.diff(dh) * ddh
    ends = [primitive.subs(sigma, 1) - h / 2, primitive.subs(sigma, 0) + h / 2]
    return vanishes("h − K₂h″ has a primitive", [slope - (h - kernel * ddh)]) & vanishes(
        "whose end values give the trapezoidal rule", ends
    )


@claim.support(EXACT)
def norms_of_the_rotation(lab: Lab) -> Observation:
    """The ℓ-th derivative of R(t) takes |||·|||_(1+ℓ) to |||·|||₁ without loss, for ℓ = 0, 1, 2."""
    m, start = Mode.symbolic(), sympy.symbols("v vt")
    turned, defects = sympy.Matrix(m.rotate(*start)), []
    for order in range(3):
        defects.append(m.norm_squared(tuple(turned), 1) - m.norm_squared(start, 1 + order))
        turned = m.omega * (m.cos * turned.diff(m.sin) - m.sin * turned.diff(m.cos))
    return vanishes("the norms agree", defects, m.circle)


claim.control(
    "first-order-filter",
    against_mpmath,
    "φ = exp(−ξ) breaks Assumption 1.",
    filter=FIRST_ORDER_FILTER,
)
claim.control("kappa-squared", proportional_to_kappa, "κ² is claimed for κ.", order=2)
claim.control("one-rougher", uniform_in_k, "The data lie in H⁴ × H³ only.", s=-1)
claim.control("two-rougher", uniform_in_k, "The data lie in H³ × H² only.", s=-2)
claim.control("wrong-kernel", peano_kernel, "The kernel has the other sign.", sign=-1)

claim.assess(ANY_STEP, against_mpmath, uniform_in_k, proportional_to_kappa, or_more=True)
