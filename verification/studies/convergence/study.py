"""Which runs a convergence study makes, and what it concludes."""

import math
from dataclasses import dataclass, replace
from functools import partial

from qlwcore import Engine, Filter, InputError, Problem, Solution, sinc_filter
from qlwcore.methods.discretisation import MAX_MODES, MAX_STEPS, Discretisation
from qlwcore.solver.memory import require_room
from qlwcore.space.grid import Modes
from verification.measuring.jobs import Job
from verification.measuring.problem_system import ProblemSystem
from verification.measuring.references import NoReference
from verification.results import Outcome
from verification.running.parallel import Workers
from verification.studies.convergence import hypotheses
from verification.studies.convergence.hypotheses import Hypothesis
from verification.studies.convergence.refinement import (
    Refinement,
    distance,
    refine_modes,
    refine_steps,
    run,
)
from verification.studies.error_grid import ErrorGrid, papers_grid

_DOUBLINGS = 5

MAX_WORK = 2e13
"""The most work of a study, in grid points × steps: about a week on one core."""

_SECONDS_PER_POINT = 3e-8


@dataclass(frozen=True)
class Study:
    """`A0` and `delta` are max κa and min (1 + κa) in the run with the most steps.

    The errors are those of the problem's own steps and modes in H² × H¹, against the finest runs.
    """

    problem: Problem
    filter: Filter
    """The problem's own, or that on which the automatic one ended."""
    time: Refinement
    space: Refinement
    hypotheses: tuple[Hypothesis, ...]
    A0: float
    delta: float
    time_error: float | None
    space_error: float | None
    notes: tuple[str, ...]

    @property
    def assumptions_hold(self) -> bool:
        return all(hypothesis.outcome is Outcome.HOLDS for hypothesis in self.hypotheses)

    @property
    def rates_observed(self) -> bool:
        return self.time.outcome is self.space.outcome is Outcome.HOLDS


def study(problem: Problem, workers: Workers, engine: Engine = Engine.COMPILED) -> Study:
    """Doubles the steps at the problem's K, and then the modes at one of those steps."""
    problem, notes = _for_the_papers_method(replace(problem, save_every=None), engine)
    steps, ladder = step_ladder(problem.step_count), mode_ladder(problem.grid.modes)
    _require_feasible(problem, steps, ladder)
    # The longest run goes first, so that the others fill the time beside it.
    *by_steps, own = workers.gather(
        Job(run, replace(problem, steps=n), engine) for n in [*steps[::-1], problem.steps]
    )
    finest = by_steps[0]
    assert finest.A0 is not None and finest.delta is not None

    # A filter that switches at other steps for another K would hide the error in space.
    filter = problem.filter if isinstance(problem.filter, Filter) else sinc_filter(finest.c or 0)
    fixed = replace(problem, filter=filter, steps=steps[2])
    *by_modes, own_modes = workers.gather(
        Job(run, replace(fixed, modes=modes), engine) for modes in [*ladder[::-1], problem.modes]
    )
    time, space = refine_steps(by_steps[::-1]), refine_modes(by_modes[::-1])
    return Study(
        problem=problem,
        filter=filter,
        time=time,
        space=space,
        hypotheses=(
            *hypotheses.of_filter(filter, finest.A0, finest.delta),
            hypotheses.of_solution(finest, space),
            hypotheses.of_equation(problem),
        ),
        A0=finest.A0,
        delta=finest.delta,
        time_error=_error(own, finest, time),
        space_error=_error(own_modes, by_modes[0], space),
        notes=(*notes, *_notes(own, finest)),
    )


def errors_over_k_and_tau(
    found: Study, workers: Workers, engine: Engine = Engine.COMPILED
) -> ErrorGrid | str:
    """The errors of the paper's method with the study's filter; or else why there are none."""
    if not found.time.rungs:
        return "The finest runs broke down, so there is no solution to compare with."
    system = ProblemSystem(found.problem, engine)
    ((_, done),) = workers.run({"grid": partial(papers_grid, system=system, filter=found.filter)})
    return str(done.error) if isinstance(done.error, NoReference) else done.result()


def _for_the_papers_method(problem: Problem, engine: Engine) -> tuple[Problem, list[str]]:
    """A study needs modes and steps, and is about the method of the theorems."""
    if not (problem.tolerance or problem.discretisation.beyond_the_paper):
        return problem, []
    chosen = run(problem, engine).problem if problem.tolerance else problem
    forces = max(len(chosen.discretisation.splitting.drifts), 2)
    steps = min(forces * chosen.step_count, MAX_STEPS)
    note = (
        f"The study is of the paper's method, from K = {chosen.modes} and {steps} steps: about the "
        f"work that the problem's {'tolerance' if problem.tolerance else 'own method'} takes."
    )
    papers = Discretisation(
        chosen.grid.modes, steps, filter=problem.filter, extrapolate=problem.extrapolate
    )
    return problem.fixed(papers), [note]


def step_ladder(steps: int) -> list[int]:
    """Doubling numbers of steps, from the problem's own on, or from a quarter of them if many."""
    first = max(steps, 16) if steps < 1024 else min(steps // 4, MAX_STEPS >> _DOUBLINGS)
    return [first << k for k in range(_DOUBLINGS + 1)]


def mode_ladder(modes: tuple[int, ...]) -> list[Modes]:
    """Powers of two, up to twice the problem's own modes or more.

    In a box, where a doubling costs more, there are five, in the problem's proportions.
    """
    if len(modes) == 1:
        last = min(max(2 * modes[0], 256), MAX_MODES)
        return [2**k for k in range(2, (last - 1).bit_length() + 1)]
    top = max(2, (32 if len(modes) == 2 else 16) / max(modes))
    factors = [top / 2**k for k in range(4, -1, -1)]
    return [tuple(min(math.ceil(factor * k), MAX_MODES) for k in modes) for factor in factors]


def _require_feasible(problem: Problem, steps: list[int], ladder: list[Modes]) -> None:
    grids = [problem.equation.grid(modes) for modes in (problem.grid.modes, *ladder)]
    work = problem.grid.size * (problem.step_count + sum(steps)) + steps[2] * sum(
        g.size for g in grids
    )
    work *= 3 if problem.extrapolate else 1
    if work > MAX_WORK:
        days = work * _SECONDS_PER_POINT / 86400
        raise InputError(
            f"The study would take up to {steps[-1]:,} steps and {grids[-1].size:,} points: "
            f"{work:.1e} points × steps in all, or roughly "
            + (f"{days:,.0f} days" if days < 730 else f"{days / 365:,.0f} years")
            + f" on one core. The limit is {MAX_WORK:.0e}. Use fewer modes or steps."
        )
    require_room(grids[-1], runs=1 + problem.extrapolate)


def _error(own: Solution, finest: Solution, refinement: Refinement) -> float | None:
    """The finest run stands for the solution only if the runs converge."""
    converges = refinement.outcome is Outcome.HOLDS
    return distance(own, finest) if converges and not own.breakdown else None


def _notes(own: Solution, finest: Solution) -> tuple[str, ...]:
    problem, notes = own.problem, []
    if own.breakdown and not finest.breakdown:
        notes.append(f"The problem's own {problem.steps} steps are too few. {own.breakdown}")
    if finest.c is not None:
        notes.append(
            f"The assumptions and the order in K are for sinc with c = {finest.c:g}, where the "
            "automatic filter ended. On a line, our theorem covers that filter as it changes, too."
        )
    if problem.extrapolate:
        notes.append("The orders are those of the extrapolated method, which no theorem covers.")
    if float(problem.equation.speed) != 1:
        notes.append("A₀ and δ are those of κa / speed².")
    return tuple(notes)
