"""Which measurements an assessment makes, and what it concludes."""

import warnings
from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from functools import partial
from os import PathLike
from typing import Any

from qlwcore import Filter, InputError, Problem, QlwWarning, read_problem
from qlwcore.solver.memory import require_room
from qlwcore.solving import solve_for_a_study
from verification.evidence.observation import Observation
from verification.evidence.orders import has_order
from verification.instruments.problems.model import Model
from verification.jobs import Shared
from verification.results import Outcome
from verification.running.parallel import Workers
from verification.studies.assess import orders, structure
from verification.studies.assess.claims import (
    ClaimOnStep,
    Standing,
    assessable,
    identity,
    try_claim,
)
from verification.studies.assess.orders import Ladder
from verification.studies.assess.own_step import OwnStep, Step, tiny_step
from verification.studies.assess.roughness import Roughness, model_problem, roughness
from verification.studies.assess.stability import Stability, StepLimit, stability
from verification.studies.assess.structure import Defect
from verification.studies.error_grid import ErrorGrid, PapersMethod, System, error_grid
from verification.studies.error_grid.grid import mode_ladder
from verification.studies.error_grid.references import references

_MOST_STEPS = 2**22


@dataclass(frozen=True)
class OnProblem:
    name: str
    problem: Problem
    modes: int
    """The K of the orders and of the two defects."""
    global_errors: Ladder
    local_errors: Ladder
    asymmetry: Defect
    linear_error: Defect
    stability: Stability
    grid: ErrorGrid
    papers_grid: ErrorGrid

    @property
    def uniform_in_K(self) -> bool | None:
        return False if self.grid.spoiled_step() else self.stability.is_uniform


@dataclass(frozen=True, repr=False)
class Assessment:
    """Measurements, none of which is a proof. Each property gives the worst over the problems."""

    method: str
    problems: tuple[OnProblem, ...]
    roughness: Roughness | str
    """Or why the step could not be run on the paper's model problem."""
    filter: Filter | None
    identity: Observation | None
    """Whether the step is the paper's method with `filter`."""
    checked: tuple[ClaimOnStep, ...]
    expected_order: float | None

    def __repr__(self) -> str:
        shown = ("method", "order", "uniform_in_K", "step_limit", "claims")
        return f"Assessment({', '.join(f'{name}={getattr(self, name)!r}' for name in shown)})"

    @property
    def converges(self) -> bool:
        return all(each.global_errors.converges for each in self.problems)

    @property
    def order(self) -> float | None:
        return _least([each.global_errors for each in self.problems])

    @property
    def local_order(self) -> float | None:
        return _least([each.local_errors for each in self.problems])

    @property
    def meets_order(self) -> bool | None:
        """Whether the order is seen to be the expected one, to 0.1, or more."""
        if self.expected_order is None:
            return None
        return all(_reaches(each.global_errors, self.expected_order) for each in self.problems)

    @property
    def uniform_in_K(self) -> bool | None:
        return _all([each.uniform_in_K for each in self.problems])

    @property
    def step_limit(self) -> StepLimit | None:
        """The one that allows the shortest step for the largest K."""
        K = max(each.stability.modes for each in self.problems)
        laws = filter(None, (each.stability.law for each in self.problems))
        return min(laws, key=lambda law: law.at(K), default=None)

    @property
    def symmetric(self) -> bool | None:
        return _all([each.asymmetry.vanishes for each in self.problems])

    @property
    def exact_for_kappa_0(self) -> bool | None:
        return _all([each.linear_error.vanishes for each in self.problems])

    @property
    def is_papers_method(self) -> bool | None:
        """With the declared filter. None without one, or if the two could not be compared."""
        answers = {Outcome.HOLDS: True, Outcome.FAILS: False}
        return None if self.identity is None else answers.get(self.identity.outcome)

    @property
    def claims(self) -> dict[str, Standing]:
        return {claim.id: claim.outcome for claim in self.checked}

    @property
    def passes(self) -> bool:
        """A limit on the step, or a claim that fails, is a result and no failure."""
        return self.converges and self.meets_order is not False


def assess(
    step: Step,
    problem: Problem | str | PathLike[str] | None = None,
    order: float | None = None,
    filter: Filter | None = None,
    *,
    progress: Callable[[int, int], None] | None = None,
) -> Assessment:
    """Measures `step(state, tau, equation)` on a problem or its file, or on the paper's examples.

    `order` is the one to hold it to, and `filter` says that it is the paper's method with that
    filter. All runs in this process, so any callable will do. `progress` gets (done, total).
    """
    own = OwnStep(step, filter)
    if isinstance(problem, str | PathLike):
        problem = read_problem(problem)
    if not isinstance(problem, Problem | None):
        raise InputError(f"problem must be a Problem or a file's path, not {problem!r}.")
    with Workers(jobs=1, progress=progress) as workers:
        return assess_with(workers, own, {"problem": problem} if problem else examples(), order)


def examples() -> dict[str, Problem]:
    return {
        "example-small": model_problem(Model(kappa=1 / 100), 100, 128),
        "example-large-doubled": model_problem(Model(scale=2), 1 / 4, 512),
    }


def assess_with(
    workers: Workers, step: OwnStep, problems: dict[str, Problem], order: float | None = None
) -> Assessment:
    if order is not None and not (isinstance(order, int | float) and 0 < order < 100):
        raise InputError(f"The order must be a positive number, not {order!r}.")
    systems = {name: _system(problem) for name, problem in problems.items()}
    for system in systems.values():
        _try_out(step, system)
    tasks: dict[Hashable, Callable[[Shared], Any]] = {}
    for name, system in systems.items():
        for part in (_orders, stability, error_grid, _papers_grid):
            tasks[name, part] = partial(part, system=system, method=step)
    tasks[_roughness] = partial(_roughness, step=step)
    tasks[identity] = partial(identity, step=step)
    claims = [claim.id for claim in assessable()]
    tasks |= {id: partial(try_claim, step=step, id=id) for id in claims}
    found = {key: done.result() for key, done in workers.run(tasks)}
    return Assessment(
        method=step.name,
        problems=tuple(
            OnProblem(
                name,
                system.problem,
                **found[name, _orders],
                stability=found[name, stability],
                grid=found[name, error_grid],
                papers_grid=found[name, _papers_grid],
            )
            for name, system in systems.items()
        ),
        roughness=found[_roughness],
        filter=step.filter,
        identity=found[identity],
        checked=tuple(found[id] for id in claims),
        expected_order=order,
    )


def _system(problem: Problem) -> System:
    """A problem that leaves its modes to a tolerance is solved, to find them."""
    modes = problem.modes
    if modes is None:
        with warnings.catch_warnings(action="ignore", category=QlwWarning):
            modes = solve_for_a_study(problem).problem.modes
    system = System(replace(problem, modes=modes, steps=1, tolerance=None, save_every=None))
    if (steps := system.phase(system.largest)) > _MOST_STEPS:
        raise InputError(
            f"One run that resolves K = {system.largest} would take {steps:.1e} steps, and an "
            f"assessment makes many. The limit is {_MOST_STEPS:.1e}. Use fewer modes or an "
            "earlier end."
        )
    require_room(system.problem.grid, runs=4)
    return system


def _try_out(step: OwnStep, system: System) -> None:
    """Most mistakes show in one tiny step, before anything costly has begun."""
    for K in mode_ladder(system):
        start = system.start(K)
        step(start, tiny_step(start, system.equation), system.equation)


def _orders(shared: Shared, system: System, method: OwnStep) -> dict[str, Any]:
    K = orders.small_modes(shared, system)
    size = references(shared, system, mode_ladder(system))[-1].size
    return {
        "modes": K,
        "global_errors": orders.global_errors(shared, system, method, K),
        "local_errors": orders.local_errors(shared, system, method, K),
        "asymmetry": structure.asymmetry(system, method, K, size),
        "linear_error": structure.linear_error(system, method, K, size),
    }


def _papers_grid(shared: Shared, system: System, method: OwnStep) -> ErrorGrid:
    A0 = max(each.A0 for each in references(shared, system, mode_ladder(system)))
    return error_grid(shared, system, PapersMethod.for_size(A0))


def _roughness(shared: Shared, step: OwnStep) -> Roughness | str:
    try:
        return roughness(shared, step)
    except InputError as error:
        return str(error)


def _least(ladders: list[Ladder]) -> float | None:
    """Errors that are at round-off have no order, and spoil none."""
    found = [ladder.order for ladder in ladders if not ladder.is_exact]
    return None if None in found else min(filter(None, found), default=None)


def _reaches(ladder: Ladder, order: float) -> bool:
    seen = has_order("order", ladder.fit, order, or_more=True)
    return ladder.is_exact or (ladder.order is not None and seen.outcome is Outcome.HOLDS)


def _all(answers: list[bool | None]) -> bool | None:
    return False if False in answers else None if None in answers else True
