"""From modes to the nodes and back, with pointwise work between: all that knows the dimension.

The kernel keeps coefficients in strips. A strip has LANES neighbours along the last axis in its
lanes, and runs along the first axis; zeros fill the last one up. On a line, strips are one high.
"""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from qlwcore.compiled import fft, pairs
from qlwcore.compiled.instructions import scale, transpose
from qlwcore.compiled.program import Program, Turn
from qlwcore.compiled.rows import (
    LANES,
    ONE,
    ZEROS,
    Block,
    ComplexRow,
    Row,
    Space,
    constants,
    groups,
    spaced,
    uniform,
)
from qlwcore.compiled.terms import Nodes
from qlwcore.space.grid import Grid, Points
from qlwcore.space.spectral import Reals

Pointwise = Callable[[Nodes], Sequence[Any]]
"""Makes the values of the outputs from those of the inputs."""

_TILE, _SLAB = LANES**2, 2 * LANES


class Field(NamedTuple):
    """The `coefficients` times a `table`, differentiated in the `directions`.

    As an output, it says what to do with an interpolant, which then goes to the `coefficients`.
    """

    coefficients: ComplexRow
    table: Row = ONE
    directions: tuple[int, ...] = ()
    plus: ComplexRow = ZEROS


def lay_out(values: Any, block: Block, row: Row | ComplexRow) -> None:
    """Writes an array with the shape of a grid's coefficients."""
    padded = np.zeros((*values.shape[:-1], groups(values.shape[-1]) * LANES))
    for part, numbers in zip(_parts(row), (values.real, values.imag), strict=False):
        padded[..., : values.shape[-1]] = numbers
        _strips(block, part, padded.shape)[:] = padded.reshape(
            len(np.atleast_2d(padded)), -1, LANES
        )


def read(block: Block, row: ComplexRow, shape: tuple[int, ...]) -> Any:
    values = np.empty(shape, dtype=np.complex128)
    padded = (*shape[:-1], groups(shape[-1]) * LANES)
    values.real, values.imag = (
        _strips(block, part, padded).reshape(padded)[..., : shape[-1]] for part in row
    )
    return values


def _parts(row: Row | ComplexRow) -> Sequence[Row]:
    return row if isinstance(row, ComplexRow) else [row]


def _strips(block: Block, row: Row, padded: tuple[int, ...]) -> Reals:
    height = padded[0] if padded[1:] else 1
    return (
        block.numbers[row.start : row.start + math.prod(padded)]
        .reshape(-1, height, LANES)
        .swapaxes(0, 1)
    )


class Sweep:
    """Writes the instructions of one pass over the nodes."""

    def __init__(self, program: Program, grid: Grid, points: Points, pointwise: Pointwise) -> None:
        self.program, self.grid, self.points, self.pointwise = program, grid, points, pointwise

    def write(self, inputs: dict[str, Field], places: set[str], outputs: Sequence[Field]) -> None:
        """`places` are the coordinates that the pointwise work uses."""
        raise NotImplementedError

    def _scale(
        self, target: ComplexRow, z: ComplexRow, field: Field, factors: Any, count: int
    ) -> None:
        """With `factors` from `_derivative`."""
        is_odd, parts = factors
        self.program.add(
            scale, target, z.swapped if is_odd else z, field.table, parts, field.plus, count
        )


class Line(Sweep):
    """Fields go through the transform in pairs."""

    def write(self, inputs: dict[str, Field], places: set[str], outputs: Sequence[Field]) -> None:
        program, (modes,), (points,) = self.program, self.grid.modes, self.points
        variables: dict[str, Any] = {
            name: (_coordinates(self.grid, self.points, 0),) for name in places
        }
        hats, names = [program.complex_row(modes + 1) for _ in range(2)], list(inputs)
        for first in range(0, len(names), 2):
            pair, z, sizes = (
                names[first : first + 2],
                program.complex_row(points),
                program.row(2 * LANES),
            )
            for name, hat in zip(pair, hats, strict=False):
                self._multiply(hat, inputs[name].coefficients, inputs[name], 1)
            program.add(pairs.pack, hats[0], hats[len(pair) - 1], z, sizes, modes, points)
            fft.whole_row(program, points, z.swapped, z.swapped)
            for index, name in enumerate(pair):
                variables[name] = z[index], sizes.at(index * LANES, step=0)

        z, sizes = program.complex_row(points), program.row(2 * LANES)
        with program.borrowing():
            nodes = Nodes(program, groups(points), variables)
            for value, part in zip([*self.pointwise(nodes), 0], z, strict=False):
                nodes.store(value, part)
        if outputs[1:]:
            program.add(pairs.balance, z, sizes, points)
            fft.whole_row(program, points, z, z)
            program.add(pairs.unpack, z, *hats, sizes, modes, points)
        else:
            fft.whole_row(program, points, z, z)
            program.add(pairs.trim, z, modes)
        for output, hat in zip(outputs, hats if outputs[1:] else [z], strict=False):
            self._multiply(output.coefficients, hat, output, 1 / points)

    def _multiply(self, target: ComplexRow, z: ComplexRow, field: Field, factor: float) -> None:
        factors = _derivative(self.grid, 0, len(field.directions), factor)
        self._scale(target, z, field, factors, groups(self.grid.shape[0]))


class Box(Sweep):
    """One axis after the other, and only the columns that hold modes.

    Once the first axis is transformed, a plane is a box of its own, and so are 2·LANES rows of
    a plane. Each is taken to its nodes and back while it is in the cache. A derivative waits until
    its axis is transformed, so that u and u_y share the work along x.
    """

    def write(self, inputs: dict[str, Field], places: set[str], outputs: Sequence[Field]) -> None:
        self._places = places
        self._along(0, self.grid.shape[0] * LANES, inputs, outputs, [])

    def _along(
        self,
        axis: int,
        gap: int,
        inputs: dict[str, Field],
        outputs: Sequence[Field],
        turns: list[Turn],
    ) -> None:
        """The strips of the fields lie a `gap` apart; `turns` give the place on earlier axes."""
        program, shape, points = self.program, self.grid.shape, self.points[axis]
        is_of_planes = axis + 2 < len(shape)
        wide = groups(shape[-1])
        strips, slabs = wide * math.prod(shape[axis + 1 : -1]), groups(points, _SLAB)
        height = points if is_of_planes else slabs * _SLAB
        keys = {name: _key(field, axis) for name, field in inputs.items()}
        fields = dict(zip(keys.values(), inputs.values(), strict=True))
        pitch, space = spaced(height * LANES), Space.THREAD if axis else Space.RUN
        # A slab of the inputs is read before that of the outputs is written, so they share blocks.
        blocks = [
            program.complex_row(strips * pitch, space)
            for _ in range(max(len(fields), len(outputs)))
        ]
        block_of, column = (
            dict(zip(fields, blocks, strict=False)),
            program.complex_row(points * LANES),
        )

        for strip in program.each(strips):
            for key, field in fields.items():
                self._move(axis, column, _in_strip(field, strip, gap), is_input=True)
                target = strip.of(block_of[key], pitch)
                fft.columns(program, points, column.swapped, target.swapped)
                # Copies of the last row fill the last slab, so that no formula meets other values.
                program.fill(
                    target.at(points * LANES), height - points, target.at((points - 1) * LANES)
                )
        for turn in program.each(points if is_of_planes else slabs):
            inner = (LANES, wide * pitch) if is_of_planes else (_SLAB * LANES, LANES)
            sources = {
                name: Field(turn.of(block_of[keys[name]], *inner), directions=field.directions)
                for name, field in inputs.items()
            }
            targets = [Field(turn.of(block, *inner)) for block in blocks[: len(outputs)]]
            with program.borrowing():
                within = self._along if is_of_planes else self._in_slab
                within(axis + 1, pitch, sources, targets, [*turns, turn])
        for strip in program.each(strips):
            for output, block in zip(outputs, blocks, strict=False):
                fft.columns(program, points, strip.of(block, pitch), column)
                self._move(axis, column, _in_strip(output, strip, gap), is_input=False)

    def _move(self, axis: int, column: ComplexRow, field: Field, is_input: bool) -> None:
        """Between a strip of the field and a column with zeros between its two halves."""
        modes, points = self.grid.modes[axis], self.points[axis]
        factor = 1 if is_input or axis else 0.5 / math.prod(self.points)
        is_odd, parts = _derivative(self.grid, axis, field.directions.count(axis), factor)
        for first, place, count in (0, 0, modes + 1), (modes + 1, points - modes, modes):
            half, padded = _from_row(field, first), column.at(place * LANES)
            rows = (padded, half.coefficients) if is_input else (half.coefficients, padded)
            self._scale(*rows, half, (is_odd, parts.at(first * parts.real.step)), count)
        if is_input:
            self.program.fill(column.at((modes + 1) * LANES), points - 2 * modes - 1)

    def _in_slab(
        self,
        axis: int,
        gap: int,
        inputs: dict[str, Field],
        outputs: Sequence[Field],
        turns: list[Turn],
    ) -> None:
        """Its first LANES rows become the real parts, and the others the imaginary ones."""
        program, modes, points = self.program, self.grid.modes[axis], self.points[axis]
        wide, values = groups(modes + 1), {}
        halves = [program.complex_row(wide * _TILE) for _ in range(2)]
        keys = {name: _key(field, axis - 1)[0] for name, field in inputs.items()}
        for key in dict.fromkeys(keys.values()):
            # The plain field comes last, since its values replace the spectrum.
            names = sorted(
                (n for n in inputs if keys[n] == key),
                key=lambda n: axis not in inputs[n].directions,
            )
            for index, half in enumerate(halves):
                program.add(
                    transpose,
                    inputs[names[0]].coefficients.at(index * _TILE),
                    gap,
                    half,
                    _TILE,
                    wide,
                )
            spectrum = program.complex_row(points * LANES)
            program.add(pairs.pack_rows, *halves, spectrum, modes, points)
            for name in names:
                z = values[name] = (
                    spectrum if name == names[-1] else program.complex_row(points * LANES)
                )
                if order := inputs[name].directions.count(axis):
                    self._scale(
                        z,
                        spectrum,
                        Field(z),
                        _derivative(self.grid, axis, order, 1, points),
                        points,
                    )
                fft.columns(program, points, (z if order else spectrum).swapped, z.swapped)

        results = [program.complex_row(points * LANES) for _ in outputs]
        for part in range(2):
            variables = {name: (z[part],) for name, z in values.items()}
            with program.borrowing():
                nodes = Nodes(program, points, variables | self._place(turns, part))
                for value, z in zip(self.pointwise(nodes), results, strict=True):
                    nodes.store(value, z[part])
        for output, z in zip(outputs, results, strict=True):
            fft.columns(program, points, z, z)
            program.add(pairs.unpack_rows, z, *halves, modes, points)
            for index, half in enumerate(halves):
                program.add(
                    transpose, half, _TILE, output.coefficients.at(index * _TILE), gap, wide
                )

    def _place(self, turns: list[Turn], half: int) -> dict[str, tuple[Row]]:
        rows = {}
        for name in self._places:
            axis = self.grid.names.index(name)
            row = _coordinates(self.grid, self.points, axis)
            if axis == len(turns) - 1:
                row = turns[axis].of(row.at(half * LANES), _SLAB, 0)
            elif axis < len(turns):
                row = turns[axis].of(row, LANES, 0)
            rows[name] = (row,)
        return rows


def _key(field: Field, axis: int) -> tuple[Any, ...]:
    """Fields with the same key are the same until the next axis is transformed."""
    return (field.coefficients.real[:2], field.table[:2]), field.directions.count(axis)


def _in_strip(field: Field, strip: Turn, gap: int) -> Field:
    return _each_row(field, lambda row: strip.of(row, gap) if row.step else row)


def _from_row(field: Field, first: int) -> Field:
    return _each_row(field, lambda row: row.at(first * row.step))


def _each_row(field: Field, move: Callable[[Row], Row]) -> Field:
    coefficients, plus = (ComplexRow(*map(move, z)) for z in (field.coefficients, field.plus))
    return Field(coefficients, move(field.table), field.directions, plus)


@lru_cache(maxsize=64)
def _derivative(grid: Grid, axis: int, order: int, factor: float, padded: int = 0) -> Any:
    """factor·(ik)^order, as whether it swaps the parts and a factor for each.

    With `padded`, it is for a whole spectrum of that length along the last axis.
    """
    if not order:
        return False, ComplexRow(uniform(factor), uniform(factor))
    k = grid.wavenumbers[axis].ravel()
    if padded:
        k = np.concatenate([k, np.zeros(padded - 2 * k.size + 1), -k[:0:-1]])
    power = factor * k.repeat(LANES if grid.dimensions > 1 else 1) ** order
    return order == 1, ComplexRow(constants(-power), constants(power if order == 1 else -power))


@lru_cache(maxsize=16)
def _coordinates(grid: Grid, points: Points, axis: int) -> Row:
    """Along the lanes on a line and across the rows of a slab; else one to a group."""
    x = grid.nodes(points)[axis].ravel()
    in_lanes = axis == max(0, grid.dimensions - 2)
    return constants(np.pad(x, (0, _SLAB), "edge") if in_lanes else x.repeat(LANES))
