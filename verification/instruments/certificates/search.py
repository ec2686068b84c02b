"""Refines an approximation until its forecast is good enough, and then has it checked."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import accumulate

import numpy as np

from qlwcore import State
from qlwcore.space.spectral import project
from verification.evidence.certificate import Piece, Proof, Unproved, Weights
from verification.evidence.certificate.growth import NOT_HYPERBOLIC
from verification.evidence.certificate.jets import NOT_ANALYTIC
from verification.evidence.certificate.proof import TOO_LARGE
from verification.instruments.certificates.floats import FloatForm, Slab
from verification.instruments.certificates.flow import Flow
from verification.instruments.certificates.forecast import (
    Survey,
    best_weights,
    state_at,
    to_the_users_norm,
)
from verification.instruments.certificates.sampling import sampling

Progress = Callable[[str, int, int], None]
"""Takes a stage, and how much of how much is done."""

TOO_LONG = "it would take too long to go on"

_WORK = 3e5
"""The K²·√c·T that the checker may spend: some forty seconds."""
_MODES = (24, 512)
_MOST_SLABS = 3000
_PASSES = 5
_SETBACKS = 5


@dataclass(frozen=True)
class Found:
    proof: Proof
    obstacle: str | None
    """Why the proof stops before the end, if it does."""
    modes: int = 0
    slabs: int = 0


@dataclass
class Search:
    """For a proof up to `end`, with an error well below its distance from `run`, or `accuracy`."""

    start: Proof
    end: float
    run: State | None = None
    accuracy: float | None = None
    progress: Progress = lambda *_: None
    equation: FloatForm = field(init=False)

    def __post_init__(self) -> None:
        self.equation = FloatForm(self.start.equation)
        self._duration = (self.end - self.start.time) / self.equation.time_unit
        fields = [part.listed.astype(complex) for part in self.start.state]
        self._data = State(*(project(part, max(map(len, fields))) for part in fields))

    def find(self) -> Found:
        with np.errstate(all="ignore"):
            surveys, weights = self._approximate()
            return self._check(surveys, weights)

    def _approximate(self) -> tuple[list[Survey], Weights]:
        mu = max(1.0, math.sqrt(self.equation.mass))
        weights, scale = Weights(mu, math.sqrt(2) * mu), float(self._data.norm()) or 1.0
        tolerance, modes = 1e-2 * min(scale, (self.accuracy or math.inf) * 100), _MODES[1] // 2
        for number in range(1, _PASSES + 1):
            flow = Flow(self.equation, tolerance / self._duration, modes)
            surveys = self._survey(flow, weights, f"Approximating: pass {number}")
            if not surveys:
                break
            weights = best_weights(self.equation, _hopeful(surveys, weights), weights)
            excess, most = self._excess(surveys, weights), self._most_modes(surveys)
            if excess <= 1 or (flow.is_limited and modes >= most and number > 1):
                break
            scale = max(scale, *(survey.amplitude for survey in surveys))
            if tolerance <= (least := 1e-14 * scale) or len(surveys) >= _MOST_SLABS:
                break
            tolerance, modes = max(least, tolerance / min(3 * excess, 1e7)), most
        return surveys, weights

    def _survey(self, flow: Flow, weights: Weights, stage: str) -> list[Survey]:
        """As far as there is hope of a proof, with these weights or with others."""
        surveys: list[Survey] = []
        before = self._data
        bounds = {Weights(n * weights.mu, n * weights.nu): 0.0 for n in (1, 4)}
        for slab in flow.slabs(self._data, self._duration):
            survey = Survey.of(self.equation, slab, before)
            if not (np.isfinite(survey.residual).all() and (survey.coefficients[0] > 0).all()):
                break
            surveys.append(survey)
            self.progress(stage, round(1000 * slab.end / self._duration), 1000)
            before = state_at(slab, 1)
            bounds = {each: survey.after(bound, each) for each, bound in bounds.items()}
            if min(bounds.values()) > 1e3 * before.norm() or len(surveys) >= _MOST_SLABS:
                break
        return surveys

    def _reaches_the_end(self, slab: Slab) -> bool:
        return slab.end >= self._duration * (1 - 1e-12)

    def _excess(self, surveys: list[Survey], weights: Weights) -> float:
        """By what factor the forecast misses its aim."""
        last, bound = surveys[-1], _forecast(surveys, weights)[-1]
        if not self._reaches_the_end(last.slab):
            return math.inf
        error = bound * to_the_users_norm(self.equation, weights, last.coefficients[0].min())
        if self.accuracy is not None:
            return error / self.accuracy
        room = 1e-3 * min(1, max(survey.amplitude for survey in surveys)) + 1e-300
        excess = last.radius(bound, weights) / room
        if self.run is None:
            return excess
        v = state_at(last.slab, 1)
        v, modes = State(v.u_hat, v.ut_hat / self.equation.time_unit), max(v.modes, self.run.modes)
        distance = (v.project(modes) - self.run.project(modes)).norm(
            1, self.equation.exact.given.length
        )
        return max(excess, error / (float(distance) / 200 + 1e-300))

    def _most_modes(self, surveys: list[Survey]) -> int:
        """Fewer for a solution that does not last, so as to give up soon."""
        work = _WORK if self._reaches_the_end(surveys[-1].slab) else _WORK / 3
        travel = sum(math.sqrt(s.coefficients[0].max()) * s.slab.length for s in surveys)
        return 8 * (int(np.clip(math.sqrt(work / travel), *_MODES)) // 8)

    def _check(self, surveys: list[Survey], weights: Weights) -> Found:
        """A slab that fails is halved and looked at more closely, a few times."""
        proof, modes, slabs, setbacks = self.start.weighted(weights), 0, 0, 0
        exponent = sum(survey.exponent(weights) for survey in surveys)
        variation = float(np.clip(1 / (exponent + 1e-9), 0.1, 0.4))
        pending, obstacle = surveys[::-1], self._obstacle(surveys)
        while pending:
            survey = pending.pop()
            slab = survey.slab
            self.progress("Proving", round(1000 * slab.start / self._duration), 1000)
            is_last = not pending and self._reaches_the_end(slab)
            end = self.end if is_last else self.start.time + slab.end * self.equation.time_unit
            try:
                plan = sampling(self.equation, survey, weights, variation / (1 + (setbacks > 0)))
                proof = proof.extended(Piece(end, slab.coefficients, plan))
            except Unproved as failure:
                if (setbacks := setbacks + 1) > _SETBACKS:
                    return Found(proof, str(failure), modes, slabs)
                halves = slab.halves()[::-1]
                pending += [Survey.of(self.equation, half, state_at(half, -1)) for half in halves]
                continue
            modes, slabs = max(modes, slab.modes), slabs + 1
            if is_last:
                return Found(proof, None, modes, slabs)
        return Found(proof, obstacle, modes, slabs)

    def _obstacle(self, surveys: list[Survey]) -> str:
        """Why the approximation itself may have stopped."""
        if len(surveys) >= _MOST_SLABS:
            return TOO_LONG
        if surveys:
            return TOO_LARGE
        u = np.fft.irfft(self._data.u_hat, norm="forward")
        return NOT_HYPERBOLIC if (self.equation.c(u) <= 0).any() else NOT_ANALYTIC


def _forecast(surveys: list[Survey], weights: Weights) -> list[float]:
    return list(accumulate(surveys, lambda bound, s: s.after(bound, weights), initial=0.0))[1:]


def _hopeful(surveys: list[Survey], weights: Weights) -> list[Survey]:
    """Without the last ones, if they lie where no weights will help."""
    exponents = np.cumsum([survey.exponent(weights) for survey in surveys])
    return surveys[: max(1, int((exponents < 60).sum()))]
