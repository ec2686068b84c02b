"""Exact arithmetic whose `is_zero` is a proof: quotients of polynomials in ξ, π and exponentials.

Circular and hyperbolic functions are written with exponentials, so their addition theorems hold
by themselves. Any other value, and any result too large to expand, becomes a new unknown named
after its origin. That can hide an identity but not invent one, and it bounds the cost of every
operation, which a general simplifier does not.
"""

import hashlib
import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, TypeVar

from gmpy2 import mpq

from verification.evidence.enclosures.intervals import Interval, Undefined

_MOST_PRODUCTS = 256
_MOST_BITS = 4096

Key = TypeVar("Key", bound=Any)
Monomial = tuple[tuple[str, mpq], ...]
"""Unknowns with their exponents, in order. "i" is the imaginary unit, and i^q is exp(iπq/2)."""
Polynomial = tuple[tuple[Monomial, mpq], ...]

_ONE: Polynomial = (((), mpq(1)),)


@dataclass(frozen=True)
class Symbolic:
    numerator: Polynomial
    denominator: Polynomial = _ONE

    @staticmethod
    def of(number: Any) -> "Symbolic":
        value = Interval.of(number).lower
        return Symbolic((((), value),) if value else ())

    @staticmethod
    def unknown(*origin: object) -> "Symbolic":
        return Symbolic(((((_name(*origin), mpq(1)),), mpq(1)),))

    @staticmethod
    def pi() -> "Symbolic":
        return Symbolic.unknown("pi")

    def is_zero(self) -> bool:
        """True proves it; False proves nothing."""
        return not self.numerator

    def rational(self) -> Interval | None:
        if self.denominator != _ONE or any(monomial for monomial, _ in self.numerator):
            return None
        return Interval.of(sum(factor for _, factor in self.numerator))

    def turns_per_period(self, x: "Symbolic") -> int | None:
        """An n such that this has the period 2πn in the unknown x, if it shows one."""
        ((((wave, _),), _),) = _exp(_I * x).numerator
        powers = [power for m, _ in self.numerator + self.denominator for power in m]
        if any(name not in (wave, "i", _name("pi")) for name, _ in powers):
            return None
        return math.lcm(*(int(power.denominator) for _, power in powers))

    def __neg__(self) -> "Symbolic":
        return Symbolic(tuple((m, -factor) for m, factor in self.numerator), self.denominator)

    def __add__(self, other: "Symbolic") -> "Symbolic":
        if self == -other:
            return _ZERO
        if _too_large(self, other):
            return Symbolic.unknown("+", self, other)
        if self.denominator == other.denominator:
            return Symbolic(_collect(self.numerator + other.numerator), self.denominator)
        left = _times(self.numerator, other.denominator)
        right = _times(other.numerator, self.denominator)
        return Symbolic(_collect(left + right), _times(self.denominator, other.denominator))

    def __sub__(self, other: "Symbolic") -> "Symbolic":
        return _ZERO if self == other else self + -other

    def __mul__(self, other: "Symbolic") -> "Symbolic":
        if _too_large(self, other):
            return Symbolic.unknown("*", self, other)
        return Symbolic(
            _times(self.numerator, other.numerator), _times(self.denominator, other.denominator)
        )

    def __truediv__(self, other: "Symbolic") -> "Symbolic":
        if other.is_zero():
            raise Undefined
        if self == other:
            return Symbolic(_ONE)
        if len(other.numerator) > 1:
            return self * Symbolic(other.denominator, other.numerator)
        ((monomial, factor),) = other.numerator
        inverse = ((tuple((name, -power) for name, power in monomial), 1 / factor),)
        return self * Symbolic(_times(other.denominator, inverse))

    def __pow__(self, exponent: "Symbolic | int") -> "Symbolic":
        if isinstance(exponent, Symbolic):
            if self == Symbolic(_ONE).apply("exp"):
                return exponent.apply("exp")
            if (x := self.rational()) and (y := exponent.rational()) and (x**y).is_point():
                return Symbolic.of((x**y).lower)
            return Symbolic.unknown("^", self, exponent)
        if exponent < 0:
            return Symbolic(_ONE) / self**-exponent
        if exponent <= 1:
            return self if exponent else Symbolic(_ONE)
        half = self ** (exponent // 2)
        return half * half * self ** (exponent % 2)

    def apply(self, name: str) -> "Symbolic":
        if (x := self.rational()) and (value := x.apply(name)).is_point():
            return Symbolic.of(value.lower)
        return (
            _BY_EXPONENTIALS[name](self) if name in _BY_EXPONENTIALS else self.unknown(name, self)
        )


def _name(*origin: object) -> str:
    return hashlib.sha256(repr(origin).encode()).hexdigest()


def _collect(terms: Iterable[tuple[Key, mpq]]) -> tuple[tuple[Key, mpq], ...]:
    sums: dict[Key, mpq] = defaultdict(mpq)
    for key, number in terms:
        sums[key] += number
    return tuple(sorted(term for term in sums.items() if term[1]))


def _times(p: Polynomial, q: Polynomial) -> Polynomial:
    return _collect(_reduced(m + n, a * b) for m, a in p for n, b in q)


def _reduced(powers: Monomial, factor: mpq) -> tuple[Monomial, mpq]:
    """Uses i² = −1."""
    pairs = int(sum(power for name, power in powers if name == "i") // 2)
    return _collect((*powers, ("i", mpq(-2 * pairs)))), -factor if pairs % 2 else factor


def _too_large(x: Symbolic, y: Symbolic) -> bool:
    left, right = x.numerator + x.denominator, y.numerator + y.denominator
    return len(left) * len(right) > _MOST_PRODUCTS or any(
        len(m) > 12 or factor.numerator.bit_length() + factor.denominator.bit_length() > _MOST_BITS
        for m, factor in left + right
    )


def _exp(x: Symbolic) -> Symbolic:
    """exp(Σ q·m) = Π exp(m)^q, with an unknown for each exp(m), and exp(iπ/2) = i."""
    if x.denominator != _ONE:
        x = Symbolic.unknown(x)
    powers = tuple(("i", 2 * q) if m == _I_PI else (_name("exp", m), q) for m, q in x.numerator)
    return Symbolic((_reduced(powers, mpq(1)),))


_ZERO, _TWO, _I = Symbolic(()), Symbolic.of(2), Symbolic((((("i", mpq(1)),), mpq(1)),))
((_I_PI, _),) = (_I * Symbolic.pi()).numerator
_BY_EXPONENTIALS: dict[str, Callable[[Symbolic], Symbolic]] = {
    "exp": _exp,
    "sinh": lambda x: (_exp(x) - Symbolic(_ONE) / _exp(x)) / _TWO,
    "cosh": lambda x: (_exp(x) + Symbolic(_ONE) / _exp(x)) / _TWO,
    "tanh": lambda x: x.apply("sinh") / x.apply("cosh"),
    "sech": lambda x: Symbolic(_ONE) / x.apply("cosh"),
    "sin": lambda x: (_I * x).apply("sinh") / _I,
    "cos": lambda x: (_I * x).apply("cosh"),
    "tan": lambda x: x.apply("sin") / x.apply("cos"),
    "sinc": lambda x: x.apply("sin") / x,
}
