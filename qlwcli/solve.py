"""`qlw solve`."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import typer

import qlwcore
from qlwcli.terminal import DOES_NOT_HOLD, EngineOption, JsonOption, print_json, progress_bar
from qlwcore import Engine, Solution
from qlwcore.formula import Constant
from qlwcore.spectral import values

ProblemArgument = Annotated[Path, typer.Argument(metavar="PROBLEM.toml", help="A problem file.")]

_SAVES_FOR_A_PLOT = 200


def solve(
    problem_file: ProblemArgument,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the solution to a new NetCDF file.")
    ] = None,
    resume: Annotated[bool, typer.Option("--resume", help="Continue the run in --out.")] = False,
    plot: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Draw u(x, t) and its spectrum: .png, .pdf or .svg."),
    ] = None,
    digits: Annotated[
        int | None, typer.Option(metavar="N", help="Compute N digits, in mpmath.")
    ] = None,
    engine: EngineOption = Engine.COMPILED.value,  # type: ignore[assignment]
    as_json: JsonOption = False,
) -> None:
    """Integrate a problem."""
    problem = qlwcore.read_problem(problem_file)
    if plot:
        from reports.figures import solution_plot

        solution_plot.require_free(plot)
        if out and out.resolve() == plot.resolve():
            raise qlwcore.InputError("--out and --plot need two different files.")
    if not (out and problem.save_every):
        between = -(-problem.steps // _SAVES_FOR_A_PLOT) * problem.step_size
        problem = replace(problem, save_every=Constant(between) if plot else None)

    with progress_bar("Solving") as progress:
        solution = qlwcore.solve(
            problem, engine=engine, digits=digits, out=out, resume=resume, progress=progress
        )
    if as_json:
        print_json(_as_json(solution, digits))
    else:
        print(_summary(solution))
    if plot:
        solution_plot.write_plot(solution, plot)
    if solution.breakdown:
        raise typer.Exit(DOES_NOT_HOLD)


def _as_json(solution: Solution, digits: int | None) -> dict[str, Any]:
    fields: list[list[list[Any]]]
    if solution.precise:
        from mpmath import nstr

        fields = [
            [[nstr(z.real, digits), nstr(z.imag, digits)] for z in v] for v in solution.precise
        ]
    else:
        state = solution.state
        fields = [[[z.real, z.imag] for z in v.tolist()] for v in (state.u_hat, state.ut_hat)]
    breakdown = solution.breakdown
    return {
        "time": solution.time,
        "steps": solution.steps,
        "u_hat": fields[0],
        "ut_hat": fields[1],
        "outcome": solution.outcome,
        "breakdown": breakdown and breakdown._asdict() | {"remedy": breakdown.outcome.remedy},
        "A0": solution.A0,
        "delta": solution.delta,
        "c": solution.c,
    }


def _summary(solution: Solution) -> str:
    problem, u = solution.problem, values(solution.state.u_hat)
    ending = "Broke down after" if solution.breakdown else "Reached"
    lines = [
        f"{ending} t = {solution.time:g} in {solution.steps} steps of {problem.step_size:g}, "
        f"with K = {problem.modes}{', extrapolated' if problem.extrapolate else ''}.",
        f"There u lies between {u.min():.6g} and {u.max():.6g} on the grid.",
        f"Over the run, max kappa*a(u) = {solution.A0:.4g} "
        f"and min (1 + kappa*a(u)) = {solution.delta:.4g}.",
    ]
    if solution.c is not None:
        lines.append(f"The automatic filter ended with c = {solution.c:g}.")
    return "\n".join(lines)
