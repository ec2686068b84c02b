"""A function of ξ ≥ 0 given by a formula, and enclosures of its values on a cell."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from operator import methodcaller
from typing import Any

from qlwcore.formula import Formula
from qlwcore.formula.program import FUNCTIONS, Arithmetic, Program, run
from verification.evidence.enclosures.intervals import ONE, Interval, Undefined
from verification.evidence.enclosures.origin import Germ
from verification.evidence.enclosures.series import Series
from verification.evidence.enclosures.symbolic import Symbolic
from verification.evidence.enclosures.tail import Growth

_MOST_COST_AT_ZERO = 400
_NEXT_TO_ZERO = Interval.between(0, 2.0**-500)
"""Not a point, because the series of |g| depends on the sign of g beside 0."""


@dataclass(frozen=True)
class Curve:
    """A formula in ξ, for enclosing. Where it is 0/0 at ξ = 0, it takes its limit."""

    program: Program

    @staticmethod
    def of(template: str, **parts: Formula) -> "Curve":
        """A formula in xi and in the names of `parts`, which stand for formulas in xi."""
        program = Formula(template, ("xi", *parts)).program
        inserted = {("variable", name): part.program for name, part in parts.items()}
        return Curve(tuple(each for step in program for each in inserted.get(step, (step,))))

    @property
    def cost(self) -> int:
        """The cost of enclosing a cell, in units of one arithmetic operation on series."""
        return sum(6 if text in (*FUNCTIONS, "^") else 1 for _, text in self.program)

    def vanishes(self) -> bool:
        """True proves that it is zero wherever it has a value; False proves nothing."""
        with suppress(Undefined):
            return bool(self._run(Symbolic.unknown("xi"), lambda make: make(Symbolic)).is_zero())
        return False

    def reach(self) -> float:
        """A ξ beyond which it takes no new values: a period, or else ∞."""
        xi = Symbolic.unknown("xi")
        with suppress(Undefined):
            turns = self._run(xi, lambda make: make(Symbolic)).turns_per_period(xi)
            # Cancelling can remove a singularity, so look for one.
            if turns and turns < 1000 and self.over(1, math.inf):
                return float(8 * turns)
        return math.inf

    def coefficients(self) -> list[Interval]:
        """The Taylor coefficients at 0 that can be found."""
        with suppress(Undefined):
            return self._germ(_NEXT_TO_ZERO).coefficients()
        return []

    def at(self, xi: float) -> Interval | None:
        if xi == 0 and (coefficients := self.coefficients()):
            return coefficients[0]
        with suppress(Undefined):
            return self._directly(Interval.of(xi))
        return None

    def over(self, start: float, end: float) -> Interval | None:
        """Holds every value on [start, end], for start < end ≤ ∞. None if one may not exist."""
        cell, methods = Interval.between(start, end), [self._directly]
        if end == math.inf:
            if start >= 1:
                methods.append(self._by_growth)
        elif start == 0:
            methods.append(lambda cell: self._germ(cell).range())
        else:
            methods = [self._about_centre]
        values = None
        for method in methods:
            with suppress(Undefined):
                found = method(cell)
                values = values & found if values else found
        return values

    def _directly(self, cell: Interval) -> Interval:
        values: Interval = self._run(cell, lambda make: make(Interval))
        return values

    def _about_centre(self, cell: Interval) -> Interval:
        """Taylor's theorem of second order, which overestimates by the square of the width."""
        on_cell = self._series(cell, 3)
        values: Interval = on_cell.value
        if len(on_cell) == 3:
            centre = Interval.of((cell.lower + cell.upper) / 2)
            if len(at_centre := self._series(centre, 2)) == 2:
                (value, slope), step = at_centre.terms, cell - centre
                values &= value + slope * step + on_cell.terms[2] * step**2
        return values

    def _by_growth(self, cell: Interval) -> Interval:
        tail: Growth = self._run(Growth(ONE, 1, cell), lambda make: Growth(make(Interval), 0, cell))
        return tail.range()

    def _series(self, cell: Interval, length: int) -> Series:
        xi = Series.variable(cell, length)
        series: Series = self._run(xi, lambda make: Series.constant(make(Interval), length))
        return series

    def _germ(self, cell: Interval) -> Germ:
        if self.cost > _MOST_COST_AT_ZERO:
            raise Undefined
        # The work grows with the cube of the length.
        xi = Germ.variable(cell, 12 if self.cost <= 80 else 7)
        germ: Germ = self._run(xi, xi.constant)
        return germ

    def _run(self, xi: Any, constant: Callable[[Callable[[Any], Any]], Any]) -> Any:
        """The value at `xi`, whose arithmetic gets its constants from a class of numbers."""
        arithmetic: Arithmetic = {
            "number": lambda text: constant(lambda kind: kind.of(text)),
            "pi": lambda: constant(lambda kind: kind.pi()),
            "e": lambda: constant(lambda kind: kind.of(1).apply("exp")),
            **{name: methodcaller("apply", name) for name in FUNCTIONS},
        }
        return run(self.program, arithmetic, {"xi": xi})
