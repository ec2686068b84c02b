"""Exact constants of one term, such as −π²/6: enough to see that a Taylor coefficient vanishes.

Any longer constant becomes an unknown at once, since a series multiplies hundreds of them.
"""

from dataclasses import dataclass
from typing import Any

from verification.evidence.enclosures.symbolic import Symbolic


@dataclass(frozen=True)
class Term:
    value: Symbolic

    @staticmethod
    def of(number: Any) -> "Term":
        return Term(Symbolic.of(number))

    @staticmethod
    def pi() -> "Term":
        return Term(Symbolic.pi())

    def is_zero(self) -> bool:
        return self.value.is_zero()

    def __neg__(self) -> "Term":
        return Term(-self.value)

    def __add__(self, other: "Term") -> "Term":
        return _short(self.value + other.value)

    def __sub__(self, other: "Term") -> "Term":
        return _short(self.value - other.value)

    def __mul__(self, other: "Term") -> "Term":
        return _short(self.value * other.value)

    def __truediv__(self, other: "Term") -> "Term":
        return _short(self.value / other.value)

    def __pow__(self, n: "Term | int") -> "Term":
        return _short(self.value ** (n.value if isinstance(n, Term) else n))

    def apply(self, name: str) -> "Term":
        return _short(self.value.apply(name))


def _short(value: Symbolic) -> Term:
    is_short = len(value.numerator) <= 1 and len(value.denominator) == 1
    return Term(value if is_short else Symbolic.unknown(value))
