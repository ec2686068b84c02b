"""Taylor coefficients f⁽ᵏ⁾(ξ)/k!, by the rules of differentiation.

With intervals as coefficients they enclose the derivatives at every ξ of a cell. A series is cut
down to its value where the function may have no derivative.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from math import comb, factorial
from operator import add
from typing import Any

from verification.evidence.enclosures.intervals import ZERO, Interval, Undefined

Scalar = Any
"""An `Interval` or an exact `Term`."""


@dataclass(frozen=True)
class Series:
    terms: tuple[Scalar, ...]

    @staticmethod
    def constant(value: Scalar, length: int) -> "Series":
        return Series((value, *[value.of(0)] * (length - 1)))

    @staticmethod
    def variable(value: Scalar, length: int) -> "Series":
        return Series((value, value.of(1), *[value.of(0)] * length)[:length])

    @property
    def value(self) -> Scalar:
        return self.terms[0]

    def __len__(self) -> int:
        return len(self.terms)

    def __neg__(self) -> "Series":
        return Series(tuple(-term for term in self.terms))

    def __add__(self, other: "Series") -> "Series":
        return Series(tuple(map(add, self.terms, other.terms)))

    def __sub__(self, other: "Series") -> "Series":
        return self + -other

    def __mul__(self, other: "Series") -> "Series":
        orders = range(min(len(self), len(other)))
        return Series(tuple(self._dot(self.terms, other.terms[k::-1]) for k in orders))

    def __truediv__(self, other: "Series") -> "Series":
        quotient: list[Scalar] = []
        for term in self.terms[: len(other)]:
            quotient.append((term - self._dot(other.terms[1:], quotient[::-1])) / other.value)
        return Series(tuple(quotient))

    def __pow__(self, n: "Series | int") -> "Series":
        x = self.value
        if isinstance(n, Series):
            return self._extend(x**n.value, lambda: (n * self.apply("log")).apply("exp"))
        if n < 0:
            return (self._number(1) / self) ** -n
        orders = range(min(len(self), n + 1))
        return self._compose([x.of(comb(n, k)) * x ** (n - k) for k in orders])

    def apply(self, name: str) -> "Series":
        return self._extend(self.value.apply(name), lambda: self._differentiate(name))

    def _extend(self, value: Scalar, derivatives: Callable[[], "Series"]) -> "Series":
        try:
            return Series((value, *derivatives().terms[1:]) if len(self) > 1 else (value,))
        except Undefined:
            return Series((value,))

    def _differentiate(self, name: str) -> "Series":
        """A series that is right for the function from the first derivative on."""
        x, one = self.value, self._number(1)
        match name:
            case "exp":
                return self._cycle([x.apply("exp")])
            case "sinh" | "cosh":
                return self._cycle([x.apply(name), x.apply("cosh" if name == "sinh" else "sinh")])
            case "sin" | "cos":
                return self._cycle(_derivatives_of_sin(x)[name == "cos" :][:4])
            case "tan":
                return self.apply("sin") / self.apply("cos")
            case "tanh":
                return self._number(-2) / (one + (self + self).apply("exp"))
            case "sech":
                return one / self.apply("cosh")
            case "log":
                return self._integral(one / self)
            case "atan":
                return self._integral(one / (one + self**2))
            case "asin":
                return self._integral(one / (one - self**2).apply("sqrt"))
            case "acos":
                return -self.apply("asin")
            case "sqrt":
                return (self.apply("log") / self._number(2))._cycle([x.apply("sqrt")])
            case "abs":
                return self * self.apply("sign")
            case "sign":
                if x.is_zero() or (isinstance(x, Interval) and 0 in x):
                    raise Undefined
                return self._number(0)
        return self._sinc()

    def _sinc(self) -> "Series":
        x = self.value
        # The quotient is poor on a cell near 0, but sharp at a point that is known to many bits.
        if isinstance(x, Interval) and abs(x).lower < min(1, 2**80 * (x.upper - x.lower)):
            x |= ZERO
        elif not x.is_zero():
            return self.apply("sin") / self
        # sinc⁽ᵏ⁾(x) = ∫₀¹ tᵏ cos⁽ᵏ⁾(tx) dt, which divides by nothing.
        cos = _derivatives_of_sin(x)[1:]
        return self._cycle([cos[k % 4] / x.of(k + 1) for k in range(len(self))])

    def _number(self, number: int) -> "Series":
        return Series.constant(self.value.of(number), len(self))

    def _dot(self, xs: Iterable[Scalar], ys: Iterable[Scalar]) -> Scalar:
        products = [x * y for x, y in zip(xs, ys, strict=False) if not (x.is_zero() or y.is_zero())]
        return reduce(add, products) if products else self.value.of(0)

    def _cycle(self, derivatives: Sequence[Scalar]) -> "Series":
        """F(self), for an F whose derivatives at the value go round in this cycle."""
        of, period = self.value.of, len(derivatives)
        return self._compose([derivatives[k % period] / of(factorial(k)) for k in range(len(self))])

    def _compose(self, outer: Sequence[Scalar]) -> "Series":
        """Σ outer[k]·(self − its value)ᵏ."""
        increment = Series((self.value.of(0), *self.terms[1:]))
        result = Series.constant(outer[-1], len(self))
        for term in outer[-2::-1]:
            result = Series((term, *(result * increment).terms[1:]))
        return result

    def _integral(self, slope: "Series") -> "Series":
        """F(self) − F(its value), where `slope` is F′(self)."""
        of = self.value.of
        inner = Series(tuple(of(k) * term for k, term in enumerate(self.terms))[1:])
        return Series((of(0), *(t / of(k) for k, t in enumerate((slope * inner).terms, 1))))


def _derivatives_of_sin(x: Scalar) -> list[Scalar]:
    sin, cos = x.apply("sin"), x.apply("cos")
    return [sin, cos, -sin, -cos, sin]
