"""What the harness asks of a method, and a run of one."""

import math
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from qlwcore import Equation, Filter, State
from qlwcore.methods.contract import Stepper
from qlwcore.space.grid import Modes
from verification.measuring.jobs import Job, Shared
from verification.measuring.system import System


class Integrates(Hashable, Protocol):
    """A method for any equation, K and τ."""

    def stepper(self, equation: Equation, modes: Modes, step_size: float) -> Stepper: ...


@dataclass(frozen=True)
class Filtered:
    """An engine, or another integrator that takes a filter, with that filter."""

    integrator: Callable[[Equation, Filter, Modes, float], Stepper]
    filter: Filter

    def stepper(self, equation: Equation, modes: Modes, step_size: float) -> Stepper:
        return self.integrator(equation, self.filter, modes, step_size)


class GaveUp(Exception):
    """A method cannot go on, which a step that is too long can explain. It counts as a blow-up."""

    complaint: str | None = None
    """What the method itself had to say."""


class Run(NamedTuple):
    end: State
    """The last state. It is not finite after a blow-up."""
    complaint: str | None = None

    @property
    def state(self) -> State | None:
        """The last state, or None after a blow-up."""
        return self.end if self.end.is_finite() else None


def run(stepper: Stepper, start: State, steps: int) -> Run:
    try:
        return Run(stepper.advance(start, steps))
    except GaveUp as reason:
        return Run(math.nan * start, reason.complaint)


def run_of(method: Integrates, system: System, K: int, time: float, steps: int) -> Run:
    """The run from the system's data, over `time`."""
    return run(
        method.stepper(system.equation, system.modes(K), time / steps), system.start(K), steps
    )


def runs(
    shared: Shared, method: Integrates, system: System, cases: Iterable[tuple[int, float, int]]
) -> list[Run]:
    """The run for each K, time and number of steps, as shared jobs."""
    return shared.gather(Job(run_of, method, system, *case) for case in cases)
