"""Pairs of ever finer runs, until one is confirmed or there is a reason to stop.

The coarser run's error is at most the finer one's plus their distance. It is chosen if that will
do: its error is then known closely, and its settings are the ones to use again.
"""

import math
import sys
from collections.abc import Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

from qlwcore.accuracy.confirmation.estimate import Estimate
from qlwcore.accuracy.confirmation.estimator import Confirmation
from qlwcore.accuracy.measures import Measure, Sobolev
from qlwcore.accuracy.resolution import LOST, has_shock
from qlwcore.accuracy.search import causes
from qlwcore.accuracy.search.causes import UNSTABLE
from qlwcore.accuracy.search.forecast import Attempt, foreseen
from qlwcore.accuracy.search.settings import Planner, Settings
from qlwcore.accuracy.search.trials import Trials
from qlwcore.accuracy.trial import Trial

MAX_WORK = 1e10
"""The limit for one run, in grid points × evaluations of the force: several minutes."""

PATIENCE = 2e8
"""Some seconds' work. Beyond it, the errors must fall fast enough to get there in MAX_WORK."""

FINEST = 2e-14
"""No relative error below this can be confirmed in floats."""

# A first run with more work than this is preceded by a pilot with so few modes.
_WORTH_A_PILOT, _PILOT_MODES = 4e3, 7
# A relative error below this may be round-off that has added up.
_NEAR_ROUND_OFF = 1e-9
# Relative errors above this are too large to rank runs by.
_USELESS = 0.01
# Where errors grow by more than this, two runs may agree by luck.
_SENSITIVE = 30
# From PATIENCE to MAX_WORK, the spacing can shrink by about this factor in t and in x.
_WITHIN_REACH = 8


class Found(NamedTuple):
    """The best run of a search, and its relative errors; those that are not known are infinite.

    `reason` says why the aim was not reached, and is None if it was.
    """

    trial: Trial
    errors: Sequence[float]
    """`u_error`, and then the error in H² × H¹ if that was asked for."""
    reason: str | None = None
    relative_to: Literal["final", "largest"] = "final"
    measure: Measure | None = None
    """The measure of `u_error`, with the ranges that the search has found."""


class _Round(NamedTuple):
    """A pair of runs. `estimates` are the finer one's errors: `u_error` first."""

    confirmation: Confirmation
    estimates: list[Estimate]
    is_shocked: bool = False
    """Whether a shock has formed, which leaves small errors in u, but no solution."""

    @property
    def error(self) -> float:
        """The worst relative error of the finer run."""
        return max(*self.errors, LOST if self.is_shocked else 0)

    @property
    def worst(self) -> Estimate:
        return max(self.estimates, key=lambda each: each.total / _scale(each))

    @property
    def errors(self) -> list[float]:
        return [each.total / _scale(each) for each in self.estimates]

    @property
    def errors_of_coarse(self) -> list[float]:
        return [(each.total + each.distance) / _scale(each) for each in self.estimates]

    def found(self, trial: Trial, errors: list[float], reason: str | None = None) -> Found:
        return Found(trial, errors, reason, measure=self.estimates[0].measure)


class Search:
    """Looks for a run whose `u_error`, and if asked its error in H² × H¹, is within the `aim`."""

    def __init__(self, trials: Trials, aim: float, in_sobolev_norm: bool) -> None:
        self.trials, self.problem, self.in_sobolev_norm = trials, trials.problem, in_sobolev_norm
        self.tolerance, self.aim = aim, max(aim, FINEST)
        self.patience = min(PATIENCE, trials.most_work)
        self.planner = Planner.of(self.problem, self.aim, trials.collocates, trials.data)
        self.attempts: list[Attempt] = []
        self._breakdowns: list[float] = []
        self._times_of_features: list[float] = []

    def run(self) -> Found:
        """Makes a pair of runs and judges it, until one is confirmed or the search gives up."""
        planner, trials = self.planner, self.trials
        settings, obstacle = self._first()
        fine: Trial | None = None
        while True:
            coarse, fine = self._pair(trials.on_saves(settings), fine)
            if fine.solution.breakdown:
                self._breakdowns.append(fine.solution.breakdown.time)
                settings = planner.after_breakdown(Settings.of(fine))
                if reason := self._stays_broken(settings):
                    return Found(fine, [math.inf, math.inf], reason)
                continue
            self._breakdowns.clear()
            latest = self._judged(coarse, fine)
            if any(each.aliased > self._allowed(each) / 2 for each in latest.estimates):
                trials.collocates, fine = False, None
                continue
            if confirmed := self._confirmed(latest):
                return confirmed
            # Among errors that large, the finest run is the best guess.
            if all(attempt.error >= min(latest.error, _USELESS) for attempt in self.attempts):
                best = latest
            settings = self._next(latest)
            if given_up := self._end(latest, best, settings, obstacle):
                return given_up

    # Making runs

    def _first(self) -> tuple[Settings, str | None]:
        """The first settings; and the reason, if it is clear already that they are too coarse."""
        problem, planner, trials = self.problem, self.planner, self.trials
        measure: Measure = Sobolev(problem) if self.in_sobolev_norm else trials.data.extent()
        data = trials.data.content(measure)
        allowed = self.aim * measure.scale(data)
        settings = planner.first(planner.needed(data, allowed))
        is_dear = _WORTH_A_PILOT < settings.forces * settings.points < trials.most_work
        # A pilot shows how the norm and the wave speed change, for a tenth of the work at most.
        few = planner.first([min(each, _PILOT_MODES) for each in settings.modes], pilot=True)
        trials.require_room_for_saves(few if trials.limit(settings) else settings)
        if is_dear and few.forces * few.points < settings.forces * settings.points / 10:
            pilot = self._run(few).solution
            if not pilot.breakdown and self.in_sobolev_norm:
                allowed = self.aim * max(pilot.norm(), data.outside(few.modes))
            settings = planner.for_accuracy(
                planner.first(planner.needed(data, allowed)), data, allowed
            )
        limit = trials.limit(planner.finer(settings))
        is_unread = not problem.modes and trials.data.unread(measure) > allowed
        if not (limit or is_unread):
            return settings, None
        while trials.work(planner.finer(settings)) > self.patience / 10:
            if (less := planner.halved(settings)) == settings:
                break
            settings = less
        if problem.modes or not (is_unread or data.outside(settings.modes) > allowed):
            return settings, limit
        return settings, f"{causes.rough_data(trials.data)} {limit or ''}".strip()

    def _pair(self, settings: Settings, earlier: Trial | None) -> tuple[Trial, Trial]:
        """A run with these settings, and a finer one. If the first breaks down, it is both."""
        coarse = earlier if earlier and Settings.of(earlier) == settings else self._run(settings)
        if coarse.solution.breakdown:
            return coarse, coarse
        finer = self.trials.on_saves(self.planner.finer(Settings.of(coarse)))
        return coarse, self._run(finer, is_watched=True)

    def _run(self, settings: Settings, is_watched: bool = False) -> Trial:
        trial = self.trials.run(settings, is_watched)
        if not (run := trial.solution).breakdown:
            assert run.A0 is not None and run.delta is not None
            self.planner.largest_a = max(abs(run.A0), abs(run.delta - 1))
        return trial

    # Judging them

    def _judged(self, coarse: Trial, fine: Trial) -> _Round:
        trials = self.trials
        rerun, times, grid = trials.rerun(fine), self._times_of_features, fine.solution.grid
        confirmation = Confirmation(self.problem, coarse, fine, trials.data, rerun, times, grid)
        self._times_of_features = confirmation.times
        measures: list[Measure] = [confirmation.height()]
        if self.in_sobolev_norm:
            measures.append(Sobolev(self.problem))
        found = [confirmation.first_look(measure) for measure in measures]
        is_unstable = self.attempts and self.attempts[-1].growth > UNSTABLE
        if is_unstable or all(map(self._is_promising, found)):
            found = [confirmation.estimate(each, self._allowed(each)) for each in found]
        is_erratic = trials.is_detailed or any(each.growth > _SENSITIVE for each in found)
        if is_erratic and all(each.total <= self._allowed(each) for each in found):
            # Such errors are erratic, or lie in one direction, so two may agree by luck.
            third = self._run(trials.on_saves(self.planner.between(Settings.of(coarse))))
            found = [
                each._replace(shared=max(each.shared, _shared(each.measure, third, fine)))
                for each in found
            ]
        return _Round(confirmation, found, not self.problem.modes and has_shock(confirmation.path))

    def _confirmed(self, latest: _Round) -> Found | None:
        """The coarser run if it meets the tolerance, or else the finer one if it meets the aim."""
        if max(latest.errors_of_coarse) <= self.tolerance and not latest.is_shocked:
            return latest.found(latest.confirmation.coarse, latest.errors_of_coarse)
        if not latest.error <= self.aim:
            return None
        reason = causes.ROUND_OFF if latest.error > self.tolerance else None
        return latest.found(latest.confirmation.fine, latest.errors, reason)

    def _allowed(self, found: Estimate) -> float:
        return self.aim * _scale(found)

    def _is_promising(self, found: Estimate) -> bool:
        """Whether a first look is worth completing."""
        scale = _scale(found)
        # An error that stays although nothing is missing may be round-off that grows.
        stays = bool(self.attempts) and found.shared > self.attempts[-1].error * scale / 4
        is_faint = scale <= 2 * found.total <= _NEAR_ROUND_OFF * found.largest
        distance = found.added if stays else found.distance
        return is_faint or distance + found.unseen <= self._allowed(found)

    # Going on, or giving up

    def _next(self, latest: _Round) -> Settings:
        """Notes the attempt, and plans the coarser run of the next pair."""
        found, coarse, fine = latest.worst, latest.confirmation.coarse, latest.confirmation.fine
        is_falling = not self.attempts or latest.error < self.attempts[-1].error / 4
        work = self.trials.work(Settings.of(fine))
        self.attempts.append(Attempt(latest.error, work, found.growth))
        pair = Settings.of(coarse), Settings.of(fine)
        allowed, in_time = self._allowed(found), self._in_time(found, coarse, fine)
        hold = is_falling and not latest.is_shocked
        return self.planner.after(*pair, found, in_time, allowed, hold)

    def _end(
        self, latest: _Round, best: _Round, following: Settings, obstacle: str | None
    ) -> Found | None:
        """The result, if round-off or a limit on work rules out the `following` settings."""
        if self._is_round_off(latest) and not (obstacle or latest.is_shocked):
            return self._given_up(best, latest.worst, None)
        finer = self.planner.finer(following)
        if limit := obstacle or self._stalled(latest, finer) or self.trials.limit(finer):
            return self._given_up(best, latest.worst, limit)
        return None

    def _in_time(self, found: Estimate, coarse: Trial, fine: Trial) -> float:
        """The part of `shared` that more steps would remove.

        Too few modes show there too, as in a mean that drifts. Where it matters, a run with the
        coarser modes and the finer steps tells the two apart.
        """
        if found.shared <= 2 * found.added:
            return 0
        if self.problem.modes or found.shared <= 3 * self._allowed(found):
            return found.shared
        mixed = self._run(Settings.of(coarse)._replace(steps=fine.solution.steps))
        if mixed.solution.breakdown:
            return found.shared
        by_steps, by_modes = (
            _shared(found.measure, coarse, mixed),
            _shared(found.measure, mixed, fine),
        )
        return found.shared * by_steps / max(by_steps, by_modes, sys.float_info.min)

    def _stays_broken(self, settings: Settings) -> str | None:
        """The reason not to try these settings, after the breakdowns so far."""
        times, problem = self._breakdowns, self.problem
        margin = min(0.005 * (times[-1] - problem.start), 0.2 * (problem.end - times[-1]))
        # An instability moves with the settings, so three breakdowns at one time are real.
        if times[2:] and all(abs(t - s) <= margin for s, t in pairwise(times[-3:])):
            return causes.BREAKS_DOWN
        is_tedious = times[2:] and self.trials.work(settings) > self.patience
        return causes.BROKE_DOWN if is_tedious or self.trials.limit(settings) else None

    def _is_round_off(self, latest: _Round) -> bool:
        found, errors = latest.worst, [attempt.error for attempt in self.attempts]
        # A step can resonate by itself. Growth is the equation's own only if other steps show it.
        is_repeated = any(0.01 < each.growth / found.growth < 100 for each in self.attempts[:-1])
        if found.growth > UNSTABLE and not is_repeated:
            return False
        # A run that has exploded has a large round-off too.
        is_near = all(each.distance < each.largest / 10 for each in latest.estimates)
        if not (is_near or found.growth > UNSTABLE):
            return False
        if found.round_off > max(self.aim * found.scale, found.total / 10):
            return True
        floor = max(_NEAR_ROUND_OFF * found.scale, 1e3 * found.round_off)
        is_small = found.total < floor and found.unseen <= found.distance
        return is_small and bool(errors[2:]) and min(errors[:-2]) < 2 * min(errors[-2:])

    def _stalled(self, latest: _Round, following: Settings) -> str | None:
        """The reason to stop, if the errors fall too slowly for the work that is allowed."""
        found = latest.worst
        if not self.attempts[2:] or self.trials.work(following) <= self.patience:
            return None
        if _ends_at_once(found, latest.confirmation):
            return None
        before, last = self.attempts[-3], self.attempts[-1]
        # If each run fills its new modes as the last one did, there is no need to wait.
        is_endless = found.added > found.total / 3 and last.error > max(before.error / 2, 0.3)
        if last.work <= self.patience and not is_endless:
            return None
        dimensions = self.problem.equation.dimensions
        if foreseen(self.attempts[-3:], self.trials.most_work, dimensions) <= self.aim:
            return None
        return "The errors fall too slowly to get there within the limit on work."

    def _given_up(self, best: _Round, last: Estimate, limit: str | None) -> Found:
        """The result of a search that stops at a `limit`, or at round-off if there is none."""
        confirmation = best.confirmation
        best = _Round(confirmation, [_completed(confirmation, each) for each in best.estimates])
        errors = [
            math.inf if each.resonant or not each.scale else each.total / each.scale
            for each in best.estimates
        ]
        found = best.estimates[-1]
        is_zero = not found.resonant and found.scale <= 2 * found.total
        is_met = found.total <= min(self.tolerance, _NEAR_ROUND_OFF) * found.largest
        if self.in_sobolev_norm and is_zero and is_met and errors[0] <= self.tolerance:
            errors[1] = found.total / found.largest
            return best.found(confirmation.fine, errors)._replace(relative_to="largest")
        if self.tolerance < FINEST and max(errors) < _NEAR_ROUND_OFF:
            limit = None
        reason = causes.cause(best.worst, last, confirmation, limit)
        return best.found(confirmation.fine, errors, reason)


def _scale(found: Estimate) -> float:
    """What the error is relative to. It is never 0."""
    return found.scale or found.largest * FINEST or sys.float_info.min


def _shared(measure: Measure, coarse: Trial, fine: Trial) -> float:
    return math.inf if coarse.solution.breakdown else measure.distance(coarse, fine)[0]


def _ends_at_once(found: Estimate, confirmation: Confirmation) -> bool:
    """Whether the error comes from a smooth feature or a lone mode, and ends once that is held."""
    if found.unseen > found.total / 2:
        return confirmation.would_see_all(_WITHIN_REACH)
    if not found.residual > found.total / 2 or not found.left_out:
        return False
    force = found.left_out[-1]
    # Nearly all of the force that is left out lies within a narrow band.
    begins, ends = (force.modes_for(share * force.norm) for share in (0.99, 0.01))
    return force.norm > 0 and all(end <= 1.1 * k for k, end in zip(begins, ends, strict=True))


def _completed(confirmation: Confirmation, found: Estimate) -> Estimate:
    """The estimate with all its parts, unless the run is too coarse for them to mean anything."""
    is_resolved = found.added <= found.scale / 10 or found.total < _NEAR_ROUND_OFF * found.largest
    if found.resonant or not is_resolved:
        return found
    whole = confirmation.estimate(confirmation.first_look(found.measure), 2 * found.total)
    return whole if whole.resonant or whole.total > found.total else found
