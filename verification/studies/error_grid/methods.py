"""What a study asks of a method, and the paper's method in that form."""

import time
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Protocol

from qlwcore import Filter, Scheme, State, sinc_filter
from qlwcore.solver.auto import least_c
from verification.studies.error_grid.system import Cost, Run, System


class Integrates(Hashable, Protocol):
    @property
    def name(self) -> str: ...

    def run(self, system: System, K: int, steps: int, disturbance: float = 0) -> Run:
        """From `system.start(K, disturbance)` to the end."""


@dataclass(frozen=True)
class PapersMethod:
    filter: Filter

    @classmethod
    def for_size(cls, A0: float) -> "PapersMethod":
        """With the least c that is admissible for κa ≤ A₀, since a wider filter only adds error."""
        return cls(sinc_filter(least_c(A0)))

    @property
    def name(self) -> str:
        return f"trigonometric, {self.filter.name}"

    def run(self, system: System, K: int, steps: int, disturbance: float = 0) -> Run:
        tau = system.duration / steps
        scheme = system.engine(system.equation, self.filter, system.modes(K), tau)
        return timed_run(scheme, system.start(K, disturbance), steps)


def timed_run(scheme: Scheme, start: State, steps: int) -> Run:
    """A first step is not timed, since it may have to compile."""
    scheme.advance(start, 1)
    before = time.process_time()
    end = scheme.advance(start, steps)
    seconds, calls = time.process_time() - before, steps * len(scheme.splitting.drifts) + 1
    return Run(end, cost=Cost(calls, 0, seconds, is_compiled=type(scheme) is not Scheme))


def run_of(method: Integrates, system: System, K: int, steps: int, disturbance: float = 0) -> Run:
    """For a `Job`. A bound method would not equal its copy in another process."""
    return method.run(system, K, steps, disturbance)
