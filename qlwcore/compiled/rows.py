"""The kernel's memory: rows of doubles, with real and imaginary parts apart.

The kernel reads and writes LANES numbers at a time and checks no bounds. Every row therefore has
LANES spare numbers at both ends, into which the first and the last access may reach.
"""

from enum import IntEnum
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from qlwcore.space.spectral import Reals

LANES = 8

STOP, STEPS, LOWEST, HIGHEST, WINDOW, _, TAKEN, DONE, TALLY = range(0, 9 * LANES, LANES)
"""The memory of a run begins with its tally: whether to stop, the steps taken, the range of κ·a
seen, the two ends of its window, and how many pieces of work the threads have taken and done."""


class Space(IntEnum):
    """A block of memory, and whom it serves. Constants have none: their rows start at addresses."""

    CONSTANTS = 0
    SCHEME = 1
    RUN = 2
    RANGES = 3
    THREAD = 4


class Row(NamedTuple):
    """Groups of LANES numbers, whose starts lie a `step` apart. With the step 0, all are the same.

    In the task number n of a phase, the row starts n·`per_task` numbers later.
    """

    space: Space
    start: int
    per_task: int = 0
    step: int = LANES
    constants: Reals | None = None
    """Keeps them alive."""

    def at(self, numbers: int = 0, per_task: int = 0, step: int | None = None) -> "Row":
        start, step = self.start + numbers, self.step if step is None else step
        return Row(self.space, start, self.per_task + per_task, step, self.constants)


class ComplexRow(NamedTuple):
    real: Row
    imag: Row

    def at(self, numbers: int = 0, per_task: int = 0, step: int | None = None) -> "ComplexRow":
        real, imag = self
        return ComplexRow(real.at(numbers, per_task, step), imag.at(numbers, per_task, step))

    @property
    def swapped(self) -> "ComplexRow":
        """Between such rows, the exponent of a transform has the other sign."""
        return ComplexRow(self.imag, self.real)


class Block(NamedTuple):
    numbers: Reals
    address: int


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
    block, address = allocate(values.size)
    block[: values.size] = values.ravel()
    return Row(Space.CONSTANTS, address // block.itemsize, constants=block)


def complex_constants(values: Any) -> ComplexRow:
    return ComplexRow(constants(values.real), constants(values.imag))


def uniform(number: float) -> Row:
    return _uniform(float(number).hex())


@lru_cache(maxsize=256)
def _uniform(digits: str) -> Row:
    """By its digits, which tell −0 from 0."""
    return constants(np.full(LANES, float.fromhex(digits))).at(step=0)


def roots_of_unity(powers: Any, order: int) -> Any:
    """exp(−2πi·powers/order). Whole quarter turns are taken out first, and are exact."""
    quarters, rest = np.divmod(4 * powers + order // 2, order)
    roots = np.array([1, -1j, -1, 1j])[quarters % 4]
    return roots * np.exp(-0.5j * np.pi * ((rest - order // 2) / order))


ONE, ZERO = uniform(1), uniform(-0.0)
"""Adding −0 changes no number, not even the sign of a zero."""
ZEROS = ComplexRow(ZERO, ZERO)
TIME = Row(Space.THREAD, 0, step=0)
