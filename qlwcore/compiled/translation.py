"""A formula as instructions for the stack machine, and what can be known of it beforehand."""

from collections.abc import Callable
from enum import IntEnum
from functools import lru_cache
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

from qlwcore.compiled.jit import Integers
from qlwcore.formula import Formula
from qlwcore.formula.floats import FLOATS
from qlwcore.formula.program import FUNCTIONS
from qlwcore.spectral import Reals


class Op(IntEnum):
    """The first three push a value, the next five combine two, and the rest replace one."""

    NUMBER, U, UX = range(3)
    ADD, SUBTRACT, MULTIPLY, DIVIDE, POWER = range(3, 8)
    SMALL_POWER, SIN, COS, TAN, ASIN, ACOS, ATAN, SINH, COSH, TANH, SECH = range(8, 19)
    EXP, LOG, SQRT, ABS, SIGN, SINC = range(19, 25)


class Code(NamedTuple):
    """Postfix instructions. `arguments` holds the value of a NUMBER and a SMALL_POWER's exponent."""

    operations: Integers
    arguments: Reals
    depth: int


class Translation(NamedTuple):
    """`line` holds the coefficients of 1 and u if the formula is affine in u, else nothing.

    A constant has one coefficient only.
    """

    code: Code
    line: tuple[float, ...]


class _Term(NamedTuple):
    instructions: tuple[tuple[Op, float], ...]
    line: tuple[Any, ...] = ()

    @property
    def is_constant(self) -> bool:
        return len(self.line) == 1


@lru_cache(maxsize=256)
def translate(formula: Formula, kappa: float) -> Translation:
    """Whatever does not depend on u or u_x is worked out here, once."""
    variables = {
        "u": _Term(((Op.U, 0),), (0.0, 1.0)),
        "ux": _Term(((Op.UX, 0),)),
        "kappa": _number(kappa),
    }
    with np.errstate(all="ignore"):
        term = formula.evaluate(_TERMS, variables)
    operations, arguments = zip(*term.instructions, strict=True)
    depth = max(accumulate(1 if op <= Op.UX else -(op <= Op.POWER) for op in operations))
    code = Code(np.array(operations, dtype=np.intp), np.array(arguments, dtype=np.float64), depth)
    return Translation(code, tuple(map(float, term.line)))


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
    "pi": lambda: _number(np.pi),
    "e": lambda: _number(np.e),
    "+": _operation(Op.ADD, np.add),
    "-": _operation(Op.SUBTRACT, np.subtract),
    "*": _operation(Op.MULTIPLY, np.multiply),
    "/": _operation(Op.DIVIDE, np.divide),
    "^": _operation(Op.POWER, np.power),
    "negate": lambda term: _TERMS["*"](term, _number(-1)),
    "integer_power": _integer_power,
    **{name: _operation(Op[name.upper()], FLOATS[name]) for name in FUNCTIONS},
}
