"""The kernel's memory: rows of doubles, with real and imaginary parts apart.

The kernel reads and writes LANES numbers at a time and checks no bounds. Every row therefore has
LANES spare numbers at both ends, into which the first and the last access may reach.
"""

from enum import IntEnum
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

LANES = 8

STOP, QUIT, STEPS, LOWEST, HIGHEST, FLOOR, CEILING, TAKEN, DONE, TALLY = range(0, 10 * LANES, LANES)
"""The memory of a run begins with its tally: whether the watch or Ctrl-C ends it, the steps taken,
the range of κ·a seen, its window, and how many pieces of work the threads have taken and done."""


class Space(IntEnum):
    """A block of memory. Constants have none: their rows start at addresses.

    The scheme's holds its tables, and the run's the state. The others go when the kernel returns.
    """

    CONSTANTS, SCHEME, RUN, WORK, RANGES, THREAD = range(6)


class Block(NamedTuple):
    numbers: Any
    address: int


class Row(NamedTuple):
    """Groups of LANES numbers, whose starts lie a `step` apart. With the step 0, all are the same.

    The imaginary parts lie `apart` from the real ones. In the task number n of a phase, the row
    starts n·`per_task` numbers later. `owner` keeps constants alive.
    """

    space: Space
    start: int
    per_task: int = 0
    step: int = LANES
    apart: int = 0
    owner: Any = None

    def at(self, numbers: int, per_task: int = 0) -> "Row":
        space, start, own, step, apart, owner = self
        return Row(space, start + numbers, own + per_task, step, apart, owner) if step else self

    def by(self, step: int) -> "Row":
        return self._replace(step=step)

    @property
    def parts(self) -> list["Row"]:
        return [self._replace(start=self.start + each, apart=0) for each in (0, self.apart)]

    @property
    def swapped(self) -> "Row":
        """The row with its real and imaginary parts exchanged, which inverts a transform."""
        return self._replace(start=self.start + self.apart, apart=-self.apart)


def groups(count: int, size: int = LANES) -> int:
    """How many it takes to hold `count`."""
    return -(-count // size)


def spaced(count: int) -> int:
    """Room for `count` numbers: an odd number of cache lines, so that rows do not evict others."""
    return (groups(count) | 1) * LANES


def allocate(count: int) -> Block:
    """Zeros that begin on a cache line."""
    block = np.zeros(count + 2 * LANES)
    address = block.ctypes.data
    skipped = -address // block.itemsize % LANES
    return Block(block[skipped:], address + skipped * block.itemsize)


def constants(values: Any) -> Row:
    apart = spaced(values.size) * np.iscomplexobj(values)
    block, address = allocate(apart + values.size)
    block[apart:][: values.size], block[: values.size] = values.imag.ravel(), values.real.ravel()
    return Row(Space.CONSTANTS, address // block.itemsize, apart=apart, owner=block)


@lru_cache(maxsize=256)
def _uniform(digits: str) -> Row:
    return constants(np.full(LANES, float.fromhex(digits))).by(0)


def uniform(number: float) -> Row:
    """A row that repeats one number. It is cached by its digits, which tell −0 from 0."""
    return ONE if number == 1 else _uniform(float(number).hex())


def roots_of_unity(powers: Any, order: int) -> Any:
    """exp(−2πi·powers/order). Whole quarter turns are taken out first, and are exact."""
    quarters, rest = np.divmod(4 * powers + order // 2, order)
    roots = np.array([1, -1j, -1, 1j])[quarters % 4]
    return roots * np.exp(-0.5j * np.pi * ((rest - order // 2) / order))


ONE, ZERO, TIME = _uniform("1"), _uniform("0"), Row(Space.THREAD, 0, step=0)
