"""Pairs of ever finer runs, until one is confirmed or there is a reason to stop.

The coarser run's error is at most the finer one's plus their distance. It is chosen if that will
do: its error is then known closely, and its settings are the ones to use again.
"""

import math
import sys
from contextlib import suppress
from itertools import pairwise
from typing import Literal, NamedTuple

from qlwcore.accuracy.causes import BREAKS_DOWN, BROKE_DOWN, ROUND_OFF, TOO_ROUGH, UNSTABLE, cause
from qlwcore.accuracy.confirmation import Confirmation, Estimate, distance
from qlwcore.accuracy.confirmation.path import Path
from qlwcore.accuracy.settings import Planner, Settings
from qlwcore.accuracy.trials import Trials
from qlwcore.errors import InputError
from qlwcore.solver.choice import Choice
from qlwcore.solver.engines import Engine
from qlwcore.solver.integrate import Progress
from qlwcore.solver.problem import Problem
from qlwcore.solver.solution import Solution
from qlwcore.space.state import State

MAX_WORK = 1e10
"""Of one run, in grid points × evaluations of the force: several minutes."""

PATIENCE = 2e8
"""Some seconds' work. Beyond it, the errors must fall fast enough to get there in MAX_WORK."""

_WORTH_A_PILOT, _PILOT_MODES = 4e3, 7
_FINEST, _NEAR_ROUND_OFF = 2e-14, 1e-9
_SENSITIVE = 30


class _Attempt(NamedTuple):
    error: float
    work: float
    growth: float


class _Result(NamedTuple):
    solution: Solution
    error: float | None
    reason: str = ROUND_OFF
    relative_to: Literal["final", "largest"] = "final"


class Search:
    def __init__(
        self, problem: Problem, engine: Engine, progress: Progress | None, keeps_saves: bool = True
    ) -> None:
        assert problem.tolerance is not None
        self.problem, self.tolerance = problem, float(problem.tolerance)
        self.aim = max(self.tolerance, _FINEST)
        most_work = MAX_WORK if self.tolerance >= _FINEST else PATIENCE
        self.trials = Trials(problem, engine, progress, keeps_saves, most_work)
        self.planner = Planner(
            problem, self.aim, bool(self.trials.collocates), [0] * problem.equation.dimensions
        )
        self.attempts: list[_Attempt] = []

    def run(self) -> tuple[Choice, Solution]:
        solution, error, reason, relative_to = self._search()
        shortfall = None
        if error is None or error > self.tolerance:
            reached = f"the error is about {error:.1e}" if error else "the error is not known"
            if self.tolerance < _FINEST and error and error < _NEAR_ROUND_OFF:
                reason = ROUND_OFF
            shortfall = f"The tolerance {self.tolerance:g} was not reached: {reached}. {reason}"
        chosen = self.trials.problem_with(Settings.of(solution), solution.problem.collocate)
        return Choice(self.problem, chosen, error, shortfall, relative_to), solution

    def _search(self) -> _Result:
        planner, trials = self.planner, self.trials
        settings, obstacle = self._first()
        fine: Solution | None = None
        stops, times = list[float](), list[float]()
        while True:
            settings = trials.on_saves(settings)
            coarse = fine if fine and Settings.of(fine) == settings else self._run(settings)[0]
            finer = trials.on_saves(planner.finer(Settings.of(coarse)))
            fine, path = (coarse, None) if coarse.breakdown else self._run(finer, is_watched=True)
            if fine.breakdown or not path:
                stops.append(fine.breakdown.time if fine.breakdown else 0)
                settings = planner.after_breakdown(Settings.of(fine))
                if self._is_real(stops):
                    return _Result(fine, None, BREAKS_DOWN)
                if trials.limit(settings) or (trials.work(settings) > PATIENCE and stops[2:]):
                    return _Result(fine, None, BROKE_DOWN)
                continue
            stops.clear()
            confirmation = Confirmation(self.problem, coarse, fine, path, trials.data, times)
            found, times = confirmation.first_look, confirmation.times
            norm = found.content.norm or found.largest * _FINEST or sys.float_info.min
            allowed = self.aim * norm
            # An error that stays although nothing is missing may be round-off that grows.
            stays = bool(self.attempts) and found.shared > self.attempts[-1].error * norm / 4
            is_faint = norm <= 2 * found.total <= _NEAR_ROUND_OFF * found.largest
            is_close = (found.added if stays else found.distance) + found.unseen <= allowed
            if is_faint or is_close or (self.attempts and self.attempts[-1].growth > UNSTABLE):
                found = self._confirmed(confirmation, allowed)
            if found.aliased > allowed / 2:
                trials.collocates, fine = False, None
                continue
            if found.total <= allowed and (trials.is_detailed or found.growth > _SENSITIVE):
                # Such errors are erratic, or lie in one direction, so two may agree by luck.
                third = self._run(trials.on_saves(planner.between(Settings.of(coarse))))[0]
                found = found._replace(shared=max(found.shared, distance(third, fine)))
            if (error := (found.total + found.distance) / norm) <= self.tolerance:
                return _Result(coarse, error)
            if (error := found.total / norm) <= self.aim:
                return _Result(fine, error)
            # Among errors that large, the finest run is the best guess.
            if all(attempt.error >= min(error, 0.01) for attempt in self.attempts):
                best = confirmation, found
            hold = not self.attempts or error < self.attempts[-1].error / 4
            self.attempts.append(_Attempt(error, trials.work(finer), found.growth))
            settings = planner.after(Settings.of(coarse), Settings.of(fine), found, allowed, hold)
            finer = planner.finer(settings)
            if self._is_round_off(found) and not obstacle:
                return self._given_up(*best, found, None)
            reason = obstacle or self._stalled(found, trials.work(finer)) or trials.limit(finer)
            if reason:
                return self._given_up(*best, found, reason)

    def _confirmed(self, confirmation: Confirmation, allowed: float) -> Estimate:
        def rerun(noise: State) -> Path | None:
            # The noise may push the data out of the domain of a or g.
            with suppress(InputError):
                return self.trials.run(Settings.of(confirmation.fine), True, noise)[1]
            return None

        return confirmation.estimate(allowed, rerun)

    def _given_up(
        self, confirmation: Confirmation, found: Estimate, last: Estimate, limit: str | None
    ) -> _Result:
        """With the best run, and the estimate of the `last`. Without a `limit`, at round-off."""
        norm, run, is_known = found.content.norm, confirmation.fine, not found.resonant
        if is_known and (found.added <= norm / 10 or found.total < _NEAR_ROUND_OFF * found.largest):
            whole = self._confirmed(confirmation, 2 * found.total)
            if is_known := not whole.resonant:
                found = max(found, whole, key=lambda each: each.total)
        is_zero = is_known and norm <= 2 * found.total
        if is_zero and found.total <= min(self.tolerance, _NEAR_ROUND_OFF) * found.largest:
            return _Result(run, found.total / found.largest, relative_to="largest")
        error = found.total / norm if norm and is_known else math.inf
        reason = cause(found, last, confirmation.path, limit)
        return _Result(run, error if math.isfinite(error) else None, reason)

    def _first(self) -> tuple[Settings, str | None]:
        """With the reason, if it is clear already that they have to be too coarse."""
        problem, planner, trials = self.problem, self.planner, self.trials
        settings = planner.first(self._needed(trials.data.norm))
        trials.require_room_for_saves(settings)
        if _WORTH_A_PILOT < settings.forces * settings.points < trials.most_work:
            # It shows how the norm and the wave speed change, for a tenth of the work at most.
            few = planner.first([min(each, _PILOT_MODES) for each in settings.modes], pilot=True)
            if few.forces * few.points < settings.forces * settings.points / 10:
                pilot = self._run(few)[0]
                if not pilot.breakdown:
                    norm = max(pilot.norm(), trials.data.outside(few.modes))
                    settings = planner.first(self._needed(norm))
                    settings = planner.for_accuracy(settings, trials.data, self.aim * norm)
        if not (limit := trials.limit(planner.finer(settings))):
            return settings, None
        while trials.work(planner.finer(settings)) > PATIENCE / 10:
            if (less := planner.halved(settings)) == settings:
                break
            settings = less
        if problem.modes or trials.data.outside(settings.modes) <= self.aim * trials.data.norm:
            return settings, limit
        return settings, f"{TOO_ROUGH} {limit}"

    def _needed(self, norm: float) -> list[int]:
        """The modes that the data and the equation show to matter, in a solution of this norm."""
        # A greater wave speed makes u_t greater in the high modes; its peak overstates that.
        loss = self.aim * norm / (1.5 * math.sqrt(1 + self.planner.largest_a / 3))
        needed = self.trials.data.modes_for(loss)
        self.planner.for_data = self.trials.data.modes_for(loss / 5)
        if self.problem.modes:
            return needed
        if len(needed) == 1 and any(spectrum.flaw for spectrum in self.trials.spectra):
            needed = [self.trials.data.by_power_law(needed[0], loss)]
        # The force widens the spectrum of smooth data, and in a box a second pair is dear.
        wider = (math.ceil(1.1 * k) for k in needed)
        return list(map(min, self.planner.for_data, wider)) if needed[1:] else needed

    def _is_round_off(self, found: Estimate) -> bool:
        errors = [attempt.error for attempt in self.attempts]
        # A step can resonate by itself. Growth is the equation's own only if other steps show it.
        is_repeated = any(0.01 < each.growth / found.growth < 100 for each in self.attempts[:-1])
        if found.growth > UNSTABLE and not is_repeated:
            return False
        if found.round_off > self.aim * found.content.norm and found.total < 10 * found.round_off:
            return True
        floor = max(_NEAR_ROUND_OFF * found.content.norm, 1e3 * found.round_off)
        is_small = found.total < floor and found.unseen <= found.distance
        return is_small and bool(errors[2:]) and min(errors[:-2]) < 2 * min(errors[-2:])

    def _stalled(self, found: Estimate, next_work: float) -> str | None:
        if not self.attempts[2:] or next_work <= PATIENCE:
            return None
        before, last = self.attempts[-3], self.attempts[-1]
        # If each run fills its new modes as the last one did, there is no need to wait.
        is_endless = found.added > found.total / 3 and last.error > max(before.error / 2, 0.3)
        if last.work <= PATIENCE and not is_endless:
            return None
        if last.error < before.error < math.inf and last.work > before.work:
            rate = math.log(before.error / last.error) / math.log(last.work / before.work)
            room = math.log(self.trials.most_work / last.work)
            if math.log(last.error / self.aim) <= rate * room:
                return None
        return "The errors fall too slowly to get there within the limit on work."

    def _is_real(self, stops: list[float]) -> bool:
        """An instability moves with the settings, so three breakdowns at one time are real."""
        margin = min(0.005 * (stops[-1] - self.problem.start), 0.2 * (self.problem.end - stops[-1]))
        return len(stops) > 2 and all(abs(t - s) <= margin for s, t in pairwise(stops[-3:]))

    def _run(self, settings: Settings, is_watched: bool = False) -> tuple[Solution, Path | None]:
        solution, path = self.trials.run(settings, is_watched)
        if not solution.breakdown:
            assert solution.A0 is not None and solution.delta is not None
            self.planner.largest_a = max(abs(solution.A0), abs(solution.delta - 1))
        return solution, path
