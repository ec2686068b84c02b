"""A formula on a cell [0, h], where quotients such as sin ξ/ξ or (1 − φ)/ξ² are 0/0.

If g(0) = 0, then g(ξ)/ξ = ∫₀¹ g′(tξ) dt. So each Taylor coefficient of g/ξ on the cell is a mean
of the next coefficient of g, and dividing by ξ shifts the series. That g(0) = 0 is decided exactly.
"""

import operator
from collections.abc import Callable
from dataclasses import dataclass
from itertools import takewhile
from typing import Any

from verification.evidence.enclosures.intervals import ZERO, Interval, Undefined
from verification.evidence.enclosures.series import Series
from verification.evidence.enclosures.terms import Term


@dataclass(frozen=True)
class Germ:
    """g(ξ)/ξ^pole, with the series of g at 0, exact and enclosed, and enclosed on the cell."""

    exact: Series
    at_zero: Series
    on_cell: Series
    cell: Interval
    pole: int = 0

    @staticmethod
    def variable(cell: Interval, length: int) -> "Germ":
        exact, at_zero, on_cell = (Series.variable(x, length) for x in (Term.of(0), ZERO, cell))
        return Germ(exact, at_zero, on_cell, cell)

    def constant(self, make: Callable[[Any], Any]) -> "Germ":
        """The constant that `make` builds from a class of numbers."""
        enclosed = Series.constant(make(Interval), len(self.exact))
        return Germ(Series.constant(make(Term), len(self.exact)), enclosed, enclosed, self.cell)

    def coefficients(self) -> list[Interval]:
        """The Taylor coefficients at 0, as far as the function is known to be smooth."""
        pairs = zip(self._regular().exact.terms, self.at_zero.terms, strict=True)
        return [exact.value.rational() or enclosed for exact, enclosed in pairs]

    def range(self) -> Interval:
        """Encloses the values by Taylor's theorem, at the order that is sharpest for the cell."""
        coefficients = self.coefficients()
        values: Interval = self.on_cell.value
        for order, remainder in enumerate(self.on_cell.terms):
            for coefficient in coefficients[:order][::-1]:
                remainder = coefficient + self.cell * remainder
            values &= remainder
        return values

    def __neg__(self) -> "Germ":
        return self._map(operator.neg, pole=self.pole)

    def __add__(self, other: "Germ") -> "Germ":
        pole = max(self.pole, other.pole)
        return self._times_xi(pole - self.pole)._map(
            operator.add, other._times_xi(pole - other.pole), pole=pole
        )

    def __sub__(self, other: "Germ") -> "Germ":
        return self + -other

    def __mul__(self, other: "Germ") -> "Germ":
        return self._map(operator.mul, other, pole=self.pole + other.pole)

    def __truediv__(self, other: "Germ") -> "Germ":
        zeros = other._zeros()
        numerator = self._times_xi(other.pole)
        return numerator._map(operator.truediv, other._over_xi(zeros), pole=self.pole + zeros)

    def __pow__(self, n: "Germ | int") -> "Germ":
        if isinstance(n, Germ):
            return self._regular()._map(operator.pow, n._regular())
        if n < 0:
            return self.constant(lambda kind: kind.of(1)) / self**-n
        return self._map(lambda series: series**n, pole=n * self.pole)

    def apply(self, name: str) -> "Germ":
        if name == "abs" and self.on_cell.value.lower >= 0:
            return self
        return self._regular()._map(lambda series: series.apply(name))

    def _regular(self) -> "Germ":
        if self.pole:
            raise Undefined
        return self

    def _zeros(self) -> int:
        """How often ξ divides g, as far as that leaves a term."""
        return len(list(takewhile(Term.is_zero, self.exact.terms[:-1])))

    def _times_xi(self, power: int) -> "Germ":
        """The germ with g·ξ^power in place of g, and no pole."""
        return (
            self._map(operator.mul, Germ.variable(self.cell, len(self.exact)) ** power)
            if power
            else self
        )

    def _over_xi(self, power: int, pole: int = 0) -> "Germ":
        exact, at_zero, on_cell = (Series(series.terms[power:]) for series in self._series())
        return Germ(exact, at_zero, on_cell, self.cell, pole)

    def _series(self) -> tuple[Series, Series, Series]:
        return self.exact, self.at_zero, self.on_cell

    def _map(self, operation: Callable[..., Series], *others: "Germ", pole: int = 0) -> "Germ":
        """The operation on each of the three series, with as much of the pole cancelled as can."""
        results = list(map(operation, self._series(), *(other._series() for other in others)))
        known = min(map(len, results))
        exact, at_zero, on_cell = (Series(series.terms[:known]) for series in results)
        germ = Germ(exact, at_zero, on_cell, self.cell)
        cancelled = min(pole, germ._zeros())
        return germ._over_xi(cancelled, pole - cancelled)
