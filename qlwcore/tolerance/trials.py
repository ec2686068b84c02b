"""The runs of a search: how one is made, what it costs, and whether it may be made."""

import math
from dataclasses import replace
from fractions import Fraction

from qlwcore.errors import InputError
from qlwcore.methods.discretisation import MAX_MODES, MAX_STEPS, Discretisation
from qlwcore.methods.splittings import Method
from qlwcore.model.initial import projection
from qlwcore.solver.engines import Engine
from qlwcore.solver.integrate import Integration, Progress
from qlwcore.solver.memory import fits, require_room
from qlwcore.solver.problem import Problem
from qlwcore.solver.saves import Memory
from qlwcore.solver.solution import Solution
from qlwcore.space.grid import Modes
from qlwcore.tolerance.content import Content
from qlwcore.tolerance.settings import Settings, doubled

_FORCES_ON_ANY_GRID = 10_000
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
        self.collocates = equation.dimensions == 1 and equation.has_force
        # A filter asks for the paper's method. Given modes ask for its solution in space, and
        # `aliasing` measures the distance from that at two times only.
        if problem.filter != "auto" or (problem.modes and equation.uses("t")):
            self.collocates = False

    def run(self, settings: Settings) -> Solution:
        """With more modes, if cutting them off pushes the data out of the domain of a or g."""
        problem = self.problem_with(settings, self.collocates)
        if not self.keeps_saves:
            problem = replace(problem, save_every=None)
        if (modes := tuple(map(max, settings.modes, self._known))) != self._known:
            self._read_data(modes)
        integration = Integration(problem, True, self.progress and self._report, is_quiet=True)
        try:
            start = integration.start(projection(self.spectra, problem.modes))
            solution, _ = integration.finish(start, self.engine, Memory(problem))
            if solution.steps == 0:
                integration.initial_state(self.spectra)
        except InputError:
            most = self.problem.modes and max(self.problem.grid.modes)
            if max(settings.modes) >= (most or _FIRST_MODES[len(settings.modes)]):
                integration.initial_state(self.spectra)
                raise
            return self.run(doubled(settings, [True] * len(settings.modes)))
        self._steps_done += settings.steps
        return solution

    def problem_with(self, settings: Settings, collocate: bool) -> Problem:
        extrapolates = settings.method is Method.TRIGONOMETRIC
        filter = self.problem.filter
        return self.problem.fixed(Discretisation(*settings, filter, collocate, extrapolates))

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
        overhead = 64 if self.engine.compiles(equation) and equation.dimensions == 1 else 5000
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

    def _report(self, done: int, steps: int) -> None:
        assert self.progress
        self.progress(self._steps_done + done, self._steps_done + steps)

    def _read_data(self, modes: Modes) -> None:
        equation, initial = self.problem.equation, self.problem.initial
        grid = equation.grid(modes)
        self._known, self.spectra = grid.modes, initial.spectra(equation, _plain(grid.modes))
        self.data = Content.of_data(initial, self.spectra, grid)


def _plain(modes: tuple[int, ...]) -> Modes:
    return modes if modes[1:] else modes[0]
