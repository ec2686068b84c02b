from typing import Any

from verification.evidence.observation import Observation
from verification.framework.claim import Claim
from verification.framework.lab import Lab
from verification.instruments.needs import FILTERED_STEP
from verification.instruments.stability.single_steps import CASES, HALF_A_SINC, step_is_lipschitz

claim = Claim(
    id="single-step-stability",
    label="Lemma 4.2",
    section="4.1",
    title="One step is Lipschitz continuous",
    statement=r"For two states $y$ and $z$ with $|||y|||_s \le M$ and $|||z|||_s \le M$, "
    r"$|||\varphi_\tau(y) - \varphi_\tau(z)|||_s \le C_M |||y - z|||_s$.",
    hypotheses=(r"$s \ge 1$", "Assumptions 1 and 2", "$g = 0$"),
    uses=("one-step-form", "nonlinearity-bounds", "single-step-bound"),
    not_checked="The Lipschitz constant is the largest norm of the derivative over the ball. All "
    "directions are covered, but only one point of the ball for each K, with τ = 1 and s = 1, "
    "3/2 and 2.",
)
claim.formal(
    "single_step_stability", note=r"For every real $s \ge 1$, every $\tau > 0$ and every $g$."
)


@claim.support()
def ladder(lab: Lab, **variation: Any) -> Observation:
    """The norm of the linearised step, a singular value over all modes, does not grow with K."""
    return step_is_lipschitz(lab, "0", **variation)


claim.control("no-filter", ladder, "ψ₁ = 1 breaks Assumption 2.", psi="1", cases=CASES[:1])
claim.control("weak-filter", ladder, "ψ₁ decays only like 1/√ξ.", psi=HALF_A_SINC, cases=CASES[:1])

claim.assess(FILTERED_STEP, ladder)
