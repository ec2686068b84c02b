import itertools

from qlwcore import Scheme, State
from qlwcore.solver.engines import Integrator
from verification.claims.theorems._rate_argument import ARGUMENT
from verification.evidence.ladders import all_stay_bounded, doubling
from verification.evidence.observation import Observation
from verification.framework.claim import Claim
from verification.framework.lab import Lab
from verification.instruments.accuracy.spatial_errors import (
    FILTER,
    FINEST,
    finest_runs,
    has_spatial_rate,
    runs,
)
from verification.instruments.needs import PAPERS_METHOD
from verification.instruments.problems.model import A0, Model
from verification.measuring.runs import Filtered
from verification.measuring.system import distance

BOUND, SHARPNESS = "the bound", "that no higher rate holds"

claim = Claim(
    id="spatial-rate",
    label="Section 3",
    section="3",
    title="One more order in space",
    statement=r"The paper asks whether $K^{-2-s}$ is sharp, and conjectures $K^{-3-s}$ from "
    r"experiments. In full: for $\tau \le \tau_0$, $K \ge K_0$ and $t_n \le T$, the error in "
    r"$H^2 \times H^1$ is at most $C\tau^2 + CK^{-3-s}$. The hypotheses do not imply any "
    r"higher rate.",
    hypotheses=("Those of Theorem 3.4",),
    uses=("initial-regularity",),
    parts=(BOUND, SHARPNESS),
    not_checked="Only the model problem with κ = 1, T = 1/4 and c = 2 is run. The written argument "
    "plays no part in the verdict.",
    argument=ARGUMENT,
)
claim.formal(
    "sharp_error",
    part=BOUND,
    note=r"For all smooth $a$ and $g$ and every real $s \ge 0$. $\tau_0$ and $K_0$ depend on $T$ "
    r"only through $|\kappa|T$. Theorem 3.4 is derived from it.",
)
claim.formal(
    "no_higher_rate",
    part=SHARPNESS,
    note=r"The witnesses have $\kappa = 0$, and change with $K$.",
    not_checked="Whether any one solution attains the rate.",
)


class Idle(Scheme):
    """Returns its input. The tail of the data alone has the conjectured rate."""

    def step(self, state: State) -> State:
        return state


@claim.support()
def observed_rate(lab: Lab, rate: int = 3) -> Observation:
    """The largest and the smallest spatial error over all τ both have order 3 + s in 1/K.

    The constant drops by a third as τK passes 1, so the order for a single τ can be off by more
    than 0.1; the table lists those orders too.
    """
    step_counts = lab.pick([4, 32, 256], doubling(4, 1024), doubling(4, 4096))
    return has_spatial_rate(
        lab, lab.method(FILTER), [Model(s=s) for s in (0, 1, 2)], step_counts, rate
    )


@claim.support()
def near_the_best_approximation(lab: Lab, integrator: Integrator | None = None) -> Observation:
    """The spatial error over the error of the projection P^K stays bounded, for τK up to 8.

    The projection's error is at most K^(−3−s) times the norm, so this explains the rate.
    """
    method = Filtered(integrator, FILTER) if integrator else lab.method(FILTER)
    modes, cases = doubling(2, 128), {}
    for s, steps in itertools.product((0, 1, 2), (4, 32, 256)):
        (finest,) = finest_runs(lab, Model(s=s), [FINEST], steps)
        cases[f"s = {s}, τ = 1/{4 * steps}"] = [
            distance(y, finest) / distance(finest.project(y.modes), finest)
            for y in runs(lab, method, Model(s=s), modes, steps)
        ]
    return all_stay_bounded("Error over the projection's", modes, cases, rung="K", accuracy=1e-3)


claim.control("rate-4", observed_rate, "The order 4 + s is claimed.", rate=4)
claim.control(
    "idle", near_the_best_approximation, "The integrator returns its input.", integrator=Idle
)

claim.assess(PAPERS_METHOD.with_assumption_3(A0), observed_rate, near_the_best_approximation)
