"""`qlw solve`."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import numpy as np
import typer

import qlwcore
from qlwcli.terminal import DOES_NOT_HOLD, EngineOption, JsonOption, print_json, progress_bar
from qlwcore import Engine, Problem, Solution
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
    engine: EngineOption = Engine.COMPILED.value,  # type: ignore[assignment]
    as_json: JsonOption = False,
) -> None:
    """Integrate a problem."""
    problem = qlwcore.read_problem(problem_file, tolerance=tolerance)
    if plot:
        from reports.figures import solution_plot

        solution_plot.require_free(plot)
        if out and out.resolve() == plot.resolve():
            raise qlwcore.InputError("--out and --plot need two different files.")
    if not (out and problem.save_every):
        parts = solution_plot.intervals(plot, problem.equation.dimensions) if plot else 1
        problem = _saved_in(parts, problem)

    with progress_bar("Solving") as progress:
        solution = qlwcore.solve(
            problem, engine=engine, digits=digits, out=out, resume=resume, progress=progress
        )
    if as_json:
        print_json(_as_json(solution, digits))
    else:
        print(_summary(solution, problem))
    if plot:
        solution_plot.write_plot(solution, plot)
    if solution.breakdown or solution.shortfall:
        raise typer.Exit(DOES_NOT_HOLD)


def _saved_in(parts: int, problem: Problem) -> Problem:
    """With saves that fall on steps, and cut the run into so many parts or a few less."""
    if problem.tolerance:
        between = float(problem.duration / parts)
    else:
        between = -(-problem.steps // parts) * problem.step_size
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
        "breakdown": breakdown
        and breakdown._asdict()
        | {"y": breakdown.y, "z": breakdown.z, "remedy": breakdown.outcome.remedy},
        "A0": solution.A0,
        "delta": solution.delta,
        "c": solution.c,
        "method": solution.method,
        "extrapolate": solution.problem.extrapolate,
        "collocate": solution.problem.collocate,
        "error_estimate": solution.error_estimate,
        "shortfall": solution.shortfall,
        "error_relative_to": solution.error_relative_to,
        "features": solution.features,
    }


def _summary(solution: Solution, asked: Problem) -> str:
    problem, u = solution.problem, solution.grid.on_axes(solution.state.u_hat)
    modes = " × ".join(map(str, solution.grid.modes))
    a = "kappa*a" if problem.equation.speed == 1.0 else "kappa*a/speed^2"
    ending = "Broke down after" if solution.breakdown else "Reached"
    lines = [
        f"{ending} t = {solution.time:g} in {solution.steps} steps of {problem.step_size:g}, "
        f"with K = {modes}{', extrapolated' if problem.extrapolate else ''}.",
        f"There u lies between {u.min():.6g} and {u.max():.6g} on the grid.",
        f"Over the run, max {a} = {solution.A0:.4g} and min (1 + {a}) = {solution.delta:.4g}.",
    ]
    if solution.c is not None:
        lines.append(f"The automatic filter ended with c = {solution.c:g}.")
    for part in problem.discretisation.beyond_the_paper:
        lines.append(f"{part}, which the paper's theorems do not cover.")
    if asked.tolerance:
        lines.append(_accuracy(solution, asked))
    return "\n".join(lines)


def _accuracy(solution: Solution, asked: Problem) -> str:
    verdict = f"The tolerance {asked.tolerance:g} was {'NOT ' * bool(solution.shortfall)}met"
    if solution.error_estimate is None:
        return f"{verdict}, and there is no estimate of the error."
    scope = ", for the steps alone, since modes is given" if asked.modes else ""
    if solution.error_relative_to == "largest":
        scope = f" of the run's largest norm{scope}"
    return f"{verdict}: the estimated relative error is {solution.error_estimate:.2g}{scope}."
