"""Which measurements an assessment makes."""

import warnings
from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from os import PathLike
from typing import Any

from qlwcore import Filter, InputError, Problem, QlwWarning, read_problem, sinc_filter
from qlwcore.errors import nearest_name
from qlwcore.model.integral import integral
from qlwcore.solver.auto import least_c
from qlwcore.solver.memory import require_room
from qlwcore.solving import solve_for_a_study
from verification.instruments.problems.model import Model
from verification.measuring.jobs import Shared
from verification.measuring.problem_system import ProblemSystem
from verification.running.parallel import Workers
from verification.studies.assess import cost, orders, structure
from verification.studies.assess.candidate import Candidate
from verification.studies.assess.our_methods import NAMES, OurMethod
from verification.studies.assess.own_step import OwnStep, Step, load, tiny_step
from verification.studies.assess.results import Assessment, OnProblem
from verification.studies.assess.roughness import Roughness, model_problem, roughness
from verification.studies.assess.scope import Scope, scope
from verification.studies.assess.sizes import rough_reference, small_modes
from verification.studies.assess.stability import stability
from verification.studies.error_grid import error_grid, mode_ladder, papers_grid

PARTS = ("order", "stability", "structure", "roughness", "claims", "cost")

_MOST_STEPS = 2**22
_MOST_WORK, _USUAL_STEPS = 2**30, 1024
"""Steps times points, of one run. The runs of an assessment then take about an hour."""

Tasks = dict[Hashable, Callable[[Shared], Any]]


@dataclass(frozen=True)
class Study:
    """What is measured of each method, and on which problems."""

    systems: dict[str, ProblemSystem]
    is_on_examples: bool
    order: float | None
    parts: Collection[str]
    invariant: str | None

    @classmethod
    def of(
        cls,
        problems: dict[str, Problem] | None = None,
        order: float | None = None,
        only: str | Iterable[str] | None = None,
        invariant: str | None = None,
    ) -> "Study":
        """A study of the `problems`, or else of the paper's examples. Refuses bad input quickly."""
        parts = _parts(only)
        if order is not None and not (isinstance(order, int | float) and 0 < order < 100):
            raise InputError(f"The order must be a positive number, not {order!r}.")
        if order is not None and "order" not in parts:
            raise InputError("An expected order needs the part `order`. Add it to those that run.")
        if invariant is not None and "cost" not in parts:
            raise InputError("An invariant needs the part `cost`. Add it to those that run.")
        systems = {name: _system(each) for name, each in (problems or examples()).items()}
        if invariant is not None:
            for system in systems.values():
                integral(system.equation, invariant, system.start(1))
        return cls(systems, not problems, order, parts, invariant)


def assess(
    step: Step,
    problem: Problem | str | PathLike[str] | None = None,
    order: float | None = None,
    filter: Filter | None = None,
    *,
    only: str | Iterable[str] | None = None,
    invariant: str | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> Assessment:
    """Measures `step(state, tau, equation)` on a problem or its file, or on the paper's examples.

    `step` returns the next state, or yields one after each step. `order` is the one to hold it to,
    and `filter` says that it is the paper's method with that filter. `only` names the parts to
    run. All runs in this process, so any callable will do. `progress` gets (done, total).
    """
    own = OwnStep(step, filter)
    if isinstance(problem, str | PathLike):
        problem = read_problem(problem)
    if not isinstance(problem, Problem | None):
        raise InputError(f"problem must be a Problem or a file's path, not {problem!r}.")
    study = Study.of({"problem": problem} if problem else None, order, only, invariant)
    with Workers(jobs=1, progress=progress) as workers:
        return assess_with(workers, {own.name: own}, study)[0]


def examples() -> dict[str, Problem]:
    return {
        "example-small": model_problem(Model(kappa=1 / 100), 100, 128),
        "example-large-doubled": model_problem(Model(scale=2), 1 / 4, 512),
    }


def load_all(targets: Sequence[str]) -> dict[str, OwnStep | None]:
    """Loads the methods, by their names in tables. None stands for one of ours."""
    if twice := [target for target in targets if targets.count(target) > 1]:
        raise InputError(f"{twice[0]} is given twice.")
    methods = {target: None if target in NAMES else load(target) for target in targets}
    names = {target: method.name if method else target for target, method in methods.items()}
    is_unique = len(set(names.values())) == len(names)
    return {names[target] if is_unique else target: each for target, each in methods.items()}


def assess_with(
    workers: Workers, methods: dict[str, OwnStep | None], study: Study
) -> list[Assessment]:
    systems = list(study.systems.values())
    for step in filter(None, methods.values()):
        for system in systems:
            _try_out(step, system)
    found = []
    for name, own in methods.items():
        method = own or OurMethod(name, _run(workers, {0: partial(_baseline, systems=systems)})[0])
        found.append(replace(_assessment(workers, method, study), method=name))
    return found


def _assessment(workers: Workers, step: Candidate, study: Study) -> Assessment:
    measures: dict[str, Callable[..., dict[str, Any]]] = {
        "order": _orders,
        "stability": _stability,
        "structure": _structure,
        "cost": partial(_cost, invariant=study.invariant),
    }
    tasks: Tasks = {
        (name, part): partial(measure, system=system, method=step)
        for name, system in study.systems.items()
        for part, measure in measures.items()
        if part in study.parts
    }
    if {"roughness", "claims"} & {*study.parts}:
        tasks[scope] = partial(scope, step=step, systems=list(study.systems.values()))
    found, problems = _run(workers, tasks), []
    for name, system in study.systems.items():
        fields = {key: v for part in measures for key, v in found.get((name, part), {}).items()}
        problems.append(OnProblem(name, system.problem, **fields))

    tasks = {}
    if "roughness" in study.parts:
        tasks["roughness"] = partial(_roughness, step=step, study=study, scope=found[scope])
    ids = None
    if "claims" in study.parts:
        # Only here, since the claims take seconds to load.
        from verification.studies.assess import claims, theorems

        ids = [claim.id for claim in claims.assessable()]
        seen = [(each.problem.equation, each.stability) for each in problems if each.stability]
        judge = partial(theorems.judge, step=step, scope=found[scope], seen=seen)
        tasks |= {("claim", id): partial(judge, id=id) for id in ids}
        tasks["identity"] = partial(claims.identity, step=step)
    found = _run(workers, tasks)
    return Assessment(
        method=step.name,
        problems=tuple(problems),
        expected_order=study.order,
        roughness=found.get("roughness"),
        filter=step.filter,
        identity=found.get("identity"),
        checked=None if ids is None else tuple(found["claim", id] for id in ids),
    )


def _run(workers: Workers, tasks: Tasks) -> dict[Hashable, Any]:
    return {key: done.result() for key, done in workers.run(tasks)}


def _parts(only: str | Iterable[str] | None) -> Collection[str]:
    if only is None:
        return PARTS
    parts = [part.strip() for part in (only.split(",") if isinstance(only, str) else only)]
    for part in parts or [""]:
        if part not in PARTS:
            hint = nearest_name(part, PARTS)
            raise InputError(f"There is no part {part!r}: they are {', '.join(PARTS)}. {hint}")
    return parts


def _system(problem: Problem) -> ProblemSystem:
    """A problem that leaves its modes to a tolerance is solved, to find them."""
    modes = problem.modes
    if modes is None:
        with warnings.catch_warnings(action="ignore", category=QlwWarning):
            modes = solve_for_a_study(problem).problem.modes
    system = ProblemSystem(replace(problem, modes=modes, steps=1, tolerance=None, save_every=None))
    require_room(system.problem.grid, runs=4)
    steps, points = system.phase(system.largest), system.problem.grid.size
    if steps > _MOST_STEPS or points * max(steps, _USUAL_STEPS) > _MOST_WORK:
        raise InputError(
            f"One run that resolves K = {system.largest} would take {steps:.1e} steps on "
            f"{points:,} points, and an assessment makes many: it would take hours. Use fewer "
            "modes or an earlier end."
        )
    return system


def _try_out(step: Candidate, system: ProblemSystem) -> None:
    """Most mistakes show in one tiny step, before anything costly has begun."""
    for K in mode_ladder(system):
        start = system.start(K)
        step.stepper(system.equation, start.modes, tiny_step(start, system.equation)).step(start)


def _baseline(shared: Shared, systems: list[ProblemSystem]) -> Filter:
    """The filter with the least admissible c, since a wider one only adds error."""
    return sinc_filter(least_c(max(rough_reference(shared, each).A0 for each in systems)))


def _orders(shared: Shared, system: ProblemSystem, method: Candidate) -> dict[str, Any]:
    K = small_modes(shared, system)
    found = orders.global_errors(shared, system, method, K)
    local = None
    if not method.remembers(system.start(K), system.equation):
        local = orders.local_errors(shared, system, method, K, found.has_own_limit)
    return {"modes": K, "global_errors": found, "local_errors": local}


def _stability(shared: Shared, system: ProblemSystem, method: Candidate) -> dict[str, Any]:
    return {
        "grid": error_grid(shared, system, method, method.name),
        "papers_grid": papers_grid(shared, system, _baseline(shared, [system])),
        "stability": stability(shared, system, method),
    }


def _structure(shared: Shared, system: ProblemSystem, method: Candidate) -> dict[str, Any]:
    K, size = small_modes(shared, system), rough_reference(shared, system).size
    return {
        "modes": K,
        "asymmetry": structure.asymmetry(system, method, K, size),
        "linear_error": structure.linear_error(system, method, K, size),
    }


def _cost(
    shared: Shared, system: ProblemSystem, method: Candidate, invariant: str | None
) -> dict[str, Any]:
    return {
        "runs": cost.priced_runs(shared, system, method),
        "history": cost.history(shared, system, method, invariant),
    }


def _roughness(shared: Shared, step: Candidate, study: Study, scope: Scope) -> Roughness | str:
    system, *_ = study.systems.values()
    is_own = not study.is_on_examples and system.equation.dimensions == 1
    if scope.is_for_one_equation and not is_own:
        return "The step does not solve the paper's model problem."
    try:
        return roughness(shared, step, system if is_own else None)
    except InputError as error:
        return str(error)
