"""A list of instructions for the kernel, with the memory that they need.

A program is a sequence of phases. The tasks of a phase all run the same instructions, each on
rows of its own, so threads may share them out in any way without changing a bit.
"""

from array import array
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np

from qlwcore.compiled.instructions import INSTRUCTIONS, PRODUCTS, fill, find_range
from qlwcore.compiled.rows import LANES, ONE, TALLY, ZERO, Row, Space, spaced

Phase = tuple[int, int, int]
"""The words at which its instructions begin and end, and the number of its tasks."""

Turn = Callable[[Row, int], Row]
"""One turn of a loop. It finds its own row, from the first turn's and the gap to the next."""

_NUMBERS = {instruction: number for number, instruction in enumerate(INSTRUCTIONS)}


class Code(NamedTuple):
    """The `opening` phases run once, and the others in every step, at `times` within it."""

    words: Any
    phases: Any
    times: Any
    opening: int
    sizes: dict[Space, int]
    constants: dict[int, Any]


class Program:
    def __init__(self) -> None:
        self._used = dict.fromkeys(Space, 0) | {Space.RUN: TALLY, Space.THREAD: LANES}
        self.sizes, self._constants = dict(self._used), dict[int, Any]()
        self._words, self._phases, self._begin, self._tasks = array("q"), list[Phase](), 0, 0

    def add(self, instruction: Callable[..., None], *arguments: Row | int) -> None:
        words: list[int] = []
        for argument in arguments:
            if isinstance(argument, Row):
                self._constants[id(argument.owner)] = argument.owner
            words += argument[:5] if isinstance(argument, Row) else [argument]
        self._words.extend([_NUMBERS[instruction], len(words) + 2, *words])

    def product(self, target: Row, factors: Sequence[Row], plus: Row, count: int) -> None:
        """Multiplies up to three factors, part by part. A real row serves for both parts."""
        first, *others = factors[0], *(each for each in factors[1:] if each is not ONE)
        instruction = PRODUCTS[bool(target.apart), len(others), plus is not ZERO]
        self.add(instruction, target, first, *(*others, ONE, ONE)[:2], plus, count)

    def fill(self, target: Row, count: int) -> None:
        """Fills the target with zeros."""
        if count > 0:
            self.add(fill, target, count)

    def note_range(self, lower: Row, upper: Row, count: int) -> None:
        """Notes the extremes of two rows. Each task leaves two groups in the space of ranges."""
        self.add(
            find_range, Row(Space.RANGES, self.sizes[Space.RANGES], 2 * LANES), lower, upper, count
        )
        self.sizes[Space.RANGES] += 2 * LANES * (self._tasks or 1)

    def each(self, count: int, is_written_out: bool = False) -> Iterator[Turn]:
        """A loop, which becomes the tasks of a phase. Within another, it is written out."""
        if is_written_out or self._tasks or count == 1:
            yield from (lambda row, gap, n=n: row.at(n * gap) for n in range(count))
            return
        self._end_phase(next_tasks=count)
        yield lambda row, gap: row.at(0, per_task=gap)
        self._end_phase()

    def phases(self) -> list[Phase]:
        """Hands over the phases that were added since the last call."""
        self._end_phase()
        phases, self._phases = self._phases, []
        return phases

    def finish(self, opening: list[Phase], step: Sequence[tuple[Phase, float]] = ()) -> Code:
        phases, times = zip(*((phase, 1.0) for phase in opening), *step, strict=True)
        words, bounds = np.asarray(self._words, np.intp), np.array(phases, np.intp).ravel()
        return Code(words, bounds, np.array(times), len(opening), self.sizes, self._constants)

    def row(self, count: int, space: Space = Space.THREAD, parts: int = 2) -> Row:
        start, room = self._used[space] + LANES, spaced(count + 2 * LANES)
        self._used[space] += parts * room
        self.sizes[space] = max(self.sizes[space], self._used[space])
        return Row(space, start, apart=(parts - 1) * room)

    def lasting(self, count: int) -> Row:
        """A row that outlasts the loops that follow, whichever threads take their turns."""
        return self.row(count, Space.THREAD if self._tasks else Space.WORK)

    @contextmanager
    def borrowing(self) -> Iterator[None]:
        """The rows that are made within it, tables aside, serve others afterwards."""
        before = {space: self._used[space] for space in (Space.WORK, Space.THREAD)}
        yield
        self._used |= before

    def _end_phase(self, next_tasks: int = 0) -> None:
        if len(self._words) > self._begin:
            self._phases.append((self._begin, len(self._words), self._tasks or 1))
        self._begin, self._tasks = len(self._words), next_tasks
