"""a and g as instructions for the stack machine, and what can be known of them beforehand."""

import math
from collections.abc import Callable
from enum import IntEnum
from functools import lru_cache
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

from qlwcore.compiled.jit import Integers
from qlwcore.formula import Formula
from qlwcore.formula.floats import FLOATS
from qlwcore.formula.program import FUNCTIONS, FURTHER_FUNCTIONS
from qlwcore.spectral import Reals


class Op(IntEnum):
    """The first three push a value, the next eight combine two, and the rest replace one."""

    NUMBER, U, UX = range(3)
    ADD, SUBTRACT, MULTIPLY, DIVIDE, MAX, MIN, MOD, POWER = range(3, 11)
    SMALL_POWER, SIN, COS, TAN, ASIN, ACOS, ATAN, SINH, COSH, TANH, SECH = range(11, 22)
    EXP, LOG, SQRT, ABS, SIGN, SINC, ASINH, ATANH, LOG10, ERF, HEAVISIDE = range(22, 33)


class Code(NamedTuple):
    """Postfix instructions that leave g on the stack, and a above it unless a is affine.

    a^K = a_0 + a_1·v, where v is u itself for an affine a, and else the interpolant of a.
    `arguments` holds the value of each NUMBER and the exponent of each SMALL_POWER.
    """

    operations: Integers
    arguments: Reals
    depth: int
    a_is_constant: bool
    a_is_affine: bool
    a_0: float
    a_1: float
    g_is_zero: bool


class _Term(NamedTuple):
    """`line` holds the value of a constant, or the coefficients of 1 and u of an affine term."""

    instructions: tuple[tuple[Op, float], ...]
    line: tuple[Any, ...] = ()

    @property
    def is_constant(self) -> bool:
        return len(self.line) == 1


@lru_cache(maxsize=256)
def translate(a: Formula, g: Formula, kappa: float) -> Code:
    """Whatever does not depend on u or u_x is worked out here, once."""
    variables = {
        "u": _Term(((Op.U, 0),), (0.0, 1.0)),
        "ux": _Term(((Op.UX, 0),)),
        "kappa": _number(kappa),
    }
    with np.errstate(all="ignore"):
        a_term, g_term = a.evaluate(_TERMS, variables), g.evaluate(_TERMS, variables)
    instructions = g_term.instructions + (() if a_term.line else a_term.instructions)
    operations, arguments = zip(*instructions, strict=True)
    a_0, a_1, *_ = map(float, (*a_term.line, 0) if a_term.line else (0, 1))
    return Code(
        operations=np.array(operations, dtype=np.intp),
        arguments=np.array(arguments, dtype=np.float64),
        depth=max(accumulate(1 if op <= Op.UX else -(op <= Op.POWER) for op in operations)),
        a_is_constant=a_term.is_constant,
        a_is_affine=bool(a_term.line),
        a_0=a_0,
        a_1=a_1,
        g_is_zero=g_term.line == (0,),
    )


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
