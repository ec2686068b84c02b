"""The runs of a search: how one is made, what it costs, and whether it may be made."""

import math
from dataclasses import replace
from fractions import Fraction

import numpy as np

from qlwcore.accuracy.confirmation.path import Path, stops
from qlwcore.accuracy.confirmation.unseen import may_hide
from qlwcore.accuracy.content import Content
from qlwcore.accuracy.settings import Settings, doubled
from qlwcore.errors import InputError
from qlwcore.methods.discretisation import MAX_MODES, MAX_STEPS, Discretisation
from qlwcore.methods.splittings import Method
from qlwcore.model.initial import projection
from qlwcore.solver.engines import Engine
from qlwcore.solver.integrate import Integration, Progress
from qlwcore.solver.memory import fits, require_room
from qlwcore.solver.problem import Problem
from qlwcore.solver.saves import MAX_GIBIBYTES_IN_MEMORY, Memory
from qlwcore.solver.solution import Solution
from qlwcore.space.grid import Modes
from qlwcore.space.state import State

_FORCES_ON_ANY_GRID, _MOST_SAVES = 10_000, 10**7
_FIRST_MODES = {1: 256, 2: 32, 3: 12}


class Trials:
    """Unless it `keeps_saves`, a run holds its first and last states only.

    `spectra` and `data` are those of the initial data, as far as they have been read.
    """

    def __init__(
        self,
        problem: Problem,
        engine: Engine,
        progress: Progress | None,
        keeps_saves: bool,
        most_work: float,
    ) -> None:
        self.problem, self.engine, self.progress = problem, engine, progress
        self.keeps_saves, self.most_work, self._steps_done = keeps_saves, most_work, 0
        if problem.modes:
            require_room(problem.grid, runs=2)
            self.most_work = max(most_work, _FORCES_ON_ANY_GRID * problem.grid.size)
        equation = problem.equation
        self._read_data(problem.modes or _FIRST_MODES[equation.dimensions])
        self.is_detailed = equation.uses("t") or any(map(may_hide, equation.all_terms))
        self.collocates = problem.given.collocate if len(equation.a_terms) == 1 else False
        if self.collocates is None:
            # A filter or the paper's method asks for the paper's force too. On given modes a
            # callable may need the true nodes.
            is_papers = problem.filter != "auto" or problem.given.method is Method.TRIGONOMETRIC
            is_free = not (is_papers or (problem.modes and not equation.has_only_formulas))
            self.collocates = is_free and equation.has_force

    def run(
        self, settings: Settings, is_watched: bool = False, noise: State | None = None
    ) -> tuple[Solution, Path | None]:
        """With more modes, if cutting them off pushes the data out of the domain of a or g.

        The path comes with a run that `is_watched` and finishes. `noise` is added to the data.
        """
        problem = self.problem_with(settings, bool(self.collocates))
        if not self.keeps_saves:
            problem = replace(problem, save_every=None)
        if (modes := tuple(map(max, settings.modes, self._known))) != self._known:
            self._read_data(modes)
        state = projection(self.spectra, problem.modes, problem.equation.length)
        state = state + noise if noise else state
        visits = dict.fromkeys(self._stops(settings) if is_watched else (), state)
        integration = Integration(problem, True, self.progress and self._report, True, visits)
        try:
            start = integration.start(state)
            solution, _ = integration.finish(start, self.engine, Memory(problem))
            if solution.steps == 0 and not noise:
                integration.initial_state(self.spectra)
        except InputError:
            if noise:
                raise
            most = self.problem.modes and max(self.problem.grid.modes)
            if max(settings.modes) >= (most or _FIRST_MODES[len(settings.modes)]):
                integration.initial_state(self.spectra)
                raise
            return self.run(doubled(settings), is_watched)
        self._steps_done += settings.steps
        if solution.breakdown or not is_watched:
            return solution, None
        times = problem.start + np.array([*visits]) / settings.steps * float(problem.duration)
        fields = zip(*((each.u_hat, each.ut_hat) for each in visits.values()), strict=True)
        return solution, Path(problem, times, *map(np.array, fields))

    def problem_with(self, settings: Settings, collocate: bool) -> Problem:
        chosen = Discretisation(*settings, self.problem.filter, collocate, settings.extrapolates)
        return self.problem.fixed(chosen)

    def on_saves(self, settings: Settings) -> Settings:
        """With a step at each save, or near it."""
        if not (every := self.problem.save_every):
            return settings
        saves = float(self.problem.duration) / every
        simple = Fraction(saves).limit_denominator(20)
        if abs(simple - saves) > 1e-12 * saves:
            return settings._replace(steps=max(settings.steps, math.ceil(20 * saves)))
        return settings._replace(steps=-(-settings.steps // simple.numerator) * simple.numerator)

    def work(self, settings: Settings) -> float:
        """Grid points × evaluations of the force. A force's fixed cost counts as points too."""
        equation = self.problem.equation
        overhead = 64 if self.engine.compiles(equation) else 5000
        return settings.forces * (settings.points + overhead) * (4 if equation.uses("ut") else 1)

    def limit(self, settings: Settings) -> str | None:
        """Why the run cannot be made, if it cannot."""
        if max(settings.modes) > MAX_MODES:
            return f"It would take more than the {MAX_MODES:,} modes that are allowed."
        wanted = f"K = {_plain(settings.modes)} and {settings.steps:,} steps"
        if self.work(settings) > self.most_work or settings.steps > MAX_STEPS:
            return f"It would take {wanted} or more, which is beyond the limit on work."
        if not fits(self.problem.equation.grid(settings.modes), runs=2):
            return f"It would take {wanted} or more, which does not fit into memory."
        return None

    def require_room_for_saves(self, settings: Settings) -> None:
        """Before any run, since each of them would make a step for each save."""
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

    def _stops(self, settings: Settings) -> tuple[int, ...]:
        """Looking at a state costs as much as dozens of forces. Details in a or g take many."""
        count = max(settings.forces // 100, 12 if self.is_detailed else 4)
        return stops(
            settings.steps, min(count, 32 if self.is_detailed else 12, 4 + 2**22 // settings.points)
        )

    def _report(self, done: int, steps: int) -> None:
        assert self.progress
        self.progress(self._steps_done + done, self._steps_done + steps)

    def _read_data(self, modes: Modes) -> None:
        equation, initial = self.problem.equation, self.problem.initial
        grid = equation.grid(modes)
        self._known, self.spectra = grid.modes, initial.spectra(equation, _plain(grid.modes))
        self.data = Content.of_data(self.problem, self.spectra)


def _plain(modes: tuple[int, ...]) -> Modes:
    return modes if modes[1:] else modes[0]
