from dataclasses import replace
from functools import partial
from typing import Any

from qlwcore import Scheme, State, sinc_filter
from qlwcore.methods.energy import energy
from qlwcore.space.spectral import Coefficients
from verification.evidence.ladders import all_stay_bounded, doubling
from verification.evidence.observation import Observation
from verification.framework.claim import Claim
from verification.framework.lab import Lab
from verification.instruments.needs import FILTERED_STEP
from verification.instruments.problems.model import A0, Model
from verification.instruments.stability.energy_balance import (
    RESOLVED,
    UNRESOLVED,
    Measure,
    change_is_small,
    growth,
    stepping_pairs,
    worst_change,
)

claim = Claim(
    id="energy-stability",
    label="Proposition 4.6",
    section="4.3",
    title="Stability in the energy",
    statement=r"One step, taken from the numerical and from the exact solution at $t_n$, raises "
    r"$|\mathcal{E}|$ of their difference by at most "
    r"$C_M \tau |\kappa|\, |||(e_n, \dot e_n)|||_1^2$.",
    hypotheses=(
        "Assumptions 1 and 2",
        r"$|||(u, \partial_t u)|||_2 \le M$ and $|||(u_n, \dot u_n)|||_1 \le 2M$",
        "$g = 0$",
    ),
    uses=("energy-identity", "remainder-bound"),
    not_checked="The ladder of Lemma 4.5, and four times along runs from the examples' data.",
)
claim.formal(
    "energy_stability",
    note=r"For every $\tau > 0$, and with any state in $H^3 \times H^2$ for the exact solution.",
)


@claim.support()
def ladder(lab: Lab, measure: Measure = energy, **variation: Any) -> Observation:
    """The change of |𝓔| over τ|κ|·error² in its worst direction, on the ladder of Lemma 4.5."""
    return change_is_small(lab, partial(growth, measure=measure), **variation)


@claim.support()
def small_kappa(lab: Lab, power: float = 1) -> Observation:
    """The same ratio for N = 1/τ = 8, as κ falls."""
    rungs = doubling(2, 256)
    ratios = [
        worst_change(lab, growth, replace(RESOLVED, kappa=1 / n), 8) * n ** (power - 1)
        for n in rungs
    ]
    title = "Worst change over τ|κ|·error²"
    return all_stay_bounded(title, rungs, {"a = u": ratios}, rung="1/κ", accuracy=1e-4)


@claim.support()
def along_runs(lab: Lab, power: float = 1) -> Observation:
    """The same ratio for the true global error of runs with a = u, κ = 1, c = 2 and K = 256."""
    model, filter, K = Model(g="0"), sinc_filter(2), 256
    times, rungs = [k / 16 for k in range(1, 5)], doubling(16, 1024)
    exact = lab.references((model, K, t) for t in times)
    runs = {
        N: lab.final_states(lab.method(filter), model, ((K, t, round(t * N)) for t in times))
        for N in rungs
    }

    def ratio(N: int) -> float:
        step = stepping_pairs(lab, model.equation, filter, K, 1 / N)
        return max(
            float(N**power * abs(growth(step(u, v.state))) / (u - v.state).norm(1) ** 2)
            for u, v in zip(runs[N], exact, strict=True)
        )

    ratios = {"largest over four times": [ratio(N) for N in rungs]}
    title = "Change of |𝓔| over τ|κ|·error²"
    return all_stay_bounded(title, rungs, ratios, rung="1/τ", accuracy=1e-3)


def plain_norm(scheme: Scheme, error: State, u_hat: Coefficients) -> Any:
    return error.norm(1) ** 2


claim.control(
    "plain-norm", ladder, "The squared norm replaces 𝓔.", only=RESOLVED, measure=plain_norm
)
claim.control("impulse", ladder, "ψ₁ = 1 breaks Assumption 2.", only=UNRESOLVED, psi="1")
claim.control("power-of-kappa", small_kappa, "|κ|^1.5 is claimed.", power=1.5)
claim.control("power-of-tau", along_runs, "τ^1.5 is claimed.", power=1.5)

claim.assess(FILTERED_STEP, ladder, small_kappa)
claim.assess(FILTERED_STEP.with_assumption_3(A0), along_runs)
