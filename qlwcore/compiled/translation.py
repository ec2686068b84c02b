"""a and g as instructions for the stack machine, and what can be known of them beforehand."""

import math
from collections.abc import Callable
from enum import IntEnum
from functools import lru_cache
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from qlwcore.formula import Formula
from qlwcore.formula.floats import FLOATS
from qlwcore.formula.program import FUNCTIONS, FURTHER_FUNCTIONS
from qlwcore.space.spectral import Reals

VARIABLES = ("u", "ux", "ut", "x", "uy", "y", "uz", "z")
"""Those that vary over the grid, in the order of the machine's inputs."""


class Op(IntEnum):
    """The first three push a value, the next eight combine two, and the rest replace one."""

    NUMBER, TIME, VARIABLE = range(3)
    ADD, SUBTRACT, MULTIPLY, DIVIDE, MAX, MIN, MOD, POWER = range(3, 11)
    SMALL_POWER, SIN, COS, TAN, ASIN, ACOS, ATAN, SINH, COSH, TANH, SECH = range(11, 22)
    EXP, LOG, SQRT, ABS, SIGN, SINC, ASINH, ATANH, LOG10, ERF, HEAVISIDE = range(22, 33)


class Code(NamedTuple):
    """Postfix instructions that leave one result on the stack for each formula.

    `arguments` holds the value of a NUMBER, the place of a VARIABLE or a SMALL_POWER's exponent.
    """

    operations: NDArray[np.intp]
    arguments: Reals
    depth: int


class _Term(NamedTuple):
    instructions: tuple[tuple[Op, float], ...]
    constant: Any = None


@lru_cache(maxsize=256)
def translate(formulas: tuple[Formula, ...], kappa: float) -> Code:
    """Whatever depends on no variable is worked out here, once."""
    instructions = [each for formula in formulas for each in _term(formula, kappa).instructions]
    operations, arguments = zip(*instructions, strict=True)
    depths = accumulate(1 if op <= Op.VARIABLE else -(op <= Op.POWER) for op in operations)
    return Code(np.array(operations, dtype=np.intp), np.array(arguments, dtype=float), max(depths))


@lru_cache(maxsize=256)
def _term(formula: Formula, kappa: float) -> _Term:
    variables = {name: _Term(((Op.VARIABLE, place),)) for place, name in enumerate(VARIABLES)}
    variables |= {"t": _Term(((Op.TIME, 0),)), "kappa": _number(kappa)}
    with np.errstate(all="ignore"):
        term: _Term = formula.evaluate(_TERMS, variables)
    return term


def _number(value: Any) -> _Term:
    return _Term(((Op.NUMBER, value),), np.float64(value))


def _operation(op: Op, in_floats: Callable[..., Any]) -> Callable[..., _Term]:
    def apply(*terms: _Term) -> _Term:
        if all(term.constant is not None for term in terms):
            return _number(in_floats(*(term.constant for term in terms)))
        instructions = sum((term.instructions for term in terms), ())
        return _Term((*instructions, (op, 0)))

    return apply


def _integer_power(base: _Term, exponent: int) -> _Term:
    if base.constant is not None or not 1 <= abs(exponent) <= 8:
        return _TERMS["^"](base, _number(exponent))
    power = _Term((*base.instructions, (Op.SMALL_POWER, abs(exponent))))
    return power if exponent > 0 else _TERMS["/"](_number(1), power)


_TERMS: dict[str, Callable[..., _Term]] = {
    "number": lambda text: _number(float(text)),
    "pi": lambda: _number(math.pi),
    "e": lambda: _number(math.e),
    "+": _operation(Op.ADD, np.add),
    "-": _operation(Op.SUBTRACT, np.subtract),
    "*": _operation(Op.MULTIPLY, np.multiply),
    "/": _operation(Op.DIVIDE, np.divide),
    "^": _operation(Op.POWER, np.power),
    "negate": lambda term: _TERMS["*"](term, _number(-1)),
    "integer_power": _integer_power,
    **{
        name: _operation(Op[name.upper()], FLOATS[name])
        for name in (*FUNCTIONS, *FURTHER_FUNCTIONS)
    },
}
