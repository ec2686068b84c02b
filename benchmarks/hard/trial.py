"""One hard problem, solved to its tolerance and held against its reference."""

import math
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from benchmarks.hard.problems import Hard, hard_problem
from benchmarks.hard.runs import run, settings
from benchmarks.hard.truth import Truth, truth_of
from benchmarks.hard.variants import OTHER_UNITS, VARIANTS
from qlwcore import Problem

RESOLVED = 0.2
"""A reference resolves a quantity if its own doubt is below this share of it."""


class Trial(NamedTuple):
    """`ratio` is the true error in H² × H¹ over the tolerance, and `doubt` the reference's own.

    `u_ratio` and `u_doubt` are the same for `u_error`. The two estimates are qlw's.
    """

    seed: int
    kind: str
    variant: str | None
    dimensions: int
    has_solution: bool
    tolerance: float
    saves: int
    settings: dict[str, Any] | None
    estimate: float | None
    u_estimate: float | None
    ratio: float
    doubt: float
    u_ratio: float
    u_doubt: float
    outcome: str
    shortfall: str | None
    seconds: float

    @property
    def is_resolved(self) -> bool:
        return max(self.doubt, self.u_doubt) < RESOLVED

    @property
    def is_wrongly_met(self) -> bool:
        """Beyond the reference's doubt."""
        is_wrong = self.ratio > 1 + self.doubt or self.u_ratio > 1 + self.u_doubt
        return not self.shortfall and (is_wrong or not self.has_solution)


def tolerance_problem(seed: int, cache: Path | None = None, variant: str | None = None) -> Problem:
    """What the command solves for this seed."""
    return _posed(hard_problem(seed), cache, variant)[0]


def tolerance_trial(
    hard: Hard,
    cache: Path | None = None,
    most_seconds: float = math.inf,
    variant: str | None = None,
) -> Trial:
    problem, truth = _posed(hard, cache, variant)
    tolerance, length = float(problem.tolerance), problem.equation.lengths[0]
    saves = round(problem.duration / problem.save_every) if problem.save_every else 1
    found = run(problem, most_seconds)
    solution, saved = found.solution, found.saved
    # A search that fails may return a run that is too short to have all the saves.
    is_whole = saved and len(saved) == saves + 1
    return Trial(
        seed=hard.seed,
        kind=hard.kind,
        variant=variant,
        dimensions=problem.equation.dimensions,
        has_solution=bool(truth.lasts),
        tolerance=tolerance,
        saves=saves,
        settings=solution and settings(solution.problem),
        estimate=solution and solution.error_estimate,
        u_estimate=found.u_error,
        ratio=truth.error(saved[-1], length) / tolerance if saved else math.inf,
        doubt=truth.error(truth.check, length) / tolerance,
        u_ratio=max(truth.u_errors(saved)) / tolerance if is_whole else math.inf,
        u_doubt=truth.u_doubt(saves) / tolerance,
        outcome=found.outcome,
        shortfall=found.shortfall,
        seconds=found.seconds,
    )


def _posed(hard: Hard, cache: Path | None, variant: str | None) -> tuple[Problem, Truth]:
    truth = truth_of(hard.draw, cache)
    if variant in OTHER_UNITS:
        units = OTHER_UNITS[variant](np.random.default_rng([hard.seed, 1]), truth.spread.whole)
        return hard._replace(draw=units.of_draw(hard.draw)).problem, truth.in_units(units)
    return VARIANTS[variant](hard.problem, truth.states[-1]) if variant else hard.problem, truth
