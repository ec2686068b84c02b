"""A step of any splitting with either force, as a program. It follows `Scheme` line by line."""

import math
from collections.abc import Callable, Sequence
from typing import Any, cast

from qlwcore.compiled.instructions import kick_and_rotate, watch
from qlwcore.compiled.program import Phase, Program
from qlwcore.compiled.rows import LANES, ZEROS, ComplexRow, Row, Space, groups, uniform
from qlwcore.compiled.sweeps import Box, Field, Line, Pointwise
from qlwcore.compiled.terms import Nodes
from qlwcore.formula import Formula
from qlwcore.methods.collocation import Collocated
from qlwcore.methods.scheme import Scheme
from qlwcore.methods.splittings import Splitting
from qlwcore.model.force import Force, upper_triangle
from qlwcore.model.terms import Term
from qlwcore.space.grid import AXES, Points
from qlwcore.space.spectral import Reals


def _weight(scheme: Scheme) -> Reals:
    return scheme.step_size * scheme.equation.kappa * scheme.psi


def _laplacian(scheme: Scheme) -> Reals:
    return -scheme.grid.squared_wavenumbers() * scheme.phi


def _constant_part(scheme: Scheme) -> Reals:
    """The kick of the constant entries of a, which needs no transform."""
    terms, k = scheme.f.a_terms, scheme.grid.wavenumbers
    squares = [(1 + (i != j)) * k[i] * k[j] for i, j in upper_triangle(len(k))]
    symbols = squares if terms[1:] else [scheme.grid.squared_wavenumbers()]
    total = sum(
        a.line[0] * each for a, each in zip(terms, symbols, strict=True) if len(a.line) == 1
    )
    return -total * scheme.phi * _weight(scheme)


_TABLES: dict[str, Callable[[Scheme], Reals]] = {
    "phi": lambda scheme: scheme.phi,
    "psi": lambda scheme: scheme.psi,
    "weight": _weight,
    "laplacian": _laplacian,
    "constant": _constant_part,
}


class Step:
    """It depends on neither τ nor the filter: a scheme brings those as `tables` and `rotations`.

    The last phase of its `code` is the watch. `kick` is τκ times the filtered force.
    """

    def __init__(self, f: Force, splitting: Splitting, strength: float) -> None:
        self.f, self.program, shape = f, Program(), f.grid.shape
        program, self.tables = self.program, dict[Callable[[Scheme], Reals], Row]()
        self.size = math.prod(shape[:-1]) * groups(shape[-1]) * LANES
        self.u, self.ut, self.kick = (self._spectrum() for _ in range(3))
        self.rotations = {
            size: [program.row(self.size, Space.SCHEME) for _ in range(3)]
            for size in dict.fromkeys(splitting.drifts)
        }
        self._has_drag = "ut" in f.g_term.variables

        watched = self._force(watches=True)
        plain = self._force(watches=False) if splitting.drifts[1:] else watched
        schedule, time = [], 0.0
        drag = self._drag() if self._has_drag else None
        for stage, size in enumerate(splitting.kicks):
            phases, kick = drag(size, splitting) if drag else ([], self.kick)
            if stage == len(splitting.drifts):
                self._add(self.ut, kick, size, self.ut)
                schedule += [(phase, time) for phase in phases + program.phases()]
                break
            for here, count in self._strips():
                rotation = map(here, self.rotations[splitting.drifts[stage]])
                program.add(
                    kick_and_rotate,
                    here(self.u),
                    here(self.ut),
                    uniform(size),
                    here(kick),
                    *rotation,
                    count,
                )
            schedule += [(phase, time) for phase in phases + program.phases()]
            time = splitting.times[stage]
            schedule += [
                (phase, time) for phase in (plain if splitting.drifts[stage + 1 :] else watched)
            ]
        ranges = program.sizes[Space.RANGES] // (2 * LANES)
        program.add(watch, Row(Space.RUN, 0), uniform(strength), Row(Space.RANGES, 0), ranges)
        schedule += [(phase, time) for phase in program.phases()]
        self.code = program.finish(plain, schedule)

    def _force(self, watches: bool) -> list[Phase]:
        f, self._watches, self._so_far = self.f, watches, ZEROS
        g = [] if self._has_drag or f.g_term.line == (0,) else [f.g_term]
        constants = [a.line[0] for a in f.a_terms if len(a.line) == 1]
        if any(constants):
            for here, count in self._strips():
                self.program.scale(
                    here(self.kick), here(self.u), count, here(self._table("constant"))
                )
            self._so_far = self.kick
        with self.program.borrowing():
            if len(constants) == len(f.a_terms):
                nodes = Nodes(self.program, 1, {})
                self._watch(nodes, [nodes.term(each) for each in constants])
                if g:
                    self._sweep(f.points, g, {}, lambda at: [_value(at, f.g_term)], [self._kicks()])
            elif type(f) is not Collocated:
                self._projected(g)
            elif f.grid.dimensions == 1 and f.a_terms[0].line:
                self._with_flux(g)
            else:
                self._collocated(g)
        return self.program.phases()

    def _projected(self, g: list[Term]) -> None:
        """`Force`. An affine a is its own interpolant."""
        f, is_matrix = self.f, len(self.f.a_terms) > 1
        hats = {a.name: self._spectrum() for a in f.a_terms if not a.line}
        at_nodes = [a for a in f.a_terms if not a.line or (is_matrix and self._watches)]

        def interpolants(nodes: Nodes) -> list[Any]:
            entries = {a.name: _value(nodes, a) for a in at_nodes}
            if is_matrix and self._watches:
                entries = dict(
                    zip(entries, self._watch(nodes, list(entries.values())), strict=True)
                )
            return [*(_value(nodes, term) for term in g), *(entries[name] for name in hats)]

        if g or at_nodes:
            outputs = [*(self._kicks() for _ in g), *map(Field, hats.values())]
            self._sweep(f.points, g + at_nodes, {}, interpolants, outputs)
        # One entry at a time, to save memory.
        for a, (count, second) in zip(f.a_terms, self._seconds(), strict=True):

            def product(nodes: Nodes, a: Term = a, count: int = count) -> list[Any]:
                values = _affine(nodes, a) if a.line else nodes["a"]
                if not is_matrix:
                    (values,) = self._watch(nodes, [values])
                return [values * nodes["second"] * count if count > 1 else values * nodes["second"]]

            if len(a.line) != 1:
                first = {"u": self._field("u")} if a.line else {"a": Field(hats[a.name])}
                self._sweep(
                    f.product_points, [], first | {"second": second}, product, [self._kicks()]
                )

    def _collocated(self, g: list[Term]) -> None:
        terms = self.f.a_terms
        seconds = {
            a.name: each for a, each in zip(terms, self._seconds(), strict=True) if len(a.line) != 1
        }

        def force(nodes: Nodes) -> list[Any]:
            entries = self._watch(nodes, [_value(nodes, a) for a in terms])
            addends = [_value(nodes, term) for term in g]
            for a, values in zip(terms, entries, strict=True):
                if a.name in seconds:
                    addends.append(values * nodes[a.name] * seconds[a.name][0])
            return [sum(addends[1:], addends[0])]

        inputs = {name: second for name, (_, second) in seconds.items()}
        self._sweep(self.f.points, [*terms, *g], inputs, force, [self._kicks()])

    def _with_flux(self, g: list[Term]) -> None:
        """`Collocated` on a line, for an affine a."""
        (a,) = self.f.a_terms

        def parts(nodes: Nodes) -> list[Any]:
            (values,), ux = self._watch(nodes, [_affine(nodes, a)]), nodes["ux"]
            return [sum((_value(nodes, term) for term in g), ux * -a.line[1] * ux), values * ux]

        outputs = [self._kicks(), self._kicks()._replace(directions=(0,))]
        self._sweep(self.f.points, [a, *g], {"ux": self._field("ux")}, parts, outputs)

    def _drag(self) -> Callable[[float, Splitting], tuple[list[Phase], ComplexRow]]:
        """For a g that uses u_t: the phases that find the mean slope of a kick, and its row."""
        g, (trial, slope, mean) = self.f.g_term, (self._spectrum() for _ in range(3))
        inputs, output = (
            {"ut": Field(trial, self._table("psi"))},
            Field(slope, self._table("weight"), plus=self.kick),
        )
        self._sweep(self.f.points, [g], inputs, lambda nodes: [_value(nodes, g)], [output])
        find_slope = self.program.phases()

        def by_the_rule(size: float, splitting: Splitting) -> tuple[list[Phase], ComplexRow]:
            phases, so_far = [], ZEROS
            self._add(trial, self.ut, 1, ZEROS)
            for reach, weight in splitting.rule:
                phases += self.program.phases() + find_slope
                if reach:
                    self._add(trial, slope, size * reach, self.ut)
                if weight:
                    self._add(mean, slope, weight, so_far)
                    so_far = mean
            return phases, mean

        return by_the_rule

    def _sweep(
        self,
        points: Points,
        terms: Sequence[Term],
        inputs: dict[str, Field],
        pointwise: Pointwise,
        outputs: Sequence[Field],
    ) -> None:
        """The variables of the `terms` join the `inputs`."""
        names = sorted({name for term in terms for name in term.variables})
        fields = {
            name: self._field(name) for name in names if name.startswith("u") and name != "ut"
        }
        sweep = (Box if points[1:] else Line)(self.program, self.f.grid, points, pointwise)
        with self.program.borrowing():
            sweep.write(fields | inputs, set(names) & set(AXES), outputs)

    def _watch(self, nodes: Nodes, a: list[Any]) -> list[Any]:
        """Notes the range of a or of its eigenvalues, in the last stage, and returns it."""
        if self._watches:
            a = [nodes.kept(entry) for entry in a]
            nodes.note_eigenvalues(a) if a[1:] else nodes.note_range(a[0], a[0])
        return a

    def _seconds(self) -> list[tuple[int, Field]]:
        """For each entry of a: how often it counts, and the derivative that it multiplies."""
        if len(self.f.a_terms) == 1:
            return [(1, Field(self.u, self._table("laplacian")))]
        pairs = upper_triangle(self.f.grid.dimensions)
        return [(1 + (i != j), Field(self.u, self._table("phi"), (i, j))) for i, j in pairs]

    def _field(self, variable: str) -> Field:
        return Field(self.u, self._table("phi"), tuple(map(AXES.index, variable[1:])))

    def _kicks(self) -> Field:
        """An output that adds to the kick, or begins it."""
        plus, self._so_far = self._so_far, self.kick
        return Field(self.kick, self._table("weight"), plus=plus)

    def _add(self, target: ComplexRow, z: ComplexRow, factor: float, plus: ComplexRow) -> None:
        for here, count in self._strips():
            addend = plus if plus is ZEROS else here(plus)
            self.program.scale(here(target), here(z), count, uniform(factor), plus=addend)

    def _strips(self) -> Any:
        """A loop over all coefficients: a function that finds a turn's part of a row; its size."""
        count = self.f.grid.shape[0] if self.f.grid.dimensions > 1 else self.size // LANES
        for turn in self.program.each(self.size // LANES // count):
            yield lambda row, turn=turn: turn.of(row, count * LANES), count

    def _spectrum(self) -> ComplexRow:
        return self.program.complex_row(self.size, Space.RUN)

    def _table(self, name: str) -> Row:
        if _TABLES[name] not in self.tables:
            self.tables[_TABLES[name]] = self.program.row(self.size, Space.SCHEME)
        return self.tables[_TABLES[name]]


def _value(nodes: Nodes, term: Term) -> Any:
    return nodes.value(cast(Formula, term.function), term.kappa)


def _affine(nodes: Nodes, a: Term) -> Any:
    a_0, a_1 = a.line
    product = nodes["u"] if a_1 == 1 else nodes["u"] * a_1
    return product + a_0 if a_0 else product
