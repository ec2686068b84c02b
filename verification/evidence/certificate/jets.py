"""A function of named variables with its derivatives, on many balls at once, real or complex.

Each operation refuses a ball on which it may not be analytic. So a formula that returns a `Jet`
is analytic near all the balls that it was given.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from flint import arb

from verification.evidence.certificate.arithmetic import apply, of_a_ball, over
from verification.evidence.certificate.balls import each, require

Monomial = tuple[str, ...]
"""The names of its variables, sorted and with repeats."""

VALUE: Monomial = ()
NOT_ANALYTIC = "a or g may not be smooth where the solution goes"

_ONE = arb(1)


@dataclass(frozen=True)
class Jet:
    """The Taylor coefficients up to `order`, which is 2 at most. Those left out are 0."""

    terms: dict[Monomial, Any]
    order: int

    @staticmethod
    def variable(values: Any, name: str, order: int, slope: Any = _ONE) -> "Jet":
        return Jet({VALUE: values, (name,): slope} if order else {VALUE: values}, order)

    def __add__(self, other: Any) -> "Jet":
        terms = dict(self.terms)
        for key, term in _terms(other).items():
            terms[key] = terms[key] + term if key in terms else term
        return Jet(terms, self.order)

    def __mul__(self, other: Any) -> "Jet":
        product = Jet({}, self.order)
        for first, left in self.terms.items():
            for second, right in _terms(other).items():
                if len(first + second) <= self.order:
                    product += Jet({tuple(sorted(first + second)): left * right}, self.order)
        return product

    __radd__, __rmul__ = __add__, __mul__

    def __pow__(self, exponent: arb) -> "Jet":
        return (self.apply("log") * exponent).apply("exp")

    def apply(self, name: str) -> "Jet":
        if name == "abs":
            return self * self.apply("sign")
        x = self.terms[VALUE]
        value = each(partial(of_a_ball, name), x)
        require(each(lambda ball: ball.is_finite(), value), NOT_ANALYTIC)
        require(name not in _DOMAINS or each(_DOMAINS[name], x), NOT_ANALYTIC)
        result = Jet({VALUE: value}, self.order)
        if self.order:
            slope = _SLOPES[name](Jet.variable(x, "x", self.order - 1))
            change = Jet({key: t for key, t in self.terms.items() if key != VALUE}, self.order)
            result += change * derivative(slope) + change * change * (derivative(slope, "x") / 2)
        return result


def derivative(function: Any, *by: str) -> Any:
    """A derivative of a jet or of a constant, by two variables at most."""
    term = _terms(function).get(tuple(sorted(by)), arb(0))
    return term * 2 if len(set(by)) < len(by) else term


def _terms(x: Any) -> dict[Monomial, Any]:
    return x.terms if isinstance(x, Jet) else {VALUE: x}


_DOMAINS: dict[str, Callable[[Any], bool]] = {
    **dict.fromkeys(("log", "sqrt"), lambda z: z.real > 0),
    **dict.fromkeys(("asin", "acos", "atanh"), lambda z: abs(z.real) < 1),
    **dict.fromkeys(("atan", "asinh"), lambda z: abs(z.imag) < 1 or abs(z.real) > 0),
    "sign": lambda z: abs(z.real) > 0,
    "floor": lambda z: not z.real.contains_integer(),
}
"""Clear of cuts and jumps. The other functions have poles at worst, where no ball is finite."""


def _square(x: Jet) -> Jet:
    return x * x


_SLOPES: dict[str, Callable[[Jet], Any]] = {
    "reciprocal": lambda x: -1 * _square(x.apply("reciprocal")),
    "exp": lambda x: x.apply("exp"),
    "log": lambda x: x.apply("reciprocal"),
    "sqrt": lambda x: over(arb(0.5), x.apply("sqrt")),
    "sin": lambda x: x.apply("cos"),
    "cos": lambda x: -1 * x.apply("sin"),
    "tan": lambda x: 1 + _square(x.apply("tan")),
    "sinh": lambda x: x.apply("cosh"),
    "cosh": lambda x: x.apply("sinh"),
    "tanh": lambda x: _square(x.apply("sech")),
    "sech": lambda x: -1 * x.apply("sech") * x.apply("tanh"),
    "asin": lambda x: over(arb(1), apply("sqrt", 1 + -1 * _square(x))),
    "acos": lambda x: over(arb(-1), apply("sqrt", 1 + -1 * _square(x))),
    "atan": lambda x: over(arb(1), 1 + _square(x)),
    "asinh": lambda x: over(arb(1), apply("sqrt", 1 + _square(x))),
    "atanh": lambda x: over(arb(1), 1 + -1 * _square(x)),
    "erf": lambda x: apply("exp", -1 * _square(x)) * (2 / arb.pi().sqrt()),
    "sinc": lambda x: over(x * x.apply("0F1(5/2)"), arb(-3)),
    "0F1(5/2)": lambda x: over(x * x.apply("0F1(7/2)"), arb(-5)),
    "sign": lambda _: arb(0),
    "floor": lambda _: arb(0),
}
