"""The exact flow of the system with K modes, which no method on trial has a part in.

DOP853 is too slow for large K and long times, so Blanes and Moan's method takes its place, with
ever more steps. The two are compared over a short time, and their distance counts as error.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

from qlwcore import IMPULSE, InputError, Method, State
from qlwcore.methods.contract import Span
from qlwcore.reference.dop853 import dop853
from verification.evidence.roundoff import run_roundoff
from verification.jobs import Job, Shared
from verification.studies.error_grid.system import System, power_of_two

_DOUBLINGS = 9
_USELESS = 1e-4
"""A relative error."""
_FORCES = len(Method.BLANES_MOAN.splitting.drifts)


class NoReference(InputError):
    """The problem itself is at fault, and no method."""


@dataclass(frozen=True)
class Reference:
    state: State
    error: float
    size: float
    """The larger norm of the first and the last state; 1 if both vanish."""
    A0: float
    """The largest κa on the way."""
    steps: int


def references(
    shared: Shared, system: System, modes: Iterable[int], accuracy: float = 1e-9
) -> list[Reference]:
    """For each K, to this relative accuracy or to round-off."""
    flows = shared.gather(Job(flow, system, K, accuracy) for K in modes)
    (doubt,) = shared.gather([Job(_distance_to_dop853, system)])
    return [replace(each, error=each.error + doubt) for each in flows]


def flow(
    system: System, K: int, accuracy: float, disturbance: float = 0, time: float | None = None
) -> Reference:
    """Its error is the distance to the run with half the steps, which errs far more."""
    time, start = time or system.duration, system.start(K, disturbance)
    first = power_of_two(max(time * system.frequency(K) / 4, 8))
    coarse = None
    for steps in (first << k for k in range(_DOUBLINGS + 1)):
        scheme = system.engine(
            system.equation, IMPULSE, system.modes(K), time / steps, Method.BLANES_MOAN
        )
        state, _, seen = scheme.start(start).take(steps, Span(-math.inf, math.inf))
        size = max(system.norm(start), system.norm(state)) or 1.0
        if math.isinf(size):
            coarse, change = None, math.inf
            continue
        change, coarse = system.distance(coarse, state), state
        noise = roundoff(system, state, _FORCES * steps)
        if change <= max(accuracy * size, noise):
            break
    if coarse is None or change > _USELESS * size:
        raise NoReference(
            f"There is no reference solution for K = {K}: runs with up to {steps:,} steps do not "
            "converge. The solution may blow up or cease to be hyperbolic, as `qlw solve` would "
            "show. Choose an earlier end."
        )
    return Reference(state, change + noise, size, seen.highest, steps)


def states_on_the_way(system: System, K: int, legs: int, accuracy: float = 1e-5) -> list[State]:
    """The first state, and those after each of so many equal parts of the time."""
    steps = math.ceil(flow(system, K, accuracy).steps / legs)
    tau = system.duration / (legs * steps)
    scheme = system.engine(system.equation, IMPULSE, system.modes(K), tau, Method.BLANES_MOAN)
    states = [system.start(K)]
    for _ in range(legs):
        states.append(scheme.advance(states[-1], steps))
    return states


def roundoff(system: System, state: State, steps: int) -> float:
    return run_roundoff(state, steps, system.equation.length)


def _distance_to_dop853(system: System) -> float:
    K = min(system.largest, 8)
    time = min(system.duration, 4 / system.frequency(K))
    ours = flow(system, K, 0, time=time).state
    return system.distance(ours, dop853(system.equation, system.start(K), time, 1e-13))
