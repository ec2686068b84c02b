"""What a study asks of a method, and the paper's method in that form."""

import math
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Protocol

from qlwcore import Filter, sinc_filter
from verification.studies.error_grid.system import Run, System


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
        """With c = 2 as in the examples, or more if the rule of Remark 2.2 asks it for δ = 0.15."""
        return cls(sinc_filter(math.ceil(math.sqrt(max(A0 / 0.85, 16)) / 2)))

    @property
    def name(self) -> str:
        return f"trigonometric, {self.filter.name}"

    def run(self, system: System, K: int, steps: int, disturbance: float = 0) -> Run:
        tau = system.duration / steps
        scheme = system.engine(system.equation, self.filter, system.modes(K), tau)
        return Run(scheme.advance(system.start(K, disturbance), steps))


def run_of(method: Integrates, system: System, K: int, steps: int, disturbance: float = 0) -> Run:
    """For a `Job`. A bound method would not equal its copy in another process."""
    return method.run(system, K, steps, disturbance)
