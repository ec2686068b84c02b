"""`solve`: in floats or in mpmath, into memory or into a file."""

from dataclasses import replace
from os import PathLike
from pathlib import Path

from qlwcore.accuracy.search import Search
from qlwcore.errors import InputError, nearest_name, warn
from qlwcore.files.resuming import as_it_began
from qlwcore.files.stores import Output
from qlwcore.solver import doubts
from qlwcore.solver.engines import Engine
from qlwcore.solver.integrate import Integration, Progress
from qlwcore.solver.memory import require_room
from qlwcore.solver.problem import Problem, count
from qlwcore.solver.saves import Memory
from qlwcore.solver.solution import Solution

MAX_DIGITS = 1000
MAX_PRECISE_MODES = 1024

_GUARD_DIGITS = 15
_ENDS_AT_ZERO = (
    "The final state cannot be told from zero, so the error is relative to the run's largest norm."
)


def solve(
    problem: Problem,
    *,
    engine: Engine | str = Engine.COMPILED,
    digits: int | None = None,
    out: str | PathLike[str] | None = None,
    resume: bool = False,
    guards: bool = True,
    progress: Progress | None = None,
) -> Solution:
    """Integrate `problem`. A run that breaks down warns, and returns what it had.

    So does one that cannot reach the problem's `tolerance`; see `Solution.shortfall`.

    `out` streams the saved states to a new NetCDF file, which `resume` continues, or to a .csv.
    `digits` runs in mpmath. Without `guards`, only values that are not finite stop the run or warn.

    >>> from qlwcore import Equation, InitialData
    >>> equation, data = Equation(kappa=1, a="u"), InitialData(u="sin(x)/4")
    >>> solution = solve(Problem(equation, data, modes=16, end=1, steps=50), engine="numpy")
    >>> str(solution.outcome), solution.u.shape
    ('finished', (2, 33))
    """
    if engine not in list(Engine):
        raise InputError(
            f"There is no engine {engine!r}. {nearest_name(str(engine), map(str, Engine))}"
        )
    if resume and out is None:
        raise InputError("Resuming needs the file of the earlier run. Name it with --out.")
    if digits is not None and (problem.tolerance or problem.discretisation.beyond_the_paper):
        raise InputError(
            "--digits needs the paper's method without collocation, "
            "and a number of steps, not a tolerance."
        )
    problem = as_it_began(Path(out), problem) if out and resume else problem
    integration, engine = Integration(problem, guards, progress), Engine(engine)
    output = None if out is None else Output(Path(out), engine, resume)
    if problem.tolerance:
        return _to_a_tolerance(integration, engine, output)
    # The tables of many stages take as much room as a second run.
    has_stages = len(problem.discretisation.splitting.drifts) > 1
    require_room(problem.grid, runs=1 + (has_stages or problem.extrapolate))
    if digits is not None:
        if output:
            raise InputError("A solution file holds floats. With --digits use --json, not --out.")
        return _in_mpmath(integration, count(digits, "digits", MAX_DIGITS))
    if output:
        return output.finish(integration)
    memory, start = Memory(problem), integration.start(integration.initial_state())
    return integration.finish(start, engine, memory)[0]


def _to_a_tolerance(asked: Integration, engine: Engine, output: Output | None) -> Solution:
    if output:
        # The search runs in memory, unless the file has its choice. That choice is run once more.
        choice = output.earlier_choice(asked.problem)
        choice = choice or Search(asked.problem, engine, asked.progress, keeps_saves=False).run()[0]
        problem = choice.problem
        spectra = problem.initial.spectra(problem.equation, problem.modes)
        quietly = replace(asked, problem=problem, guards=True, is_quiet=True)
        solution = output.finish(quietly, choice, spectra)
    else:
        search = Search(asked.problem, engine, asked.progress)
        (choice, solution), spectra = search.run(), search.trials.spectra
    chose_modes = not asked.problem.modes
    found = doubts.at_the_start(choice.problem, spectra, chose_modes) if asked.guards else []
    found += [_ENDS_AT_ZERO] * (choice.relative_to == "largest")
    for message in filter(None, [*found, solution.breakdown, choice.shortfall]):
        warn(str(message))
    was_enclosed = choice.relative_to and asked.problem.equation.has_only_formulas
    return replace(
        solution,
        error_estimate=choice.error_estimate,
        shortfall=choice.shortfall,
        error_relative_to=choice.relative_to or "final",
        features="enclosed" if was_enclosed else "sampled",
    )


def _in_mpmath(integration: Integration, digits: int) -> Solution:
    """The imports wait until here, since most runs need no mpmath."""
    from qlwcore.reference.context import own_precision
    from qlwcore.reference.precise_data import project_precisely
    from qlwcore.solver.precise import RoundedScheme, RoundedState, precise_state

    problem = integration.problem
    if problem.equation.dimensions > 1:
        raise InputError("--digits works in one dimension only. Leave it out to solve in floats.")
    count(problem.modes, "With digits, modes", MAX_PRECISE_MODES)
    # The floats find faults in the data quickly, and give the same warnings as without digits.
    integration.initial_state()
    with own_precision(digits + _GUARD_DIGITS):
        state = project_precisely(problem.initial, problem.equation, problem.modes, digits + 2)
        start = integration.start(RoundedState.of(state))
        solution, position = integration.finish(start, RoundedScheme, Memory(problem))
        precise = precise_state(position)
    return replace(solution, precise=precise.released())
