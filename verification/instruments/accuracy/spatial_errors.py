"""The error in space: the distance to a run with the same τ and many more modes."""

from collections.abc import Sequence

import numpy as np

from qlwcore import State, sinc_filter
from verification.evidence.observation import Approx, Observation, Plot, all_of, table
from verification.evidence.orders import estimate_order, has_order
from verification.evidence.roundoff import run_roundoff
from verification.framework.lab import Lab
from verification.instruments.problems.model import Model
from verification.instruments.problems.wider_problems import WiderProblem
from verification.measuring.errors import Errors
from verification.measuring.runs import Filtered, Integrates
from verification.measuring.system import System, distance

MODES, FINEST = [16, 23, 32, 45, 64, 91, 128], 1024
FILTER = sinc_filter(2)


def runs(
    lab: Lab, method: Integrates, problem: System, modes: list[int], steps: int
) -> list[State]:
    """The states at T = 1/4."""
    return lab.final_states(method, problem, ((K, 1 / 4, steps) for K in modes))


def finest_runs(lab: Lab, problem: System, modes: list[int], steps: int) -> list[State]:
    """The engine's states, with the filter of the method on trial.

    Against its own finest run, an idle method would show the rate of the data.
    """
    return runs(lab, Filtered(lab.engine, lab.filter(FILTER)), problem, modes, steps)


def spatial_errors(lab: Lab, method: Integrates, problem: System, step_counts: list[int]) -> Errors:
    columns, floors = [], []
    for steps in step_counts:
        half, finest = finest_runs(lab, problem, [FINEST // 2, FINEST], steps)
        columns.append([distance(y, finest) for y in runs(lab, method, problem, MODES, steps)])
        floors.append([distance(half, finest) + run_roundoff(finest, steps)] * len(MODES))
    return Errors(MODES, [1 / 4 / n for n in step_counts], np.array(columns).T, np.array(floors).T)


def has_spatial_rate(
    lab: Lab,
    method: Integrates,
    problems: Sequence[Model | WiderProblem],
    step_counts: list[int],
    rate: float,
) -> Observation:
    """The largest and the smallest error over τ both have the order `rate` + s in 1/K."""
    sizes, observations, rows, orders = [1 / K for K in MODES], [], [], []
    for problem in problems:
        s, errors = problem.s, spatial_errors(lab, method, problem, step_counts)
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
