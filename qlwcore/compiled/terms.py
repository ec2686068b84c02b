"""Arithmetic on the values of functions at the nodes, as instructions.

A formula is thus data to the kernel: no equation needs a compilation of its own.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial, reduce
from operator import mul
from typing import Any

import numpy as np

from qlwcore.compiled.instructions import FUNCTIONS
from qlwcore.compiled.program import Program
from qlwcore.compiled.rows import LANES, ONE, TIME, ZERO, Row, uniform
from qlwcore.formula.floats import FLOATS

_FLOATS: dict[str, Any] = {**FLOATS, "/": np.divide, "^": np.power}


@dataclass(frozen=True, eq=False)
class Pending:
    """A product of up to three rows, plus a fourth: what one instruction can work out.

    That happens when it cannot grow further. Its rows may then be reused, so a value that is
    needed twice must be `kept`.
    """

    nodes: "Nodes"
    factors: Sequence[Row]
    plus: Row = ZERO

    __array_ufunc__ = None

    def __mul__(self, other: Any) -> Any:
        nodes, both = self.nodes, (self._product(), self.nodes.pending(other)._product())
        longer, shorter = sorted(both, key=len, reverse=True)
        if (last := nodes.row(Pending(nodes, shorter))) is ONE:
            return Pending(nodes, longer)
        first = longer if len(longer) < 3 else [nodes.row(Pending(nodes, longer))]
        return Pending(nodes, (*first, last))

    def __add__(self, other: Any) -> Any:
        both = self, self.nodes.pending(other)
        addend, product = sorted(both, key=lambda each: (each.plus is ZERO, len(each.factors)))
        return Pending(self.nodes, product._product(), self.nodes.row(addend))

    __rmul__, __radd__ = __mul__, __add__

    def __neg__(self) -> Any:
        return self * -1

    def __sub__(self, other: Any) -> Any:
        return self + -other

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    def _product(self) -> Sequence[Row]:
        return self.factors if self.plus is ZERO else [self.nodes.row(self)]


class Nodes:
    """`count` groups of them. Each variable there is a product of rows; constants stay numbers."""

    def __init__(self, program: Program, count: int, variables: Any, results: Any = ()) -> None:
        self.program, self.count, self.results = program, count, results
        self.variables = {"t": [TIME], **variables}
        self._busy, self._free = dict[int, Row](), list[Row]()

    def __getitem__(self, name: str) -> Any:
        return Pending(self, self.variables[name])

    def value(self, term: Any) -> Any:
        """The values of a `Term` that is a formula."""
        arithmetic = _FLOATS | {name: partial(self._apply, name) for name in FUNCTIONS}
        variables = {name: self[name] for name in term.variables} | {
            "kappa": np.float64(term.kappa)
        }
        with np.errstate(all="ignore"):
            return term.function.evaluate(arithmetic | {"integer_power": self._power}, variables)

    def put(self, *values: Any) -> None:
        for value, row in zip(map(self.pending, values), self.results, strict=True):
            self.program.product(row, value.factors, value.plus, self.count)

    def pending(self, value: Any) -> Pending:
        return value if isinstance(value, Pending) else Pending(self, [uniform(value)])

    def row(self, value: Any) -> Row:
        factors, plus = (pending := self.pending(value)).factors, pending.plus
        if len(factors) == 1 and plus is ZERO:
            return factors[0]
        target, count = self._room(*factors, plus)
        self.program.product(target, factors, plus, count)
        return target

    def kept(self, value: Any) -> Any:
        row, value = self.row(value), self.pending(value)
        self._busy.pop(id(row), None)
        if value.plus is ZERO:
            self.variables |= {
                n: [row] for n, was in self.variables.items() if was is value.factors
            }
        return Pending(self, [row])

    def note_range(self, a: list[Any]) -> list[Any]:
        """Notes the range of a value, or of the eigenvalues of a matrix with this upper triangle.

        Returns the entries, kept for further use.
        """
        a = [self.kept(entry) for entry in a]
        lower, upper = self._extreme_eigenvalues(a) if a[1:] else a * 2
        self.program.note_range(self.row(lower), self.row(upper), self.count)
        return a

    def _extreme_eigenvalues(self, a: list[Any]) -> list[Any]:
        kept, apply = self.kept, self._apply
        if len(a) == 3:
            xx, xy, yy = a
            mean, gap = kept((xx + yy) * 0.5), kept((xx - yy) * 0.5)
            radius = kept(apply("sqrt", gap * gap + xy * xy))
            return [mean - radius, mean + radius]
        xx, xy, xz, yy, yz, zz = a
        mean = kept(apply("/", xx + yy + zz, 3))
        xx, yy, zz = (kept(entry - mean) for entry in (xx, yy, zz))
        squares = xx * xx + yy * yy + zz * zz + (xy * xy + xz * xz + yz * yz) * 2
        radius = kept(apply("sqrt", squares * (2 / 3)))
        det = xx * (yy * zz - yz * yz) - xy * (xy * zz - yz * xz) + xz * (xy * yz - yy * xz)
        cosine = apply("/", det * 4, apply("max", radius * radius * radius, 1e-300))
        # The eigenvalues are mean + radius·cos(angle + 2πn/3).
        angle = kept(apply("acos", apply("max", apply("min", cosine, 1), -1)) * (1 / 3))
        return [mean + radius * apply("cos", angle + turn) for turn in (2 * math.pi / 3, 0)]

    def _apply(self, function: str, *arguments: Any) -> Any:
        if not any(isinstance(each, Pending) for each in arguments):
            return _FLOATS[function](*arguments)
        rows = [self.row(each) for each in arguments]
        target, count = self._room(*rows)
        self.program.add(FUNCTIONS[function], target, rows[0], rows[-1], count)
        return Pending(self, [target])

    def _power(self, base: Any, exponent: int) -> Any:
        if not isinstance(base, Pending) or not 1 <= abs(exponent) <= 8:
            return self._apply("^", base, float(exponent))
        power = reduce(mul, [self.kept(base)] * abs(exponent))
        return power if exponent > 0 else self._apply("/", 1, power)

    def _room(self, *operands: Row) -> tuple[Row, int]:
        """A row for a result. What is the same at all nodes, such as sin(t), is worked out once."""
        self._free += [self._busy.pop(id(row)) for row in operands if id(row) in self._busy]
        if not any(row.step for row in operands):
            return self.program.row(LANES, parts=1).by(0), 1
        target = self._free.pop() if self._free else self.program.row(self.count * LANES, parts=1)
        self._busy[id(target)] = target
        return target, self.count
