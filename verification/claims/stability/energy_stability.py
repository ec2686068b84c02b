from collections.abc import Callable
from functools import partial
from typing import Any

from qlwcore import Scheme, State, sinc_filter
from qlwcore.energy import energy
from qlwcore.spectral import Coefficients
from verification.claim import Claim
from verification.evidence.ladders import all_stay_bounded, doubling
from verification.evidence.observation import Observation
from verification.instruments.energy_balance import change_is_small
from verification.instruments.model import Model
from verification.instruments.runs import final_state, references
from verification.lab import Lab
from verification.running.parallel import Job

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

Measure = Callable[[Scheme, State, Coefficients], Any]


def plain_norm(scheme: Scheme, error: State, u_hat: Coefficients) -> Any:
    return error.norm(1) ** 2


def growth(measure: Measure, scheme: Scheme, u: State, v: State) -> Any:
    u_new, v_new = scheme.step(u), scheme.step(v)
    return abs(measure(scheme, u_new - v_new, u_new.u_hat)) - abs(measure(scheme, u - v, u.u_hat))


@claim.support()
def ladder(lab: Lab, measure: Measure = energy) -> Observation:
    """The change of |𝓔| over τ|κ|·error² in its worst direction, for τ near 1/N."""
    return change_is_small(lab, partial(growth, measure))


@claim.support()
def along_runs(lab: Lab) -> Observation:
    """The same ratio for the true global error of runs with a = u, κ = 1, c = 2 and K = 256."""
    model, filter, K = Model(g="0"), sinc_filter(2), 256
    times, rungs = [k / 16 for k in range(1, 5)], doubling(16, 1024)
    exact = references(lab, model, [(K, t) for t in times])

    def ratio(N: int) -> float:
        jobs = (Job(final_state, lab.integrator, model, filter, K, t, round(t * N)) for t in times)
        scheme = lab.scheme(model.equation, filter, K, 1 / N)
        return max(
            float(N * abs(growth(energy, scheme, u, v)) / (u - v).norm(1) ** 2)
            for u, (v, _) in zip(lab.gather(jobs), exact, strict=True)
        )

    ratios = {"largest over four times": [ratio(N) for N in rungs]}
    title = "Change of |𝓔| over τ|κ|·error²"
    return all_stay_bounded(title, rungs, ratios, rung="1/τ", accuracy=1e-3)


claim.control("plain-norm", ladder, "The squared norm takes the place of 𝓔.", measure=plain_norm)
