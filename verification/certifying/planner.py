"""Refines an approximation until its forecast is good enough, or gets as far as any can."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from flint import acb, arb

from qlwcore import State
from qlwcore.space.spectral import Reals, project
from verification.certifying.floats import FloatForm, Slab, norm
from verification.certifying.flow import Flow
from verification.certifying.forecast import (
    Survey,
    best_weights,
    state_at,
    to_the_users_norm,
)
from verification.certifying.plan import Plan
from verification.evidence.certificate import Proof, Weights
from verification.evidence.certificate.balls import each
from verification.evidence.certificate.symbols import variables

Progress = Callable[[str, int, int], None]
"""Takes a stage, and how much of how much is done."""

MOST_SLABS = 1000

_WORK = 6.5e5
"""The K²·√c·T that the checker may spend."""
_MODES = (24, 768)
_FIRST_MODES = 256
_PASSES = 5
_HORIZONS = 8
_BISECTIONS = 5
_ROUGHEST, _FINEST = 1e-2, 1e-14
"""Tolerances, as parts of the data's norm."""
_ROUND_OFF = 1e-11
"""An error of the run below this part of its norm, per unit of time, is not enclosed closely."""
_PART_OF_THE_ERROR = 1 / 50
_PART_OF_THE_FAMILY = 1 / 100
"""The tolerance need not be less than this part of what a family's ranges add to the bound."""
_RADIUS = 1e-3
"""What the bound should stay below, and the radii of its tube."""
_NEARLY = 0.96
"""A plan that gets this part of the way of the best one is as good."""
_OVERSHOOT = 1.25
"""A proof may get this much further than its forecast."""
_LONGEST_LEAP = 10
"""`furthest` shortens the time that it aims at by this factor at most, in one step."""
_LARGEST_REFINEMENT = 1e7
_NOISE_IN_TIME = 1e-12
_GOING_FURTHER = "Approximating: to go further"


class Planner:
    """Makes plans for a proof from `start` to the end of its problem."""

    def __init__(self, start: Proof, progress: Progress) -> None:
        self._start, self._progress, problem = start, progress, start.equation.problem
        self.equation = FloatForm(start.equation)
        self.duration = float(problem.number(problem.end) - start.clock) / self.equation.time_unit
        fields = [field.listed.astype(complex) for field in start.state]
        self.data = State(*(project(field, max(map(len, fields))) for field in fields))
        self._scale = norm(self.data) or 1.0

    def accurate(self, run: State | None, accuracy: float | None) -> Plan | None:
        """A plan that aims at an error below `accuracy`, or else well below that of `run`."""
        mu = math.sqrt(max(1.0, self.equation.mass))
        weights, tolerance = Weights(mu, math.sqrt(2) * mu), _ROUGHEST * self._scale
        plan, modes = None, _FIRST_MODES
        for number in range(1, _PASSES + 1):
            stage = f"Approximating: pass {number}"
            if not (finer := self._approximate(tolerance, modes, self.duration, weights, stage)):
                break
            plan, weights = finer, finer.weights
            least, most = self._least_tolerance(plan, plan.end), _most_modes(plan, self.duration)
            is_stuck = tolerance <= 2 * least or (plan.is_limited and number > 1)
            if is_stuck and not (plan.is_limited and modes < _NEARLY**2 * most):
                return replace(plan, is_finest=True)
            # Whether more modes are worth their cost is then for `furthest` to say.
            if plan.stops_early and number > 1 and (is_stuck or self._is_nearly_ideal(plan)):
                break
            if (excess := self._excess(plan, run, accuracy)) <= 1:
                break
            tolerance = max(least, tolerance / min(2 * excess, _LARGEST_REFINEMENT))
            modes = min(most, _FIRST_MODES) if plan.stops_early else most
        return plan

    def finest(self, plan: Plan) -> Plan | None:
        """A plan with the least tolerance that helps, or None if the given one has that."""
        if plan.is_finest:
            return None
        tolerance, modes = self._least_tolerance(plan, plan.end), _most_modes(plan, self.duration)
        return self._approximate(tolerance, modes, self.duration, plan.weights, _GOING_FURTHER)

    def longer(self, plan: Plan) -> Plan | None:
        """A plan that goes on somewhat beyond the given one."""
        end, modes = min(_OVERSHOOT * plan.end, self.duration), _most_modes(plan, plan.end)
        tolerance = max(self._least_tolerance(plan, end), plan.harmless_gain(end))
        return self._approximate(tolerance, modes, end, plan.weights, _GOING_FURTHER)

    def furthest(self, plan: Plan) -> Plan:
        """The cheapest plan that gets nearly as far as any. It may be the given one.

        A nearer horizon allows more modes, so it bisects between the reach and the end. The result
        then hardly depends on how far beyond the reach the end lies.
        """
        plans, best, beyond = [plan], plan, self.duration
        while len(plans) <= _HORIZONS and not self._is_nearly_ideal(best):
            horizon = beyond
            if plans[-1].is_finest:
                gains_modes = _most_modes(best, best.reach) * _NEARLY**2 > _most_modes(best, beyond)
                if not (plans[-1].is_limited and gains_modes):
                    break
                horizon = math.sqrt(max(best.reach, beyond / _LONGEST_LEAP**2) * beyond)
            end, modes = min(_OVERSHOOT * horizon, self.duration), _most_modes(best, horizon)
            tolerance = max(self._least_tolerance(best, end), best.harmless_gain(end))
            found = self._approximate(tolerance, modes, end, best.weights, _GOING_FURTHER)
            if found is None:
                break
            plans.append(replace(found, is_finest=True))
            best = max(plans, key=lambda each: each.reach)
            if found.stops_early or found.reach < found.end:
                beyond = horizon
        enough = best.reach if self.is_the_end(best.reach) else _NEARLY * best.reach
        return min((each for each in plans if each.reach >= enough), key=lambda each: each.cost)

    def _is_nearly_ideal(self, plan: Plan) -> bool:
        """Whether its slabs show that the best approximation to be had would get little further."""
        beyond_the_modes = self.data - self.data.project(_MODES[1]).project(self.data.modes)
        least = max(_FINEST * self._scale, norm(beyond_the_modes))
        totals = least * np.exp(np.cumsum(plan.exponents)) / plan.room
        if totals.max() > 1:
            return plan.reach > _NEARLY**2 * plan.first_above_one(totals)
        return plan.stops_early and plan.reach == plan.end

    def is_the_end(self, time: float) -> bool:
        return time >= self.duration * (1 - _NOISE_IN_TIME)

    def report(self, stage: str, time: float) -> None:
        self._progress(stage, round(1000 * time / self.duration), 1000)

    def _approximate(
        self, tolerance: float, modes: int, horizon: float, weights: Weights, stage: str
    ) -> Plan | None:
        flow = Flow(self.equation, tolerance / horizon, modes)
        if not (surveys := self._survey(flow, horizon, weights, stage)):
            return None

        almost = horizon * (1 - _NOISE_IN_TIME)

        def weighted_for(some: list[Survey]) -> Plan:
            best = best_weights(self.equation, some, weights)
            first = self._first_bounds(best, surveys[0])
            return Plan(surveys, best, first, flow.is_limited, surveys[-1].slab.end < almost)

        plan = weighted_for(_before_a_singularity(surveys, weights))
        if len(plan.hopeful) == len(surveys):
            return plan
        return max(plan, weighted_for(plan.hopeful), key=lambda each: each.reach)

    def _first_bounds(self, weights: Weights, first: Survey) -> Reals:
        """A plan's first `bounds`. The ranges that enter the data share the data's spread."""
        start, c = self._start.weighted(weights), arb(first.speed**2)
        problem = start.equation.problem
        formulas = (problem.programs.get(f"initial {name}", ()) for name in ("u", "ut"))
        shares = np.isin(list(problem.ranges), list(variables(sum(formulas, ())))).astype(float)
        if shares.any():
            centre = [each(acb.mid, field.listed) for field in start.state]
            shares *= float(weights.distance(start.state, centre, c)) / shares.sum()
        return np.array([0, float(start.radius_of_the_data(c)), *shares])

    def _survey(self, flow: Flow, horizon: float, weights: Weights, stage: str) -> list[Survey]:
        """Surveys the flow's slabs while a proof seems possible, with these or larger weights."""
        surveys: list[Survey] = []
        before = self.data
        bounds = {Weights(n * weights.mu, n * weights.nu): 0.0 for n in (1, 4)}
        for slab in flow.slabs(self.data, horizon):
            survey = Survey.of(self.equation, slab, before)
            if not survey.is_sound:
                return surveys + self._sound_part(slab, before)
            surveys.append(survey)
            self.report(stage, slab.end)
            before = state_at(slab, 1)
            bounds = {each: survey.after(bound, each) for each, bound in bounds.items()}
            is_hopeless = min(bounds.values()) > 1e3 * norm(before) + 1e-290
            if is_hopeless or len(surveys) >= MOST_SLABS:
                break
        return surveys

    def _sound_part(self, slab: Slab, before: State) -> list[Survey]:
        """Bisects a slab that ends at the edge of the formulas' domain. Keeps what is inside."""
        surveys = []
        for _ in range(_BISECTIONS):
            first, slab = slab.halves()
            if (survey := Survey.of(self.equation, first, before)).is_sound:
                surveys.append(survey)
                before = state_at(first, 1)
            else:
                slab = first
        return surveys

    def _excess(self, plan: Plan, run: State | None, accuracy: float | None) -> float:
        """By what factor the forecast misses its aim."""
        if plan.stops_early and len(plan.surveys) < MOST_SLABS:
            return math.inf
        last, equation, bound = plan.surveys[-1], self.equation, float(plan.bounds[-1, 0])
        error = bound * to_the_users_norm(equation, plan.weights, last.delta)
        if accuracy is not None:
            # Near a singularity the tube may hold less than the accuracy allows.
            return max(error / accuracy, float((plan.bounds[:, 0] / plan.room).max()))
        room = _RADIUS * min(1, max(survey.amplitude for survey in plan.surveys)) + 1e-300
        excess = last.radius(bound, plan.weights) / room
        if run is None or plan.stops_early:
            return excess
        v = state_at(last.slab, 1)
        v, modes = State(v.u_hat, v.ut_hat / equation.time_unit), max(v.modes, run.modes)
        distance = norm(v.project(modes) - run.project(modes), equation.space_unit)
        noise = _ROUND_OFF * self.duration * norm(v, equation.space_unit)
        return max(excess, error / (max(_PART_OF_THE_ERROR * distance, noise) + 1e-300))

    def _least_tolerance(self, plan: Plan, horizon: float) -> float:
        # The data may be 0.
        scale = min(self._scale, norm(state_at(plan.surveys[0].slab, 1)))
        drift = np.mean([s.drifts(plan.weights).sum() / s.slab.length for s in plan.hopeful])
        of_the_family = plan.first_bounds.sum() + drift * horizon
        return float(max(_FINEST * scale, _PART_OF_THE_FAMILY * of_the_family))


def _most_modes(plan: Plan, horizon: float) -> int:
    return int(np.clip(math.sqrt(_WORK / (plan.speed * horizon + 1e-300)), *_MODES))


def _before_a_singularity(surveys: list[Survey], weights: Weights) -> list[Survey]:
    """The surveys without those at the end, where errors grow too fast for any weights."""
    exponents = np.cumsum([survey.exponent(weights) for survey in surveys])
    return surveys[: max(1, int((exponents < 60).sum()))]
