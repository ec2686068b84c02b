"""Whether a and g, as functions of the place, suit the periodic box."""

from functools import partial
from typing import Any

import numpy as np

from qlwcore.formula import Formula
from qlwcore.model.initial.periodicity import survey
from qlwcore.model.terms import Term
from qlwcore.solver.problem import Problem
from qlwcore.space.grid import AXES

# The tail of a lens or a source may reach the edges.
_LEAST_JUMP = 1e-3


def misplaced(problem: Problem) -> str | None:
    """A sentence if a or g jumps at an edge, or has a feature that only an origin would bring in.

    Callables are not tried, since they may need the true grid.
    """
    equation = problem.equation
    for term in equation.all_terms:
        if isinstance(term.function, Formula) and {*term.variables} & {*AXES}:
            at = partial(_at, problem, term)
            with np.errstate(all="ignore"):
                edges = survey(
                    at, at, problem.grid, f"{term}", equation.origin is None, _LEAST_JUMP
                )
            if edges.flaw:
                return edges.flaw
    return None


def _at(problem: Problem, term: Term, *place: Any) -> Any:
    """The term at a place, with generic values for the other variables.

    Many terms vanish at u = 0 or at t = 0.
    """
    variables = {name: np.float64(0.1 + k / 97) for k, name in enumerate(term.variables)}
    variables["t"] = np.float64(problem.start + float(problem.duration) / 97)
    variables |= zip(AXES, place, strict=False)
    return term.at(variables, np.broadcast(*place).shape)
