"""From modes to the nodes and back, with pointwise work between: all that knows the dimension."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from qlwcore.compiled import fft, pairs
from qlwcore.compiled.instructions import transpose
from qlwcore.compiled.program import Program, Turn
from qlwcore.compiled.rows import LANES, ONE, ZERO, Row, Space, constants, groups, spaced, uniform
from qlwcore.compiled.terms import Nodes
from qlwcore.space.grid import AXES, Grid, Points

_TILE, _SLAB = LANES**2, 2 * LANES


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


def places(grid: Grid) -> Any:
    """Where each coefficient lies in a row, which is made of strips.

    A strip has LANES neighbours along the last axis in its lanes, and runs along the first axis.
    Zeros fill the lanes up. On a line, this is the usual order.
    """
    *full, half = grid.shape
    strips = np.arange(math.prod(full) * groups(half) * LANES).reshape(-1, *full[:1] or [1], LANES)
    return strips.swapaxes(0, 1).reshape(*full, -1)[..., :half].copy()


@dataclass
class Sweep:
    program: Program
    grid: Grid
    points: Points

    def _scale(self, target: Row, z: Row, by: Field, axis: int, count: int, c: float = 1) -> None:
        """By c and all that a field asks for along the axis."""
        order = by.directions.count(axis)
        k = _derivative(self.grid, self.points, axis, order, c) if order else uniform(c)
        factors = z.swapped if order == 1 else z, by.table, k.at(by.first * LANES)
        self.program.product(target, factors, by.plus, count)


class Line(Sweep):
    """Fields go through the transform in pairs."""

    def nodes(self, inputs: Inputs, coordinates: list[str], outputs: Outputs) -> Work:
        """Yields them with the inputs' values. The caller `put`s those of the outputs."""
        program, (modes,), (points,) = self.program, self.grid.modes, self.points
        values = self.values(inputs)
        values |= {x: [_coordinates(self.grid, self.points, 0)] for x in coordinates}
        z, sizes = program.row(points + _SLAB), program.row(_SLAB, parts=1)
        hats = [program.row(modes + 1) for _ in outputs]
        with program.borrowing():
            yield Nodes(program, groups(points), values, z.parts[: len(outputs)])
        if outputs[1:]:
            program.add(pairs.balance, z, sizes, points)
            fft.whole_row(program, points, z, z)
            program.add(pairs.unpack, z, *hats, sizes, modes, points)
        else:
            hats = [fft.of_reals(program, points, z, modes)]
        for output, hat in zip(outputs, hats, strict=True):
            self._scale(output.row, hat, output, 0, groups(modes + 1), 1 / points)

    def values(self, inputs: Inputs) -> dict[str, list[Row]]:
        """Each is the product of two rows."""
        program, (modes,), (points,) = self.program, self.grid.modes, self.points
        names, values = list(inputs), {}
        for pair in (names[first : first + 2] for first in range(0, len(names), 2)):
            z, sizes = program.row(points), program.row(_SLAB, parts=1)
            with program.borrowing():
                hats = [program.row(modes + 1) for _ in pair]
                for index, (name, hat) in enumerate(zip(pair, hats, strict=True)):
                    self._scale(hat, inputs[name].row, inputs[name], 0, groups(modes + 1))
                    values[name] = [z.parts[index], sizes.at(index * LANES).by(0)]
                program.add(pairs.pack, hats[0], hats[-1], z, sizes, modes, points)
            fft.whole_row(program, points, z.swapped, z.swapped)
        return values


class Box(Sweep):
    """One axis after the other, and only the columns that hold modes.

    Once the first axis is transformed, a plane is a box of its own, and so is a slab of 2·LANES
    rows of a plane. Each goes to its nodes and back while it is in the cache. A derivative waits
    until its axis is transformed, so that u and u_y share the work along x.
    """

    def nodes(self, inputs: Inputs, coordinates: list[str], outputs: Outputs) -> Work:
        """As on a line, but for one part of them after the other."""
        self._coordinates = coordinates
        return self._along([], self.grid.shape[0] * LANES, inputs, outputs)

    def _along(self, turns: list[Turn], gap: int, inputs: Inputs, outputs: Outputs) -> Work:
        """`turns` give the place on the earlier axes. The fields' strips lie a `gap` apart."""
        program, shape, axis = self.program, self.grid.shape, len(turns)
        points, wide, has_planes = self.points[axis], groups(shape[-1]), axis + 2 < len(shape)
        strips, slabs = wide * math.prod(shape[axis + 1 : -1]), groups(points, _SLAB)
        height, column = points if has_planes else slabs * _SLAB, program.row(points * LANES)
        pitch, space = spaced(height * LANES), Space.THREAD if axis else Space.WORK
        keys = {n: (f.row[:2], f.table[:2], f.directions.count(axis)) for n, f in inputs.items()}
        fields = dict(zip(keys.values(), inputs.values(), strict=True))
        # A slab of the inputs is read before that of the outputs is written, so they share blocks.
        blocks = [program.row(strips * pitch, space) for _ in range(max(len(fields), len(outputs)))]
        block_of = dict(zip(fields, blocks, strict=False))

        for strip in program.each(strips):
            for key, field in fields.items():
                for half, padded, count in self._halves(axis, field.moved(strip, gap), column):
                    self._scale(padded, half.row, half, axis, count)
                program.fill(column.at((self.grid.modes[axis] + 1) * LANES), points - shape[axis])
                z = strip(block_of[key], pitch)
                fft.columns(program, points, column.swapped, z.swapped)
                # Copies of the last row fill the last slab, so that no formula meets other values.
                program.fill(z.at(points * LANES), height - points, z.at((points - 1) * LANES))
        between, step = (LANES, wide * pitch) if has_planes else (_SLAB * LANES, LANES)
        for turn in program.each(points if has_planes else slabs):
            rows = {name: turn(block_of[key], between).by(step) for name, key in keys.items()}
            sources = {name: Field(rows[name], ONE, f.directions) for name, f in inputs.items()}
            targets = [Field(turn(block, between).by(step)) for block in blocks[: len(outputs)]]
            with program.borrowing():
                within = self._along if has_planes else self._in_slab
                yield from within([*turns, turn], pitch, sources, targets)
        factor = 1 if axis else 0.5 / math.prod(self.points)
        for strip in program.each(strips):
            for output, block in zip(outputs, blocks, strict=False):
                fft.columns(program, points, strip(block, pitch), column)
                for half, padded, count in self._halves(axis, output.moved(strip, gap), column):
                    self._scale(half.row, padded, half, axis, count, factor)

    def _halves(self, axis: int, field: Field, column: Row) -> list[tuple[Field, Row, int]]:
        """The modes 0..K and −K..−1: in a strip, in a column with zeros between, and how many."""
        modes = self.grid.modes[axis]
        negative = field.moved(lambda row, first: row.at(first * row.step), modes + 1)
        end = column.at((self.points[axis] - modes) * LANES)
        return [(field, column, modes + 1), (negative._replace(first=modes + 1), end, modes)]

    def _in_slab(self, turns: list[Turn], gap: int, inputs: Inputs, outputs: Outputs) -> Work:
        """Its first LANES rows become the real parts, and the others the imaginary ones."""
        program, axis = self.program, len(turns)
        modes, points = self.grid.modes[axis], self.points[axis]
        wide, values, spectra = groups(modes + 1), {}, dict[Row, Row]()
        halves = [program.row(wide * _TILE) for _ in range(2)]
        # A plain field comes last, since its values replace the spectrum.
        for name, field in sorted(inputs.items(), key=lambda item: axis not in item[1].directions):
            if (z := spectra.get(field.row)) is None:
                for index, half in enumerate(halves):
                    program.add(transpose, field.row.at(index * _TILE), gap, half, _TILE, wide)
                z = spectra[field.row] = program.row(points * LANES)
                program.add(pairs.pack_rows, *halves, z, modes, points)
            if axis in field.directions:
                z = program.row(points * LANES)
                self._scale(z, spectra[field.row], field, axis, points)
            fft.columns(program, points, z.swapped, z.swapped)
            values[name] = z

        results = [program.row(points * LANES) for _ in outputs]
        for part in range(2):
            rows = {name: [z.parts[part]] for name, z in values.items()}
            rows |= {x: [self._place(AXES.index(x), turns, part)] for x in self._coordinates}
            with program.borrowing():
                yield Nodes(program, points, rows, [z.parts[part] for z in results])
        for output, z in zip(outputs, results, strict=True):
            fft.columns(program, points, z, z)
            program.add(pairs.unpack_rows, z, *halves, modes, points)
            for index, half in enumerate(halves):
                program.add(transpose, half, _TILE, output.row.at(index * _TILE), gap, wide)

    def _place(self, axis: int, turns: list[Turn], part: int) -> Row:
        x = _coordinates(self.grid, self.points, axis)
        if axis == len(turns) - 1:
            return turns[axis](x.at(part * LANES), _SLAB).by(0)
        return turns[axis](x, LANES).by(0) if axis < len(turns) else x


@lru_cache(maxsize=64)
def _derivative(grid: Grid, points: Points, axis: int, order: int, factor: float) -> Row:
    """factor·(ik)^order, as a factor for each part. For the order 1 they are swapped first."""
    k = grid.wavenumbers[axis].ravel()
    if axis == grid.dimensions - 1 > 0:
        k = np.concatenate([k, np.zeros(points[axis] - grid.points[axis]), -k[:0:-1]])
    power = factor * k.repeat(LANES if grid.dimensions > 1 else 1) ** order
    return constants(power * (-1 + 1j if order == 1 else -1 - 1j))


@lru_cache(maxsize=16)
def _coordinates(grid: Grid, points: Points, axis: int) -> Row:
    """Along the lanes on a line and across the rows of a slab; else one to a group."""
    x, in_lanes = grid.nodes(points)[axis].ravel(), axis == max(0, grid.dimensions - 2)
    return constants(np.pad(x, (0, _SLAB), "edge") if in_lanes else x.repeat(LANES))
