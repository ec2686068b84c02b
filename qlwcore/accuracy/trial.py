"""A run that is watched: the states that an estimate of its error looks at."""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from qlwcore.accuracy.path import Path
from qlwcore.methods.filters import Filter, sinc_filter
from qlwcore.solver.engines import Engine
from qlwcore.solver.integrate import Integration, Progress
from qlwcore.solver.problem import Problem
from qlwcore.solver.saves import Memory
from qlwcore.solver.solution import Solution
from qlwcore.space.spectral import Coefficients
from qlwcore.space.state import State, richardson

MOST_MOMENTS = 32
# The states that a run keeps for an estimate have this many points in all, or else number four.
_POINTS_KEPT, _FEWEST_KEPT = 2**22, 4

Moments = Sequence[Fraction]
"""The times at which runs are compared, as shares of the duration: from 0 to 1."""


class Trial(NamedTuple):
    """`snapshots` has u_hat at each of the moments. There is no `path` after a breakdown."""

    solution: Solution
    snapshots: Sequence[Coefficients]
    path: Path | None = None
    stops: Sequence[int] = ()
    """The steps after which the states of the path were taken."""


def watch(
    problem: Problem,
    state: State,
    engine: Engine,
    progress: Progress | None,
    moments: Moments,
    stops: Sequence[int],
) -> Trial:
    """Runs quietly from `state`. The path consists of the states after the steps `stops`."""
    steps = [moment * problem.step_count for moment in moments]
    visits = dict.fromkeys([*map(math.floor, steps), *stops], state)
    integration = Integration(problem, True, progress, True, visits)
    solution = integration.finish(integration.start(state), engine, Memory(problem))[0]
    if solution.breakdown:
        return Trial(solution, [])
    snapshots = [_between_steps(solution, engine, visits[math.floor(n)], n).u_hat for n in steps]
    if not stops:
        return Trial(solution, snapshots)
    times = problem.start + np.array(stops) / problem.steps * float(problem.duration)
    # One field at a time, so that only half of the path is held twice.
    u_rows, ut_rows = zip(*((visits[n].u_hat, visits.pop(n).ut_hat) for n in stops), strict=True)
    u_hat = np.array(u_rows)
    del u_rows
    ut_hat = np.array(ut_rows)
    return Trial(solution, snapshots, Path(problem, times, u_hat, ut_hat), stops)


def most_kept(points: int) -> int:
    """How many states of a grid with so many points an estimate may keep."""
    return min(MOST_MOMENTS, _FEWEST_KEPT + _POINTS_KEPT // points)


def spread(count: int, most: int) -> list[int]:
    """At most `most` of the numbers 0 to `count` − 1, evenly spaced, with the first and last."""
    return sorted({*np.rint(np.linspace(0, count - 1, min(count, most))).astype(int).tolist()})


def _between_steps(run: Solution, engine: Engine, before: State, steps: Fraction) -> State:
    """The run's state after a fractional number of `steps`, by a short step from the one before."""
    problem = run.problem
    if not (rest := float(steps % 1) * problem.step_size):
        return before
    filter = problem.filter if isinstance(problem.filter, Filter) else sinc_filter(run.c or 0)
    start, parts = (
        replace(before, time=problem.time_after(steps // 1)),
        problem.discretisation.parts,
    )
    ends = [
        engine(problem.equation, filter, problem.modes, rest / n, **parts).advance(start, n)
        for n in ((1, 2) if problem.extrapolate else (1,))
    ]
    return richardson(*ends) if problem.extrapolate else ends[0]
