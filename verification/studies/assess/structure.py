"""Two properties of a single step, symmetry and exactness for κ = 0."""

import math
from dataclasses import dataclass, replace

import numpy as np

from qlwcore import Equation, State
from verification.evidence.roundoff import fft_roundoff
from verification.measuring.problem_system import ProblemSystem
from verification.measuring.system import distance, norm
from verification.studies.assess.candidate import Candidate
from verification.studies.assess.own_step import StepError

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


def asymmetry(system: ProblemSystem, step: Candidate, K: int, size: float) -> Defect:
    """How far a step of −τ is from undoing a step of τ, for τω = 1/2."""
    start, tau = _rough_start(system, K, size), 1 / (2 * system.frequency(K))
    if step.remembers(start, system.equation):
        return Defect(None, obstacle="A generator has no single step to undo.")
    try:
        there = step.stepper(system.equation, start.modes, tau).step(start)
        back = step.stepper(system.equation, start.modes, -tau).step(there)
        halves = step.stepper(system.equation, start.modes, tau / 2).advance(start, 2)
    except StepError as error:
        return Defect(None, obstacle=str(error))
    scale = max(norm(start), norm(there))
    tolerated = min(_AN_ITERATION, _BELOW_THE_ERROR * distance(halves, there) / scale)
    return Defect(distance(back, start) / scale, _roundoff(system, K), tolerated=tolerated)


def linear_error(system: ProblemSystem, step: Candidate, K: int, size: float) -> Defect:
    """The error of a step, or of a generator's first few, for κ = 0 and τω = 1."""
    start, tau = _rough_start(system, K, size), 1 / system.frequency(K)
    linear = replace(system.equation, kappa=0)  # type: ignore[arg-type]
    try:
        steps = _STEPS_OF_A_GENERATOR if step.remembers(start, linear) else 1
        new = step.stepper(linear, start.modes, tau).advance(start, steps)
    except StepError as error:
        return Defect(None, obstacle=str(error))
    error_ = distance(new, _linear_flow(start, steps * tau, linear))
    return Defect(error_ / norm(start), steps * _roundoff(system, K))


def _linear_flow(state: State, time: float, equation: Equation) -> State:
    omega, u, ut = equation.frequencies(state.modes), state.u_hat, state.ut_hat
    cos, sinc = np.cos(time * omega), np.sinc(time * omega / math.pi)
    return state.with_fields(cos * u + time * sinc * ut, cos * ut - time * sinc * omega**2 * u)


def _rough_start(system: ProblemSystem, K: int, size: float) -> State:
    """Slow modes alone would make a method of high order look exact."""
    return replace(system, noise=size / 100).start(K)


def _roundoff(system: ProblemSystem, K: int) -> float:
    """A step may pass through grid values, whose noise the norm weights by up to 1 + k²."""
    grid = system.equation.grid(system.modes(K))
    return fft_roundoff(grid.size) * float(1 + grid.squared_wavenumbers().max())
