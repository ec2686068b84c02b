from qlwcore import Filter
from verification.evidence.observation import Observation
from verification.framework.claim import Claim
from verification.framework.lab import Lab
from verification.instruments.accuracy.local_errors import (
    FILTER,
    FIRST_ORDER_FILTER,
    energy_of_local_error,
    order_in_kappa,
    third_order_against_mpmath,
    third_order_for_all_k,
    third_order_or_more,
)
from verification.instruments.needs import ANY_STEP, FILTERED_STEP
from verification.instruments.problems.model import Model

claim = Claim(
    id="local-error-with-g",
    label="Remark 4.14",
    section="4.5",
    title="The local error with a term g",
    statement=r"Lemma 4.11 and Proposition 4.13 also hold for $g \ne 0$.",
    hypotheses=("Those of Lemma 4.11 and Proposition 4.13",),
    uses=("bounds-with-g", "local-error", "local-error-energy"),
    not_checked="Only the first step of the model problem, g = u_x² + κu³, with c = 0 and 2.",
)
claim.formal("local_error_with_g")


@claim.support()
def against_mpmath(lab: Lab, filter: Filter = FILTER, or_more: bool = False) -> Observation:
    """The local error has order 3 against mpmath's exact flow, all the way down to round-off."""
    if or_more:
        return third_order_or_more(lab, Model())
    return third_order_against_mpmath(lab, Model(), filter)


@claim.support()
def uniform_in_k(lab: Lab, s: int = 0, or_more: bool = False) -> Observation:
    """The largest local error over K has order 3."""
    return third_order_for_all_k(lab, Model(s=s), or_more)


@claim.support()
def proportional_to_kappa(lab: Lab, order: int = 1, or_more: bool = False) -> Observation:
    """The local error has order 1 in κ."""
    return order_in_kappa(lab, Model(), order, or_more)


@claim.support()
def in_the_energy(lab: Lab, s: int = 0, kappa_power: int = 1) -> Observation:
    """The ladders of Proposition 4.13."""
    return energy_of_local_error(lab, Model(s=s), kappa_power)


claim.control(
    "first-order-filter",
    against_mpmath,
    "φ = exp(−ξ) breaks Assumption 1.",
    filter=FIRST_ORDER_FILTER,
)
claim.control("kappa-squared", proportional_to_kappa, "κ² is claimed for κ.", order=2)
claim.control("one-rougher", uniform_in_k, "The data lie in H⁴ × H³ only.", s=-1)
claim.control("rougher-in-the-energy", in_the_energy, "The data lie in H⁴ × H³ only.", s=-1)
claim.control("kappa-squared-in-the-energy", in_the_energy, "κ² is claimed for κ.", kappa_power=2)

claim.assess(ANY_STEP, against_mpmath, uniform_in_k, proportional_to_kappa, or_more=True)
claim.assess(FILTERED_STEP, in_the_energy)
