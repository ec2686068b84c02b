"""Arithmetic on LANES numbers at once, which writes LLVM code as it runs.

A function of these values runs once, when the kernel is compiled. Its Python loops and lists are
gone by then; `loop` and `either` make the loops and branches that stay. LLVM turns the vectors into
whatever the processor has. It keeps the order written, but may fuse a product with a sum.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from llvmlite import ir
from numba.core import cgutils

from qlwcore.compiled.rows import LANES

DOUBLE = ir.DoubleType()
_VECTOR = ir.VectorType(DOUBLE, LANES)
_BITS = [1 << level for level in range(LANES.bit_length() - 1)]


def _operator(name: str, reflected: bool = False) -> Callable[["Value", Any], "Value"]:
    def apply(x: "Value", other: Any) -> "Value":
        operands = (x.code, x.like(other).code)[:: -1 if reflected else 1]
        if x.code.type == _VECTOR:
            return x.new(getattr(x.builder, f"f{name}")(*operands, flags=["contract"]))
        return x.new(getattr(x.builder, name)(*operands))

    return apply


@dataclass(frozen=True)
class Value:
    """An integer, a pointer, or LANES real numbers."""

    builder: Any
    code: Any

    __add__, __radd__ = _operator("add"), _operator("add", reflected=True)
    __sub__, __rsub__ = _operator("sub"), _operator("sub", reflected=True)
    __mul__, __rmul__ = _operator("mul"), _operator("mul", reflected=True)
    __truediv__, __rtruediv__ = _operator("div"), _operator("div", reflected=True)
    __floordiv__ = _operator("sdiv")

    def __neg__(self) -> "Value":
        return self.new(self.builder.fneg(self.code))

    def __abs__(self) -> "Value":
        return self.intrinsic("fabs")

    def new(self, code: Any) -> "Value":
        return Value(self.builder, code)

    def like(self, other: "Value | float") -> "Value":
        """`other`, where a Python number becomes a constant of this one's type."""
        if isinstance(other, Value):
            return other
        return self.new(self.code.type([other] * LANES if self.code.type == _VECTOR else other))

    def entry(self, index: "Value | int") -> "Value":
        """An entry of the array to which this value points."""
        return self.new(self.builder.load(self.moved(index).code))

    def moved(self, count: "Value | int") -> "Value":
        offset = count.code if isinstance(count, Value) else cgutils.intp_t(count)
        return self.new(self.builder.gep(self.code, [offset]))

    def rounded_product(self, other: "Value") -> "Value":
        """A product that is never fused with a sum."""
        return self.new(self.builder.fmul(self.code, other.code))

    def if_below(self, bound: Any, then: Any, otherwise: Any) -> "Value":
        """Lane by lane. Nothing is below NaN, nor NaN below anything."""
        below = self.builder.fcmp_ordered("<", self.code, self.like(bound).code)
        return self.new(self.builder.select(below, self.like(then).code, self.like(otherwise).code))

    def shuffled(self, other: "Value", order: Any) -> "Value":
        """Picks from this one's lanes, followed by the other's."""
        mask = ir.VectorType(ir.IntType(32), LANES)(list(order))
        return self.new(self.builder.shuffle_vector(self.code, other.code, mask))

    def across(self, combine: Callable[["Value", "Value"], "Value"]) -> "Value":
        """The combination of all lanes, in each of them."""
        x = self
        for bit in _BITS:
            x = combine(x, x.shuffled(x, (j ^ bit for j in range(LANES))))
        return x

    def intrinsic(self, name: str) -> "Value":
        return self.new(_call(self.builder, f"llvm.{name}.v{LANES}f64", self.code))

    def by_lane(self, name: str, *others: "Value") -> "Value":
        """A function of the C library."""
        builder, result = self.builder, self.code
        for lane in map(ir.IntType(32), range(LANES)):
            numbers = (builder.extract_element(x.code, lane) for x in (self, *others))
            result = builder.insert_element(result, _call(builder, name, *numbers), lane)
        return self.new(result)


@dataclass(frozen=True)
class Complex:
    real: Value
    imag: Value

    def __add__(self, other: "Complex") -> "Complex":
        return Complex(self.real + other.real, self.imag + other.imag)

    def __sub__(self, other: "Complex") -> "Complex":
        return Complex(self.real - other.real, self.imag - other.imag)

    def __mul__(self, other: "Complex | Value | complex") -> "Complex":
        if isinstance(other, Complex | complex):
            return self * other.real + self.times_i * other.imag
        return Complex(self.real * other, self.imag * other)

    @property
    def times_i(self) -> "Complex":
        return Complex(-self.imag, self.real)

    def conjugate(self, order: Any = range(LANES)) -> "Complex":
        """The complex conjugate, with the lanes in the `order`."""
        return Complex(self.real.shuffled(self.real, order), -self.imag.shuffled(self.imag, order))


@dataclass(frozen=True)
class Reals:
    """A `Row` in the kernel: `row[i]` is the LANES numbers that begin i steps after its start."""

    start: Value
    step: Value | int

    @classmethod
    def variables(cls, *initial: Value) -> "Reals":
        """A row that LLVM keeps in registers, for what a `loop` carries along."""
        room = cgutils.alloca_once(initial[0].builder, DOUBLE, LANES * len(initial))
        row = cls(initial[0].new(room), LANES)
        for index, value in enumerate(initial):
            row[index] = value
        return row

    def __getitem__(self, index: Value | int) -> Value:
        return self.start.new(self.start.builder.load(self._vector(index), align=8))

    def __setitem__(self, index: Value | int, x: Value | float) -> None:
        code = self.start.new(_VECTOR(None)).like(x).code
        self.start.builder.store(code, self._vector(index), align=8)

    def moved(self, numbers: Value | int) -> "Reals":
        return Reals(self.start.moved(numbers), self.step)

    def _vector(self, index: Value | int) -> Any:
        start = self.start.moved(index * self.step)
        return start.builder.bitcast(start.code, _VECTOR.as_pointer())


@dataclass(frozen=True)
class Complexes:
    real: Reals
    imag: Reals

    def __getitem__(self, index: Value | int) -> Complex:
        return Complex(self.real[index], self.imag[index])

    def __setitem__(self, index: Value | int, z: Complex | float) -> None:
        self.real[index], self.imag[index] = z.real, z.imag

    def repeated(self, index: Value | int = 0) -> Complex:
        """The one number at `index`, in every lane."""
        parts = self.by(1)[index].real, self.by(1)[index].imag
        return Complex(*(x.shuffled(x, [0] * LANES) for x in parts))

    def moved(self, numbers: Value | int) -> "Complexes":
        return Complexes(self.real.moved(numbers), self.imag.moved(numbers))

    def by(self, step: int) -> "Complexes":
        return Complexes(Reals(self.real.start, step), Reals(self.imag.start, step))

    def walk(self, first: Value | int, gap: Value | int, count: int) -> Iterator["Complexes"]:
        """The row from so many indices on. LLVM would keep all their addresses, on the stack."""
        place, gap = first * self.real.step, gap * self.real.step
        for _ in range(count):
            if isinstance(place, Value):
                hidden = ir.FunctionType(cgutils.intp_t, [cgutils.intp_t]), "", "=r,0", [place.code]
                place = place.new(place.builder.asm(*hidden, side_effect=False))
            yield self.moved(place)
            place += gap


def loop(stop: Value, start: Value | int = 0, step: Value | int = 1) -> Iterator[Value]:
    """A compiled loop over a `range`, whose body is written once."""
    bounds = stop.like(start).code, stop.code, stop.like(step).code
    with cgutils.for_range_slice(stop.builder, *bounds) as (index, _):
        yield stop.new(index)


def either(number: Value) -> Iterator[bool]:
    """Whether the number differs from 0. The body is written for both cases."""
    with number.builder.if_else(cgutils.is_true(number.builder, number.code)) as branches:
        for case, branch in zip((True, False), branches, strict=True):
            with branch:
                yield case


def transposed(tile: list[Value]) -> list[Value]:
    for bit in _BITS:
        low = [LANES + j - bit if j & bit else j for j in range(LANES)]
        orders = low, [j + bit for j in low]
        tile = [tile[i & ~bit].shuffled(tile[i | bit], orders[i & bit > 0]) for i in range(LANES)]
    return tile


def _call(builder: Any, name: str, *arguments: Any) -> Any:
    signature = ir.FunctionType(arguments[0].type, [each.type for each in arguments])
    return builder.call(cgutils.get_or_insert_function(builder.module, signature, name), arguments)
