"""From modes to the nodes and back, with pointwise work between, in any dimension.

One axis after the other is transformed, and only in the columns that hold modes. After the first,
a plane is a box of its own, and so is a line, or a slab of 2·LANES lines. Each goes to its nodes
and back while it is in the cache. A derivative waits until its axis is transformed, so that u and
u_y share the work along x.
"""

from qlwcore.compiled import fft
from qlwcore.compiled.last_axis import SLAB, Field, Inputs, LastAxis, Outputs, Work
from qlwcore.compiled.program import Turn
from qlwcore.compiled.rows import LANES, ONE, ZERO, Row, groups, spaced


class Sweep(LastAxis):
    def nodes(self, inputs: Inputs, outputs: Outputs) -> Work:
        """Yields them in parts, with the inputs' values. The caller `put`s those of the outputs."""
        return self._within([], self.layout.entries(self.layout.order[0]) * LANES, inputs, outputs)

    def _within(self, turns: list[Turn], gap: int, inputs: Inputs, outputs: Outputs) -> Work:
        """The strips of a field lie a `gap` apart."""
        if len(turns) < self.last:
            return self._along(turns, gap, inputs, outputs)
        return (self.in_slab if self.layout.has_slabs else self.on_line)(turns, inputs, outputs)

    def _along(self, turns: list[Turn], gap: int, inputs: Inputs, outputs: Outputs) -> Work:
        program, layout = self.program, self.layout
        axis, following, *further = layout.order[len(turns) :]
        points, unit = self.points[axis], layout.unit(axis)
        strips = layout.entries(following, *further)
        thickness = SLAB if layout.has_slabs and not further else 1
        layers = groups(points, thickness)
        pitch = spaced(layers * thickness * unit)
        keys = {n: (f.row[:2], f.table[:2], f.directions.count(axis)) for n, f in inputs.items()}
        fields = dict(zip(keys.values(), inputs.values(), strict=True))
        # A layer of the inputs is read before that of the outputs is written, so they share blocks.
        blocks = [program.lasting(strips * pitch) for _ in range(max(len(fields), len(outputs)))]
        block_of = dict(zip(fields, blocks, strict=False))

        for strip in program.each(strips):
            for key, field in fields.items():
                with program.borrowing():
                    self._to_nodes(axis, field.moved(strip, gap), z := strip(block_of[key], pitch))
                self._repeat(z, points * unit, (layers * thickness - points) * unit)
        # Of the strips in a block, neighbours differ along the lanes' axis.
        step, inner_gap = pitch, pitch * layout.entries(layout.lanes)
        if following != layout.lanes and further:
            step, inner_gap = inner_gap, step
        # A loop within another is written out, so that should be the shorter one.
        is_short = bool(further) and layers < self.points[following] / SLAB
        for turn in program.each(layers, is_written_out=is_short):
            layer = {block.start: turn(block, thickness * unit).by(step) for block in blocks}
            rows = {name: layer[block_of[key].start] for name, key in keys.items()}
            sources = {name: Field(rows[name], ONE, f.directions) for name, f in inputs.items()}
            targets = [*map(Field, layer.values())][: len(outputs)]
            with program.borrowing():
                yield from self._within([*turns, turn], inner_gap, sources, targets)
        for strip in program.each(strips):
            for output, block in zip(outputs, blocks, strict=False):
                with program.borrowing():
                    self._to_modes(axis, strip(block, pitch), output.moved(strip, gap))

    def _to_nodes(self, axis: int, field: Field, z: Row) -> None:
        program, points, size = self.program, self.points[axis], self.grid.points[axis]
        if self.layout.unit(axis) == 1:
            self._scale(hat := program.row(size), field.row, field, axis, groups(size))
            self._resize(z, points, hat, size)
            return fft.whole_row(program, points, z.swapped, z.swapped)
        column = program.row(points * LANES)
        for half, padded, count in self._halves(axis, field, column):
            self._scale(padded, half.row, half, axis, count)
        program.fill(column.at((self.grid.modes[axis] + 1) * LANES), points - size)
        return fft.columns(program, points, column.swapped, z.swapped)

    def _to_modes(self, axis: int, z: Row, output: Field) -> None:
        program, points, size = self.program, self.points[axis], self.grid.points[axis]
        if self.layout.unit(axis) == 1:
            fft.whole_row(program, points, z, z)
            self._resize(hat := program.row(size), size, z, points)
            self._scale(output.row, hat, output, axis, groups(size), self._factor(axis))
            return
        fft.columns(program, points, z, column := program.row(points * LANES))
        for half, padded, count in self._halves(axis, output, column):
            self._scale(half.row, padded, half, axis, count, self._factor(axis))

    def _halves(self, axis: int, field: Field, column: Row) -> list[tuple[Field, Row, int]]:
        """The modes 0..K and −K..−1: in a strip, in a column with zeros between, and how many."""
        modes = self.grid.modes[axis]
        negative = field.moved(lambda row, first: row.at(first * row.step), modes + 1)
        end = column.at((self.points[axis] - modes) * LANES)
        return [(field, column, modes + 1), (negative._replace(first=modes + 1), end, modes)]

    def _resize(self, y: Row, length: int, x: Row, given: int) -> None:
        """Pads or cuts a row of consecutive modes. Each part overwrites what the last spilt."""
        program, modes = self.program, min(length, given) // 2
        program.product(y, [x], ZERO, groups(modes + 1))
        program.fill(y.at(modes + 1), groups(length - 2 * modes - 1))
        program.product(y.at(length - modes), [x.at(given - modes)], ZERO, groups(modes))
        program.fill(y.at(length), 1)
