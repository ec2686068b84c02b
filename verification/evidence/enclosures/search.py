"""The supremum of a curve on [0, ∞), by always splitting the cell with the highest bound."""

import heapq
import math
from collections.abc import Callable
from dataclasses import dataclass

from verification.evidence.enclosures.curves import Curve
from verification.evidence.enclosures.intervals import End, Interval

WORK = 30_000
"""A search ends when its cells have cost this much, so its result does not depend on a clock."""
_WORK_AT_ORIGIN = 40
_RESOLUTION = 1e-30
"""Samples at floats come no closer to a peak. Below it only an exact bound can still decide."""
_SAMPLES = (0.5, 1.0, 2.0, 3.0, 5.0, 10.0)
"""First lower bounds, for a search that spends all its work beside a singularity."""


@dataclass(frozen=True)
class Supremum:
    bounds: Interval
    peak: float
    """The curve is at least `bounds.lower` here."""
    loosest: tuple[float, float]
    """The cell that gave `bounds.upper`."""

    def at_most(self, limit: Interval) -> bool | None:
        if self.bounds.upper <= limit.lower:
            return True
        return False if self.bounds.lower > limit.upper else None

    def is_sharp(self, tolerance: float = 1e-9) -> bool:
        lower, upper = self.bounds.lower, self.bounds.upper
        return bool(upper - lower <= tolerance * abs(upper) < math.inf)


def supremum(
    curve: Curve, enough: Callable[[Supremum], bool] = Supremum.is_sharp, reach: float | None = None
) -> Supremum:
    """The first enclosure that is `enough`, or the best that the work allows.

    A caller who knows that the supremum is attained in [0, `reach`] can say so.
    Its upper end is finite only if the curve has a value everywhere.
    """
    cells: list[tuple[End, float, float]] = []
    lower, peak, work = -math.inf, 0.0, 0
    # The highest of the cells that are too narrow to split.
    stuck: tuple[End, float, float] = (math.inf, 0.0, 0.0)

    def sample(xi: float) -> None:
        nonlocal lower, peak
        if (value := curve.at(xi)) and value.lower > lower:
            lower, peak = value.lower, xi

    def enter(start: float, end: float, ceiling: End) -> None:
        nonlocal work
        work += curve.cost * (_WORK_AT_ORIGIN if start == 0 else 1)
        values = curve.over(start, end)
        # Of cells with one bound the leftmost comes first, or a periodic curve would never settle.
        heapq.heappush(cells, (-min(values.upper if values else math.inf, ceiling), start, end))

    for xi in (0.0, *_SAMPLES):
        sample(xi)
    enter(0.0, reach or curve.reach(), math.inf)
    while True:
        depth, start, end = min([*cells[:1], stuck])
        found = Supremum(Interval(lower, -depth), peak, (start, end))
        if enough(found) or work > WORK or not cells or -cells[0][0] <= lower:
            return found
        if found.is_sharp(_RESOLUTION):
            work += WORK // 32
        depth, start, end = cell = heapq.heappop(cells)
        if start < (middle := _middle(start, end)) < end:
            sample(middle)
            enter(start, middle, -depth)
            enter(middle, end, -depth)
        else:
            stuck = min(stuck, cell)
            # The upper bound cannot fall below this cell's, so there is little left to gain.
            work += WORK // 8


def _middle(start: float, end: float) -> float:
    """Towards 0 and ∞ the exponents are halved, so any scale is reached in a few steps."""
    if end == math.inf:
        return max(1.0, 2 * start, start * start / 16)
    if start == 0:
        return min(end / 2, 16 * end * end)
    if end > 4 * start:
        return 2.0 ** round((math.log2(start) + math.log2(end)) / 2)
    return start + (end - start) / 2
