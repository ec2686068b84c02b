"""Two properties of a single step, each of which holds to round-off or not at all."""

import math
from dataclasses import dataclass, replace

import numpy as np

from qlwcore import Equation, State
from verification.evidence.roundoff import fft_roundoff
from verification.studies.assess.own_step import OwnStep, StepError
from verification.studies.error_grid.system import System


@dataclass(frozen=True)
class Defect:
    """Relative to the state's norm. There is none if the step raised, and `obstacle` says how."""

    size: float | None
    roundoff: float = 0.0
    obstacle: str | None = None

    @property
    def vanishes(self) -> bool | None:
        return None if self.size is None else self.size <= self.roundoff


def asymmetry(system: System, step: OwnStep, K: int, size: float) -> Defect:
    """How far a step of −τ is from undoing a step of τ, for τω = 1/2."""
    start, tau = _rough_start(system, K, size), 1 / (2 * system.frequency(K))
    try:
        there = step(start, tau, system.equation)
        back = step(there, -tau, system.equation)
    except StepError as error:
        return Defect(None, obstacle=str(error))
    scale = max(system.norm(start), system.norm(there))
    return Defect(system.distance(back, start) / scale, _roundoff(system, K))


def linear_error(system: System, step: OwnStep, K: int, size: float) -> Defect:
    """The error of a step for κ = 0 and τω = 1."""
    start, tau = _rough_start(system, K, size), 1 / system.frequency(K)
    linear = replace(system.equation, kappa=0)  # type: ignore[arg-type]
    try:
        new = step(start, tau, linear)
    except StepError as error:
        return Defect(None, obstacle=str(error))
    error_ = system.distance(new, _linear_flow(start, tau, linear))
    return Defect(error_ / system.norm(start), _roundoff(system, K))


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
