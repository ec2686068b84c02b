"""SciPy's transforms in two and three dimensions, without the work on modes that are padding.

The last axis is transformed a slab of rows at a time, so that values are used while they are in the
cache, and a large grid's never exist all at once.
"""

import math
import os
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from typing import Any, TypeVar

import numpy as np
import scipy.fft

from qlwcore.space.grid import Grid, Points
from qlwcore.space.spectral import Coefficients, Reals

A = TypeVar("A")
B = TypeVar("B")

_POINTS_IN_A_SLAB = 2**16
# On fewer, waking the threads costs more than they save.
_FEWEST_POINTS_FOR_TASKS, _FEWEST_POINTS_FOR_THREADS = 30_000, 200_000


def threads() -> int:
    """OMP_NUM_THREADS, or else every core that the process may use."""
    if (limit := os.environ.get("OMP_NUM_THREADS", "")).isdecimal() and int(limit):
        return int(limit)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Transforms:
    """Between the modes of `grid` and `points`, by way of blocks with the `shape`.

    A block is `mixed` if its last axis holds modes, and the others hold points.
    """

    def __init__(self, grid: Grid, points: Points) -> None:
        self.shape = (1, *points[:-1], grid.shape[-1])[-3:]
        self.width, self.size, self._modes = points[-1], math.prod(points), grid.modes[-2]
        self._workers = threads() if self.size >= _FEWEST_POINTS_FOR_THREADS else 1
        self._shares_tasks = self.size >= _FEWEST_POINTS_FOR_TASKS and threads() > 1
        rows = self.size // self.width
        self.rows_in_a_slab = -(-rows // -(-self.size // _POINTS_IN_A_SLAB))

    def side_by_side(self, first: Callable[[], A], second: Callable[[], B]) -> tuple[A, B]:
        """Two threads share whole tasks better than they share a transform."""
        if not self._shares_tasks:
            return first(), second()
        with ThreadPoolExecutor(1) as pool:
            # The context holds NumPy's handling of overflow.
            pending, result = pool.submit(copy_context().run, first), second()
            return pending.result(), result

    def block(self) -> Coefficients:
        return np.empty(self.shape, dtype=np.complex128)

    def slabs(self) -> Iterator[slice]:
        rows, step = self.size // self.width, self.rows_in_a_slab
        return (slice(first, min(first + step, rows)) for first in range(0, rows, step))

    def to_mixed(self, padded: Coefficients) -> None:
        for part, axis in self._lines(padded):
            self._in_place(scipy.fft.ifft, part, axis, "forward")

    def from_mixed(self, mixed: Coefficients) -> None:
        """Afterwards the grid's modes are right, but for a factor `size`; the padding is not."""
        for part, axis in reversed(self._lines(mixed)):
            self._in_place(scipy.fft.fft, part, axis, "backward")

    def values(self, mixed: Coefficients, slab: slice, factors: Any = None) -> Reals:
        """The modes of the last axis are multiplied by the `factors` first."""
        rows = mixed.reshape(-1, self.shape[-1])[slab]
        rows = rows if factors is None else rows * factors.ravel()
        return scipy.fft.irfft(rows, self.width, norm="forward", workers=self._workers)

    def store(self, values: Reals, mixed: Coefficients, slab: slice, add: bool = False) -> None:
        rows = mixed.reshape(-1, self.shape[-1])[slab]
        modes = scipy.fft.rfft(values, workers=self._workers)[:, : self.shape[-1]]
        if add:
            rows += modes
        else:
            rows[:] = modes

    def _lines(self, block: Coefficients) -> list[tuple[Coefficients, int]]:
        if len(block) == 1:
            return [(block, 1)]
        return [(block[:, : self._modes + 1], 0), (block[:, -self._modes :], 0), (block, 1)]

    def _in_place(self, fft: Callable[..., Any], part: Coefficients, axis: int, norm: str) -> None:
        result = fft(part, axis=axis, norm=norm, overwrite_x=True, workers=self._workers)
        # SciPy works in place, but does not promise to.
        if not np.may_share_memory(result, part):
            part[...] = result
