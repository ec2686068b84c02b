"""Runs with ever more steps or modes, and the order at which they approach each other.

If the error is C·hᵖ, so is the difference between the runs with h and h/2, up to a constant. That
needs no reference solution, which can cost a hundred times as much as the runs.
"""

import warnings
from dataclasses import dataclass
from itertools import pairwise, takewhile

import numpy as np

from qlwcore import Engine, Problem, QlwWarning, Solution
from qlwcore.solving import solve_for_a_study
from qlwcore.space.grid import Modes
from verification.evidence.orders import (
    ABOVE_FLOOR,
    ACCEPTED_WITHIN,
    LEAST_POINTS,
    Order,
    estimate_order,
    has_order,
)
from verification.evidence.roundoff import EPSILON
from verification.results import Outcome

THEOREM_ORDER = 2
"""The theorem's order in τ, and in 1/K for a solution in H⁵ × H⁴."""

_MOST_SPREAD = 0.25


def run(problem: Problem, engine: Engine) -> Solution:
    """Most runs of a study are too coarse on purpose, so their warnings say nothing."""
    with warnings.catch_warnings(action="ignore", category=QlwWarning):
        return solve_for_a_study(problem, engine)


def distance(coarse: Solution, fine: Solution, modes: Modes | None = None) -> float:
    """The distance in H² × H¹, over all modes of `fine` unless fewer are asked for."""
    difference = fine.state - coarse.state.project(fine.problem.grid.modes)
    kept = difference.project(modes or fine.problem.grid.modes)
    return float(kept.norm(1, fine.problem.equation.length))


@dataclass(frozen=True)
class Rung:
    """The run with `count` steps or modes, against the one with twice as many.

    In a box, `count` is the largest K.
    """

    count: int
    difference: float
    floor: float
    """An estimate of the round-off in `difference`."""

    @property
    def is_round_off(self) -> bool:
        return self.difference <= ABOVE_FLOOR * self.floor


@dataclass(frozen=True)
class Refinement:
    """`outcome` says whether the differences fall at least as fast as the theorems promise."""

    rungs: tuple[Rung, ...]
    order: float | None
    outcome: Outcome
    summary: str

    @property
    def running_orders(self) -> list[float | None]:
        """The order from each rung to the next."""
        return [None, *(_running_order(*pair) for pair in pairwise(self.rungs))][: len(self.rungs)]


def refine_steps(runs: list[Solution]) -> Refinement:
    rungs = [
        Rung(a.problem.step_count, distance(a, b), _round_off(b)) for a, b in _sound_pairs(runs)
    ]
    return _judged(rungs)


def refine_modes(runs: list[Solution]) -> Refinement:
    rungs, shared = [], []
    for coarse, fine in _sound_pairs(runs):
        modes, floor = max(coarse.grid.modes), _round_off(fine) + _noise_in_data(fine)
        rungs.append(Rung(modes, distance(coarse, fine), floor))
        shared.append(Rung(modes, distance(coarse, fine, coarse.modes), floor))
    # So it is for κ = 0, where the method is exact and only the data are cut off.
    if all(rung.is_round_off for rung in shared) and not all(rung.is_round_off for rung in rungs):
        summary = (
            "at round-off on the modes that two runs share; they differ by the added ones only"
        )
        return Refinement(tuple(rungs), None, Outcome.HOLDS, summary)
    return _judged(rungs)


def _sound_pairs(runs: list[Solution]) -> list[tuple[Solution, Solution]]:
    """Neighbours among the runs that are finer than every run that broke down."""
    return list(pairwise(list(takewhile(lambda run: not run.breakdown, runs[::-1]))[::-1]))


def _round_off(run: Solution) -> float:
    """The run's round-off.

    Each step rounds the state, each derivative magnifies that, and each phase ωt is rounded.
    """
    problem, length = run.problem, run.problem.equation.length
    steps = problem.step_count * (3 if problem.extrapolate else 1)
    size = (steps + max(run.grid.modes)) * run.state.norm(1, length)
    phase = float(problem.duration) * problem.equation.speed
    return float(EPSILON * (size + phase * run.state.norm(2, length)))


def _noise_in_data(run: Solution) -> float:
    """Sampled data have round-off in every mode, which the norm weights by ω²."""
    equation = run.problem.equation
    highest = np.sqrt(equation.mass + run.grid.squared_wavenumbers().max())
    return float(EPSILON * highest**2 * run.state.norm(-1, equation.length))


def _order(rungs: list[Rung]) -> Order:
    sizes = [1 / rung.count for rung in rungs]
    return estimate_order(sizes, [r.difference for r in rungs], [r.floor for r in rungs])


def _running_order(coarse: Rung, fine: Rung) -> float | None:
    return next(iter(_order([coarse, fine]).running), None)


def _judged(rungs: list[Rung]) -> Refinement:
    def refinement(outcome: Outcome, summary: str, order: float | None = None) -> Refinement:
        return Refinement(tuple(rungs), order, outcome, summary)

    if not rungs:
        return refinement(Outcome.FAILS, "no order, because the finest runs broke down")
    # The theorems speak of small h, so the finest rungs above round-off decide.
    visible = [rung for rung in rungs if not rung.is_round_off][-LEAST_POINTS:]
    if not visible:
        return refinement(Outcome.HOLDS, "at round-off, so there is no order to measure")
    order = _order(visible)
    if order.fitted is not None and order.spread <= _MOST_SPREAD:
        outcome = has_order("order", order, THEOREM_ORDER, or_more=True).outcome
        return refinement(outcome, f"order {order.fitted:.3f} ± {order.spread:.3f}", order.fitted)
    if rungs[-1].is_round_off:
        return refinement(Outcome.HOLDS, "no single order; the finest runs agree to round-off")
    if order.fitted is None:
        return refinement(Outcome.INCONCLUSIVE, "no order, because too few runs are usable")
    fast = np.min(order.running[-2:]) >= THEOREM_ORDER - ACCEPTED_WITHIN
    running = ", ".join(f"{p:.1f}" for p in order.running)
    outcome = Outcome.HOLDS if fast else Outcome.INCONCLUSIVE
    return refinement(outcome, f"no single order: the running orders are {running}")
