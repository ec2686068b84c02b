from typing import Any

from verification.evidence.observation import Observation
from verification.framework.claim import Claim
from verification.framework.lab import Lab
from verification.instruments.needs import FILTERED_STEP
from verification.instruments.stability.energy_balance import (
    RESOLVED,
    UNRESOLVED,
    change_is_small,
    step_remainder,
)

claim = Claim(
    id="remainder-bound",
    label="Lemma 4.5",
    section="4.3",
    title="The remainder is of order τ",
    statement=r"$|\mathcal{R}(\Phi u_{n+1}, \Phi u_n, \Phi v_{n+1}, \Phi v_n)| \le "
    r"C_M \tau\, |||(u_n, \dot u_n) - (v_n, \dot v_n)|||_1^2$.",
    hypotheses=(
        "Assumptions 1 and 2",
        r"$|||(u_n, \dot u_n)|||_1 \le M$ and $|||(v_n, \dot v_n)|||_2 \le M$",
        "$g = 0$",
    ),
    uses=(
        "product-estimates",
        "composition-estimates",
        "one-step-form",
        "single-step-bound",
        "single-step-stability",
    ),
    not_checked="One family of v is measured. The difference u − v lives in the modes next to 0 "
    "and N.",
)
claim.formal("remainder_bound", note=r"For every $\tau > 0$.")


@claim.support()
def ladder(lab: Lab, **variation: Any) -> Observation:
    """|𝓡| / (τ·error²) in its worst direction, for v with a mode N⁻³ cos Nx, both for τ near 1/N
    and for τ = 0.1."""
    return change_is_small(lab, step_remainder, **variation)


claim.control("rougher-v", ladder, "v is bounded only in H^2.5.", only=RESOLVED, decay=2.5)
claim.control("higher-power", ladder, "τ^1.5 is claimed.", only=RESOLVED, power=1.5)
claim.control("impulse", ladder, "ψ₁ = 1 breaks Assumption 2.", only=UNRESOLVED, psi="1")

claim.assess(FILTERED_STEP, ladder)
