"""The runs of a search: how one is made, what it costs, and whether it may be made."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial

from qlwcore.accuracy.confirmation.growth import Rerun
from qlwcore.accuracy.confirmation.unseen import may_hide
from qlwcore.accuracy.data import Data, plain
from qlwcore.accuracy.path import Path, irregular_steps
from qlwcore.accuracy.search.settings import Settings, doubled
from qlwcore.accuracy.trial import Moments, Trial, most_kept, watch
from qlwcore.errors import InputError
from qlwcore.methods.discretisation import MAX_MODES, MAX_STEPS, Discretisation
from qlwcore.methods.splittings import Method
from qlwcore.solver.engines import Engine
from qlwcore.solver.integrate import Integration, Progress
from qlwcore.solver.memory import fits
from qlwcore.solver.problem import Problem
from qlwcore.solver.saves import MAX_GIBIBYTES_IN_MEMORY
from qlwcore.space.state import State

FIRST_MODES = {1: 256, 2: 32, 3: 12}
"""The modes for which the data are read at first, by the number of dimensions."""

_MOST_SAVES = 10**7
# Saves that no such number of steps between them can hit get that many, and fall near their times.
_STEPS_BETWEEN_SAVES = 20
# Looking at one state of a path costs as much as about so many forces.
_LOOK, _FEWEST_STOPS = 100, 3
# The fixed cost of a force, in grid points: compiled, and in NumPy.
_OVERHEAD = {True: 64, False: 5000}


class Trials:
    """Runs of one `problem`, which are compared at the `moments`.

    No run may take more than `most_work`. `progress` is told the steps of all runs together.
    """

    def __init__(
        self,
        problem: Problem,
        data: Data,
        moments: Moments,
        engine: Engine,
        progress: Progress | None,
        most_work: float,
        keeps_saves: bool = False,
    ) -> None:
        self.problem, self.data, self.moments, self.engine = problem, data, moments, engine
        self.progress, self.most_work, self.keeps_saves = progress, most_work, keeps_saves
        self.steps_done, equation = 0, problem.equation
        self.is_detailed = equation.uses("t") or any(map(may_hide, equation.all_terms))
        # A filter or the paper's method asks for the paper's force too. On given modes a
        # callable may need the true nodes.
        is_papers = problem.filter != "auto" or problem.given.method is Method.TRIGONOMETRIC
        is_free = not (is_papers or (problem.modes and not equation.has_only_formulas))
        given = problem.given.collocate if len(equation.a_terms) == 1 else False
        self.collocates = is_free and equation.has_force if given is None else given

    def run(self, settings: Settings, is_watched: bool = False) -> Trial:
        """Makes a run.

        It gets more modes if their cut-off pushes the data out of a's or g's domain.

        A run that `is_watched` and finishes comes with its path.
        """
        problem = self.problem_with(settings, self.collocates)
        if not self.keeps_saves:
            problem = replace(problem, save_every=None)
        first = partial(Integration(problem, True, None, True).initial_state, self.data.spectra)
        try:
            trial = self.watch(problem, self.stops(problem.discretisation) if is_watched else ())
            if trial.solution.steps == 0:
                first()
        except InputError:
            most = self.problem.modes and max(self.problem.grid.modes)
            if max(settings.modes) >= (most or FIRST_MODES[len(settings.modes)]):
                first()
                raise
            return self.run(doubled(settings), is_watched)
        return trial

    def watch(self, problem: Problem, stops: Sequence[int], noise: State | None = None) -> Trial:
        """Runs the problem with any discretisation. `noise` is added to the data."""
        state, report = self.data.state(problem.grid.modes), self.progress and self._report
        state, moments = (state + noise, ()) if noise else (state, self.moments)
        trial = watch(problem, state, self.engine, report, moments, stops)
        self.steps_done += problem.step_count
        return trial

    def rerun(self, trial: Trial) -> Rerun:
        """Repeats a run that has a path, with noise in its data."""
        problem = replace(trial.solution.problem, save_every=None)

        def with_noise(noise: State) -> Path | None:
            # The noise may push the data out of the domain of a or g.
            with suppress(InputError):
                return self.watch(problem, trial.stops, noise).path
            return None

        return with_noise

    def stops(self, run: Discretisation, most_work: float = math.inf) -> tuple[int, ...]:
        """The steps of a run's path. Looking at them may cost `most_work`, or what a few do.

        Details in a or g take many. Otherwise looking may cost as much as running.
        """
        fewest, most = (12, 32) if self.is_detailed else (4, 12)
        count = min(max(run.forces // _LOOK, fewest), most, most_kept(run.points))
        affordable = max(most_work / (_LOOK * run.points), _FEWEST_STOPS)
        return irregular_steps(run.steps, int(min(count, affordable)))

    def problem_with(self, settings: Settings, collocate: bool) -> Problem:
        chosen = Discretisation(*settings, self.problem.filter, collocate, settings.extrapolates)
        return self.problem.fixed(chosen)

    def on_saves(self, settings: Settings) -> Settings:
        """The settings with a step at each save, or near it."""
        if not self.problem.save_every:
            return settings
        saves = intervals_between_saves(self.problem)
        if saves.denominator > _STEPS_BETWEEN_SAVES:
            least = math.ceil(_STEPS_BETWEEN_SAVES * saves)
            return settings._replace(steps=max(settings.steps, least))
        return settings._replace(steps=-(-settings.steps // saves.numerator) * saves.numerator)

    def work(self, run: Settings | Discretisation) -> float:
        """Grid points × evaluations of the force, with the fixed costs of a force and of a run."""
        equation = self.problem.equation
        forces = run.forces * (4 if equation.uses("ut") else 1) + _LOOK
        return forces * (run.points + _OVERHEAD[self.engine.compiles(equation)])

    def limit(self, settings: Settings) -> str | None:
        """Why the run cannot be made, if it cannot."""
        if max(settings.modes) > MAX_MODES:
            return f"It would take more than the {MAX_MODES:,} modes that are allowed."
        wanted = f"K = {plain(settings.modes)} and {settings.steps:,} steps"
        if self.work(settings) > self.most_work or settings.steps > MAX_STEPS:
            return f"It would take {wanted} or more, which is beyond the limit on work."
        if not fits(self.problem.equation.grid(settings.modes), runs=2):
            return f"It would take {wanted} or more, which does not fit into memory."
        return None

    def require_room_for_saves(self, settings: Settings) -> None:
        """Refuses too many saves before any run, since each run makes a step for each save."""
        if not (every := self.problem.save_every):
            return
        saves = float(self.problem.duration) / every
        size = saves * math.prod(self.problem.equation.grid(settings.modes).shape) * 32 / 2**30
        is_too_large = self.keeps_saves and size > MAX_GIBIBYTES_IN_MEMORY and saves > 2
        if is_too_large or saves > _MOST_SAVES:
            remedy = "" if saves > _MOST_SAVES else ", or write them to a NetCDF file"
            raise InputError(
                f"save_every = {every:g} asks for {saves:,.0f} saved states, of {size:,.1f} GiB "
                f"or more in all. Save less often{remedy}."
            )

    def _report(self, done: int, steps: int) -> None:
        assert self.progress
        self.progress(self.steps_done + done, self.steps_done + steps)


def intervals_between_saves(problem: Problem) -> Fraction:
    """The duration over `save_every`: a simple fraction, if it is one up to rounding."""
    assert problem.save_every
    saves = float(problem.duration) / problem.save_every
    simple = Fraction(saves).limit_denominator(_STEPS_BETWEEN_SAVES)
    return simple if abs(simple - saves) <= 1e-12 * saves else Fraction(saves)
