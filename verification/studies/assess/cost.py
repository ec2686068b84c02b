"""What an accuracy costs, and how the error and an invariant behave over time."""

import math
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from qlwcore import State
from qlwcore.model.integral import integral
from verification.evidence.ladders import power_of_two
from verification.measuring.jobs import Job, Shared
from verification.measuring.problem_system import ProblemSystem
from verification.measuring.references import states_on_the_way
from verification.measuring.runs import GaveUp, Run
from verification.measuring.system import distance
from verification.studies.assess.candidate import Candidate, Cost
from verification.studies.assess.sizes import small_modes
from verification.studies.error_grid import BLOWN_UP, mode_ladder, step_ladder

LONGER = 8
"""The run for an invariant takes so many times the problem's time."""

_LEGS = 32
_STEPS_PER_RADIAN = 4
_MODES_FOR_AN_INVARIANT = 32
"""The least K for an invariant's drift. Below it, aliasing drifts more than a good method."""


@dataclass(frozen=True)
class PricedRun:
    modes: int
    steps: int
    step_size: float
    error: float
    """Infinite if the run blew up, and never below the reference's own."""
    cost: Cost


@dataclass(frozen=True)
class History:
    """Pairs of a time and a value. They end where the run breaks down."""

    modes: int
    step_size: float
    errors: list[tuple[float, float]]
    drift: list[tuple[float, float]]
    """The distance of the invariant from its first value; empty if none was given."""


def priced_runs(shared: Shared, system: ProblemSystem, method: Candidate) -> list[PricedRun]:
    """Runs with their errors and costs. A long time gets fewer modes, so explicit methods show."""
    counts, modes = step_ladder(system), mode_ladder(system)
    K = max((K for K in modes if power_of_two(system.phase(K)) <= counts[-1]), default=modes[0])
    (exact,) = system.references(shared, [K])
    runs = shared.gather(Job(_priced, method, system, K, n) for n in counts)
    priced = []
    for n, (run, cost) in zip(counts, runs, strict=True):
        error = max(distance(run.state, exact.state), exact.error)
        error = error if error <= BLOWN_UP * exact.size else math.inf
        priced.append(PricedRun(K, n, system.duration / n, error, cost))
    return priced


def _priced(method: Candidate, system: ProblemSystem, K: int, steps: int) -> tuple[Run, Cost]:
    return method.priced(system.start(K), system.duration / steps, system.equation, steps)


def history(
    shared: Shared, system: ProblemSystem, method: Candidate, invariant: str | None
) -> History:
    """The error and the drift over time, for few modes and a step that explicit methods bear."""
    K = small_modes(shared, system)
    if invariant:
        K = max(K, min(system.largest, _MODES_FOR_AN_INVARIANT))
    (exact,) = shared.gather(
        [Job(states_on_the_way, system, K, system.duration, _LEGS, system.care(1e-11))]
    )
    steps = power_of_two(max(_STEPS_PER_RADIAN * system.phase(K), _LEGS))
    tau, legs = system.duration / steps, _LEGS * (LONGER if invariant else 1)
    stepping = method.stepper(system.equation, system.modes(K), tau).start(exact[0])
    states: list[State] = []
    with suppress(GaveUp):
        while len(states) < legs and (state := stepping.take(steps // _LEGS).state).is_finite():
            states.append(state)
    errors = [(float(y.time), distance(y, to)) for y, to in zip(states, exact[1:], strict=False)]
    drift = []
    if invariant:
        with np.errstate(all="ignore"):
            first, *later = (integral(system.equation, invariant, y) for y in (exact[0], *states))
        # The largest so far, since single samples of an oscillation would show nothing.
        largest = np.maximum.accumulate(np.abs(np.subtract(later, first))).tolist()
        drift = [(float(y.time), d) for y, d in zip(states, largest, strict=True)]
    return History(K, tau, errors, drift[LONGER - 1 :: LONGER] or drift)
