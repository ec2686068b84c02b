"""`qlw solve`."""

import math
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import numpy as np
import typer

import qlwcore
from qlwcli.engine_option import EngineOption
from qlwcli.summary import summary
from qlwcli.terminal import DOES_NOT_HOLD, JsonOption, print_json, progress_bar, say
from qlwcore import Engine, Outcome, Problem, Solution, SolveError
from qlwcore.accuracy.trial import MOST_MOMENTS, most_kept
from qlwcore.errors import recorded_warnings
from qlwcore.formula import Constant

ProblemArgument = Annotated[Path, typer.Argument(metavar="PROBLEM.toml", help="A problem file.")]


def solve(
    problem_file: ProblemArgument,
    out: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write the solution to a new .nc (NetCDF) or .csv file."),
    ] = None,
    resume: Annotated[bool, typer.Option("--resume", help="Continue the run in --out.")] = False,
    plot: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="Draw u and its spectrum (.png, .pdf, .svg), or animate u (.gif)."
        ),
    ] = None,
    tolerance: Annotated[
        str | None,
        typer.Option(
            metavar="ERROR",
            help="Choose the steps, and the modes if the file has none, for this relative error.",
        ),
    ] = None,
    digits: Annotated[
        int | None, typer.Option(metavar="N", help="Compute N digits, in mpmath.")
    ] = None,
    no_check: Annotated[
        bool, typer.Option("--no-check", help="With given steps, do not estimate the error.")
    ] = False,
    engine: EngineOption = Engine.COMPILED.value,  # type: ignore[assignment]
    as_json: JsonOption = False,
) -> None:
    """Integrate a problem, and estimate the error."""
    # The reader's warnings are the run's too.
    with recorded_warnings():
        problem = qlwcore.read_problem(problem_file, tolerance=tolerance)
        problem = _with_needed_saves(problem, out, plot)
        try:
            with progress_bar("Solving") as progress:
                solution = qlwcore.solve(
                    problem,
                    engine=engine,
                    digits=digits,
                    out=out,
                    resume=resume,
                    check=not no_check,
                    progress=progress,
                )
        except SolveError as error:
            solution = error.solution
    if as_json:
        print_json(_as_json(solution, digits))
    else:
        print(summary(solution, problem))
    if solution.outcome is not Outcome.FINISHED:
        say(f"Error: {SolveError(solution)}")
    if plot:
        from reports.figures.solution_plot import write_plot

        write_plot(solution, plot)
    if solution.outcome is not Outcome.FINISHED:
        raise typer.Exit(DOES_NOT_HOLD)


def _with_needed_saves(problem: Problem, out: Path | None, plot: Path | None) -> Problem:
    """The problem with the saves that a file or a picture needs, or else the checked ones."""
    parts = 1
    if plot:
        from reports.figures import solution_plot

        solution_plot.require_free(plot)
        if out and out.resolve() == plot.resolve():
            raise qlwcore.InputError("--out and --plot need two different files.")
        parts = solution_plot.intervals(plot, problem.equation.dimensions)
    if out and problem.save_every:
        return problem
    if problem.save_every and not plot:
        return _thinned(problem)
    return _saved_in(parts, problem)


def _thinned(problem: Problem) -> Problem:
    """The problem with every n-th of its saves, which take little memory and are still checked."""
    assert problem.save_every
    most = most_kept(problem.grid.size) if problem.modes else MOST_MOMENTS
    n = math.ceil(float(problem.duration) / problem.save_every / (most - 1))
    return replace(problem, save_every=Constant(f"{n}*({problem.save_every.formula})"))


def _saved_in(parts: int, problem: Problem) -> Problem:
    """The problem with saves that fall on steps, and cut the run into at most so many parts."""
    if problem.tolerance:
        between = float(problem.duration / parts)
    else:
        between = -(-problem.step_count // parts) * problem.step_size
    return replace(problem, save_every=Constant(between) if parts > 1 else None)


def _as_json(solution: Solution, digits: int | None) -> dict[str, Any]:
    fields: list[Any]
    if solution.precise:
        from mpmath import nstr

        fields = [
            [[nstr(z.real, digits), nstr(z.imag, digits)] for z in v] for v in solution.precise
        ]
    else:
        state = solution.state
        fields = [np.stack([v.real, v.imag], axis=-1).tolist() for v in (state.u_hat, state.ut_hat)]
    breakdown = solution.breakdown
    return {
        "time": solution.time,
        "steps": solution.steps,
        "modes": solution.modes,
        "u_hat": fields[0],
        "ut_hat": fields[1],
        "outcome": solution.outcome,
        "breakdown": breakdown and breakdown._asdict() | {"remedy": breakdown.outcome.remedy},
        "A0": solution.A0,
        "delta": solution.delta,
        "c": solution.c,
        "method": solution.method,
        "extrapolate": solution.problem.extrapolate,
        "collocate": solution.problem.collocate,
        "u_error": _finite(solution.u_error),
        "u_error_of_modes": _finite(solution.u_error_of_modes),
        "warnings": solution.warnings,
        "error_estimate": solution.error_estimate,
        "shortfall": solution.shortfall,
        "error_relative_to": solution.error_relative_to,
        "features": solution.features,
    }


def _finite(number: float | None) -> float | None:
    """JSON has no infinity."""
    return number if number is not None and math.isfinite(number) else None
