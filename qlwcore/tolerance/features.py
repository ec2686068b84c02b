"""The finest detail of a and g in the place and in time, which two coarse runs might both miss."""

import math
from typing import Any

import numpy as np

from qlwcore.solver.problem import Problem

_SAMPLES, _LINES = 4096, 24
_ORDER = 6


def fewest_points(problem: Problem, variable: str, tolerance: float) -> int:
    """Along x, y, z or t: enough to see a narrow pulse or a fast ripple, if not to resolve it.

    Differences of a high order fall quickly with their spacing only below the finest detail.
    """
    equation = problem.equation
    terms = [term for term in (*equation.a_terms, equation.g_term) if variable in term.variables]
    variables, points = _probe(problem, variable) if terms else {}, 1
    for term in terms:
        with np.errstate(all="ignore"):
            values = term.at(variables, (_LINES, _SAMPLES))
            visible = max(1e-11, tolerance / 1e4) * _largest(values)
            finer = _largest(_differences(values, 1))
            for spacing in (2**power for power in range(1, int(math.log2(_SAMPLES)) - 3)):
                coarser = _largest(_differences(values, spacing))
                if finer > max(visible, 0.7 * coarser):
                    points = max(points, 2 * _SAMPLES // spacing)
                    break
                finer = coarser
    return points


def _probe(problem: Problem, variable: str) -> dict[str, Any]:
    """Lines along `variable`, on each of which all the others have some value."""
    equation, random = problem.equation, np.random.default_rng(0)
    ranges = {"t": (problem.start, float(problem.duration))}
    ranges |= zip("xyz", zip(equation.origins, equation.lengths, strict=True), strict=False)
    variables = {}
    for name in sorted(equation.variables):
        if name in ranges:
            spread = (random.permutation(_LINES) + random.random())[:, None] / _LINES
            fractions = (np.arange(_SAMPLES) + 0.5) / _SAMPLES if name == variable else spread
            variables[name] = ranges[name][0] + ranges[name][1] * fractions
        else:
            variables[name] = (
                random.normal(size=(_LINES, 1)) * np.geomspace(1e-3, 1, _LINES)[:, None]
            )
    return variables


def _differences(values: Any, spacing: int) -> Any:
    """At every place that counts for this spacing; those between add little."""
    stride = max(1, spacing // 4)
    values, spacing = values[:, ::stride], spacing // stride
    for _ in range(_ORDER):
        values = values[:, spacing:] - values[:, :-spacing]
    return values


def _largest(values: Any) -> float:
    return float(np.abs(values).max(initial=0, where=np.isfinite(values)))
