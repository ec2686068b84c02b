"""Pairs of ever finer runs, until one is accurate enough or there is a reason to stop.

If refining halves the error, the distance of a pair bounds the finer run's error, and twice the
distance bounds the coarser one's. The coarser run is chosen if it will do: its error is then known
closely, and its settings are the ones to use again.
"""

import math
from itertools import pairwise
from typing import NamedTuple

from qlwcore.formula import Formula
from qlwcore.model.equation import Equation
from qlwcore.solver.choice import Choice
from qlwcore.solver.engines import Engine
from qlwcore.solver.integrate import Progress
from qlwcore.solver.problem import Problem
from qlwcore.solver.solution import Solution
from qlwcore.space.grid import AXES
from qlwcore.tolerance.estimate import Estimate, aliasing, compare, overtones
from qlwcore.tolerance.features import fewest_points
from qlwcore.tolerance.settings import Planner, Settings, doubled
from qlwcore.tolerance.trials import Trials

MAX_WORK = 1e10
"""Of one run, in grid points × evaluations of the force: several minutes."""

PATIENCE = 2e7
"""About a second's work. Beyond it, the errors must fall fast enough to get there in MAX_WORK."""

_WORTH_A_PILOT, _PILOT_MODES = 4e3, 7
_FINEST, _NEAR_ROUND_OFF = 2e-14, 1e-9
_ROUND_OFF = "That is the limit of round-off."


class _Attempt(NamedTuple):
    error: float
    work: float


class Search:
    def __init__(
        self, problem: Problem, engine: Engine, progress: Progress | None, keeps_saves: bool = True
    ) -> None:
        assert problem.tolerance is not None
        self.problem, self.tolerance = problem, float(problem.tolerance)
        self.aim = max(self.tolerance, _FINEST)
        most_work = MAX_WORK if self.tolerance >= _FINEST else PATIENCE
        self.trials = Trials(problem, engine, progress, keeps_saves, most_work)
        samples = fewest_points(problem, "t", self.aim)
        is_smooth = _looks_smooth(problem.equation)
        self.planner = Planner(problem, self.aim, samples, is_smooth, self.trials.collocates)
        axes = () if problem.modes else AXES[: problem.equation.dimensions]
        self.details = [fewest_points(problem, axis, self.aim) // 2 for axis in axes]
        self.attempts: list[_Attempt] = []
        self.distance = math.inf

    def run(self) -> tuple[Choice, Solution]:
        solution, error, reason = self._search()
        shortfall = None
        if error is None or error > self.tolerance:
            reached = f"the error is about {error:.1e}" if error else "the error is not known"
            if self.tolerance < _FINEST and error and error < _NEAR_ROUND_OFF:
                reason = _ROUND_OFF
            shortfall = f"The tolerance {self.tolerance:g} was not reached: {reached}. {reason}"
        chosen = self.trials.problem_with(Settings.of(solution), solution.problem.collocate)
        return Choice(self.problem, chosen, error, shortfall), solution

    def _search(self) -> tuple[Solution, float | None, str]:
        planner, trials = self.planner, self.trials
        settings, obstacle = self._first()
        fine: Solution | None = None
        stops: list[float] = []
        while True:
            settings = trials.on_saves(settings)
            coarse = fine if fine and Settings.of(fine) == settings else self._run(settings)
            finer = trials.on_saves(planner.finer(Settings.of(coarse)))
            fine = coarse if coarse.breakdown else self._run(finer)
            if fine.breakdown:
                stops.append(fine.breakdown.time)
                settings = planner.after_breakdown(Settings.of(fine))
                if self._is_real(stops):
                    return fine, None, "The solution breaks down, whatever the steps and modes."
                if trials.limit(settings) or (trials.work(settings) > PATIENCE and stops[2:]):
                    return fine, None, "The finest runs broke down, and finer ones cost too much."
                continue
            stops.clear()
            found = compare(coarse, fine, None if self.problem.modes else trials.data)
            if self.problem.modes and trials.collocates:
                aliased = aliasing(fine, found.content) / (found.content.norm or 1)
                found = found._replace(aliased=aliased)
                if not found.aliased <= self.aim / 2:
                    trials.collocates, fine = False, None
                    continue
            error, settings = self._judged(coarse, fine, found)
            if error <= self.tolerance / 2 and self._dropped(coarse, found) <= self.tolerance / 2:
                return coarse, max(error, self._dropped(coarse, found)), ""
            if error <= self.aim:
                return fine, error, _ROUND_OFF
            # Among errors that large, the finest run is the best guess.
            if all(attempt.error >= min(error, 0.01) for attempt in self.attempts):
                best = fine, error if math.isfinite(error) else None
            self.attempts.append(_Attempt(error, trials.work(finer)))
            if reason := obstacle or self._stalled(found) or trials.limit(planner.finer(settings)):
                return *best, reason

    def _dropped(self, run: Solution, found: Estimate) -> float:
        lost = 0 if self.problem.modes else self.trials.data.outside(run.grid.modes)
        return lost and lost / found.content.norm

    def _first(self) -> tuple[Settings, str | None]:
        """With the reason, if it is clear already that they have to be too coarse."""
        problem, planner, trials = self.problem, self.planner, self.trials
        settings = planner.first(self._needed(trials.data.norm))
        if _WORTH_A_PILOT < settings.forces * settings.points < trials.most_work:
            # It shows how the norm and the wave speed change, for a tenth of the work at most.
            few = planner.first([min(each, _PILOT_MODES) for each in settings.modes], pilot=True)
            if few.forces * few.points < settings.forces * settings.points / 10:
                pilot = self._run(few)
                if not pilot.breakdown:
                    norm = pilot.state.norm(1, problem.equation.length)
                    settings = planner.first(
                        self._needed(max(norm, trials.data.outside(few.modes)))
                    )
        if not (limit := trials.limit(planner.finer(settings))):
            return settings, None
        while trials.work(planner.finer(settings)) > PATIENCE:
            if (less := planner.halved(settings)) == settings:
                break
            settings = less
        if problem.modes or trials.data.outside(settings.modes) <= self.aim * trials.data.norm:
            return settings, limit
        return settings, f"The initial data are too rough or too fine. {limit}"

    def _needed(self, norm: float) -> list[int]:
        """The modes that the data and the equation show to matter, in a solution of this norm."""
        # A greater wave speed makes u_t greater in the high modes; its peak overstates that.
        loss = self.aim * norm / (1.5 * math.sqrt(1 + self.planner.largest_a / 3))
        needed = self.trials.data.modes_for(loss)
        if self.problem.modes:
            return needed
        if len(needed) == 1 and any(spectrum.flaw for spectrum in self.trials.spectra):
            needed = [self.trials.data.by_power_law(needed[0], loss)]
        return list(map(max, needed, self.details))

    def _judged(self, coarse: Solution, fine: Solution, found: Estimate) -> tuple[float, Settings]:
        """The error of `fine`, and the settings with which to go on."""
        error, previous, self.distance = found.total, self.distance, found.total
        hold = error < previous / 4
        settings = self.planner.after(Settings.of(coarse), Settings.of(fine), found, hold)
        if not self.problem.modes:
            norm = found.content.norm
            if error <= self.aim:
                bounds = overtones(coarse, fine, found.content)
                error += math.hypot(*bounds) / norm if any(bounds) and norm else 0
                lost = [bound > self.aim * norm / 4 for bound in bounds]
                settings = doubled(Settings.of(fine), lost) if any(lost) else settings
            if found.dropped > self.aim / 2:
                needed = self.planner.first(self._needed(0.7 * norm))
                settings = settings._replace(modes=tuple(map(max, settings.modes, needed.modes)))
        # With a kink or a jump the errors are erratic, and two runs may agree by luck.
        return (error if self.planner.is_smooth else max(error, previous)), settings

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
            if math.log(last.error / self.aim) <= rate * math.log(
                self.trials.most_work / last.work
            ):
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

    def _is_real(self, stops: list[float]) -> bool:
        """An instability moves with the settings, so three breakdowns at one time are real."""
        margin = min(0.005 * (stops[-1] - self.problem.start), 0.2 * (self.problem.end - stops[-1]))
        return len(stops) > 2 and all(abs(t - s) <= margin for s, t in pairwise(stops[-3:]))

    def _run(self, settings: Settings) -> Solution:
        solution = self.trials.run(settings)
        if not solution.breakdown:
            assert solution.A0 is not None and solution.delta is not None
            self.planner.largest_a = max(abs(solution.A0), abs(solution.delta - 1))
        return solution


def _looks_smooth(equation: Equation) -> bool:
    return all(
        term.looks_smooth if isinstance(term, Formula) else not equation.uses("t")
        for term in equation.terms.values()
    )
