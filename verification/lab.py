"""What a check is given to work with."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TypeVar

import numpy as np

from qlwcore import Engine, Equation, Filter, Scheme
from qlwcore.solver.engines import Integrator
from verification.jobs import Job, Shared
from verification.results import Effort

T = TypeVar("T")


@dataclass
class Lab:
    effort: Effort = Effort.QUICK
    seed: int = 0
    engine: Engine = Engine.COMPILED
    """Computes the references, even when a wrong integrator is on trial."""
    impostor: Integrator | None = None
    """A wrong integrator, or a user's, to check in place of the engine."""
    shrink: bool = True
    """Whether a counterexample is worth the time to simplify it."""
    shared: Shared = field(default_factory=Shared)
    own_step: bool = False
    """The impostor is a user's. It may beat the paper's orders, and ignores a check's filter."""
    own_filter: Filter | None = None
    """The one that the user declares."""
    used_integrator: bool = field(default=False, init=False)

    @property
    def integrator(self) -> Integrator:
        """The integrator on trial. A check that asks for it is also run on the wrong ones."""
        self.used_integrator = True
        return self.impostor or self.engine

    def scheme(self, equation: Equation, filter: Filter, modes: int, step_size: float) -> Scheme:
        return self.integrator(equation, filter, modes, step_size)

    def filter(self, asked: Filter) -> Filter:
        """The filter that the integrator on trial has when it is given `asked`."""
        return self.own_filter or asked

    def pick(self, quick: T, standard: T, thorough: T) -> T:
        """The size of a check at this effort."""
        return dict(zip(Effort, (quick, standard, thorough), strict=True))[self.effort]

    def random(self) -> np.random.Generator:
        """A new generator at the run's seed."""
        return np.random.default_rng(self.seed)

    def gather(self, jobs: Iterable[Job[T]]) -> list[T]:
        """The results of jobs, which run in parallel and once for all checks.

        The check starts again when they are ready, so ask for them before other costly work.
        """
        return self.shared.gather(jobs)

    def once(self, job: Job[T]) -> T:
        return self.gather([job])[0]
