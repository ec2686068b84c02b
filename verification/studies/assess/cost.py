"""What an accuracy costs, and how the error and an invariant behave over time."""

import math
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

import numpy as np

from qlwcore import State
from qlwcore.model.integral import integral
from verification.jobs import Job, Shared
from verification.studies.assess.own_step import Breakdown, OwnStep
from verification.studies.assess.sizes import small_modes
from verification.studies.error_grid.grid import BLOWN_UP, step_ladder
from verification.studies.error_grid.methods import Integrates, run_of
from verification.studies.error_grid.references import references, states_on_the_way
from verification.studies.error_grid.system import Cost, System, power_of_two

LONGER = 8
"""The run for an invariant takes so many times the problem's time."""

_LEGS = 32
_STEPS_PER_RADIAN = 4
_MODES_FOR_AN_INVARIANT = 32
"""With fewer, aliasing would change it more than a good method does."""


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


def priced_runs(shared: Shared, system: System, method: Integrates) -> list[PricedRun]:
    """For the problem's K."""
    K, counts = system.largest, step_ladder(system)
    (exact,) = references(shared, system, [K])
    runs = shared.gather(Job(run_of, method, system, K, n) for n in counts)
    priced = []
    for n, run in zip(counts, runs, strict=True):
        assert run.cost
        error = max(system.distance(run.state, exact.state), exact.error)
        error = error if error <= BLOWN_UP * exact.size else math.inf
        priced.append(PricedRun(K, n, system.duration / n, error, run.cost))
    return priced


def history(shared: Shared, system: System, method: OwnStep, invariant: str | None) -> History:
    """For few modes, and a step that is short enough for explicit methods too."""
    K = small_modes(shared, system)
    if invariant:
        K = max(K, min(system.largest, _MODES_FOR_AN_INVARIANT))
    (exact,) = shared.gather([Job(states_on_the_way, system, K, _LEGS, 1e-11)])
    steps = power_of_two(max(_STEPS_PER_RADIAN * system.phase(K), _LEGS))
    tau, legs = system.duration / steps, _LEGS * (LONGER if invariant else 1)
    path = method.path(exact[0], tau, system.equation)
    states: list[State] = []
    with suppress(Breakdown):
        for state in islice(path, steps // _LEGS - 1, legs * steps // _LEGS, steps // _LEGS):
            states.append(state)
    errors = [
        (float(y.time), system.distance(y, to)) for y, to in zip(states, exact[1:], strict=False)
    ]
    drift = []
    if invariant:
        with np.errstate(all="ignore"):
            first, *later = (integral(system.equation, invariant, y) for y in (exact[0], *states))
        # The largest so far, since single samples of an oscillation would show nothing.
        largest = np.maximum.accumulate(np.abs(np.subtract(later, first))).tolist()
        drift = [(float(y.time), d) for y, d in zip(states, largest, strict=True)]
    return History(K, tau, errors, drift[LONGER - 1 :: LONGER] or drift)
