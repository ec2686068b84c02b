"""The parts into which the ranges of a family are cut. Each gets a proof of its own."""

import math
from collections.abc import Collection
from fractions import Fraction
from itertools import combinations

Part = tuple[tuple[int, int], ...]
"""For each range, (i, n): the i-th of its n equal closed intervals, counted from 0."""


def cover(parts: Collection[Part]) -> bool:
    """Whether these parts of the same ranges leave nothing out.

    What closed boxes leave out is open, so it is empty if its volume is 0.
    """
    are_inside = all(0 <= i < n for part in parts for i, n in part)
    if not are_inside or any(_overlap(*pair) for pair in combinations(parts, 2)):
        return False
    return sum(Fraction(1, math.prod(n for _, n in part)) for part in parts) == 1


def _overlap(first: Part, second: Part) -> bool:
    sides = zip(first, second, strict=True)
    return all(i * m < (k + 1) * n and k * n < (i + 1) * m for (i, n), (k, m) in sides)
