"""Pairs of ever finer runs, until one is accurate enough or there is a reason to stop.

If refining halves the error, the distance of a pair bounds the finer run's error, and twice the
distance bounds the coarser one's. The coarser run is chosen if it will do: its error is then known
closely, and its settings are the ones to use again.
"""

import math
from fractions import Fraction
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from qlwcore.engines import Engine, Method
from qlwcore.errors import InputError
from qlwcore.formula import Formula
from qlwcore.grid import AXES, Modes
from qlwcore.initial import projection
from qlwcore.initial.spectrum import Spectrum
from qlwcore.problem import MAX_MODES, MAX_STEPS, Problem
from qlwcore.solver.choice import Choice
from qlwcore.solver.integrate import Integration, Progress
from qlwcore.solver.memory import fits, require_room
from qlwcore.solver.saves import Memory
from qlwcore.solver.solution import Solution
from qlwcore.tolerance.content import Content
from qlwcore.tolerance.estimate import Estimate, compare, overtones
from qlwcore.tolerance.features import fewest_points
from qlwcore.tolerance.settings import Planner, Settings

MAX_WORK = 1e10
"""Of one run, in grid points × evaluations of the force: several minutes."""

PATIENCE = 2e7
"""About a second's work. Beyond it, the errors must fall fast enough to get there in MAX_WORK."""

_FORCES_ON_ANY_GRID = 10_000
_WORTH_A_PILOT, _PILOT_MODES = 4e3, 7
_FINEST = 2e-14
_NEAR_ROUND_OFF = 1e-9
_FIRST_MODES = {1: 256, 2: 32, 3: 12}


class _Attempt(NamedTuple):
    error: float
    work: float


class Search:
    """Unless it `keeps_saves`, its runs hold their first and last states only."""

    def __init__(
        self,
        problem: Problem,
        engine: Engine,
        progress: Progress | None,
        keeps_saves: bool = True,
    ) -> None:
        assert problem.tolerance is not None
        self.problem, self.engine, self.progress = problem, engine, progress
        self.keeps_saves, self.tolerance = keeps_saves, float(problem.tolerance)
        self.aim = max(self.tolerance, _FINEST)
        self.most_work = MAX_WORK if self.tolerance >= _FINEST else PATIENCE
        self.planner = Planner(problem, self.aim, fewest_points(problem, "t", self.aim))
        axes = AXES[: problem.equation.dimensions * (not problem.modes)]
        self.details = [fewest_points(problem, axis, self.aim) // 2 for axis in axes]
        self.attempts: list[_Attempt] = []
        self.distance, self.steps_done = math.inf, 0
        if problem.modes:
            require_room(problem.grid, runs=2)
            self.most_work = max(self.most_work, _FORCES_ON_ANY_GRID * problem.grid.size)
        self._read_data(problem.modes or _FIRST_MODES[problem.equation.dimensions])

    def run(self) -> tuple[Choice, Solution]:
        solution, error, reason = self._search()
        shortfall = None
        if error is None or error > self.tolerance:
            reached = f"the error is about {error:.1e}" if error else "the error is not known"
            if self.tolerance < _FINEST and error and error < _NEAR_ROUND_OFF:
                reason = _ROUND_OFF
            shortfall = f"The tolerance {self.tolerance:g} was not reached: {reached}. {reason}"
        chosen = self._problem(_settings(solution), saving=True)
        return Choice(self.problem, chosen, error, shortfall), solution

    def _search(self) -> tuple[Solution, float | None, str]:
        planner = self.planner
        settings, obstacle = self._first()
        fine: Solution | None = None
        stops: list[float] = []
        while True:
            settings = self._on_saves(settings)
            coarse = fine if fine and _settings(fine) == settings else self._solve(settings)
            finer = self._on_saves(planner.finer(_settings(coarse)))
            fine = coarse if coarse.breakdown else self._solve(finer)
            if fine.breakdown:
                stops.append(fine.breakdown.time)
                settings = planner.after_breakdown(_settings(fine))
                if self._is_real(stops):
                    return fine, None, "The solution breaks down, whatever the steps and modes."
                if self._limit(settings) or (self._work(settings) > PATIENCE and stops[2:]):
                    return fine, None, "The finest runs broke down, and finer ones cost too much."
                continue
            stops.clear()
            found = compare(coarse, fine, None if self.problem.modes else self.data)
            error, settings = self._judged(coarse, fine, found)
            if error <= self.tolerance / 2 and self._dropped(coarse, found) <= self.tolerance / 2:
                return coarse, max(error, self._dropped(coarse, found)), ""
            if error <= self.aim:
                return fine, error, _ROUND_OFF
            # Among errors that large, the finest run is the best guess.
            if all(attempt.error >= min(error, 0.01) for attempt in self.attempts):
                best = fine, error if math.isfinite(error) else None
            self.attempts.append(_Attempt(error, self._work(finer)))
            if reason := obstacle or self._stalled(found) or self._limit(planner.finer(settings)):
                return *best, reason

    def _dropped(self, run: Solution, found: Estimate) -> float:
        lost = 0 if self.problem.modes else self.data.outside(run.grid.modes)
        return lost and lost / found.content.norm

    def _first(self) -> tuple[Settings, str | None]:
        """With the reason, if it is clear already that they have to be too coarse."""
        problem, planner = self.problem, self.planner
        settings = planner.first(self._needed(self.data.norm))
        if _WORTH_A_PILOT < settings.forces * settings.points < self.most_work:
            # It shows how the norm and the wave speed change, for a tenth of the work at most.
            few = planner.first([min(each, _PILOT_MODES) for each in settings.modes], pilot=True)
            if few.forces * few.points < settings.forces * settings.points / 10:
                pilot = self._solve(few)
                if not pilot.breakdown:
                    norm = pilot.state.norm(1, problem.equation.length)
                    settings = planner.first(self._needed(max(norm, self.data.outside(few.modes))))
        if not (limit := self._limit(planner.finer(settings))):
            return settings, None
        while self._work(planner.finer(settings)) > PATIENCE:
            if (less := planner.halved(settings)) == settings:
                break
            settings = less
        if problem.modes or self.data.outside(settings.modes) <= self.aim * self.data.norm:
            return settings, limit
        return settings, f"The initial data are too rough or too fine. {limit}"

    def _needed(self, norm: float) -> list[int]:
        """The modes that the data and the equation show to matter, in a solution of this norm."""
        # A greater wave speed makes u_t greater in the high modes.
        problem, loss = (
            self.problem,
            self.aim * norm / (1.5 * math.sqrt(1 + self.planner.largest_a)),
        )
        needed = self.data.modes_for(loss)
        if problem.modes:
            return needed
        if len(needed) == 1 and any(spectrum.flaw for spectrum in self.spectra):
            needed = [self.data.by_power_law(needed[0], loss)]
        return list(map(max, needed, self.details))

    def _judged(self, coarse: Solution, fine: Solution, found: Estimate) -> tuple[float, Settings]:
        """The error of `fine`, and the settings with which to go on."""
        error, previous, self.distance = found.total, self.distance, found.total
        hold = error < previous / 4
        settings = self.planner.after(_settings(coarse), _settings(fine), found, hold)
        if not self.problem.modes:
            norm = found.content.norm
            if error <= self.aim:
                bounds = overtones(coarse, fine, found.content)
                error += math.hypot(*bounds) / norm if any(bounds) and norm else 0
                lost = [bound > self.aim * norm / 4 for bound in bounds]
                settings = self.planner.widened(_settings(fine), lost) if any(lost) else settings
            if found.dropped > self.aim / 2:
                needed = self.planner.first(self._needed(0.7 * norm))
                settings = settings._replace(modes=tuple(map(max, settings.modes, needed.modes)))
        # With a kink or a jump the errors are erratic, and two runs may agree by luck.
        return (error if self._is_smooth else max(error, previous)), settings

    def _stalled(self, found: Estimate) -> str | None:
        errors = [attempt.error for attempt in self.attempts]
        if errors[2:] and min(errors[:-2]) < min(_NEAR_ROUND_OFF, 2 * min(errors[-2:])):
            return _ROUND_OFF
        if found.round_off > self.aim and errors[-1] < 10 * found.round_off:
            return _ROUND_OFF
        if not errors[2:] or self.attempts[-1].work <= PATIENCE:
            return None
        before, last = self.attempts[-3], self.attempts[-1]
        if last.error < before.error < math.inf and last.work > before.work:
            rate = math.log(before.error / last.error) / math.log(last.work / before.work)
            if math.log(last.error / self.aim) <= rate * math.log(self.most_work / last.work):
                return None
        if found.added > found.shared / 10:
            return (
                "More modes help too little. A shock may be forming, or the data or the equation "
                "may be too rough: choose an earlier end or a looser tolerance."
            )
        return (
            "More steps help too little. The solution may be very sensitive, or the equation may "
            "have a jump: choose an earlier end or a looser tolerance."
        )

    def _limit(self, settings: Settings) -> str | None:
        wanted = f"K = {_plain(settings.modes)} and {settings.steps:,} steps"
        if self._work(settings) > self.most_work or settings.steps > MAX_STEPS:
            return f"It would take {wanted} or more, which is beyond the limit on work."
        grid = self.problem.equation.grid(settings.modes)
        if max(settings.modes) > MAX_MODES or not fits(grid, runs=2):
            return f"It would take {wanted} or more, which does not fit into memory."
        return None

    def _is_real(self, stops: list[float]) -> bool:
        """An instability moves with the settings, so three breakdowns at one time are real."""
        margin = min(0.005 * (stops[-1] - self.problem.start), 0.2 * (self.problem.end - stops[-1]))
        return len(stops) > 2 and all(abs(t - s) <= margin for s, t in pairwise(stops[-3:]))

    def _solve(self, settings: Settings) -> Solution:
        problem = self._problem(settings, self.keeps_saves)
        if any(new > old for new, old in zip(settings.modes, self.known.modes, strict=True)):
            self._read_data(tuple(map(max, settings.modes, self.known.modes)))
        integration = Integration(problem, True, self.progress and self._report, is_quiet=True)
        integrator = partial(self.engine, method=settings.method)
        try:
            start = integration.start(projection(self.spectra, problem.modes))
            solution, _ = integration.finish(start, integrator, Memory(problem))
            if solution.steps == 0:
                integration.initial_state(self.spectra)
        except InputError:
            # Cutting off modes may push data out of the domain of a or g.
            if self.problem.modes or max(settings.modes) >= _FIRST_MODES[len(settings.modes)]:
                integration.initial_state(self.spectra)
                raise
            return self._solve(self.planner.widened(settings, [True] * len(settings.modes)))
        self.steps_done += settings.steps
        if not solution.breakdown:
            assert solution.A0 is not None and solution.delta is not None
            self.planner.largest_a = max(abs(solution.A0), abs(solution.delta - 1))
        return solution

    def _problem(self, settings: Settings, saving: bool) -> Problem:
        extrapolates = settings.method is Method.TRIGONOMETRIC
        modes = _plain(settings.modes)
        problem = self.problem.fixed(modes, settings.steps, settings.method, extrapolates)
        vars(problem).update(save_every=problem.save_every if saving else None)
        return problem

    def _on_saves(self, settings: Settings) -> Settings:
        """With a step at each save, or near it."""
        if not (every := self.problem.save_every):
            return settings
        saves = float(self.problem.duration) / every
        simple = Fraction(saves).limit_denominator(20)
        if abs(simple - saves) > 1e-12 * saves:
            return settings._replace(steps=max(settings.steps, math.ceil(20 * saves)))
        return settings._replace(steps=-(-settings.steps // simple.numerator) * simple.numerator)

    def _report(self, done: int, steps: int) -> None:
        assert self.progress
        self.progress(self.steps_done + done, self.steps_done + steps)

    def _read_data(self, modes: Modes) -> None:
        equation, initial = self.problem.equation, self.problem.initial
        self.known = equation.grid(modes)
        self.spectra: list[Spectrum] = initial.spectra(equation, _plain(self.known.modes))
        self.data = Content.of_data(initial, self.spectra, self.known)

    def _work(self, settings: Settings) -> float:
        """Python's share of a force counts as so many points."""
        equation = self.problem.equation
        overhead = 64 if self.engine.compiles(equation) and equation.dimensions == 1 else 5000
        return settings.forces * (settings.points + overhead) * (4 if equation.uses("ut") else 1)

    @property
    def _is_smooth(self) -> bool:
        equation = self.problem.equation
        return all(
            term.looks_smooth if isinstance(term, Formula) else not equation.uses("t")
            for term in equation.terms.values()
        )


_ROUND_OFF = "That is the limit of round-off."


def _settings(solution: Solution) -> Settings:
    return Settings(solution.grid.modes, solution.problem.steps, solution.method)


def _plain(modes: tuple[int, ...]) -> Modes:
    return modes if modes[1:] else modes[0]
