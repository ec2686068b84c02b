import numpy as np

from qlwcore import sinc_filter
from verification.claim import Claim
from verification.evidence.ladders import doubling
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


def spatial_errors(lab: Lab, s: int, step_counts: list[int]) -> Errors:
    """The distance to the run with the same τ and many more modes."""
    columns, floors = [], []
    for steps in step_counts:
        *runs, half, finest = lab.gather(
            Job(final_state, lab.integrator, Model(s=s), sinc_filter(2), K, 1 / 4, steps)
            for K in [*MODES, FINEST // 2, FINEST]
        )
        columns.append([distance(state, finest) for state in runs])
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


claim.control("rate-4", observed_rate, "The order 4 + s is claimed.", rate=4)
