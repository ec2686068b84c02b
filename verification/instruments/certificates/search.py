"""Refines an approximation until its forecast is good enough, and then has it checked."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce

import numpy as np

from qlwcore import State
from qlwcore.space.spectral import derivative, project, values
from verification.evidence.certificate import Piece, Proof, Unproved, Weights
from verification.evidence.certificate.growth import NOT_HYPERBOLIC
from verification.instruments.certificates.floats import FloatForm, Slab, norm
from verification.instruments.certificates.flow import Flow
from verification.instruments.certificates.forecast import (
    Survey,
    best_weights,
    state_at,
    to_the_users_norm,
)
from verification.instruments.certificates.obstacles import diagnosis, is_smooth
from verification.instruments.certificates.sampling import sampling

Progress = Callable[[str, int, int], None]
"""Takes a stage, and how much of how much is done."""

TOO_LONG = "it would take too long to go on"

_WORK = 6.5e5
"""The K²·√c·T that the checker may spend."""
_MODES = (24, 768)
_MODES_TO_GIVE_UP = 256
_MOST_SLABS = 1000
_PASSES = 5
_SETBACKS = 5
_PATIENCE = 1e6, 0.8
"""After so many nodes, a proof that cannot reach the end stops at this part of the way."""
_PART_OF_THE_ERROR = 1 / 50
_RADIUS = 1e-3
"""What the bound should stay below, and the radii of its tube."""


@dataclass(frozen=True)
class Found:
    proof: Proof
    obstacle: str | None
    """Why the proof stops before the end, if it does."""
    modes: int
    slabs: int


class Search:
    """For a proof from `start` to the user's time `end`."""

    def __init__(self, start: Proof, end: float, progress: Progress = lambda *_: None) -> None:
        self._start, self._end, self._progress = start, end, progress
        self._equation = FloatForm(start.equation)
        self._duration = (end - start.time) / self._equation.time_unit
        fields = [part.listed.astype(complex) for part in start.state]
        self._data = State(*(project(part, max(map(len, fields))) for part in fields))

    def require_smooth_start(self) -> None:
        u_hat, points = self._data.u_hat, max(2**12, 2 * self._data.modes + 1)
        if not is_smooth(self._equation, values(u_hat, points), values(derivative(u_hat), points)):
            raise Unproved("a and g are not proved to be smooth on the range of the initial data")

    def find(self, *, run: State | None = None, accuracy: float | None = None) -> Found:
        """It aims at an error below `accuracy`, or else well below the distance from `run`."""
        with np.errstate(all="ignore"):
            return self._check(*self._approximate(run, accuracy))

    def _approximate(
        self, run: State | None, accuracy: float | None
    ) -> tuple[list[Survey], Weights]:
        mu = max(1.0, math.sqrt(self._equation.mass))
        weights, scale = Weights(mu, math.sqrt(2) * mu), norm(self._data) or 1.0
        tolerance, modes = 1e-2 * scale, _MODES_TO_GIVE_UP
        reach = 0.0
        for number in range(1, _PASSES + 1):
            flow = Flow(self._equation, tolerance / self._duration, modes)
            surveys = self._survey(flow, weights, f"Approximating: pass {number}")
            if not surveys:
                break
            weights = best_weights(self._equation, _hopeful(surveys, weights), weights)
            excess, most = self._excess(surveys, weights, run, accuracy), self._most_modes(surveys)
            if excess <= 1 or (flow.is_limited and modes >= most and number > 1):
                break
            reach, earlier = surveys[-1].slab.end, reach
            if number > 1 and excess == math.inf and reach < 1.02 * earlier:
                break
            # The data may be 0.
            least = 1e-14 * min(scale, norm(state_at(surveys[0].slab, 1)))
            if tolerance <= least or len(surveys) >= _MOST_SLABS:
                break
            tolerance, modes = max(least, tolerance / min(2 * excess, 1e7)), most
        return surveys, weights

    def _survey(self, flow: Flow, weights: Weights, stage: str) -> list[Survey]:
        """As far as there is hope of a proof, with these weights or with larger ones."""
        surveys: list[Survey] = []
        before = self._data
        bounds = {Weights(n * weights.mu, n * weights.nu): 0.0 for n in (1, 4)}
        for slab in flow.slabs(self._data, self._duration):
            survey = Survey.of(self._equation, slab, before)
            if not survey.is_sound:
                return surveys + self._sound_part(slab, before)
            surveys.append(survey)
            self._report(stage, slab.end)
            before = state_at(slab, 1)
            bounds = {each: survey.after(bound, each) for each, bound in bounds.items()}
            is_hopeless = min(bounds.values()) > 1e3 * norm(before) + 1e-290
            if is_hopeless or len(surveys) >= _MOST_SLABS:
                break
        return surveys

    def _sound_part(self, slab: Slab, before: State) -> list[Survey]:
        """Of a slab that ends at the very edge of the formulas' domain, by bisection."""
        surveys = []
        for _ in range(_SETBACKS):
            first, slab = slab.halves()
            if (survey := Survey.of(self._equation, first, before)).is_sound:
                surveys.append(survey)
                before = state_at(first, 1)
            else:
                slab = first
        return surveys

    def _excess(
        self, surveys: list[Survey], weights: Weights, run: State | None, accuracy: float | None
    ) -> float:
        """By what factor the forecast misses its aim."""
        last, equation = surveys[-1], self._equation
        if not self._reaches_the_end(last.slab):
            return math.inf
        bound = reduce(lambda bound, survey: survey.after(bound, weights), surveys, 0.0)
        error = bound * to_the_users_norm(equation, weights, last.delta)
        if accuracy is not None:
            return error / accuracy
        room = _RADIUS * min(1, max(survey.amplitude for survey in surveys)) + 1e-300
        excess = last.radius(bound, weights) / room
        if run is None:
            return excess
        v = state_at(last.slab, 1)
        v, modes = State(v.u_hat, v.ut_hat / equation.time_unit), max(v.modes, run.modes)
        distance = norm(v.project(modes) - run.project(modes), equation.space_unit)
        return max(excess, error / (_PART_OF_THE_ERROR * distance + 1e-300))

    def _most_modes(self, surveys: list[Survey]) -> int:
        """Fewer for a solution that does not last, so as to give up soon."""
        travel = sum(survey.speed * survey.slab.length for survey in surveys)
        modes = math.sqrt(_WORK / travel)
        if not self._reaches_the_end(surveys[-1].slab):
            modes = min(modes / 3, _MODES_TO_GIVE_UP)
        return 8 * (int(np.clip(modes, *_MODES)) // 8)

    def _check(self, surveys: list[Survey], weights: Weights) -> Found:
        """A slab that fails is halved and looked at more closely, a few times."""
        proof, modes, slabs, setbacks = self._start.weighted(weights), 0, 0, 0
        exponent = sum(survey.exponent(weights) for survey in surveys)
        variation = float(np.clip(1 / (exponent + 1e-9), 0.15, 0.4))
        pending, failure, nodes = surveys[::-1], None, 0
        while pending and setbacks <= _SETBACKS:
            survey = pending.pop()
            slab = survey.slab
            if nodes > _PATIENCE[0] and self._is_far_enough(slab, surveys[-1].slab):
                break
            self._report("Proving", slab.start)
            is_last = not pending and self._reaches_the_end(slab)
            end = self._end if is_last else self._users_time(slab.end)
            try:
                plan = sampling(self._equation, survey, weights, variation / (1 + (setbacks > 0)))
                nodes += math.prod(plan.nodes) + 2 * math.prod(plan.cells)
                proof = proof.extended(Piece(end, slab.coefficients, plan))
            except Unproved as unproved:
                setbacks, failure, halves = setbacks + 1, str(unproved), slab.halves()[::-1]
                pending += [Survey.of(self._equation, half, state_at(half, -1)) for half in halves]
                continue
            modes, slabs = max(modes, slab.modes), slabs + 1
            if is_last:
                return Found(proof, None, modes, slabs)
        return Found(proof, self._obstacle(surveys, failure), modes, slabs)

    def _obstacle(self, surveys: list[Survey], failure: str | None) -> str:
        if not surveys:
            is_hyperbolic = (self._equation.c(values(self._data.u_hat)) > 0).all()
            return "no approximate solution was found" if is_hyperbolic else NOT_HYPERBOLIC
        if len(surveys) >= _MOST_SLABS and not failure:
            return TOO_LONG
        first, last = surveys[0].slab, surveys[-1].slab
        return diagnosis(self._equation, first, last, self._users_time(last.end), failure)

    def _is_far_enough(self, slab: Slab, last: Slab) -> bool:
        return not self._reaches_the_end(last) and slab.start > _PATIENCE[1] * last.end

    def _reaches_the_end(self, slab: Slab) -> bool:
        return slab.end >= self._duration * (1 - 1e-12)

    def _users_time(self, time: float) -> float:
        return float(self._start.time + time * self._equation.time_unit)

    def _report(self, stage: str, time: float) -> None:
        self._progress(stage, round(1000 * time / self._duration), 1000)


def _hopeful(surveys: list[Survey], weights: Weights) -> list[Survey]:
    """Without the last ones, if they lie where no weights will help."""
    exponents = np.cumsum([survey.exponent(weights) for survey in surveys])
    return surveys[: max(1, int((exponents < 60).sum()))]
