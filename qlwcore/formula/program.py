"""A formula as a flat postfix program, and its evaluation in any arithmetic.

The parser can emit only the instructions below, so evaluating a user's formula runs no user code.
"""

import operator
from collections.abc import Callable, Mapping
from typing import Any, Literal, NamedTuple

from qlwcore.errors import InputError

FUNCTIONS = (
    *("sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh", "sech"),
    *("exp", "log", "sqrt", "abs", "sign", "sinc"),
)
"""The functions of one argument that every arithmetic has."""

FURTHER_FUNCTIONS = {
    **{"asinh": 1, "atanh": 1, "log10": 1, "erf": 1, "heaviside": 1},
    **{"max": 2, "min": 2, "mod": 2},
}
"""The other functions, with their numbers of arguments. heaviside(0) is ½; mod has y's sign."""

NOT_SMOOTH = frozenset({"abs", "sign", "heaviside", "max", "min", "mod"})
CONSTANTS = ("pi", "e")

OPERATORS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
    "negate": operator.neg,
    "integer_power": operator.pow,
}


class Instruction(NamedTuple):
    """One step of a stack machine. `text` is a decimal, a name, an operator or an exponent."""

    kind: Literal["number", "constant", "variable", "unary", "binary", "integer_power"]
    text: str


Program = tuple[Instruction, ...]

Arithmetic = Mapping[str, Callable[..., Any]]
"""Gives "number" (from decimal text), the CONSTANTS (no arguments) and the FUNCTIONS.

It may give FURTHER_FUNCTIONS, and replace "+", "-", "*", "/", "^", "negate" and "integer_power".
"""


def run(program: Program, arithmetic: Arithmetic, variables: Mapping[str, Any]) -> Any:
    """The value of `program`."""
    operations = {**OPERATORS, **arithmetic}
    stack: list[Any] = []
    for kind, text in program:
        if kind in ("unary", "binary") and text not in operations:
            raise InputError(f"The function {text} cannot be used here. Write it with others.")
        match kind:
            case "number":
                stack.append(operations["number"](text))
            case "constant":
                stack.append(operations[text]())
            case "variable":
                stack.append(variables[text])
            case "unary":
                stack.append(operations[text](stack.pop()))
            case "integer_power":
                stack.append(operations["integer_power"](stack.pop(), int(text)))
            case "binary":
                right = stack.pop()
                stack.append(operations[text](stack.pop(), right))
    return stack.pop()
