"""A formula on a half-line [X, ∞) with X ≥ 1, where ξ²/(1 + ξ²) or ξ²·exp(−ξ) is ∞/∞."""

from dataclasses import dataclass

from verification.evidence.enclosures.intervals import ONE, POSITIVE, ZERO, Interval

_DECAY = 24


@dataclass(frozen=True)
class Growth:
    """A bound at infinity: on the half-line `cell`, a function over ξ^power stays in `factor`."""

    factor: Interval
    power: int
    cell: Interval

    def range(self) -> Interval:
        return self._over(0)

    def __neg__(self) -> "Growth":
        return Growth(-self.factor, self.power, self.cell)

    def __add__(self, other: "Growth") -> "Growth":
        power = max(self.power, other.power)
        return Growth(self._over(power) + other._over(power), power, self.cell)

    def __sub__(self, other: "Growth") -> "Growth":
        return self + -other

    def __mul__(self, other: "Growth") -> "Growth":
        return Growth(self.factor * other.factor, self.power + other.power, self.cell)

    def __truediv__(self, other: "Growth") -> "Growth":
        return Growth(self.factor / other.factor, self.power - other.power, self.cell)

    def __pow__(self, n: "Growth | int") -> "Growth":
        if isinstance(n, Growth):
            return Growth(self.range() ** n.range(), 0, self.cell)
        return Growth(self.factor**n, self.power * n, self.cell)

    def apply(self, name: str) -> "Growth":
        if name == "abs":
            return Growth(abs(self.factor), self.power, self.cell)
        if name == "sqrt" and self.power % 2 == 0:
            return Growth(self.factor.apply("sqrt"), self.power // 2, self.cell)
        if self.power > 0 and 0 not in self.factor:
            if name == "sinc":
                return self.apply("sin") / self
            if name == "exp" and self.factor.upper < 0:
                # exp(−x) ≤ (n/x)ⁿ for x > 0.
                bound = (Interval.of(_DECAY) / -self.factor) ** _DECAY
                return Growth(ZERO | bound, -_DECAY * self.power, self.cell)
            if name in ("exp", "sinh", "cosh") and self.factor.lower > 0:
                # Each of them is at least (x/n)ⁿ.
                bound = (self.factor / Interval.of(_DECAY)) ** _DECAY
                return Growth(bound + POSITIVE, _DECAY * self.power, self.cell)
            if name == "log":
                # 0 ≤ log ξ ≤ √ξ.
                logarithm = ZERO | Interval.of(self.power) / self.cell.apply("sqrt")
                return Growth(logarithm + self.factor.apply("log") / self.cell, 1, self.cell)
        return Growth(self.range().apply(name), 0, self.cell)

    def _over(self, power: int) -> Interval:
        """The range of the function divided by ξ^power."""
        gap = self.power - power
        # Any smaller power of ξ ≥ 1 lies between 0 and this one.
        if abs(gap) > 1000:
            return self.factor * (self.cell if gap > 0 else ZERO | ONE)
        return self.factor * self.cell**gap
