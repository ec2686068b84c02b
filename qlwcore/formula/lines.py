"""Which formulas are constant, or affine in u. Those need fewer transforms."""

from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any

import numpy as np

from qlwcore.formula import Formula
from qlwcore.formula.floats import FLOATS
from qlwcore.formula.program import OPERATORS

Line = tuple[float, ...]
"""(c) for a constant c, (c₀, c₁) for c₀ + c₁u, and () for anything else."""


@lru_cache(maxsize=256)
def line(formula: Formula, kappa: float) -> Line:
    """The coefficients of a formula that is constant or affine in u by its form, or else none.

    >>> line(Formula("1 - kappa*u/2", ("u", "kappa")), 3), line(Formula("u^2", ("u",)), 1)
    ((1.0, -1.5), ())
    """
    variables: dict[str, Line] = dict.fromkeys(formula.used, ())
    variables |= {"u": (0.0, 1.0), "kappa": (np.float64(kappa),)}
    with np.errstate(all="ignore"):
        return tuple(map(float, formula.evaluate(_LINES, variables)))


def _applied(name: str, function: Callable[..., Any], *arguments: Any) -> Line:
    lines = [each if isinstance(each, tuple) else (each,) for each in arguments]
    sizes = tuple(map(len, lines))
    if set(sizes) <= {1}:
        return (function(*(each[0] for each in lines)),)
    if name in ("+", "-") and all(sizes):
        return tuple(function(*(np.array((*each, 0.0)[:2]) for each in lines)))
    if (name, sizes) in (("*", (1, 2)), ("*", (2, 1)), ("/", (2, 1)), ("negate", (2,))):
        return tuple(function(*map(np.array, lines)))
    return ()


_LINES = {name: partial(_applied, name, each) for name, each in {**OPERATORS, **FLOATS}.items()}
