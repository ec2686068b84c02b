"""The verdict on a run with given steps: its `u_error`, and why that is too large if it is.

A companion with fewer steps and more modes costs less than the run, and mostly settles it. Where
it does not, the search for a tolerance finds a reference to hold the run against.
"""

import math
from fractions import Fraction
from typing import NamedTuple

from qlwcore.accuracy import shortfalls
from qlwcore.accuracy.companion import companion_of
from qlwcore.accuracy.confirmation.estimate import Estimate
from qlwcore.accuracy.confirmation.estimator import Confirmation
from qlwcore.accuracy.confirmation.sampled import is_tied_to_its_grid
from qlwcore.accuracy.data import Data
from qlwcore.accuracy.measures import Height
from qlwcore.accuracy.resolution import (
    ends_lost,
    has_as_large_a_top,
    has_same_top,
    has_shock,
    may_have_shock,
)
from qlwcore.accuracy.search.causes import BREAKS_DOWN
from qlwcore.accuracy.search.loop import Found, Search
from qlwcore.accuracy.search.trials import Trials
from qlwcore.accuracy.trial import Moments, Trial, most_kept, spread
from qlwcore.errors import InputError
from qlwcore.solver.engines import Engine
from qlwcore.solver.integrate import Progress
from qlwcore.solver.memory import fits
from qlwcore.solver.problem import Problem
from qlwcore.solver.solution import Solution

MOST_ERROR = 0.1
"""A run whose `u_error` exceeds this is inaccurate."""

# With fewer steps, a companion with fewer still would be too much like the run.
_FEWEST_STEPS = 8
# To settle the verdict, a reference may take so many times the run's work, or about a second's.
_WORK_TO_SETTLE, _LEAST_WORK_TO_SETTLE = 10, 4e7
# To make a harmless estimate sharper, each of a few may take about a tenth of a second's.
_WORK_TO_SHARPEN, _TRIES_TO_SHARPEN = 5e6, 3
# An error below this is not worth making sharper.
_NEGLIGIBLE = 1e-11


class Verdict(NamedTuple):
    """`u_error` is infinite if it is not known. `shortfall` is None if the run can be used."""

    u_error: float
    shortfall: str | None


class _Bound(NamedTuple):
    """The run's distance from another, and how much more than that its error may be."""

    gap: float = math.inf
    doubt: float = math.inf

    @property
    def total(self) -> float:
        return self.gap + self.doubt


def check_saves(
    run: Solution, data: Data, engine: Engine, progress: Progress | None, most: float = MOST_ERROR
) -> Verdict:
    """Checks a run that has reached its end, at its first, its last and some other saves."""
    rows = spread(len(run.times), most_kept(run.grid.size))
    moments = [Fraction(int(run.saved.step[row]), run.problem.steps) for row in rows]
    trial = Trial(run, [run.saved.u_hat[row] for row in rows])
    return check(trial, moments, data, engine, progress, most)


def check(
    run: Trial,
    moments: Moments,
    data: Data,
    engine: Engine,
    progress: Progress | None = None,
    most: float = MOST_ERROR,
    in_space_alone: bool = False,
) -> Verdict:
    """The run is inaccurate if its `u_error` exceeds `most`, or if it has lost its resolution.

    With `in_space_alone`, its steps are known to be enough, and the companion keeps them.
    """
    problem = run.solution.problem
    trials = Trials(_left_open(problem), data, moments, engine, progress, _WORK_TO_SHARPEN)
    trials.steps_done, own_work = problem.step_count, trials.work(problem.discretisation)
    companion, estimate = _by_companion(run, trials, in_space_alone)
    bound = _Bound(estimate.gap, estimate.total - estimate.gap) if estimate else _Bound()
    has_lost, reference = ends_lost(run.solution), None
    if has_lost and companion:
        has_lost = not has_same_top(run.solution, companion.solution)
    is_steep = has_lost or bool(companion and companion.path and may_have_shock(companion.path))
    if (is_steep or not bound.total <= most) and not _lacks_data(run, data, estimate, most):
        work = max(_WORK_TO_SETTLE * own_work, _LEAST_WORK_TO_SETTLE)
        reference = _reference(trials, most / 3, work)
    if reference:
        if _has_no_solution(reference, run, is_steep):
            return Verdict(math.inf, shortfalls.no_solution(reference.trial.solution))
        bound = _better(bound, _against(run, reference))
        has_lost = has_lost and not has_as_large_a_top(run.solution, reference.trial.solution)
    # The distance from a companion is mostly that one's error, so it has room for doubt.
    if bound.total <= most and not has_lost and (reference or bound.doubt > 2 * bound.gap):
        bound = _sharpened(bound, run, trials)
    u_error = bound.total if math.isfinite(bound.total) else math.inf
    if trials.problem.modes:
        # All runs had the same modes, since a callable is tied to them.
        u_error += data.height_beyond(data.extent(), problem.grid.modes)
    if u_error <= most and not has_lost:
        return Verdict(u_error, None)
    return Verdict(u_error, shortfalls.of_run(run, u_error, has_lost, data, estimate, reference))


def _left_open(problem: Problem) -> Problem:
    """The same equation, data and times, with the discretisation left to a search."""
    modes = problem.modes if is_tied_to_its_grid(problem) else None
    return Problem(
        problem.equation, problem.initial, modes=modes, end=problem.end, tolerance=MOST_ERROR
    )


def _by_companion(
    run: Trial, trials: Trials, keeps_steps: bool
) -> tuple[Trial, Estimate] | tuple[None, None]:
    """The companion and the estimate that it gives, unless there is none or it breaks down."""
    problem, asked = run.solution.problem, trials.problem
    if problem.step_count < _FEWEST_STEPS and problem.equation.has_force and not keeps_steps:
        return None, None
    settings = companion_of(problem, keeps_steps, [] if asked.modes else trials.data.varies)
    if not fits(problem.equation.grid(settings.modes), runs=1 + settings.extrapolate):
        return None, None
    work_of_looking = max(trials.work(problem.discretisation) / 2, _WORK_TO_SHARPEN)
    try:
        other = trials.watch(asked.fixed(settings), trials.stops(settings, work_of_looking))
    except InputError:
        # On other nodes, the data may lie outside the domain of a or g.
        return None, None
    if other.solution.breakdown:
        return None, None
    rerun, judged = trials.rerun(other), problem.grid
    confirmation = Confirmation(asked, run, other, trials.data, rerun, [], judged)
    found = confirmation.first_look(confirmation.height())
    if found.total <= MOST_ERROR:
        found = confirmation.estimate(found, max(2 * found.total, _NEGLIGIBLE))
    return other, found


def _reference(trials: Trials, aim: float, most_work: float) -> Found | None:
    """The best run that a search finds. None if the data or the equation refuse other modes."""
    trials.most_work = most_work
    try:
        return Search(trials, aim, in_sobolev_norm=False).run()
    except InputError:
        return None


def _lacks_data(run: Trial, data: Data, estimate: Estimate | None, most: float) -> bool:
    """Whether the modes leave out so much of the data that no reference could clear the run."""
    if not (estimate and isinstance(estimate.measure, Height) and estimate.total > most):
        return False
    measure = estimate.measure
    return data.height_beyond(measure, run.solution.grid.modes) + data.unread(measure) > 2 * most


def _has_no_solution(reference: Found, run: Trial, is_steep: bool) -> bool:
    """Whether even the finest run that the search could make breaks down, or has a shock.

    A reference with fewer modes than the `run` can only confirm a shock that that suggests.
    """
    finest, path = reference.trial.solution, reference.trial.path
    if not (reference.reason and path and has_shock(path)):
        return bool(finest.breakdown)
    return is_steep or finest.grid.size >= run.solution.grid.size


def _against(run: Trial, reference: Found) -> _Bound:
    if not isinstance(measure := reference.measure, Height):
        return _Bound()
    modes = tuple(map(max, run.solution.grid.modes, reference.trial.solution.grid.modes))
    grid = run.solution.problem.equation.grid(modes)
    pairs = zip(run.snapshots, reference.trial.snapshots, strict=True)
    gap = max(measure.height(grid, grid.project(ours) - grid.project(true)) for ours, true in pairs)
    return _Bound(gap, reference.errors[0])


def _better(old: _Bound, new: _Bound) -> _Bound:
    """The smaller bound, unless the new one shows that the old one is wrong."""
    return new if new.total < old.total or new.gap > old.total + new.doubt else old


def _sharpened(bound: _Bound, run: Trial, trials: Trials) -> _Bound:
    """Sharpens the bound by better references, while they are cheap.

    It stops once the distance to the reference outweighs the doubt about it.
    """
    for _ in range(_TRIES_TO_SHARPEN):
        if bound.doubt <= bound.gap / 2 or bound.total <= _NEGLIGIBLE:
            break
        aim = max(bound.gap / 10, _NEGLIGIBLE / 3)
        if not (found := _reference(trials, aim, _WORK_TO_SHARPEN)):
            break
        if found.reason == BREAKS_DOWN:
            return _Bound()
        bound = _better(bound, _against(run, found))
        if found.reason:
            break
    return bound
