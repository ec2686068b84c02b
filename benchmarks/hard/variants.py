"""The same problem, asked for in another way or in other units. It needs no new reference."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.random import Generator

from benchmarks.hard.draws import Units, between, pick
from benchmarks.hard.references import Modes, function
from qlwcore import GRIMM_HOCHBRUCK, Equation, InitialData, Problem


def callables(problem: Problem, _: Modes) -> Problem:
    """Their features can only be sampled."""

    def as_callable(term: Any) -> Any:
        names = ", ".join(dict.fromkeys(["u", *term.variables]))
        call = f"lambda {names}: f({', '.join(f'{name}={name}' for name in term.variables)})"
        return eval(call, {"f": function(term.function.text)}) if term.variables else term.function

    equation = problem.equation
    a, g = map(as_callable, equation.all_terms)
    return replace(problem, equation=_changed(equation, a=a, g=g))


def filtered(problem: Problem, _: Modes) -> Problem:
    """The paper's method and force, which are slow to reach more than six digits."""
    tolerance = max(problem.tolerance, 1e-6)
    return replace(problem, method=None, filter=GRIMM_HOCHBRUCK, tolerance=tolerance)


def projected(problem: Problem, _: Modes) -> Problem:
    return replace(problem, collocate=False, save_every=problem.end / 4)


def given_modes(problem: Problem, reference: Modes) -> Problem:
    """Twice as many as hold all but a hundredth of the tolerance, so that the error is in time."""
    length, modes = problem.equation.lengths[0], []
    allowed = problem.tolerance * reference.norm(length) / 100
    for j in np.abs(reference.j.T):
        least = 4
        while (j > least).any() and Modes(*(v[j > least] for v in reference)).norm(
            length
        ) > allowed:
            least += 1 + least // 8
        modes.append(2 * least)
    return replace(problem, modes=modes)


def shifted(problem: Problem, _: Modes) -> Problem:
    """With a clock that starts later, and a negative κ."""
    start, equation = 3.7 * problem.end, problem.equation
    a, g = (re.sub(r"\bt\b", f"(t - {start})", f"({term})/-8") for term in (equation.a, equation.g))
    data = InitialData(**{field.name: str(field) for field in problem.initial.fields}, start=start)
    equation = _changed(equation, kappa=-8, a=a, g=g)
    return replace(problem, equation=equation, initial=data, end=start + problem.end)


def rescaled(random: Generator, _: float) -> Units:
    """Each of u, x and t by 10⁶ or 10⁻⁶."""
    return Units(*(pick(random, 1e-6, 1e6) for _ in "uxt"))


def offset(random: Generator, spread: float) -> Units:
    """With a constant added that is up to a million times the `spread` of u."""
    return Units(offset=pick(random, 1, -1) * between(random, 10 * spread, 1e6 * spread))


def _changed(equation: Equation, **changes: Any) -> Equation:
    return Equation(mass=equation.mass, speed=equation.speed, length=equation.length, **changes)


Variant = Callable[[Problem, Modes], Problem]
VARIANTS: dict[str, Variant] = {
    each.__name__.replace("_", "-"): each
    for each in (callables, filtered, projected, given_modes, shifted)
}
OTHER_UNITS = {each.__name__: each for each in (rescaled, offset)}
