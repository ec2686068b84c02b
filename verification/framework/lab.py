"""What a check is given to work with."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import TypeVar

import numpy as np

from qlwcore import Engine, Equation, Filter, Scheme, State
from qlwcore.methods.contract import Stepper
from qlwcore.solver.engines import Integrator
from verification.measuring.errors import Errors, errors
from verification.measuring.jobs import Job, Shared
from verification.measuring.references import Care, Reference, references
from verification.measuring.runs import Filtered, Integrates, runs
from verification.measuring.system import System
from verification.results import Effort

T = TypeVar("T")

_ACCURACY_PER_TIME, _LEAST_ACCURACY = 1e-10, 1e-9
"""The relative error that a reference aims at. It grows with the time, as all errors do."""
_TAU_OMEGA = 1
"""From this τω on, a reference settles for six digits."""


@dataclass
class Lab:
    effort: Effort = Effort.QUICK
    seed: int = 0
    engine: Engine = Engine.COMPILED
    """Computes the references, even when a wrong integrator is on trial."""
    impostor: Integrator | None = None
    """A wrong integrator, to check in place of the engine."""
    shrink: bool = True
    """Whether a counterexample is worth the time to simplify it."""
    shared: Shared = field(default_factory=Shared)
    used_integrator: bool = field(default=False, init=False)

    @property
    def integrator(self) -> Integrator:
        """The integrator on trial. A check that asks for it is also run on the wrong ones."""
        self.used_integrator = True
        return self.impostor or self.engine

    def method(self, filter: Filter) -> Integrates:
        """The method on trial, with this filter. All of a check's steps come from here."""
        return Filtered(self.integrator, filter)

    def methods(self, filters: Mapping[str, Filter]) -> dict[str, Integrates]:
        """The method on trial with each filter, by the name for a table."""
        return {name: self.method(filter) for name, filter in filters.items()}

    def stepper(self, equation: Equation, filter: Filter, modes: int, step_size: float) -> Stepper:
        return self.method(filter).stepper(equation, modes, step_size)

    def scheme(self, equation: Equation, filter: Filter, modes: int, step_size: float) -> Scheme:
        """The filters, the force and the energy that belong to that method."""
        return self.integrator(equation, filter, modes, step_size)

    def filter(self, asked: Filter) -> Filter:
        """The filter that the method on trial has when it is given `asked`."""
        return asked

    def final_states(
        self, method: Integrates, system: System, cases: Iterable[tuple[int, float, int]]
    ) -> list[State]:
        """The end of the run for each K, time and number of steps."""
        return [run.end for run in runs(self.shared, method, system, cases)]

    def references(self, cases: Iterable[tuple[System, int, float]]) -> list[Reference]:
        """The exact flow for each system, K and time, with an estimate of its error."""
        return references(self.shared, ((s, K, t, self._care(s, t)) for s, K, t in cases))

    def errors(
        self,
        method: Integrates,
        system: System,
        modes: Sequence[int],
        lengths: Sequence[tuple[float, int]],
    ) -> Errors:
        """The error for each K, and each time with its number of steps."""
        return errors(self.shared, method, system, modes, lengths, partial(self._care, system))

    def _care(self, system: System, time: float) -> Care:
        """How accurate a reference is. DOP853 repeats the whole of its run, for few modes."""
        few = self.pick(4, 16, 32) if system.equation.dimensions == 1 else self.pick(4, 8, 16)
        accuracy = min(_ACCURACY_PER_TIME * time, _LEAST_ACCURACY)
        return Care(accuracy, _TAU_OMEGA, self.engine, few, math.inf)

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
