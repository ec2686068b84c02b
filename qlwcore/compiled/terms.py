"""Arithmetic on the values of functions at the nodes, as instructions.

A formula is thus data to the kernel: no equation needs a compilation of its own.
"""

import math
from dataclasses import dataclass
from functools import partial, reduce
from operator import mul
from typing import Any

import numpy as np

from qlwcore.compiled.instructions import FUNCTIONS, multiply_add
from qlwcore.compiled.program import Program
from qlwcore.compiled.rows import LANES, ONE, TIME, ZERO, Row, uniform
from qlwcore.formula import Formula
from qlwcore.formula.floats import FLOATS

_FLOATS: dict[str, Any] = {**FLOATS, "/": np.divide, "^": np.power}


@dataclass(frozen=True, eq=False)
class Term:
    """A product of up to three rows, plus a fourth: what one instruction can work out.

    It is worked out only when it cannot grow further. Its rows may then be reused, so a term that
    is needed twice must be `kept`.
    """

    nodes: "Nodes"
    factors: tuple[Row, ...]
    addend: Row = ZERO

    __array_ufunc__ = None

    def __mul__(self, other: Any) -> "Term":
        terms = sorted((self._product(), self.nodes.term(other)._product()), key=len, reverse=True)
        longer, last = terms[0], self.nodes.row(Term(self.nodes, terms[1]))
        first = longer if len(longer) < 3 else (self.nodes.row(Term(self.nodes, longer)),)
        return Term(self.nodes, (*first, last))

    def __add__(self, other: Any) -> "Term":
        terms = self, self.nodes.term(other)
        addend, product = sorted(terms, key=lambda term: (term.addend is ZERO, len(term.factors)))
        return Term(self.nodes, product._product(), self.nodes.row(addend))

    __rmul__, __radd__ = __mul__, __add__

    def __neg__(self) -> "Term":
        return self * -1

    def __sub__(self, other: Any) -> "Term":
        return self.__add__(-other)

    def __rsub__(self, other: Any) -> "Term":
        return (-self).__add__(other)

    def _product(self) -> tuple[Row, ...]:
        return self.factors if self.addend is ZERO else (self.nodes.row(self),)


class Nodes:
    """`count` groups of them, with the values of the variables there. Constants stay numbers."""

    def __init__(self, program: Program, count: int, variables: dict[str, Any]) -> None:
        self.program, self.count = program, count
        self._variables = {name: Term(self, rows) for name, rows in variables.items()}
        self._variables["t"] = Term(self, (TIME,))
        self._busy: dict[int, Row] = {}
        self._free: list[Row] = []

    def __getitem__(self, name: str) -> Term:
        return self._variables[name]

    def value(self, formula: Formula, kappa: float) -> Any:
        arithmetic = {**_FLOATS, **{name: partial(self.apply, name) for name in FUNCTIONS}}
        arithmetic["integer_power"] = self._integer_power
        with np.errstate(all="ignore"):
            return formula.evaluate(arithmetic, {**self._variables, "kappa": np.float64(kappa)})

    def apply(self, function: str, *arguments: Any) -> Any:
        if not any(isinstance(each, Term) for each in arguments):
            return _FLOATS[function](*arguments)
        rows = [self.row(each) for each in arguments]
        return Term(self, (self._result(FUNCTIONS[function], rows[0], rows[-1]),))

    def term(self, value: Any) -> Term:
        return value if isinstance(value, Term) else Term(self, (uniform(value),))

    def row(self, value: Any) -> Row:
        term = self.term(value)
        if len(term.factors) == 1 and term.addend is ZERO:
            return term.factors[0]
        return self._result(multiply_add, *(*term.factors, ONE, ONE)[:3], term.addend)

    def kept(self, value: Any) -> Term:
        row = self.row(value)
        self._busy.pop(id(row), None)
        return Term(self, (row,))

    def store(self, value: Any, target: Row) -> None:
        term = self.term(value)
        factors = (*term.factors, ONE, ONE)[:3]
        self.program.add(multiply_add, target, *factors, term.addend, self.count)

    def note_range(self, lower: Any, upper: Any) -> None:
        self.program.note_range(self.row(lower), self.row(upper), self.count)

    def note_eigenvalues(self, upper_triangle: list[Term]) -> None:
        """The range of those of a symmetric matrix, whose entries are kept."""
        kept, apply = self.kept, self.apply
        if len(upper_triangle) == 3:
            xx, xy, yy = upper_triangle
            mean, gap = kept((xx + yy) * 0.5), kept((xx - yy) * 0.5)
            radius = kept(apply("sqrt", gap * gap + xy * xy))
            self.note_range(mean - radius, mean + radius)
            return
        xx, xy, xz, yy, yz, zz = upper_triangle
        mean = kept(apply("/", xx + yy + zz, 3))
        xx, yy, zz = (kept(entry - mean) for entry in (xx, yy, zz))
        squares = xx * xx + yy * yy + zz * zz + (xy * xy + xz * xz + yz * yz) * 2
        radius = kept(apply("sqrt", squares * (2 / 3)))
        det = xx * (yy * zz - yz * yz) - xy * (xy * zz - yz * xz) + xz * (xy * yz - yy * xz)
        cosine = apply("/", det * 4, apply("max", radius * radius * radius, 1e-300))
        # The eigenvalues are mean + radius·cos(angle + 2πn/3).
        angle = kept(apply("acos", apply("max", apply("min", cosine, 1), -1)) * (1 / 3))
        self.note_range(*(mean + radius * apply("cos", angle + n) for n in (2 * math.pi / 3, 0)))

    def _integer_power(self, base: Any, exponent: int) -> Any:
        if not isinstance(base, Term) or not 1 <= abs(exponent) <= 8:
            return self.apply("^", base, float(exponent))
        power = reduce(mul, [self.kept(base)] * abs(exponent))
        return power if exponent > 0 else self.apply("/", 1, power)

    def _result(self, instruction: Any, *operands: Row) -> Row:
        """What is the same at all nodes, such as a function of t, is worked out once."""
        self._free += [self._busy.pop(id(row)) for row in operands if id(row) in self._busy]
        if not any(row.step for row in operands):
            target = self.program.row(LANES).at(step=0)
        else:
            target = self._free.pop() if self._free else self.program.row(self.count * LANES)
            self._busy[id(target)] = target
        self.program.add(instruction, target, *operands, self.count if target.step else 1)
        return target
