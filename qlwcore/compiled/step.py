"""A step of any splitting with either force, as a program."""

from collections.abc import Callable, Iterator
from functools import reduce
from operator import add, attrgetter
from typing import Any

from qlwcore.compiled.instructions import kick_and_rotate, watch
from qlwcore.compiled.last_axis import Field, Inputs, Outputs, Work
from qlwcore.compiled.layout import Layout
from qlwcore.compiled.program import Phase, Program
from qlwcore.compiled.rows import LANES, ONE, ZERO, Row, Space, uniform
from qlwcore.compiled.sweeps import Sweep
from qlwcore.compiled.terms import Nodes
from qlwcore.methods.collocation import Collocated
from qlwcore.methods.scheme import Scheme
from qlwcore.methods.splittings import Rule, Splitting
from qlwcore.model.force import Force, upper_triangle
from qlwcore.model.terms import Term
from qlwcore.space.grid import AXES, Points

Table = Callable[[Scheme], Any]
_phi, _psi = attrgetter("phi"), attrgetter("psi")


def _weight(scheme: Scheme) -> Any:
    return scheme.step_size * scheme.equation.kappa * scheme.psi


def _laplacian(scheme: Scheme) -> Any:
    return -scheme.grid.squared_wavenumbers() * scheme.phi


def _constant_part(scheme: Scheme) -> Any:
    """The kick by the constant entries of a, which needs no transform."""
    entries = zip(scheme.f.a_terms, scheme.f.seconds(scheme.phi.astype(complex)), strict=True)
    return _weight(scheme) * sum(a.line[0] * each.real for a, each in entries if len(a.line) == 1)


class Step:
    """The program of a step. A scheme brings τ and the filter, as `tables` and `rotations`.

    The last phase of its `code` is the watch. `kick` is τκ times the filtered force.
    """

    def __init__(self, f: Force, splitting: Splitting, strength: float) -> None:
        self.f, self.program, self.tables = f, Program(), dict[Table, Row]()
        program, drifts, layout = self.program, splitting.drifts, Layout.of(f.grid)
        self.size = layout.entries(*layout.order) * LANES
        self._height = layout.entries(layout.order[0])
        spaces = Space.RUN, Space.RUN, Space.WORK
        self.u, self.ut, self.kick = (program.row(self.size, space) for space in spaces)
        self.rotations = {size: [self._real_row() for _ in range(3)] for size in set(drifts)}
        is_damped = "ut" in f.g_term.variables
        self._g = [] if is_damped or f.g_term.line == (0,) else [f.g_term]

        for_drag = self._drag() if is_damped else []
        watched = self._force(watches=True) + for_drag
        plain = self._force(watches=False) + for_drag if drifts[1:] else watched
        forces, times = [*[plain] * (len(drifts) - 1), watched], (0, *splitting.times)
        schedule: list[tuple[Phase, float]] = []
        for stage, size in enumerate(splitting.kicks):
            phases, kick = self._mean_slope(size, splitting.rule) if is_damped else ([], self.kick)
            if stage < len(drifts):
                rotation = self.rotations[drifts[stage]]
                for rows in self._strips(self.u, self.ut, uniform(size), kick, *rotation):
                    program.add(kick_and_rotate, *rows, self._height)
            else:
                self._add(self.ut, kick, uniform(size), self.ut)
            schedule += [(phase, times[stage]) for phase in phases + program.phases()]
            if stage < len(drifts):
                schedule += [(phase, times[stage + 1]) for phase in forces[stage]]
        tally, ranges = Row(Space.RUN, 0, step=1), program.sizes[Space.RANGES] // (2 * LANES)
        program.add(watch, tally, uniform(strength), Row(Space.RANGES, 0), ranges)
        # A leg opens with the very force that ends a step, so a pause changes no bit.
        self.code = program.finish(watched, [*schedule, (program.phases()[0], 1)])

    def _force(self, watches: bool) -> list[Phase]:
        f, self._watches, self._so_far = self.f, watches, ZERO
        constants = [a.line[0] for a in f.a_terms if len(a.line) == 1]
        if any(constants):
            self._add(self.kick, self.u, self._table(_constant_part), self._kicks().plus)
        with self.program.borrowing():
            if len(constants) == len(f.a_terms):
                self._watch(Nodes(self.program, 1, {}), constants)
                for g in self._g:
                    for nodes in self._sweep(f.points, [g], {}, [self._kicks()]):
                        nodes.put(nodes.value(g))
            elif type(f) is not Collocated:
                self._projected()
            elif f.grid.dimensions == 1 and f.a_terms[0].line:
                self._with_flux()
            else:
                self._collocated()
        return self.program.phases()

    def _projected(self) -> None:
        """`Force`. An affine a is its own interpolant."""
        f, g, is_matrix = self.f, self._g, len(self.f.a_terms) > 1
        hats = {a: Field(self.program.row(self.size, Space.WORK)) for a in f.a_terms if not a.line}
        entries = list(f.a_terms if is_matrix and self._watches else hats)
        if g or entries:
            outputs = [*(self._kicks() for _ in g), *hats.values()]
            for nodes in self._sweep(f.points, g + entries, {}, outputs):
                values = [nodes.value(a) for a in entries]
                values = self._watch(nodes, values) if is_matrix else values
                nodes.put(*map(nodes.value, g), *(values[entries.index(a)] for a in hats))
        # One entry at a time, to save memory.
        for a, (count, second) in self._seconds().items():
            inputs = {"second": second} if a.line else {"a": hats[a], "second": second}
            terms = [a] if a.line else []
            for nodes in self._sweep(f.product_points, terms, inputs, [self._kicks()]):
                values = [nodes.value(a) if a.line else nodes["a"]]
                (a_values,) = values if is_matrix else self._watch(nodes, values)
                nodes.put(nodes["second"] * a_values * count)

    def _collocated(self) -> None:
        ((a, (_, laplacian)),) = self._seconds().items()
        inputs = {"laplacian": laplacian}
        for nodes in self._sweep(self.f.points, [a, *self._g], inputs, [self._kicks()]):
            (values,) = self._watch(nodes, [nodes.value(a)])
            nodes.put(reduce(add, [*map(nodes.value, self._g), nodes["laplacian"] * values]))

    def _with_flux(self) -> None:
        """`Collocated` on a line, for an affine a."""
        (a,), outputs = self.f.a_terms, [self._kicks(), self._kicks()._replace(directions=(0,))]
        for nodes in self._sweep(self.f.points, [a, *self._g], {"ux": self._field("ux")}, outputs):
            (values,), ux = self._watch(nodes, [nodes.value(a)]), nodes.kept(nodes["ux"])
            # In this order, since u_x² alone may underflow.
            nodes.put(reduce(add, map(nodes.value, self._g), ux * -a.line[1] * ux), ux * values)

    def _drag(self) -> list[Phase]:
        """Prepares `_mean_slope` for a g that uses u_t. Returns what must follow each force."""
        f, g, program = self.f, self.f.g_term, self.program
        # u stays put during a kick, and on a line there is room to hold its values.
        held = {}
        if f.grid.dimensions == 1 and {"u", "ux"} <= set(g.variables):
            fields = {name: self._field(name) for name in ("u", "ux")}
            held = Sweep(program, f.grid, f.points, ()).values(fields)
        holding = program.phases()
        with program.borrowing():
            self._trial, self._mean = (program.row(self.size, Space.WORK) for _ in range(2))
            inputs = {"ut": Field(self._trial, self._table(_psi))}
            # The slope takes the place of its trial.
            slope = Field(self._trial, self._table(_weight), plus=self.kick)
            for nodes in self._sweep(f.points, [g], inputs, [slope], held):
                nodes.put(nodes.value(g))
        self._find_slope = program.phases()
        return holding

    def _mean_slope(self, size: float, rule: Rule) -> tuple[list[Phase], Row]:
        """The mean slope of u_t over a kick: the phases that find it, and its row."""
        phases, so_far = [], ZERO
        self._add(self._trial, self.ut, ONE, ZERO)
        for reach, weight in rule:
            phases += self.program.phases() + self._find_slope
            if weight:
                self._add(self._mean, self._trial, uniform(weight), so_far)
                so_far = self._mean
            self._add(self._trial, self._trial, uniform(size * reach), self.ut)
        return phases, self._mean

    def _sweep(
        self, points: Points, terms: list[Term], inputs: Inputs, outputs: Outputs, held: Any = ()
    ) -> Work:
        """A loop over the nodes, with the `inputs` and the variables of the `terms` there."""
        names = sorted({name for term in terms for name in term.variables} - {"t", "ut", *held})
        fields = {name: self._field(name) for name in names if name not in AXES} | inputs
        sweep = Sweep(self.program, self.f.grid, points, [name for name in names if name in AXES])
        with self.program.borrowing():
            for nodes in sweep.nodes(fields, outputs):
                nodes.variables.update(held)
                yield nodes

    def _watch(self, nodes: Nodes, a: list[Any]) -> list[Any]:
        """Notes the range of a, or of its eigenvalues, if this is the last stage."""
        return nodes.note_range(a) if self._watches else a

    def _seconds(self) -> dict[Term, tuple[int, Field]]:
        """For each entry of a that varies: how often it counts, and what it multiplies."""
        terms, pairs = self.f.a_terms, upper_triangle(self.f.grid.dimensions)
        if len(terms) == 1:
            return {terms[0]: (1, Field(self.u, self._table(_laplacian)))}
        seconds = [(1 + (i != j), Field(self.u, self._table(_phi), (i, j))) for i, j in pairs]
        return {a: each for a, each in zip(terms, seconds, strict=True) if len(a.line) != 1}

    def _field(self, variable: str) -> Field:
        return Field(self.u, self._table(_phi), tuple(map(AXES.index, variable[1:])))

    def _kicks(self) -> Field:
        """An output that adds to the kick, or begins it."""
        plus, self._so_far = self._so_far, self.kick
        return Field(self.kick, self._table(_weight), plus=plus)

    def _add(self, *rows: Row) -> None:
        for target, z, factor, plus in self._strips(*rows):
            self.program.product(target, (z, factor), plus, self._height)

    def _strips(self, *rows: Row) -> Iterator[list[Row]]:
        for turn in self.program.each(self.size // LANES // self._height):
            yield [turn(row, self._height * LANES) for row in rows]

    def _table(self, table: Table) -> Row:
        return self.tables.get(table) or self.tables.setdefault(table, self._real_row())

    def _real_row(self) -> Row:
        return self.program.row(self.size, Space.SCHEME, parts=1)
