"""How the kernel holds the coefficients of a grid, and in which order it transforms the axes."""

import math
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from qlwcore.compiled.rows import LANES, groups
from qlwcore.space.grid import Grid


class Layout(NamedTuple):
    """A row of coefficients is made of strips, which run along the first axis of the `order`.

    A strip has LANES neighbours along the axis `lanes` in its lanes, and zeros fill them up. If
    that axis `is_whole`, it is transformed one line at a time; else in slabs, which are transposed.
    """

    shape: tuple[int, ...]
    order: tuple[int, ...]
    lanes: int
    is_whole: bool

    @staticmethod
    @lru_cache(maxsize=64)
    def of(grid: Grid) -> "Layout":
        """The last axis has half of the modes, so it is always the last to be transformed."""
        points, (*full, last) = grid.points, range(grid.dimensions)
        longest = max(reversed(full), key=points.__getitem__, default=last)
        if _is_thin(points[last], points[longest]):
            order = (*(axis for axis in full if axis != longest), longest, last)
            return Layout(grid.shape, order, longest, True)
        is_whole = not full or _is_thin(points[-2], points[last])
        return Layout(grid.shape, (*full, last), last, is_whole)

    @property
    def has_slabs(self) -> bool:
        return not (self.is_whole and self.lanes == self.order[-1])

    def unit(self, axis: int) -> int:
        """The numbers that one entry takes while the axis is transformed."""
        return 1 if self.is_whole and axis == self.lanes else LANES

    def entries(self, *axes: int) -> int:
        """The groups of LANES numbers that these axes span."""
        return math.prod(groups(self.shape[d], LANES if d == self.lanes else 1) for d in axes)

    def places(self) -> Any:
        """Where each coefficient lies. On a line, this is the usual order."""
        j, (first, *others) = np.ix_(*map(range, self.shape)), self.order
        place = np.zeros(self.shape, np.intp)
        for axis in (*sorted(others, key=lambda axis: axis == self.lanes), first):
            place = place * self.entries(axis) + j[axis] // (LANES if axis == self.lanes else 1)
        return place * LANES + j[self.lanes] % LANES


def _is_thin(points: int, beside: int) -> bool:
    """Whether slabs would be padded so much that the longer axis fills the lanes better."""
    return points < 5 * LANES and beside > max(4 * points + 4, 3 * LANES)
