from verification.claim import Claim
from verification.evidence.observation import Observation
from verification.instruments.local_errors import (
    energy_of_local_error,
    linear_in_kappa,
    third_order_against_mpmath,
    third_order_for_all_k,
)
from verification.instruments.model import Model
from verification.lab import Lab

claim = Claim(
    id="local-error-with-g",
    label="Remark 4.14",
    section="4.5",
    title="The local error with a term g",
    statement=r"Lemma 4.11 and Proposition 4.13 also hold for $g \ne 0$.",
    hypotheses=("Those of Lemma 4.11 and Proposition 4.13",),
    uses=("bounds-with-g", "local-error", "local-error-energy"),
    not_checked="Only the first step of the model problem, g = u_x² + κu³, with c = 2.",
)


@claim.support()
def against_mpmath(lab: Lab) -> Observation:
    """Order 3 against mpmath's exact flow: down to τ = 2⁻³⁰, and to round-off in floats."""
    return third_order_against_mpmath(lab, Model())


@claim.support()
def uniform_in_k(lab: Lab, s: int = 0) -> Observation:
    """The largest local error over K has order 3."""
    return third_order_for_all_k(lab, Model(s=s))


@claim.support()
def proportional_to_kappa(lab: Lab) -> Observation:
    """The local error has order 1 in κ."""
    return linear_in_kappa(lab, Model())


@claim.support()
def in_the_energy(lab: Lab) -> Observation:
    """The ladders of Proposition 4.13."""
    return energy_of_local_error(lab, Model())


claim.control("one-rougher", uniform_in_k, "The data lie in H⁴ × H³ only.", s=-1)
