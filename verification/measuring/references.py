"""The exact flow of the system with K modes, which no method on trial has a part in.

DOP853 is too slow for large K and long times, so Blanes and Moan's method takes its place, with
ever more steps. The two are compared for few modes, and their distance counts as error.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

from qlwcore import IMPULSE, Engine, InputError, Method, State
from qlwcore.methods.contract import Span, Stepper
from qlwcore.reference.dop853 import dop853
from verification.evidence.ladders import power_of_two
from verification.evidence.roundoff import run_roundoff
from verification.measuring.jobs import Job, Shared
from verification.measuring.system import System, distance, norm

_DOUBLINGS = 9
_FIRST_TAU_OMEGA, _FEWEST_STEPS = 4, 8
_FAIR, _USELESS = 1e-6, 1e-4
"""Relative errors."""
_BEST_TOLERANCE = 1e-13
"""The least that DOP853 can meet."""
_SPLITTING = Method.BLANES_MOAN.splitting


class NoReference(InputError):
    """The problem itself is at fault, and no method."""


@dataclass(frozen=True)
class Care:
    """How much work goes into a reference. Its `error` is honest for any choice."""

    accuracy: float = 1e-9
    """Relative. The steps are halved until this, or round-off, is reached."""
    tau_omega: float = 0
    """Once τω is this small, six digits will do, since rough data are slow to reach more."""
    engine: Engine = Engine.COMPILED
    compared_modes: int = 8
    compared_phase: float = 4
    """The run that DOP853 repeats has at most those modes, and ends where tω reaches this."""


@dataclass(frozen=True)
class Reference:
    state: State
    error: float
    size: float
    """The larger norm of the first and the last state; 1 if both vanish."""
    A0: float
    """The largest κa on the way."""
    steps: int


def references(shared: Shared, cases: Iterable[tuple[System, int, float, Care]]) -> list[Reference]:
    """The exact flow for each system, K and time. Asking at once spares a task from restarting."""
    jobs: list[Job[Any]] = [job for case in cases for job in (Job(flow, *case), _comparison(*case))]
    done = shared.gather(jobs)
    pairs = zip(done[::2], done[1::2], strict=True)
    return [replace(each, error=each.error + doubt) for each, doubt in pairs]


def flow(system: System, K: int, time: float, care: Care) -> Reference:
    """One exact flow. Its error is the distance to the far worse run with half the steps."""
    start, level, phase = system.start(K), system.level, time * system.frequency(K)
    first = power_of_two(max(phase / _FIRST_TAU_OMEGA, _FEWEST_STEPS))
    coarse = None
    for steps in (first << k for k in range(_DOUBLINGS + 1)):
        stepping = blanes_moan(system, K, time / steps, care.engine).start(start)
        state, _, seen = stepping.take(steps, Span(-math.inf, math.inf))
        size = max(norm(start, level), norm(state, level)) or 1.0
        if math.isinf(size):
            coarse, change = None, math.inf
            continue
        change, coarse = distance(coarse, state, level), state
        noise = run_roundoff(state, len(_SPLITTING.drifts) * steps, level)
        is_short = steps >= power_of_two(phase / care.tau_omega) if care.tau_omega else False
        if change <= max((_FAIR if is_short else care.accuracy) * size, noise):
            break
    if coarse is None or change > _USELESS * size:
        raise NoReference(
            f"There is no reference solution for K = {K}: runs with up to {steps:,} steps do not "
            "converge. The solution may blow up or cease to be hyperbolic, as `qlw solve` would "
            "show. Choose an earlier end."
        )
    return Reference(state, change + noise, size, seen.highest, steps)


def states_on_the_way(system: System, K: int, time: float, legs: int, care: Care) -> list[State]:
    """The first state, and those after each of so many equal parts of the time."""
    steps = math.ceil(flow(system, K, time, care).steps / legs)
    stepping = blanes_moan(system, K, time / (legs * steps), care.engine).start(system.start(K))
    return [system.start(K), *(stepping.take(steps).state for _ in range(legs))]


def blanes_moan(system: System, K: int, step_size: float, engine: Engine) -> Stepper:
    return engine(system.equation, IMPULSE, system.modes(K), step_size, splitting=_SPLITTING)


def _comparison(system: System, K: int, time: float, care: Care) -> Job[float]:
    few = min(K, care.compared_modes)
    short = min(time, care.compared_phase / system.frequency(few))
    return Job(_distance_to_dop853, system, few, short, care)


def _distance_to_dop853(system: System, K: int, time: float, care: Care) -> float:
    ours = flow(system, K, time, care)
    # DOP853's own error must stay below ours, and over a long time it adds up.
    margin = max(10, time * system.frequency(1))
    tolerance = max(_BEST_TOLERANCE, ours.error / ours.size / margin)
    independent = dop853(system.equation, system.start(K), time, tolerance)
    return distance(ours.state, independent, system.level)
