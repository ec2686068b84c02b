"""Hands the checker the pieces of a plan, and tries another plan if the proof stops early."""

import math
from typing import NamedTuple

import numpy as np

from qlwcore import State
from verification.certifying.forecast import Survey, state_at
from verification.certifying.obstacles import diagnosis, is_smooth
from verification.certifying.plan import Plan
from verification.certifying.planner import MOST_SLABS, Planner, Progress
from verification.certifying.sampling import sampling
from verification.evidence.certificate import Checker, Piece, Unproved
from verification.evidence.certificate.growth import NOT_HYPERBOLIC
from verification.evidence.certificate.parts import Part
from verification.evidence.certificate.proof import TOO_LARGE
from verification.evidence.certificate.proof_file import MOST_WORK, work

TOO_LONG = "it would take too long to go on"

_MOST_RADIANS = 2e5
"""If the first mode turns by more than this angle, `MOST_SLABS` slabs cannot reach the end."""
_MOST_COEFFICIENTS = 3e6
"""The limit for all parts together. It leaves room in proof.json for the data and the run."""
_SETBACKS = 5


class Found(NamedTuple):
    time: float
    """How far the proof gets, in the time of the paper's form."""
    obstacle: str | None
    """Why it stops before the end, if it does."""


class Search:
    """Looks for a proof of one part of the checker's problem."""

    def __init__(
        self, checker: Checker, part: Part = (), progress: Progress = lambda *_: None
    ) -> None:
        self._checker, self._part = checker, part
        self._planner = Planner(checker.start(part), progress)
        self._equation, data = self._planner.equation, self._planner.data
        points = max(2**12, 2 * data.degree + 1)
        self._first_values = self._equation.point(data.u_hat, data.ut_hat, 0, points)

    def require_a_chance(self) -> None:
        """Raises Unproved for an obstacle that is plain at once."""
        if not is_smooth(self._equation, self._first_values):
            programs = self._checker.problem.programs
            has_a_quotient = {"sin", "/"} <= {text for _, text in programs["a"] + programs["g"]}
            hint = ". sin(u)/u has no value at 0; write sinc(u) for it" if has_a_quotient else ""
            raise Unproved(f"a and g are not proved to be smooth on the range of the data{hint}")
        longest = _MOST_RADIANS / math.sqrt(1 + abs(self._equation.mass))
        if self._planner.duration > longest:
            limit = longest * self._equation.time_unit
            raise Unproved(f"its end is too far for any proof. Keep end − start below {limit:.2g}")

    def plan(self, *, run: State | None = None, accuracy: float | None = None) -> Plan | None:
        """A plan that aims at an error below `accuracy`, or else well below that of `run`."""
        with np.errstate(all="ignore"):
            return self._planner.accurate(run, accuracy)

    def prove(self, plan: Plan | None) -> Found:
        with np.errstate(all="ignore"):
            if plan:
                return self._prove(plan)
            is_hyperbolic = (self._equation.c(self._first_values) > 0).all()
        return Found(0, "no approximate solution was found" if is_hyperbolic else NOT_HYPERBOLIC)

    def _prove(self, plan: Plan) -> Found:
        is_the_end = self._planner.is_the_end
        is_too_long = len(plan.surveys) >= MOST_SLABS
        if plan.reach == plan.end and (is_too_long or not plan.stops_early):
            found, other = self._check(plan), plan
            if found.obstacle in (None, TOO_LONG):
                return found if is_the_end(found.time) else Found(found.time, TOO_LONG)
            if finer := self._planner.finest(plan):
                found = max(found, self._check(finer), key=lambda each: each.time)
        else:
            other = self._planner.furthest(plan)
            found = self._check(other)
            # The checker may get through all of a plan, although the forecast did not.
            while not (found.obstacle or other.stops_early or is_the_end(found.time)):
                if not (longer := self._planner.longer(other)):
                    break
                other, again = longer, self._check(longer)
                found = again if again.time > found.time else found._replace(obstacle=TOO_LARGE)
        if is_the_end(found.time) or found.obstacle == TOO_LONG:
            return found
        longest = max(plan, other, key=lambda each: each.end).surveys
        first, last = longest[0].slab, longest[-1].slab
        when = self._users_time(last.end)
        return Found(found.time, diagnosis(self._equation, first, last, when, found.obstacle))

    def _check(self, plan: Plan) -> Found:
        """Hands the checker the plan's slabs. One that it rejects is halved a few times."""
        self._checker.begin(self._part, plan.weights)
        exponent = plan.exponents[: len(plan.hopeful)].sum()
        variation = float(np.clip(1 / (exponent + 1e-9), 0.15, 0.4))
        pending, time, setbacks = plan.surveys[::-1], 0.0, 0
        share, spent = math.prod(1 / n for _, n in self._part), np.zeros(2)
        while pending:
            survey = pending.pop()
            slab = survey.slab
            self._planner.report("Proving", slab.start)
            is_last = not pending and self._planner.is_the_end(slab.end)
            end = self._checker.problem.end if is_last else repr(self._users_time(slab.end))
            try:
                fineness = variation / 2 if setbacks else variation
                chosen = sampling(self._equation, survey, plan.weights, fineness)
                shape = slab.coefficients.shape
                total = spent + np.array([work(shape, chosen), math.prod(shape)])
                if (total > share * np.array([MOST_WORK, _MOST_COEFFICIENTS])).any():
                    return Found(time, TOO_LONG)
                self._checker.extend(Piece(end, slab.coefficients, chosen))
                time, spent = slab.end, total
            except Unproved as unproved:
                if (setbacks := setbacks + 1) > _SETBACKS:
                    return Found(time, str(unproved))
                halves = slab.halves()[::-1]
                pending += [Survey.of(self._equation, half, state_at(half, -1)) for half in halves]
        return Found(time, None)

    def _users_time(self, time: float) -> float:
        return float(self._checker.start(self._part).clock) + float(time * self._equation.time_unit)
