"""What exact algebra shows of a formula. An identity that it misses may still hold."""

from collections.abc import Callable
from contextlib import suppress

from qlwcore.formula.program import (
    FUNCTIONS,
    FURTHER_FUNCTIONS,
    Arithmetic,
    Instruction,
    Program,
    run,
)
from verification.evidence.certificate.arithmetic import BALLS
from verification.evidence.enclosures.intervals import Undefined
from verification.evidence.enclosures.symbolic import Symbolic

_LARGEST_POWER = 10**6
_X = Symbolic.unknown("x")
((((_NAME_OF_X, _),), _),) = _X.numerator


def variables(program: Program) -> frozenset[str]:
    return frozenset(text for kind, text in program if kind == "variable")


def are_equal(first: Program, second: Program) -> bool:
    """Whether algebra shows that two formulas without variables are the same number."""
    with suppress(Undefined):
        return bool((run(first, _SYMBOLS, {}) - run(second, _SYMBOLS, {})).is_zero())
    return False


def is_periodic(program: Program, length: Program) -> bool:
    """Whether it has the same value at x and at x + length, whatever its other variables are."""
    known = {name: Symbolic.unknown(name) for name in variables(program)}
    if "x" not in known:
        return True
    for arithmetic in (_SYMBOLS, _NAMED_SUMS):
        with suppress(Undefined):
            places = (_X, _X + run(length, arithmetic, {}))
            here, there = (run(program, arithmetic, known | {"x": x}) for x in places)
            if (here - there).is_zero():
                return True
    return False


def with_whole_powers(program: Program) -> Program:
    """The same formula, with u^(0.2*10) as u², which unlike a real power is smooth at 0."""
    stack: list[Program] = []
    for step in program:
        if step.kind in ("number", "constant", "variable"):
            stack.append((step,))
        elif step.kind != "binary":
            stack[-1] += (step,)
        else:
            right = stack.pop()
            whole = _whole_number(right) if step.text == "^" else None
            stack[-1] += (*right, step) if whole is None else (Instruction("integer_power", whole),)
    return stack[0]


def _whole_number(program: Program) -> str | None:
    if variables(program) or not run(program, BALLS, {}).is_finite():
        return None
    with suppress(Undefined):
        value = run(program, _SYMBOLS, {}).rational()
        if value and value.lower.denominator == 1 and abs(value.lower) < _LARGEST_POWER:
            return str(value.lower)
    return None


def _function(name: str) -> Callable[..., Symbolic]:
    if name in FURTHER_FUNCTIONS:
        return lambda *arguments: Symbolic.unknown(name, *arguments)
    return lambda x: x.apply(name)


def _named(total: Symbolic) -> Symbolic:
    """A sum such as 1 + π as one unknown, which cancels in a quotient as the sum would not."""
    has_x = any(name == _NAME_OF_X for monomial, _ in total.numerator for name, _ in monomial)
    return total if has_x or len(total.numerator) < 2 else Symbolic.unknown(total)


_SYMBOLS: Arithmetic = {
    **{name: _function(name) for name in (*FUNCTIONS, *FURTHER_FUNCTIONS)},
    "number": Symbolic.of,
    "pi": Symbolic.pi,
    "e": lambda: Symbolic.of(1).apply("exp"),
}
_NAMED_SUMS: Arithmetic = {
    **_SYMBOLS,
    "+": lambda x, y: _named(x + y),
    "-": lambda x, y: _named(x - y),
}
