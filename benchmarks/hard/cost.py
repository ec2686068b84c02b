"""The time of a call with a tolerance, against the cheapest run with given steps that meets it."""

import heapq
import math
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from benchmarks.hard.problems import Hard
from benchmarks.hard.references import Array, Modes
from benchmarks.hard.runs import run, settings
from benchmarks.hard.trial import tolerance_trial
from benchmarks.hard.truth import Truth, truth_of
from qlwcore import Problem

LONG = 1.0
"""Only calls of so many seconds are compared."""

LEAST_RATIO = 10
"""The search looks only for runs that are so many times cheaper than the call."""

_METHODS = (
    {"method": "trigonometric"},
    {"method": "trigonometric", "extrapolate": True, "collocate": True},
    {"method": "trigonometric", "extrapolate": True, "collocate": True, "filter": "impulse"},
    {"method": "blanes-moan", "collocate": True},
)
_MORE_MODES = (1, 1.5)
_MOST_STEPS = 10**8


class Cost(NamedTuple):
    """`cheapest` has the settings of the cheapest run, if one was looked for and found."""

    seed: int
    kind: str
    dimensions: int
    tolerance: float
    settings: dict[str, Any] | None
    outcome: str
    shortfall: str | None
    seconds: float
    was_compared: bool
    cheapest: dict[str, Any] | None = None
    cheapest_seconds: float = math.inf

    @property
    def ratio(self) -> float:
        return self.seconds / self.cheapest_seconds


def cost_trial(hard: Hard, cache: Path | None = None, most_seconds: float = math.inf) -> Cost:
    """A call that is stopped or fails is compared too: a cheap run may have served."""
    call = tolerance_trial(hard, cache, most_seconds)
    shared = {name: value for name, value in call._asdict().items() if name in Cost._fields}
    cost = Cost(**shared, was_compared=call.is_resolved and call.seconds >= LONG)
    if not cost.was_compared:
        return cost
    problem = _cheapest(hard, truth_of(hard.draw, cache), call.seconds / LEAST_RATIO)
    if problem is None:
        return cost
    seconds = min(run(problem, check=False).seconds for _ in range(3))
    return cost._replace(cheapest=settings(problem), cheapest_seconds=seconds)


def _cheapest(hard: Hard, truth: Truth, most_seconds: float) -> Problem | None:
    """Doubles the steps of whichever method has cost least so far, until one is good enough."""
    asked = hard.problem
    length, tolerance = asked.equation.lengths[0], float(asked.tolerance)
    least = np.maximum(truth.needed_modes(tolerance / 2), _modes_in_norm(truth, length, tolerance))
    choices = [
        method | {"modes": [math.ceil(more * each) for each in least]}
        for method, more in product(_METHODS, _MORE_MODES)
        if asked.given.method in (None, method["method"])
    ]

    def tried(choice: int, steps: int) -> tuple[bool, float]:
        found = run(hard.posed(steps=steps, **choices[choice]), most_seconds, check=False)
        if not (saved := found.saved) or truth.error(saved[-1], length) > tolerance:
            return False, found.seconds if found.solution else math.inf
        return max(truth.u_errors(saved)) <= tolerance, found.seconds

    queue = [(0.0, choice, hard.saves) for choice in range(len(choices))]
    while queue:
        _, choice, steps = heapq.heappop(queue)
        meets, seconds = tried(choice, steps)
        if meets:
            fewer = (hard.saves * math.ceil(steps * n / 8 / hard.saves) for n in (5, 6, 7))
            steps = next((each for each in fewer if tried(choice, each)[0]), steps)
            return hard.posed(steps=steps, **choices[choice])
        if seconds < most_seconds and steps < _MOST_STEPS:
            heapq.heappush(queue, (seconds, choice, 2 * steps))
    return None


def _modes_in_norm(truth: Truth, length: float, tolerance: float) -> Array:
    """In each direction, those that hold the last state but for half of the tolerance."""
    last, modes = truth.states[-1], []
    allowed = tolerance * last.norm(length) / 2
    for j in abs(last.j.T):
        least = 1
        while Modes(last.j, last.u * (j > least), last.ut * (j > least)).norm(length) > allowed:
            least += 1 + least // 8
        modes.append(least)
    return np.array(modes)
