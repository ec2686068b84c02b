"""Our own methods, by name, to set beside a user's."""

import time
from dataclasses import dataclass

import numpy as np

from qlwcore import IMPULSE, Engine, Equation, Filter, Method, State
from qlwcore.methods.contract import Leg, Span, Stepper, Stepping
from qlwcore.space.grid import Modes
from qlwcore.space.state import richardson
from verification.measuring.runs import Run, run
from verification.studies.assess.candidate import Cost

_SETTINGS = {
    "trigonometric": (Method.TRIGONOMETRIC, False),
    "extrapolated": (Method.TRIGONOMETRIC, True),
    "blanes-moan": (Method.BLANES_MOAN, False),
}
"""The splitting of each, and whether it is extrapolated."""
NAMES = tuple(_SETTINGS)


@dataclass(frozen=True)
class OurMethod:
    name: str
    admissible: Filter
    """The filter that it runs with, if it has any."""

    @property
    def filter(self) -> Filter | None:
        return self.admissible if self.name == "trigonometric" else None

    def stepper(self, equation: Equation, modes: Modes, step_size: float) -> Stepper:
        method, is_extrapolated = _SETTINGS[self.name]
        filter = self.admissible if method.splitting.is_filtered else IMPULSE
        coarse, fine = (
            Engine.COMPILED(equation, filter, modes, tau, method)
            for tau in (step_size, step_size / 2)
        )
        return _Extrapolated(coarse, fine) if is_extrapolated else coarse

    def remembers(self, state: State, equation: Equation) -> bool:
        return _SETTINGS[self.name][1]

    def priced(self, start: State, tau: float, equation: Equation, steps: int) -> tuple[Run, Cost]:
        """A first step is not timed, since it may have to compile."""
        method, is_extrapolated = _SETTINGS[self.name]
        stepper = self.stepper(equation, start.modes, tau)
        stepper.step(start)
        before = time.process_time()
        done = run(stepper, start, steps)
        seconds = time.process_time() - before
        counts = (steps, 2 * steps) if is_extrapolated else (steps,)
        calls = sum(count * len(method.splitting.drifts) + 1 for count in counts)
        return done, Cost(calls, 0, seconds, Engine.COMPILED.compiles(equation))


@dataclass(frozen=True)
class _Extrapolated(Stepper):
    """Richardson's rule on two runs, with the steps τ and τ/2."""

    coarse: Stepper
    fine: Stepper

    def start(self, state: State) -> Stepping:
        return _TwoRuns(self.coarse.start(state), self.fine.start(state))


@dataclass(frozen=True)
class _TwoRuns:
    coarse: Stepping
    fine: Stepping

    def take(self, steps: int, window: Span | None = None) -> Leg:
        leg = self.coarse.take(steps, window)
        with np.errstate(all="ignore"):
            return leg._replace(state=richardson(leg.state, self.fine.take(2 * leg.steps).state))
