"""The verdict on a problem with a tolerance: which run meets it, or why none does."""

import math
from fractions import Fraction

from qlwcore.accuracy.check import check
from qlwcore.accuracy.data import Data
from qlwcore.accuracy.search import loop
from qlwcore.accuracy.search.loop import FINEST, Found, Search
from qlwcore.accuracy.search.settings import Settings
from qlwcore.accuracy.search.trials import FIRST_MODES, Trials, intervals_between_saves
from qlwcore.accuracy.trial import MOST_MOMENTS, Moments, spread
from qlwcore.solver.choice import Choice
from qlwcore.solver.engines import Engine
from qlwcore.solver.integrate import Progress
from qlwcore.solver.memory import require_room
from qlwcore.solver.problem import Problem
from qlwcore.solver.solution import Solution

# On given modes, a run may always take so many evaluations of the force.
_FORCES_ON_ANY_GRID = 10_000


def read_data(asked: Problem) -> Data:
    if asked.modes:
        require_room(asked.grid, runs=2)
    return Data(asked, asked.modes or FIRST_MODES[asked.equation.dimensions])


def choose(
    asked: Problem, data: Data, engine: Engine, progress: Progress | None, keeps_saves: bool
) -> tuple[Choice, Solution]:
    """The settings for the tolerance that was `asked`, and their run."""
    assert asked.tolerance is not None
    tolerance = float(asked.tolerance)
    most_work = loop.MAX_WORK if tolerance >= FINEST else loop.PATIENCE
    if asked.modes:
        most_work = max(most_work, _FORCES_ON_ANY_GRID * asked.grid.size)
    trials = Trials(asked, data, _moments(asked), engine, progress, most_work, keeps_saves)
    found = Search(trials, tolerance, in_sobolev_norm=True).run()
    run, (u_error, error) = found.trial.solution, found.errors
    chosen = trials.problem_with(Settings.of(found.trial), run.problem.collocate)
    shortfall, of_modes = _shortfall(tolerance, found), None
    if asked.modes and not run.breakdown:
        verdict = check(found.trial, trials.moments, data, engine, in_space_alone=True)
        of_modes, shortfall = verdict.u_error, shortfall or verdict.shortfall
        u_error += of_modes
    if run.breakdown:
        return Choice(asked, chosen, None, shortfall, found.relative_to), run
    estimate = error if math.isfinite(error) else None
    return Choice(asked, chosen, estimate, shortfall, found.relative_to, u_error, of_modes), run


def _moments(asked: Problem) -> Moments:
    """Some of the times of the saves, with the first and the last."""
    if not asked.save_every:
        return [Fraction(0), Fraction(1)]
    intervals = intervals_between_saves(asked)
    numbers = spread(math.ceil(intervals) + 1, MOST_MOMENTS)
    return [min(number / intervals, Fraction(1)) for number in numbers]


def _shortfall(tolerance: float, found: Found) -> str | None:
    if found.reason is None:
        return None
    u_error, error = found.errors
    name, worst = ("u_error", u_error) if error <= tolerance < u_error else ("the error", error)
    reached = f"is about {worst:.1e}" if tolerance < worst < math.inf else "is not known"
    return f"The tolerance {tolerance:g} was not reached: {name} {reached}. {found.reason}"
