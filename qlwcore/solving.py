"""`solve`: in floats or in mpmath, into memory or into a file."""

from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Literal

from qlwcore.accuracy import tolerance
from qlwcore.accuracy.check import MOST_ERROR, check_saves
from qlwcore.accuracy.data import Data
from qlwcore.errors import InputError, nearest_name, recorded_warnings, warn
from qlwcore.files.resuming import as_it_began
from qlwcore.files.stores import Output
from qlwcore.model.initial.spectrum import Spectrum
from qlwcore.solver import doubts
from qlwcore.solver.choice import Choice
from qlwcore.solver.engines import Engine
from qlwcore.solver.integrate import Integration, Progress
from qlwcore.solver.memory import require_room
from qlwcore.solver.outcome import Ending, Outcome
from qlwcore.solver.problem import Problem, count
from qlwcore.solver.saves import Memory
from qlwcore.solver.solution import Solution, SolveError

Judge = Callable[[Solution, Ending | None], Solution]
"""Adds the verdict to a run that has stopped. It gets the ending that a resumed file has."""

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
    check: bool = True,
    guards: bool = True,
    progress: Progress | None = None,
) -> Solution:
    """Integrate `problem`, and estimate the error of u as `Solution.u_error`.

    Raises SolveError, which holds the solution, if the run breaks down or is inaccurate.
    Without `check` there is no estimate, and only a breakdown raises. Without `guards` nothing
    raises, given steps are not checked, and only values that are not finite stop the run.

    `out` streams the saved states to a new NetCDF file, which `resume` continues, or to a .csv.
    `digits` runs in mpmath.

    >>> from qlwcore import Equation, InitialData
    >>> equation, data = Equation(kappa=1, a="u"), InitialData(u="sin(x)/4")
    >>> solution = solve(Problem(equation, data, modes=16, end=1, steps=50), engine="numpy")
    >>> str(solution.outcome), solution.u.shape, solution.u_error < 1e-4
    ('finished', (2, 33), True)
    """
    if engine not in list(Engine):
        raise InputError(
            f"There is no engine {engine!r}. {nearest_name(str(engine), map(str, Engine))}"
        )
    if resume and out is None:
        raise InputError("Resuming needs the file of the earlier run. Name it with --out.")
    if problem.tolerance and not check:
        raise InputError(
            "A tolerance is met by checking. With --no-check (check=False), give steps instead."
        )
    if digits is not None and (problem.tolerance or problem.discretisation.beyond_the_paper):
        raise InputError(
            "--digits needs the paper's method without collocation, "
            "and a number of steps, not a tolerance."
        )
    problem = as_it_began(Path(out), problem) if out and resume else problem
    integration, engine = Integration(problem, guards, progress), Engine(engine)
    output = None if out is None else Output(Path(out), engine, resume)
    with recorded_warnings():
        if problem.tolerance:
            solution = _to_a_tolerance(integration, engine, output)
        else:
            solution = _with_given_steps(integration, engine, output, digits, check and guards)
    if solution.outcome is not Outcome.FINISHED:
        if guards:
            raise SolveError(solution)
        warn(str(SolveError(solution)))
    return solution


def solve_for_a_study(
    problem: Problem, engine: Engine | str = Engine.COMPILED, progress: Progress | None = None
) -> Solution:
    """Solves for a caller that judges the run itself: given steps go unchecked; failures warn."""
    try:
        return solve(problem, engine=engine, check=bool(problem.tolerance), progress=progress)
    except SolveError as error:
        warn(str(error))
        return error.solution


def _with_given_steps(
    run: Integration, engine: Engine, output: Output | None, digits: int | None, checks: bool
) -> Solution:
    problem = run.problem
    # The tables of many stages take as much room as a second run.
    has_stages = len(problem.discretisation.splitting.drifts) > 1
    require_room(problem.grid, runs=1 + (has_stages or problem.extrapolate), is_checked=checks)
    if digits is not None:
        digits = _digits(problem, digits, output)
    spectra = problem.initial.spectra(problem.equation, problem.grid.modes)

    def judge(solution: Solution, stored: Ending | None) -> Solution:
        if not checks:
            return solution
        data = partial(Data, problem, problem.grid.modes, spectra)
        return _checked(solution, stored, data, engine, run.progress, MOST_ERROR)

    if digits is not None:
        return _with_warnings(judge(_in_mpmath(run, spectra, digits), None))
    if output:
        return _into_a_file(run, spectra, output, None, judge)
    # No name holds the first state, so that its memory is free for the check.
    solution = run.finish(run.start(run.initial_state(spectra)), engine, Memory(problem))[0]
    return _with_warnings(judge(solution, None))


def _to_a_tolerance(asked: Integration, engine: Engine, output: Output | None) -> Solution:
    """Solves to a tolerance. With a file, the choice is run once more, into it.

    The search runs in memory, unless the file has its choice already.
    """
    problem, choice = asked.problem, output and output.earlier_choice(asked.problem)
    if not choice:
        data = tolerance.read_data(problem)
        choice, solution = tolerance.choose(problem, data, engine, asked.progress, not output)
        spectra = data.spectra
    if output:
        spectra = problem.initial.spectra(problem.equation, choice.problem.grid.modes)
    chosen = choice.problem

    def judge(solution: Solution, stored: Ending | None) -> Solution:
        assert problem.tolerance is not None
        if asked.guards:
            for doubt in doubts.at_the_start(chosen, spectra, chose_modes=not problem.modes):
                warn(doubt)
        if choice.relative_to == "largest":
            warn(_ENDS_AT_ZERO)
        u_error, shortfall = choice.u_error, choice.shortfall
        if u_error is None and not solution.breakdown:
            # An earlier release made the choice, and its tolerance did not bound u_error.
            most = MOST_ERROR if problem.modes or shortfall else problem.tolerance
            data = partial(Data, chosen, chosen.grid.modes, spectra)
            checked = _checked(solution, stored, data, engine, asked.progress, most)
            u_error, shortfall = checked.u_error, shortfall or checked.shortfall
        return replace(
            solution,
            u_error=u_error,
            u_error_of_modes=choice.u_error_of_modes,
            error_estimate=choice.error_estimate,
            shortfall=shortfall,
            error_relative_to=choice.relative_to or "final",
            features=_features(problem) if choice.relative_to else "sampled",
        )

    if not output:
        return _with_warnings(judge(solution, None))
    quietly = replace(asked, problem=chosen, guards=True, is_quiet=True)
    return _into_a_file(quietly, spectra, output, choice, judge)


def _into_a_file(
    run: Integration, spectra: list[Spectrum], output: Output, choice: Choice | None, judge: Judge
) -> Solution:
    """The file says that its run has ended only once that is judged."""
    with recorded_warnings() as given:
        count_before = len(given)
        store = output.open(run.problem, run.guards, choice)
        # What had to be mended in a file is no part of its run.
        of_the_file = given[count_before:]
    with closing(store):
        start, stored = run.start(run.initial_state(spectra)), store.ending
        solution, last = run.finish(store.position or start, output.engine, store)
        del start
        solution = _with_warnings(judge(solution, stored), stored)
        # Resuming without a check leaves an earlier verdict in the file.
        if solution.u_error is not None or not stored:
            kept = tuple(each for each in solution.warnings if each not in of_the_file)
            store.save(last, solution.ending._replace(warnings=kept))
        return solution


def _checked(
    run: Solution,
    stored: Ending | None,
    data: Callable[[], Data],
    engine: Engine,
    progress: Progress | None,
    most: float,
) -> Solution:
    """The run with its `u_error`, which may be at `most` so large. A `stored` one is reused."""
    if run.breakdown:
        return run
    if stored and stored.u_error is not None:
        u_error, shortfall = stored.u_error, stored.shortfall
    else:
        u_error, shortfall = check_saves(run, data(), engine, progress, most)
    return replace(run, u_error=u_error, shortfall=shortfall, features=_features(run.problem))


def _features(problem: Problem) -> Literal["enclosed", "sampled"]:
    has_callable = any(callable(getattr(each, "function", None)) for each in problem.initial.fields)
    return "enclosed" if problem.equation.has_only_formulas and not has_callable else "sampled"


def _with_warnings(solution: Solution, stored: Ending | None = None) -> Solution:
    with recorded_warnings() as given:
        earlier = stored.warnings if stored else ()
        return replace(solution, warnings=tuple(dict.fromkeys([*earlier, *given])))


def _digits(problem: Problem, digits: int, output: Output | None) -> int:
    """The number of digits, if the problem can be solved in mpmath."""
    if output:
        raise InputError("A solution file holds floats. With --digits use --json, not --out.")
    digits = count(digits, "digits", MAX_DIGITS)
    if problem.equation.dimensions > 1:
        raise InputError("--digits works in one dimension only. Leave it out to solve in floats.")
    count(problem.grid.modes[0], "With digits, modes", MAX_PRECISE_MODES)
    return digits


def _in_mpmath(integration: Integration, spectra: list[Spectrum], digits: int) -> Solution:
    """The imports wait until here, since most runs need no mpmath."""
    from qlwcore.reference.context import own_precision
    from qlwcore.reference.precise_data import project_precisely
    from qlwcore.solver.precise import RoundedScheme, RoundedState, precise_state

    problem = integration.problem
    # The floats find faults in the data quickly, and give the same warnings as without digits.
    integration.initial_state(spectra)
    with own_precision(digits + _GUARD_DIGITS):
        state = project_precisely(
            problem.initial, problem.equation, problem.grid.modes[0], digits + 2
        )
        start = integration.start(RoundedState.of(state))
        solution, position = integration.finish(start, RoundedScheme, Memory(problem))
        precise = precise_state(position)
    return replace(solution, precise=precise.released())
