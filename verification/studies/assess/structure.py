"""Two properties of a single step, symmetry and exactness for κ = 0."""

import math
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from qlwcore import Equation, State
from verification.evidence.roundoff import fft_roundoff
from verification.studies.assess.own_step import OwnStep, StepError
from verification.studies.error_grid.system import System

_AN_ITERATION = 1e-7
"""What an iteration to 1e-8 may leave, in a norm with derivatives."""
_BELOW_THE_ERROR = 1e-4
"""A method that is not symmetric misses by about its local error, however small that is."""
_STEPS_OF_A_GENERATOR = 8


@dataclass(frozen=True)
class Defect:
    """Relative to the state's norm. There is none if the step raised, and `obstacle` says how."""

    size: float | None
    roundoff: float = 0.0
    obstacle: str | None = None
    tolerated: float = 0.0
    """What an iteration may leave."""

    @property
    def vanishes(self) -> bool | None:
        return None if self.size is None else self.size <= max(self.roundoff, self.tolerated)


def asymmetry(system: System, step: OwnStep, K: int, size: float) -> Defect:
    """How far a step of −τ is from undoing a step of τ, for τω = 1/2."""
    start, tau = _rough_start(system, K, size), 1 / (2 * system.frequency(K))
    if step.remembers(start, system.equation):
        return Defect(None, obstacle="A generator has no single step to undo.")
    try:
        there = step(start, tau, system.equation)
        back = step(there, -tau, system.equation)
        halves = step(step(start, tau / 2, system.equation), tau / 2, system.equation)
    except StepError as error:
        return Defect(None, obstacle=str(error))
    scale = max(system.norm(start), system.norm(there))
    tolerated = min(_AN_ITERATION, _BELOW_THE_ERROR * system.distance(halves, there) / scale)
    return Defect(system.distance(back, start) / scale, _roundoff(system, K), tolerated=tolerated)


def linear_error(system: System, step: OwnStep, K: int, size: float) -> Defect:
    """The error of a step, or of a generator's first few, for κ = 0 and τω = 1."""
    start, tau = _rough_start(system, K, size), 1 / system.frequency(K)
    linear = replace(system.equation, kappa=0)  # type: ignore[arg-type]
    try:
        steps = _STEPS_OF_A_GENERATOR if step.remembers(start, linear) else 1
        *_, new = islice(step.path(start, tau, linear), steps)
    except StepError as error:
        return Defect(None, obstacle=str(error))
    error_ = system.distance(new, _linear_flow(start, steps * tau, linear))
    return Defect(error_ / system.norm(start), steps * _roundoff(system, K))


def _linear_flow(state: State, time: float, equation: Equation) -> State:
    omega, u, ut = equation.frequencies(state.modes), state.u_hat, state.ut_hat
    cos, sinc = np.cos(time * omega), np.sinc(time * omega / math.pi)
    return state.with_fields(cos * u + time * sinc * ut, cos * ut - time * sinc * omega**2 * u)


def _rough_start(system: System, K: int, size: float) -> State:
    """Slow modes alone would make a method of high order look exact."""
    return system.start(K, disturbance=size / 100)


def _roundoff(system: System, K: int) -> float:
    """A step may pass through grid values, whose noise the norm weights by up to 1 + k²."""
    grid = system.equation.grid(system.modes(K))
    return fft_roundoff(grid.size) * float(1 + grid.squared_wavenumbers().max())
