"""The innermost part of a sweep: the real transform, on a line or in a slab, and the nodes."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from qlwcore.compiled import fft, pairs
from qlwcore.compiled.instructions import transpose
from qlwcore.compiled.layout import Layout
from qlwcore.compiled.program import Program, Turn
from qlwcore.compiled.rows import LANES, ONE, ZERO, Row, constants, groups, uniform
from qlwcore.compiled.terms import Nodes
from qlwcore.space.grid import AXES, Grid, Points

_TILE, SLAB = LANES**2, 2 * LANES


class Field(NamedTuple):
    """The coefficients in a `row` times a `table`, differentiated in the `directions`.

    As an output, it says what to do with an interpolant, which then goes to the `row`.
    Its rows begin at the entry number `first` of an axis.
    """

    row: Row
    table: Row = ONE
    directions: tuple[int, ...] = ()
    plus: Row = ZERO
    first: int = 0

    def moved(self, turn: Turn, gap: int) -> "Field":
        row, table, plus = (turn(each, gap) for each in (self.row, self.table, self.plus))
        return Field(row, table, self.directions, plus)


Inputs = dict[str, Field]
Outputs = list[Field]
Work = Iterator[Nodes]


class LastAxis:
    """The formulas need the coordinates with these `names`. `turns` say where on the other axes."""

    def __init__(self, program: Program, grid: Grid, points: Points, names: Sequence[str]) -> None:
        self.program, self.grid, self.points, self.names = program, grid, points, names
        self.layout, self.last = Layout.of(grid), grid.dimensions - 1

    def in_slab(self, turns: list[Turn], inputs: Inputs, outputs: Outputs) -> Work:
        """Sweeps a slab: its first LANES lines become real parts, and the others imaginary ones."""
        program, modes, points = self.program, self.grid.modes[-1], self.points[-1]
        wide, values, spectra = groups(modes + 1), {}, dict[Row, Row]()
        # Unless the lanes already run across the lines, the two halves are transposed into these.
        tiles = [] if self.layout.is_whole else [program.row(wide * _TILE) for _ in range(2)]
        # A plain field comes last, since its values replace the spectrum.
        for name in sorted(inputs, key=lambda name: self.last not in inputs[name].directions):
            if (z := spectra.get(row := inputs[name].row)) is None:
                for index, half in enumerate(tiles):
                    program.add(transpose, row.at(index * _TILE), row.step, half, _TILE, wide)
                z = spectra[row] = program.row(points * LANES)
                program.add(pairs.pack_rows, *(tiles or (row, row.at(LANES))), z, modes, points)
            if self.last in inputs[name].directions:
                z = program.row(points * LANES)
                self._scale(z, spectra[row], inputs[name], self.last, points)
            fft.columns(program, points, z.swapped, z.swapped)
            values[name] = z

        results = [program.row(points * LANES) for _ in outputs]
        for part in range(2):
            rows = {name: [z.parts[part]] for name, z in values.items()} | self._place(turns, part)
            with program.borrowing():
                yield Nodes(program, points, rows, [z.parts[part] for z in results])
        for (row, *_), z in zip(outputs, results, strict=True):
            fft.columns(program, points, z, z)
            program.add(pairs.unpack_rows, z, *(tiles or (row, row.at(LANES))), modes, points)
            for index, half in enumerate(tiles):
                program.add(transpose, half, _TILE, row.at(index * _TILE), row.step, wide)

    def on_line(self, turns: list[Turn], inputs: Inputs, outputs: Outputs) -> Work:
        """Fields go through the transform in pairs."""
        program, modes, points = self.program, self.grid.modes[-1], self.points[-1]
        values, factor = self.values(inputs) | self._place(turns, 0), self._factor(self.last)
        results = [program.row(points + SLAB) for _ in outputs[::2]]
        with program.borrowing():
            parts = [part for z in results for part in z.parts]
            yield Nodes(program, groups(points), values, parts[: len(outputs)])
        for index, z in enumerate(results):
            if len(pair := outputs[2 * index :][:2]) == 2:
                hats, sizes = [program.row(modes + 1) for _ in pair], program.row(SLAB, parts=1)
                program.add(pairs.balance, z, sizes, points)
                fft.whole_row(program, points, z, z)
                program.add(pairs.unpack, z, *hats, sizes, modes, points)
            else:
                hats = [fft.of_reals(program, points, z, modes)]
            for output, hat in zip(pair, hats, strict=True):
                self._scale(output.row, hat, output, self.last, groups(modes + 1), factor)

    def values(self, inputs: Inputs) -> dict[str, list[Row]]:
        """The values of the inputs on a line, each as the product of two rows."""
        program, modes, points = self.program, self.grid.modes[-1], self.points[-1]
        names, values = list(inputs), {}
        for pair in (names[first : first + 2] for first in range(0, len(names), 2)):
            z, sizes = program.row(points), program.row(SLAB, parts=1)
            with program.borrowing():
                hats = [program.row(modes + 1) for _ in pair]
                for index, (name, hat) in enumerate(zip(pair, hats, strict=True)):
                    self._scale(hat, inputs[name].row, inputs[name], self.last, groups(modes + 1))
                    values[name] = [z.parts[index], sizes.at(index * LANES).by(0)]
                program.add(pairs.pack, hats[0], hats[-1], z, sizes, modes, points)
            fft.whole_row(program, points, z.swapped, z.swapped)
            self._repeat(z, points, -points % LANES if self.last else 0)
        return values

    def _repeat(self, z: Row, period: int, count: int) -> None:
        """The next period fills the lanes up, so that no guard meets other values."""
        if count:
            self.program.product(z.at(period), [z], ZERO, groups(count))

    def _scale(self, target: Row, z: Row, by: Field, axis: int, count: int, c: float = 1) -> None:
        """Multiplies z by c, and by the table and the derivatives that the field asks for."""
        order = by.directions.count(axis)
        k = _derivative(self.grid, self.points, axis, order, c) if order else uniform(c)
        factors = z.swapped if order == 1 else z, by.table, k.at(by.first * LANES)
        self.program.product(target, factors, by.plus, count)

    def _factor(self, axis: int) -> float:
        """The last transform back does the dividing for all. A slab yields twice its modes."""
        is_last = axis == self.layout.order[0]
        return 1 / (math.prod(self.points) * (1 + self.layout.has_slabs)) if is_last else 1

    def _place(self, turns: list[Turn], part: int) -> dict[str, list[Row]]:
        place = {}
        for name in self.names:
            depth = self.layout.order.index(axis := AXES.index(name))
            is_across = self.layout.has_slabs and depth == self.last - 1
            x = _coordinates(self.grid, self.points, axis, is_across or self.layout.unit(axis) == 1)
            if is_across:
                x = turns[depth](x.at(part * LANES), SLAB).by(0)
            elif depth < self.last:
                x = turns[depth](x, LANES).by(0)
            place[name] = [x]
        return place


@lru_cache(maxsize=64)
def _derivative(grid: Grid, points: Points, axis: int, order: int, factor: float) -> Row:
    """factor·(ik)^order, as a factor for each part. For the order 1 they are swapped first."""
    k, layout = grid.wavenumbers[axis].ravel(), Layout.of(grid)
    if axis == grid.dimensions - 1 and layout.has_slabs:
        k = np.concatenate([k, np.zeros(points[axis] - grid.points[axis]), -k[:0:-1]])
    power = factor * k.repeat(layout.unit(axis)) ** order
    return constants(power * (-1 + 1j if order == 1 else -1 - 1j))


@lru_cache(maxsize=16)
def _coordinates(grid: Grid, points: Points, axis: int, in_lanes: bool) -> Row:
    """The nodes of an axis: along the lanes, or else one to a group."""
    x = grid.nodes(points)[axis].ravel()
    return constants(np.pad(x, (0, SLAB), "wrap") if in_lanes else x.repeat(LANES))
