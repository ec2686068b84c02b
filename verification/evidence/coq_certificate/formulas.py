"""An exact problem in Coq's notation, if it lies in the scope of Coq's checker.

That is the paper's form with polynomials a and g, trigonometric polynomials as data, and rational
numbers. A formula keeps its shape, except that each constant part is worked out.
"""

from collections.abc import Callable, Iterable
from decimal import Decimal
from fractions import Fraction
from functools import partial, reduce
from typing import NamedTuple, Self

from qlwcore.formula.parser import parse
from qlwcore.formula.program import (
    FUNCTIONS,
    FURTHER_FUNCTIONS,
    OPERATORS,
    Arithmetic,
    Program,
    run,
)
from verification.evidence.certificate import ExactProblem, Unproved
from verification.evidence.certificate.balls import require
from verification.evidence.certificate.problem import InSpace, Listed
from verification.evidence.certificate.symbols import are_equal
from verification.evidence.enclosures.intervals import Undefined
from verification.evidence.enclosures.symbolic import Symbolic

MOST_DEGREE = 12
"""Of a and g."""
MOST_MODES = 64
"""Of the data."""

_PAPERS_FORM = {"mass": "1", "speed": "1", "length": "2*pi", "start": "0"}
_DIVISOR = "a variable in a divisor"
_ATOM, _CALL, _POWER, _SIGN, _PRODUCT, _SUM = range(6)
"""How loosely a text binds, in Coq's order."""


class Term(NamedTuple):
    """A part of a formula. Without a `text` it is outside the scope, as `fault` says."""

    value: Symbolic
    text: str = ""
    level: int = _ATOM
    degree: int = 0
    """In u and u_x, or the highest mode. It is 0 for a constant."""
    fault: str = ""

    def within(self, level: int) -> str:
        return self.text if self.level <= level else f"({self.text})"


class CoqProblem(NamedTuple):
    """Each text but `degree` is a term of Coq's reals."""

    a: str
    g: str
    kappa: str
    u: str
    ut: str
    end: str
    degree: int
    """Of a u_xx + g."""

    @classmethod
    def of(cls, problem: ExactProblem) -> Self:
        """Raises Unproved, with what lies outside the scope."""
        require(not problem.ranges and not problem.data_radius, "it has ranges")
        for name, wanted in _PAPERS_FORM.items():
            given = problem.programs.get(name) or problem.fixed(getattr(problem, name), name)
            require(are_equal(given, parse(wanted, (), name, ())), f"{name} is not {wanted}")
        others = ", ".join(sorted(problem.used - {"u", "ux"}))
        require(not others, f"a or g depends on {others}")
        kappa = _translated("kappa", problem.programs["kappa"])
        end = _translated("end", problem.fixed(problem.end, "end"))
        a, g = (_polynomial(name, problem.programs[name]) for name in ("a", "g"))
        u, ut = (_data(name, problem) for name in ("u", "ut"))
        return cls(
            a.text, g.text, kappa.text, u.text, ut.text, end.text, max(a.degree + 1, g.degree)
        )


def rational(name: str, program: Program) -> Fraction:
    """The value of a constant. Raises Unproved unless algebra shows it to be rational."""
    value = _fraction(_translated(name, program).value)
    assert value is not None
    return value


def decimal(number: Decimal) -> str:
    """Exactly this number, as Coq reads it."""
    return f"{number:f}" if abs(number.adjusted()) < 5 else f"{number:e}".replace("+", "")


def _polynomial(name: str, program: Program) -> Term:
    variables = {v: Term(Symbolic.unknown(v), v, degree=1) for v in ("u", "ux")}
    term = _translated(name, program, **variables)
    require(term.degree <= MOST_DEGREE, f"the degree of {name} exceeds {MOST_DEGREE}")
    at_zero = _translated(name, program, u=_number("0"), ux=_number("0"))
    require(at_zero.value.is_zero(), f"{name} does not vanish at 0")
    return term


def _data(field: str, problem: ExactProblem) -> Term:
    name, data = f"the initial {field}", getattr(problem, field)
    too_many = f"{name} has modes beyond {MOST_MODES}"
    if isinstance(data, Listed):
        require(not any(map(any, data.values[MOST_MODES + 1 :])), too_many)
        return _listed(data.values[: MOST_MODES + 1])
    require(isinstance(data, InSpace), f"{name} is no formula in x and no list of modes")
    term = _translated(name, problem.programs[f"initial {field}"], x=_X)
    require(term.degree <= MOST_MODES, too_many)
    return term


def _listed(modes: Iterable[tuple[float, float]]) -> Term:
    """Σ 2 Re(û_j exp(ijx)), with half of that for j = 0."""
    terms = []
    for j, (real, imaginary) in enumerate(modes):
        angle = _combined("*", _number(str(j)), _X)
        for name, factor in (("cos", real), ("sin", -imaginary)):
            if factor:
                exact = _constant(Symbolic.of(Fraction(factor) * (2 if j else 1)))
                terms.append(_combined("*", exact, _function(name, angle)))
    return reduce(partial(_combined, "+"), terms) if terms else _number("0")


def _translated(name: str, program: Program, **variables: Term) -> Term:
    try:
        term: Term = run(program, _TERMS, variables)
    except Undefined:
        raise Unproved(f"{name} has no value") from None
    require(bool(term.text), f"{name} has {term.fault}")
    return term


def _fraction(value: Symbolic) -> Fraction | None:
    found = value.rational()
    return Fraction(int(found.lower.numerator), int(found.lower.denominator)) if found else None


def _constant(value: Symbolic) -> Term:
    number = _fraction(value)
    if number is None:
        return Term(value, fault="a number that is not proved to be rational")
    if number.denominator > 1:
        return Term(value, f"{number.numerator} / {number.denominator}", _PRODUCT)
    return Term(value, str(number), _SIGN if number < 0 else _ATOM)


def _number(text: str) -> Term:
    term = _constant(Symbolic.of(text))
    return term if term.level == _ATOM else Term(term.value, decimal(Decimal(text)))


def _operation(value: Symbolic, operands: Iterable[Term], term: Term) -> Term:
    """`term`, unless the operands are constants or one is outside the scope."""
    if not any(operand.degree for operand in operands):
        return _constant(value)
    fault = next((operand.fault for operand in operands if operand.fault), term.fault)
    return Term(value, degree=1, fault=fault) if fault else term


def _combined(operator: str, x: Term, y: Term) -> Term:
    value, level = OPERATORS[operator](x.value, y.value), _SUM if operator in "+-" else _PRODUCT
    degree = x.degree + y.degree if operator == "*" else max(x.degree, y.degree)
    text = f"{x.within(level)} {operator} {y.within(level - 1)}"
    faults = {"^": "an exponent that is no small whole number", "/": _DIVISOR if y.degree else ""}
    return _operation(value, (x, y), Term(value, text, level, degree, faults.get(operator, "")))


def _negated(x: Term) -> Term:
    if x.text and not x.degree and x.level == _ATOM:
        return Term(-x.value, f"-{x.text}", _SIGN)
    return _operation(-x.value, (x,), Term(-x.value, f"- {x.within(_POWER)}", _SIGN, x.degree))


def _power(x: Term, n: int) -> Term:
    value, fault = x.value**n, _DIVISOR if n < 0 else ""
    term = Term(value, f"{x.within(_CALL)} ^ {n}", _POWER, x.degree * n, fault)
    return _operation(value, (x,), term) if n else _number("1")


def _function(name: str, *arguments: Term) -> Term:
    x = arguments[0].value
    value = x.apply(name) if name in FUNCTIONS else Symbolic.unknown(name, *arguments)
    if not any(argument.degree for argument in arguments):
        return _constant(value)
    if name not in ("cos", "sin"):
        return Term(value, degree=1, fault=f"the function {name}")
    if arguments[0].text:
        return Term(value, degree=1, fault=f"the function {name} of {arguments[0].text}")
    j = _fraction(x / _X.value)
    if j is None or j.denominator > 1:
        return Term(value, degree=1, fault=f"a {name} whose argument is no whole multiple of x")
    text = f"{name} x" if j == 1 else f"{name} ({j} * x)"
    return Term(value, text, _CALL, abs(int(j))) if j else _constant(value)


_X = Term(Symbolic.unknown("x"), degree=1, fault="an x outside sin and cos")
_FUNCTIONS: dict[str, Callable[..., Term]] = {
    name: partial(_function, name) for name in (*FUNCTIONS, *FURTHER_FUNCTIONS)
}
_TERMS: Arithmetic = {
    **_FUNCTIONS,
    **{operator: partial(_combined, operator) for operator in "+-*/^"},
    "negate": _negated,
    "integer_power": _power,
    "number": _number,
    "pi": lambda: _constant(Symbolic.pi()),
    "e": lambda: _constant(Symbolic.of(1).apply("exp")),
}
