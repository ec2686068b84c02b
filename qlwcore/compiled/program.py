"""A list of instructions for the kernel, with the memory that they need.

A program is a sequence of phases. The tasks of a phase all run the same instructions, each on
rows of its own, so threads may share them out in any way without changing a bit.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple, TypeVar

import numpy as np

from qlwcore.compiled.instructions import INSTRUCTIONS, fill, find_range, scale
from qlwcore.compiled.jit import Integers
from qlwcore.compiled.rows import LANES, ONE, TALLY, ZEROS, ComplexRow, Row, Space, spaced
from qlwcore.space.spectral import Reals

AnyRow = TypeVar("AnyRow", Row, ComplexRow)
_NUMBERS = {instruction: number for number, instruction in enumerate(INSTRUCTIONS)}


class Phase(NamedTuple):
    """Its instructions lie between the words `begin` and `end`."""

    begin: int
    end: int
    tasks: int


class Code(NamedTuple):
    """A finished program. The `opening` phases run once, and the others in every step."""

    words: Integers
    phases: Integers
    times: Reals
    """Of each phase, in steps since that of its step."""
    opening: int
    sizes: dict[Space, int]
    constants: list[Any]


class Turn(NamedTuple):
    """The index of a loop: a number if the loop is written out, and else that of the task."""

    number: int
    is_task: bool

    def of(self, row: AnyRow, gap: int, step: int | None = None) -> AnyRow:
        """The row of this turn, if those of all turns lie a `gap` apart."""
        return row.at(self.number * gap, self.is_task * gap, step)


class Program:
    def __init__(self) -> None:
        self.words: list[int] = []
        self.constants: dict[int, Any] = {}
        self._used = dict.fromkeys(Space, 0) | {Space.RUN: TALLY, Space.THREAD: LANES}
        self.sizes = dict(self._used)
        self._phases: list[Phase] = []
        self._begin, self._tasks = 0, 0

    def add(self, instruction: Callable[..., None], *arguments: Row | ComplexRow | int) -> None:
        self.words.append(_NUMBERS[instruction])
        for argument in arguments:
            if isinstance(argument, int):
                self.words.append(argument)
                continue
            for row in argument if isinstance(argument, ComplexRow) else [argument]:
                self.words += row[:4]
                self.constants[id(row.constants)] = row.constants

    def each(self, count: int) -> Iterator[Turn]:
        """A loop, which becomes the tasks of a phase. Within another, it is written out."""
        if self._tasks or count == 1:
            yield from (Turn(number, False) for number in range(count))
            return
        self._end_phase()
        self._tasks = count
        yield Turn(0, True)
        self._end_phase()

    def phases(self) -> list[Phase]:
        """Those since the last call."""
        self._end_phase()
        phases, self._phases = self._phases, []
        return phases

    def finish(self, opening: list[Phase], step: Sequence[tuple[Phase, float]] = ()) -> Code:
        phases, times = zip(*((phase, 1.0) for phase in opening), *step, strict=True)
        words, self.words = np.array(self.words, dtype=np.intp), []
        arrays = words, np.array(phases, dtype=np.intp).ravel(), np.array(times)
        return Code(*arrays, len(opening), self.sizes, list(self.constants.values()))

    def row(self, count: int, space: Space = Space.THREAD) -> Row:
        start = self._used[space] + LANES
        self._used[space] += spaced(count + 2 * LANES)
        self.sizes[space] = max(self.sizes[space], self._used[space])
        return Row(space, start)

    def complex_row(self, count: int, space: Space = Space.THREAD) -> ComplexRow:
        return ComplexRow(self.row(count, space), self.row(count, space))

    @contextmanager
    def borrowing(self) -> Iterator[None]:
        """The rows that are made within it, tables aside, serve others afterwards."""
        before = {space: self._used[space] for space in (Space.RUN, Space.THREAD)}
        yield
        self._used |= before

    def scale(
        self,
        target: ComplexRow,
        z: ComplexRow,
        count: int,
        factor: Row = ONE,
        other: Row = ONE,
        plus: ComplexRow = ZEROS,
    ) -> None:
        self.add(scale, target, z, factor, other, other, plus, count)

    def fill(self, target: ComplexRow, count: int, z: ComplexRow = ZEROS) -> None:
        if count > 0:
            self.add(fill, target, z, count)

    def note_range(self, lower: Row, upper: Row, count: int) -> None:
        """Each task leaves two groups in the space of ranges."""
        ends = Row(Space.RANGES, self.sizes[Space.RANGES], 2 * LANES)
        self.sizes[Space.RANGES] += 2 * LANES * (self._tasks or 1)
        self.add(find_range, ends, lower, upper, count if lower.step or upper.step else 1)

    def _end_phase(self) -> None:
        if len(self.words) > self._begin:
            self._phases.append(Phase(self._begin, len(self.words), self._tasks or 1))
        self._begin, self._tasks = len(self.words), 0
