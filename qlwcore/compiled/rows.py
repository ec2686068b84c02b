"""The kernel's memory: aligned rows of doubles, with real and imaginary parts apart.

The kernel reads and writes LANES numbers at a time and checks no bounds. Every row therefore has
MARGIN spare numbers at both ends, into which the first and the last access may reach.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, ClassVar, Self

import numpy as np
from numpy.typing import NDArray

LANES = 8
MARGIN = 2 * LANES


def whole_lanes(count: int) -> int:
    """`count`, rounded up to a multiple of LANES."""
    return -(-count // LANES) * LANES


class Row:
    """In compiled code, `row[i]` stands for the LANES numbers from i on."""

    parts: ClassVar[int]

    def __init__(self, block: NDArray[np.float64], address: int, starts: range) -> None:
        self.block, self.starts = block, starts
        self.addresses = tuple([address + block.itemsize * start for start in starts])

    @classmethod
    def zeros(cls, lengths: Sequence[int]) -> list[Self]:
        """A row for each length, all cut from one allocation."""
        widths = [whole_lanes(length) + 2 * MARGIN for length in lengths]
        block = np.zeros(cls.parts * sum(widths) + LANES)
        address = block.ctypes.data
        start = MARGIN + -address // block.itemsize % LANES
        rows = []
        for width in widths:
            rows.append(cls(block, address, range(start, start + cls.parts * width, width)))
            start += cls.parts * width
        return rows

    @classmethod
    def of(cls, values: NDArray[Any]) -> Self:
        (row,) = cls.zeros([values.size])
        row.write(values.ravel())
        return row

    def write(self, values: NDArray[Any]) -> None:
        for start, part in zip(self.starts, ("real", "imag"), strict=False):
            self.block[start : start + values.size] = getattr(values, part)

    if TYPE_CHECKING:
        # These exist in compiled code only.
        def __getitem__(self, index: int) -> Any: ...
        def __setitem__(self, index: int, lanes: Any) -> None: ...


class RealRow(Row):
    parts = 1


class ComplexRow(Row):
    parts = 2

    def read(self, count: int) -> NDArray[np.complex128]:
        values = np.empty(count, dtype=np.complex128)
        values.real, values.imag = (self.block[start : start + count] for start in self.starts)
        return values
