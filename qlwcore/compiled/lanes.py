"""Teaches Numba arithmetic on LANES real or complex numbers at once.

LLVM turns these vectors into whatever the processor has. Left to itself it would not vectorise
the butterflies, whose many pointers might overlap. Every operation is IEEE arithmetic in the order
written; only `fused` and the complex product may skip a rounding.

Lanes and rows are held as a list of parts: the real one, and the imaginary one if there is any.
"""

import operator
from collections.abc import Callable
from functools import reduce
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import NativeValue, lower_builtin, models, register_model, type_callable, unbox

from qlwcore.compiled.rows import LANES

_DOUBLE = ir.DoubleType()
_VECTOR = ir.VectorType(_DOUBLE, LANES)
_BITS = [1 << level for level in range(LANES.bit_length() - 1)]


class _Parts(types.Type):
    def __init__(self, kind: str, count: int) -> None:
        self.kind, self.count = kind, count
        super().__init__(f"qlw.{kind}{count}")


REAL, COMPLEX = _Parts("lanes", 1), _Parts("lanes", 2)
REAL_ROW, COMPLEX_ROW = _Parts("row", 1), _Parts("row", 2)
_INDEX, _NUMBER = types.intp, types.float64


@register_model(_Parts)
class _PartsModel(models.PrimitiveModel):
    def __init__(self, manager: Any, of: _Parts) -> None:
        part = _VECTOR if of.kind == "lanes" else _DOUBLE.as_pointer()
        super().__init__(manager, of, ir.ArrayType(part, of.count))  # type: ignore[no-untyped-call]


@unbox(_Parts)  # type: ignore[untyped-decorator]
def _unbox_row(of: _Parts, row: Any, c: Any) -> Any:
    addresses = c.pyapi.object_getattr_string(row, "addresses")
    numbers = c.unbox(types.UniTuple(types.uintp, of.count), addresses).value
    c.pyapi.decref(addresses)
    parts = cgutils.unpack_tuple(c.builder, numbers)
    pointers = [c.builder.inttoptr(part, _DOUBLE.as_pointer()) for part in parts]
    return NativeValue(cgutils.pack_array(c.builder, pointers))


def _operation(*signatures: Any, spelt: Any = None) -> Callable[[Any], Callable[..., Any]]:
    """Makes a function that emits LLVM code callable in compiled code, or the operator `spelt`."""

    def register(emit: Any) -> Callable[..., Any]:
        def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            arguments = [
                cgutils.unpack_tuple(builder, value) if isinstance(of, _Parts) else value
                for of, value in zip(signature.args, values, strict=True)
            ]
            result = emit(builder, *arguments)
            if signature.return_type == types.void:
                return context.get_dummy_value()
            return cgutils.pack_array(builder, result) if isinstance(result, list) else result

        def typer(a: Any = None, b: Any = None, c: Any = None, d: Any = None) -> Any:
            given = tuple(types.unliteral(of) for of in (a, b, c, d) if of is not None)
            return next((known for known in signatures if known.args == given), None)

        type_callable(spelt or emit)(lambda _: typer)
        for signature in signatures:
            lower_builtin(spelt or emit, *signature.args)(lower)
        return emit  # type: ignore[no-any-return]

    return register


def _call(builder: Any, name: str, *vectors: Any) -> Any:
    signature = ir.FunctionType(_VECTOR, [_VECTOR] * len(vectors))
    function = cgutils.get_or_insert_function(builder.module, signature, f"llvm.{name}.v{LANES}f64")
    return builder.call(function, vectors)


def _shuffle(builder: Any, x: Any, y: Any, order: Any) -> Any:
    return builder.shuffle_vector(x, y, ir.VectorType(ir.IntType(32), LANES)(list(order)))


def _repeat(builder: Any, number: Any) -> Any:
    first = builder.insert_element(_VECTOR(ir.Undefined), number, ir.IntType(32)(0))
    return _shuffle(builder, first, first, [0] * LANES)


def _address(builder: Any, part: Any, index: Any) -> Any:
    return builder.bitcast(builder.gep(part, [index]), _VECTOR.as_pointer())


# Memory


@_operation(REAL(REAL_ROW, _INDEX), COMPLEX(COMPLEX_ROW, _INDEX), spelt=operator.getitem)
def _load(builder: Any, row: Any, index: Any) -> Any:
    return [builder.load(_address(builder, part, index), align=8) for part in row]


@_operation(
    types.void(REAL_ROW, _INDEX, REAL),
    types.void(COMPLEX_ROW, _INDEX, COMPLEX),
    spelt=operator.setitem,
)
def _store(builder: Any, row: Any, index: Any, x: Any) -> None:
    for part, vector in zip(row, x, strict=True):
        builder.store(vector, _address(builder, part, index), align=8)


@_operation(COMPLEX(COMPLEX_ROW, _INDEX))
def repeated(builder: Any, row: Any, index: Any) -> Any:
    """The one number at `index`, in every lane."""
    return [_repeat(builder, builder.load(builder.gep(part, [index]))) for part in row]


@_operation(types.CPointer(_NUMBER)(REAL_ROW))
def numbers(builder: Any, row: Any) -> Any:
    """A view of the row that is indexed one number at a time."""
    return row[0]


@_operation(REAL_ROW(_INDEX))
def row_at(builder: Any, address: Any) -> Any:
    return [builder.inttoptr(address, _DOUBLE.as_pointer())]


@_operation(REAL_ROW(REAL_ROW, _INDEX), COMPLEX_ROW(COMPLEX_ROW, _INDEX))
def onward(builder: Any, row: Any, index: Any) -> Any:
    """A view of the row from `index` on."""
    return [builder.gep(part, [index]) for part in row]


@_operation(types.void(COMPLEX_ROW, COMPLEX_ROW, COMPLEX_ROW, _INDEX))
def transpose_product(builder: Any, x: Any, y: Any, target: Any, stride: Any) -> None:
    """Multiplies two contiguous LANES × LANES tiles entry by entry, and writes out the columns."""
    starts = [stride.type(i * LANES) for i in range(LANES)]
    product = [_multiply(builder, _load(builder, x, i), _load(builder, y, i)) for i in starts]
    for part, tile in zip(target, map(list, zip(*product, strict=True)), strict=True):
        for bit in _BITS:
            low = [LANES + j - bit if j & bit else j for j in range(LANES)]
            high = [j + bit for j in low]
            tile = [
                _shuffle(builder, tile[i & ~bit], tile[i | bit], high if i & bit else low)
                for i in range(LANES)
            ]
        for i, column in enumerate(tile):
            _store(builder, [part], builder.mul(stride, stride.type(i)), [column])


# Parts and order


@_operation(REAL(COMPLEX), REAL_ROW(COMPLEX_ROW))
def real(_: Any, z: Any) -> Any:
    return z[:1]


@_operation(REAL(COMPLEX), REAL_ROW(COMPLEX_ROW))
def imag(_: Any, z: Any) -> Any:
    return z[1:]


@_operation(COMPLEX(REAL, REAL), COMPLEX_ROW(REAL_ROW, REAL_ROW))
def joined(_: Any, x: Any, y: Any) -> Any:
    """x + iy."""
    return x + y


@_operation(REAL(_NUMBER))
def filled(builder: Any, number: Any) -> Any:
    return [_repeat(builder, number)]


@_operation(COMPLEX())
def zero(_: Any) -> Any:
    return [_VECTOR(None)] * 2


@_operation(COMPLEX(COMPLEX))
def mirrored(builder: Any, z: Any) -> Any:
    """The conjugates in reverse order: the modes −j from the modes j of a real function."""
    x, y = (_shuffle(builder, part, part, reversed(range(LANES))) for part in z)
    return [x, builder.fneg(y)]


# Arithmetic

_ALIKE = (REAL(REAL, REAL), COMPLEX(COMPLEX, COMPLEX))


@_operation(*_ALIKE, spelt=operator.add)
def _add(builder: Any, x: Any, y: Any) -> Any:
    return list(map(builder.fadd, x, y))


@_operation(*_ALIKE, spelt=operator.sub)
def _subtract(builder: Any, x: Any, y: Any) -> Any:
    return list(map(builder.fsub, x, y))


@_operation(REAL(REAL, REAL), COMPLEX(REAL, COMPLEX), spelt=operator.mul)
def _scale(builder: Any, x: Any, y: Any) -> Any:
    return [builder.fmul(x[0], part) for part in y]


@_operation(REAL(REAL, REAL), spelt=operator.truediv)
def _divide(builder: Any, x: Any, y: Any) -> Any:
    return list(map(builder.fdiv, x, y))


@_operation(COMPLEX(COMPLEX, COMPLEX), spelt=operator.mul)
def _multiply(builder: Any, z: Any, w: Any) -> Any:
    return fused(builder, z[:1], w, _scale(builder, z[1:], times_i(builder, w)))


@_operation(COMPLEX(REAL, COMPLEX, COMPLEX))
def fused(builder: Any, x: Any, z: Any, w: Any) -> Any:
    """xz + w, in one instruction where the processor has one."""
    return [_call(builder, "fmuladd", x[0], *parts) for parts in zip(z, w, strict=True)]


@_operation(COMPLEX(COMPLEX))
def times_i(builder: Any, z: Any) -> Any:
    return [builder.fneg(z[1]), z[0]]


@_operation(REAL(REAL), REAL(COMPLEX))
def magnitude(builder: Any, z: Any) -> Any:
    """|Re z| + |Im z|."""
    return [reduce(builder.fadd, [_call(builder, "fabs", part) for part in z])]


@_operation(REAL(REAL, REAL))
def lesser(builder: Any, x: Any, y: Any) -> Any:
    """y where it is below x, else x."""
    return [builder.select(builder.fcmp_ordered("<", *y, *x), *y, *x)]


@_operation(REAL(REAL, REAL))
def greater(builder: Any, x: Any, y: Any) -> Any:
    """y where it is above x, else x."""
    return [builder.select(builder.fcmp_ordered(">", *y, *x), *y, *x)]


# From all lanes to one number


def _reduction(combine: Any) -> Callable[..., float]:
    def across(builder: Any, x: Any) -> Any:
        for bit in _BITS:
            x = combine(
                builder, x, [_shuffle(builder, x[0], x[0], (j ^ bit for j in range(LANES)))]
            )
        return builder.extract_element(*x, ir.IntType(32)(0))

    return _operation(_NUMBER(REAL))(across)


total, least, greatest = _reduction(_add), _reduction(lesser), _reduction(greater)
