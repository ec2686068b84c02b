import math

import numpy as np

from qlwcore import IMPULSE, Filter, sinc_filter
from qlwcore.reference.dop853 import Flow
from verification.claim import Claim
from verification.evidence.ladders import doubling, stays_bounded
from verification.evidence.observation import Approx, Observation, all_of, table
from verification.evidence.orders import estimate_order, has_order
from verification.instruments.model import Model
from verification.instruments.runs import distance, final_state, references
from verification.lab import Lab
from verification.running.parallel import Job

claim = Claim(
    id="full-error",
    label="Theorem 3.4",
    section="3",
    title="Convergence without a CFL condition",
    statement=r"For $\tau \le \tau_0$, every $K$ and $t_n \le T$, the error of the fully discrete "
    r"method in $H^2 \times H^1$ is at most $C\tau^2 + CK^{-2-s}$.",
    hypotheses=(
        "Assumptions 1 to 3 on the filters",
        r"The solution is bounded in $H^{5+s} \times H^{4+s}$, with "
        r"$\delta - 1 \le \kappa a(u) \le A_0$",
    ),
    uses=(
        "time-error",
        "exact-projection",
        "projection-estimates",
        "interpolation-estimates",
        "discrete-energy",
        "full-local-error",
    ),
    not_checked="Only the model problem with κ = 1 and s = 0, 1, 2 is run, and the error is taken "
    "at the final time T = 1/4. The growth of the constant is measured for Theorem 3.2 only.",
)

END = 1 / 4
PAPER_FILTER = sinc_filter(2)


def solution(lab: Lab, model: Model, modes: int) -> Flow:
    """The equation's own solution. What the last doubling of the modes changed counts as error."""
    fine, coarse = references(lab, model, [(modes, END), (modes // 2, END)])
    return Flow(fine.state, fine.error + distance(fine.state, coarse.state))


@claim.support()
def bounded_on_the_grid(
    lab: Lab, filter: Filter = PAPER_FILTER, unstable: bool = False
) -> Observation:
    """Error / (τ² + K^(−2−s)) grows with neither K nor 1/τ, for τK from 0.004 to 128 or beyond.

    The error counts the modes beyond K.
    """
    modes, steps = doubling(4, lab.pick(512, 1024, 2048)), doubling(1, lab.pick(256, 1024, 4096))
    grid = [(K, n) for K in modes for n in steps]
    observations, rows = [], []
    for s in (0, 1, 2):
        model = Model(s=s)
        runs = lab.gather(
            Job(final_state, lab.integrator, model, filter, K, END, n) for K, n in grid
        )
        exact, ratios = solution(lab, model, 2 * modes[-1]), []
        least = dict.fromkeys(steps, math.inf)
        for (K, n), state in zip(grid, runs, strict=True):
            error, bound = distance(state, exact.state), (END / n) ** 2 + K ** (-2.0 - s)
            ratios.append(error / bound)
            # What more modes add to the error of an unstable method may have grown from round-off.
            least[n] = min(least[n], error)
            doubt = exact.error + (error - least[n] if unstable else 0)
            rows.append((s, K, END / n, Approx(error, doubt), Approx(ratios[-1], doubt / bound)))
        by_K_and_tau = np.reshape(ratios, (len(modes), len(steps)))
        observations += [
            stays_bounded(f"s = {s}, along K", modes, by_K_and_tau.max(axis=1), accuracy=1e-3),
            stays_bounded(f"s = {s}, along 1/τ", steps, by_K_and_tau.max(axis=0), accuracy=1e-3),
        ]
    columns = ("s", "K", "τ", "error", "ratio")
    return all_of(observations).with_table(table("grid", "The error over τ and K", columns, rows))


@claim.support(long=True)
def rate_in_space(lab: Lab, rougher: float = 0) -> Observation:
    """For a step so small that space dominates, the error falls at least like K^(−2−s)."""
    modes, steps = [8, 11, 16, 23, 32], 2**15
    observations = []
    for s in (0, 1, 2):
        model = Model(s=s - rougher)
        jobs = (Job(final_state, lab.integrator, model, PAPER_FILTER, K, END, steps) for K in modes)
        runs, exact = lab.gather(jobs), solution(lab, model, 512)
        errors = [distance(state, exact.state) for state in runs]
        order = estimate_order([1 / K for K in modes], errors, exact.error)
        observations.append(has_order(f"order in 1/K, s = {s}", order, 2 + s, or_more=True))
    return all_of(observations)


claim.control(
    "impulse",
    bounded_on_the_grid,
    "The impulse method has no filter.",
    filter=IMPULSE,
    unstable=True,
)
claim.control("rougher", rate_in_space, "The data have 1½ derivatives fewer.", rougher=1.5)
