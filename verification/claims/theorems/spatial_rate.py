import itertools

import numpy as np

from qlwcore import Scheme, State, sinc_filter
from qlwcore.engines import Integrator
from qlwcore.spectral import Coefficients
from verification.claim import Claim
from verification.evidence.ladders import all_stay_bounded, doubling
from verification.evidence.observation import Approx, Observation, Plot, all_of, table
from verification.evidence.orders import estimate_order, has_order
from verification.evidence.roundoff import run_roundoff
from verification.instruments.model import Model
from verification.instruments.runs import Errors, distance, final_state
from verification.lab import Lab
from verification.running.parallel import Job

claim = Claim(
    id="spatial-rate",
    label="Section 3",
    section="3",
    title="Conjecture: one more order in space",
    statement=r"The paper leaves open whether $K^{-2-s}$ is sharp, and conjectures from "
    r"experiments that the spatial error behaves like $K^{-3-s}$, nearly uniformly in $\tau$.",
    hypotheses=("Those of Theorem 3.4",),
    uses=("initial-regularity",),
    not_checked="This is a conjecture, and remains one. Only the model problem with κ = 1, "
    "T = 1/4 and c = 2 is run.",
)


MODES, FINEST = [16, 23, 32, 45, 64, 91, 128], 1024


class Idle(Scheme):
    """Returns its input. The tail of the data alone has the conjectured rate."""

    def step_with(self, state: State, force: Coefficients) -> tuple[State, Coefficients]:
        return state, force


def runs(lab: Lab, integrator: Integrator, s: int, modes: list[int], steps: int) -> list[State]:
    return lab.gather(
        Job(final_state, integrator, Model(s=s), sinc_filter(2), K, 1 / 4, steps) for K in modes
    )


def spatial_errors(lab: Lab, s: int, step_counts: list[int]) -> Errors:
    """The distance to the engine's run with the same τ and many more modes."""
    columns, floors = [], []
    for steps in step_counts:
        half, finest = runs(lab, lab.engine, s, [FINEST // 2, FINEST], steps)
        columns.append([distance(y, finest) for y in runs(lab, lab.integrator, s, MODES, steps)])
        floors.append([distance(half, finest) + run_roundoff(finest, steps)] * len(MODES))
    return Errors(MODES, [1 / 4 / n for n in step_counts], np.array(columns).T, np.array(floors).T)


@claim.support()
def observed_rate(lab: Lab, rate: int = 3) -> Observation:
    """The largest and the smallest spatial error over all τ both have order 3 + s in 1/K.

    The constant drops by a third as τK passes 1, so the order for a single τ can be off by more
    than 0.1; the table lists those orders too.
    """
    sizes, observations, rows, orders = [1 / K for K in MODES], [], [], []
    for s in (0, 1, 2):
        errors = spatial_errors(
            lab, s, lab.pick([4, 32, 256], doubling(4, 1024), doubling(4, 4096))
        )
        floor = errors.floor.max()
        for name, envelope in (
            ("largest", errors.values.max(1)),
            ("smallest", errors.values.min(1)),
        ):
            order = estimate_order(sizes, envelope, floor)
            observations.append(has_order(f"order of the {name}, s = {s}", order, rate + s))
            rows += [(s, name, K, Approx(e, floor)) for K, e in zip(MODES, envelope, strict=True)]
        for tau, column in zip(errors.step_sizes, errors.values.T, strict=True):
            orders.append((s, tau, estimate_order(sizes, column, floor).measured))
    columns, plot = ("s", "over τ", "K", "error"), Plot(x="K", y="error", series=("s", "over τ"))
    return (
        all_of(observations)
        .with_table(table("errors", "The spatial error in H² × H¹", columns, rows, plot=plot))
        .with_table(table("orders", "The order in 1/K for each τ", ("s", "τ", "order"), orders))
    )


@claim.support()
def near_the_best_approximation(lab: Lab, integrator: Integrator | None = None) -> Observation:
    """The spatial error over the error of the projection P^K stays bounded, for τK up to 8.

    The projection's error is at most K^(−3−s) times the norm, so this explains the rate.
    """
    modes, cases = doubling(2, 128), {}
    for s, steps in itertools.product((0, 1, 2), (4, 32, 256)):
        (finest,) = runs(lab, lab.engine, s, [FINEST], steps)
        cases[f"s = {s}, τ = 1/{4 * steps}"] = [
            distance(y, finest) / distance(finest.project(y.modes), finest)
            for y in runs(lab, integrator or lab.integrator, s, modes, steps)
        ]
    return all_stay_bounded("Error over the projection's", modes, cases, rung="K", accuracy=1e-3)


claim.control("rate-4", observed_rate, "The order 4 + s is claimed.", rate=4)
claim.control(
    "idle", near_the_best_approximation, "The integrator returns its input.", integrator=Idle
)
