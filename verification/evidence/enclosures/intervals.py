"""Intervals with rational or infinite ends. The result of an operation contains every true value.

Rational operations are exact and Arb encloses the rest. Unlike a ball, such an interval can say
that 0.3 + 0.7·cos ξ never exceeds 1, and can stand for a half-line.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Any

import gmpy2
from flint import arb, fmpq
from gmpy2 import mpq

from verification.evidence.precision import precision

BITS = 192
"""The precision of Arb, and of an end whose fraction has grown too long to keep."""
_LONGEST = 1200
_HUGE = mpq(2) ** 1100
_ROUND_UP = gmpy2.context(precision=BITS, round=gmpy2.RoundUp)

End = Any
"""An mpq, or an infinite float for no bound."""


class Undefined(ArithmeticError):
    """The arguments may leave the domain of an operation."""


@dataclass(frozen=True, slots=True)
class Interval:
    lower: End
    upper: End

    @staticmethod
    def between(lower: Any, upper: Any) -> "Interval":
        return Interval(*(end if abs(end) == math.inf else mpq(end) for end in (lower, upper)))

    @staticmethod
    @lru_cache
    def of(number: Any) -> "Interval":
        """Exactly this number, which may be a decimal text."""
        value = mpq(Fraction(number) if isinstance(number, str) else number)
        return Interval(value, value)

    @staticmethod
    def pi() -> "Interval":
        return _by_arb(lambda _: arb.pi(), mpq(0))

    def floats(self) -> tuple[float, float]:
        """The ends, rounded outward."""
        return 0.0 - _float_above(-self.lower), _float_above(self.upper)

    def is_point(self) -> bool:
        return bool(self.lower == self.upper)

    def is_zero(self) -> bool:
        return not (self.lower or self.upper)

    def __contains__(self, number: Any) -> bool:
        return bool(self.lower <= number <= self.upper)

    def __and__(self, other: "Interval") -> "Interval":
        return Interval(max(self.lower, other.lower), min(self.upper, other.upper))

    def __or__(self, other: "Interval") -> "Interval":
        return Interval(min(self.lower, other.lower), max(self.upper, other.upper))

    def __neg__(self) -> "Interval":
        return Interval(-self.upper, -self.lower)

    def __abs__(self) -> "Interval":
        return Interval(max(self.lower, -self.upper, mpq(0)), max(-self.lower, self.upper))

    def __add__(self, other: "Interval") -> "Interval":
        return _shortened(self.lower + other.lower, self.upper + other.upper)

    def __sub__(self, other: "Interval") -> "Interval":
        return self + -other

    def __mul__(self, other: "Interval") -> "Interval":
        if self.lower > 0 and other.lower > 0:
            return _shortened(self.lower * other.lower, self.upper * other.upper)
        # An infinite end is not a value, so zero times it is zero.
        ends = [
            x and y and x * y for x in (self.lower, self.upper) for y in (other.lower, other.upper)
        ]
        return _shortened(min(ends), max(ends))

    def __truediv__(self, other: "Interval") -> "Interval":
        if 0 in other:
            raise Undefined
        ends = (1 / end if isinstance(end, mpq) else mpq(0) for end in (other.upper, other.lower))
        return self * Interval(*ends)

    def __pow__(self, exponent: "Interval | int") -> "Interval":
        if isinstance(exponent, Interval):
            return self._real_power(exponent)
        if exponent < 0:
            return (ONE / self) ** -exponent
        if exponent <= 1:
            return self if exponent else ONE
        if exponent % 2:
            return self * self ** (exponent - 1)
        half = abs(self) ** (exponent // 2)
        return half * half

    def apply(self, name: str) -> "Interval":
        """The range of one of the functions that formulas may use."""
        return _FUNCTIONS[name](self)

    def _real_power(self, exponent: "Interval") -> "Interval":
        if exponent.is_point() and exponent.lower.denominator == 1 and abs(exponent.lower) < 1e6:
            return self ** int(exponent.lower)
        if self.lower == 0 and exponent.lower > 0:
            return (
                self
                if self.is_zero()
                else ZERO | Interval(min(self.upper, _HUGE), self.upper) ** exponent
            )
        return (exponent * self.apply("log")).apply("exp")


ZERO, ONE = Interval.of(0), Interval.of(1)
REALS, POSITIVE = Interval.between(-math.inf, math.inf), Interval.between(0, math.inf)
_UNIT = Interval.between(-1, 1)


def _shortened(lower: End, upper: End) -> Interval:
    return Interval(-_short_above(-lower), _short_above(upper))


def _short_above(end: End) -> End:
    """`end`, or a shorter number a little above it."""
    if not isinstance(end, mpq):
        return float(end)
    if end.numerator.bit_length() + end.denominator.bit_length() <= _LONGEST:
        return end
    if abs(end) > _HUGE:
        return math.inf if end > 0 else -_HUGE
    if abs(end) * _HUGE < 1:
        return 1 / _HUGE if end > 0 else mpq(0)
    return mpq(gmpy2.mpfr(end, BITS, _ROUND_UP))


def _float_above(end: End) -> float:
    nearest = float(end) if abs(end) < 1e308 else math.inf if end > 0 else -1e308
    return nearest if nearest >= end else math.nextafter(nearest, math.inf)


@lru_cache(maxsize=1024)
def _by_arb(function: Callable[[arb], arb], x: mpq) -> Interval:
    with precision(BITS):
        ball = function(arb(fmpq(int(x.numerator), int(x.denominator))))
        if not ball.is_finite():
            return REALS
        return _shortened(_rational(ball.lower()), _rational(ball.upper()))


def _rational(number: arb) -> mpq:
    mantissa, exponent = map(int, number.man_exp())
    # Beyond this range `_shortened` looks at the sign alone.
    return mantissa * mpq(2) ** max(-2 * _LONGEST, min(exponent, 2 * _LONGEST))


def _increasing(
    function: Callable[[arb], arb],
    x: Interval,
    values: Interval = REALS,
    domain: Interval = REALS,
    reach: End = _HUGE,
) -> Interval:
    """The range of an increasing function, which Arb evaluates up to ±`reach`."""
    if x & domain != x:
        raise Undefined
    lower = values if x.lower < -reach else _by_arb(function, min(x.lower, mpq(reach)))
    upper = values if x.upper > reach else _by_arb(function, max(x.upper, -mpq(reach)))
    return Interval(lower.lower, upper.upper) & values


def _wave(function: Callable[[arb], arb], x: Interval, crest: Fraction) -> Interval:
    """The range of sin or cos, which is 1 at `crest` of a turn and −1 half a turn later."""
    if x.is_point():
        return _by_arb(function, x.lower) & _UNIT
    if x.upper - x.lower > 7:
        return _UNIT
    values = _by_arb(function, x.lower) | _by_arb(function, x.upper)
    halves = (x / _TURN - Interval.of(crest)) * Interval.of(2)
    if halves.upper - halves.lower > 3:
        return _UNIT
    for half in range(math.ceil(halves.lower), math.floor(halves.upper) + 1):
        values |= -ONE if half % 2 else ONE
    return values & _UNIT


def _sinc(x: Interval) -> Interval:
    """Encloses sinc, which is even and decreases on [0, 3]."""
    x, three = abs(x), mpq(3)
    if x.lower >= three:
        return x.apply("sin") / x
    if x.upper > three:
        return _sinc(Interval(x.lower, three)) | _sinc(Interval(three, x.upper))
    return (_by_arb(arb.sinc, x.lower) | _by_arb(arb.sinc, x.upper)) & _UNIT


def _log(x: Interval) -> Interval:
    if x.lower <= 0:
        raise Undefined
    return _increasing(arb.log, x)


_TURN = Interval.pi() * Interval.of(2)
_ASIN, _ACOS = Interval.between(-2, 2), Interval.between(0, 4)
_ATAN = (_TURN | -_TURN) / Interval.of(4)
_FAR = 10**6
_FUNCTIONS: dict[str, Callable[[Interval], Interval]] = {
    "sin": lambda x: _wave(arb.sin, x, Fraction(1, 4)),
    "cos": lambda x: _wave(arb.cos, x, Fraction(0)),
    "tan": lambda x: x.apply("sin") / x.apply("cos"),
    "asin": lambda x: _increasing(arb.asin, x, _ASIN, _UNIT),
    "acos": lambda x: _increasing(lambda y: (-y).acos(), -x, _ACOS, _UNIT),
    "atan": lambda x: _increasing(arb.atan, x, _ATAN),
    "sinh": lambda x: _increasing(arb.sinh, x, reach=_FAR),
    "cosh": lambda x: _increasing(arb.cosh, abs(x), ONE + POSITIVE, reach=_FAR),
    "tanh": lambda x: _increasing(arb.tanh, x, _UNIT, reach=_FAR),
    "sech": lambda x: ONE / x.apply("cosh"),
    "exp": lambda x: _increasing(arb.exp, x, POSITIVE, reach=_FAR),
    "log": _log,
    "sqrt": lambda x: _increasing(arb.sqrt, x, POSITIVE, POSITIVE),
    "abs": abs,
    "sign": lambda x: Interval.between(*((end > 0) - (end < 0) for end in (x.lower, x.upper))),
    "sinc": _sinc,
}
