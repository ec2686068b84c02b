"""What `qlw solve` prints: what was solved, how, and how wrong the result may be."""

import math

from qlwcore import Equation, Problem, Solution
from qlwcore.model.terms import describe
from qlwcore.solver import coverage


def summary(solution: Solution, asked: Problem) -> str:
    lines = [*_what_was_solved(asked), *_the_run(solution), _u_error(solution)]
    if asked.tolerance:
        lines.append(_tolerance(solution, asked))
    return "\n".join([*lines, coverage.of_run(solution)])


def _what_was_solved(problem: Problem) -> list[str]:
    equation = problem.equation
    sides = zip(equation.origins, equation.lengths, strict=True)
    box = " x ".join(f"[{origin:g}, {origin + length:g})" for origin, length in sides)
    lines = [f"Equation: {_written_out(equation)}, periodic on {box}."]
    if equation.parameters:
        values = (f"{name} = {value:g}" for name, value in equation.parameters.items())
        lines.append(f"Parameters: {', '.join(values)}.")
    u, ut = problem.initial.sources
    return [*lines, f"At t = {problem.start:g}, u is {u}, and ut is {ut}."]


def _written_out(equation: Equation) -> str:
    """The equation with its own numbers and formulas, and without the terms that vanish."""
    seconds = [f"u{axis}{axis}" for axis in "xyz"[: equation.dimensions]]
    laplacian = f"({' + '.join(seconds)})" if seconds[1:] else seconds[0]
    text = f"utt = {_factor(equation.speed**2)}{laplacian}"
    if equation.mass:
        text += f" - {_factor(equation.mass)}u"
    force = []
    for term in equation.all_terms:
        if (formula := describe(term.function)) == "0":
            continue
        # An entry of a matrix, such as axy, is named after its derivative.
        i, j = term.name[1:2], term.name[2:]
        second = f"{'2*' if i != j else ''}u{i}{j}" if i else laplacian
        force.append(f"({formula})" if term is equation.g_term else f"({formula})*{second}")
    if not (force and equation.kappa):
        return text
    if float(equation.kappa) == 1:
        return f"{text} + {' + '.join(force)}" + _kappa_if_named(equation, force)
    return f"{text} + kappa*({' + '.join(force)}) with kappa = {equation.kappa:g}"


def _kappa_if_named(equation: Equation, force: list[str]) -> str:
    is_named = any("kappa" in term or "κ" in term for term in force)
    return f" with kappa = {equation.kappa:g}" if is_named else ""


def _factor(number: float) -> str:
    return "" if number == 1 else f"{number:g}*"


def _the_run(solution: Solution) -> list[str]:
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
    return lines


def _u_error(solution: Solution) -> str:
    if solution.u_error is None:
        return "The run was not checked, so there is no u_error."
    if not math.isfinite(solution.u_error):
        return "u_error is not known: no other run confirms this one."
    line = (
        f"u_error = {solution.u_error:.2g}: the estimated error of u, as a fraction of its range."
    )
    if solution.u_error_of_modes is None:
        return line
    return f"{line} The given modes cause {solution.u_error_of_modes:.2g} of it."


def _tolerance(solution: Solution, asked: Problem) -> str:
    is_missed = (solution.shortfall or "").startswith("The tolerance")
    verdict = f"The tolerance {asked.tolerance:g} was {'NOT met' if is_missed else 'met'}"
    if solution.error_estimate is None:
        return f"{verdict}, and there is no estimate of the error."
    scope = ", for the steps alone, since modes is given" if asked.modes else ""
    if solution.error_relative_to == "largest":
        scope = f" of the run's largest norm{scope}"
    return f"{verdict}: the estimated relative error is {solution.error_estimate:.2g}{scope}."
