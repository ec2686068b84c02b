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
    """`line` holds the value of a constant, or the coefficients of 1 and u of an affine term."""

    instructions: tuple[tuple[Op, float], ...]
    line: tuple[Any, ...] = ()

    @property
    def is_constant(self) -> bool:
        return len(self.line) == 1


@lru_cache(maxsize=256)
def translate(formulas: tuple[Formula, ...], kappa: float) -> Code:
    """Whatever depends on no variable is worked out here, once."""
    instructions = [each for formula in formulas for each in _term(formula, kappa).instructions]
    operations, arguments = zip(*instructions, strict=True)
    depths = accumulate(1 if op <= Op.VARIABLE else -(op <= Op.POWER) for op in operations)
    return Code(np.array(operations, dtype=np.intp), np.array(arguments, dtype=float), max(depths))


def line(formula: Formula, kappa: float) -> tuple[float, ...]:
    """(c) for a constant c, (c₀, c₁) for c₀ + c₁u, and () for any other formula."""
    return tuple(map(float, _term(formula, kappa).line))


@lru_cache(maxsize=256)
def _term(formula: Formula, kappa: float) -> _Term:
    variables = {
        name: _Term(((Op.VARIABLE, place),), (0.0, 1.0) if name == "u" else ())
        for place, name in enumerate(VARIABLES)
    }
    variables |= {"t": _Term(((Op.TIME, 0),)), "kappa": _number(kappa)}
    with np.errstate(all="ignore"):
        term: _Term = formula.evaluate(_TERMS, variables)
    return term


def _number(value: Any) -> _Term:
    return _Term(((Op.NUMBER, value),), (np.float64(value),))


def _operation(op: Op, in_floats: Callable[..., Any]) -> Callable[..., _Term]:
    def apply(*terms: _Term) -> _Term:
        if all(term.is_constant for term in terms):
            return _number(in_floats(*(term.line[0] for term in terms)))
        instructions = sum((term.instructions for term in terms), ())
        return _Term((*instructions, (op, 0)), _line(op, in_floats, *terms))

    return apply


def _line(op: Op, in_floats: Callable[..., Any], *terms: _Term) -> tuple[Any, ...]:
    if not all(term.line for term in terms):
        return ()
    if op in (Op.ADD, Op.SUBTRACT):
        return tuple(in_floats(*((*term.line, 0.0)[:2] for term in terms)))
    if op in (Op.MULTIPLY, Op.DIVIDE) and terms[1].is_constant:
        return tuple(in_floats(terms[0].line, terms[1].line))
    if op == Op.MULTIPLY and terms[0].is_constant:
        return tuple(in_floats(terms[0].line, terms[1].line))
    return ()


def _integer_power(base: _Term, exponent: int) -> _Term:
    if base.is_constant or not 1 <= abs(exponent) <= 8:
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
