"""All that the kernel can do. Each instruction works on rows; `count` is in steps of those."""

import itertools
import math
from collections.abc import Callable
from operator import add, truediv
from typing import Any

from qlwcore.compiled import butterflies, pairs
from qlwcore.compiled.lanes import Complex, Complexes, Reals, Value, loop, transposed
from qlwcore.compiled.rows import CEILING, FLOOR, HIGHEST, LANES, LOWEST, STEPS, STOP

Z = Complexes
R = Reals


def _product(is_complex: bool, further: int, adds: bool) -> Callable[..., None]:
    """An instruction that multiplies by `further` factors, and then `adds` a row or not."""

    def product(y: Z, x: Z, a: Z, b: Z, c: Z, count: Value) -> None:
        for i in loop(count):
            z = x[i]
            for w in (a[i], b[i])[:further]:
                z = Complex(z.real.rounded_product(w.real), z.imag.rounded_product(w.imag))
            z = z + c[i] if adds else z
            y.real[i] = z.real
            if is_complex:
                y.imag[i] = z.imag

    return product


PRODUCTS = {
    kind: _product(*kind) for kind in itertools.product((False, True), range(3), (False, True))
}


def multiply(target: Z, z: Z, w: Z, count: Value) -> None:
    for i in loop(count):
        target[i] = z[i] * w[i]


def fill(target: Z, count: Value) -> None:
    for i in loop(count):
        target[i] = 0


def kick_and_rotate(u: Z, ut: Z, size: R, kick: Z, cos: R, sinc: R, sin: R, count: Value) -> None:
    """The last three are cos(τΩ), τ sinc(τΩ) and Ω sin(τΩ)."""
    for j in loop(count):
        position, velocity = u[j], ut[j] + kick[j] * size[0]
        u[j], ut[j] = position * cos[j] + velocity * sinc[j], velocity * cos[j] - position * sin[j]


def transpose(x: Z, x_gap: Value, y: Z, y_gap: Value, tiles: Value) -> None:
    """Transposes tiles of LANES × LANES numbers, whose starts lie a gap apart."""
    for tile in loop(tiles):
        source, target = x.by(LANES).moved(tile * x_gap), y.by(LANES).moved(tile * y_gap)
        _store_transposed([source[i] for i in range(LANES)], target)


def transpose_product(x: Z, w: Z, y: Z, tiles: Value) -> None:
    """The strip x times w, laid on its side."""
    for tile in loop(tiles):
        rows = [tile * LANES + i for i in range(LANES)]
        _store_transposed([x.by(LANES)[i] * w.by(LANES)[i] for i in rows], y.moved(tile * LANES))


def find_range(ends: R, lower: R, upper: R, count: Value) -> None:
    """The least and the greatest in each lane, or NaN if some value is not finite."""
    found = Reals.variables(lower[0], upper[0], lower[0].like(0))
    for i in loop(count):
        _widen(found, lower[i], upper[i])
    ends[0], ends[1] = found[0] + found[2], found[1] + found[2]


def watch(tally: R, strength: R, ends: R, count: Value) -> None:
    """Ends a step: keeps the tally, in its first lane, from all that `find_range` has found."""
    found = Reals.variables(ends[0], ends[1], ends[0].like(0))
    for i in loop(count):
        _widen(found, ends[2 * i], ends[2 * i + 1])
    least, greatest = found[0].across(_lesser), found[1].across(_greater)
    flaw = found[2].across(add)
    one, other = least * strength[0] + flaw, greatest * strength[0] + flaw
    low, high = _lesser(one, other), _greater(one, other)
    # In this order the comparisons pass a NaN on.
    tally[LOWEST], tally[HIGHEST] = _lesser(low, tally[LOWEST]), _greater(high, tally[HIGHEST])
    tally[STEPS] += 1
    tally[STOP] = tally[FLOOR].if_below(low, high.if_below(tally[CEILING], 0, 1), 1)


def _store_transposed(tile: list[Complex], y: Z) -> None:
    columns = transposed([z.real for z in tile]), transposed([z.imag for z in tile])
    for row, real, imag in zip(y.walk(0, 1, LANES), *columns, strict=True):
        row[0] = Complex(real, imag)


def _widen(found: R, low: Value, high: Value) -> None:
    found[0], found[1] = _lesser(found[0], low), _greater(found[1], high)
    found[2] += (low - low) + (high - high)


def _lesser(x: Value, y: Value) -> Value:
    """x, unless y is below it."""
    return y.if_below(x, y, x)


def _greater(x: Value, y: Value) -> Value:
    return x.if_below(y, y, x)


def _mod(x: Value, y: Value) -> Value:
    rest = x.by_lane("fmod", y)
    return (rest * _sign(y)).if_below(0, rest + y, rest)


def _sign(x: Value) -> Value:
    return x.if_below(0, -1, x.like(0).if_below(x, 1, abs(x)))


def _unless_nan(y: Value, otherwise: Value) -> Value:
    return (-abs(y)).if_below(math.inf, otherwise, y)


def _pointwise(function: Callable[..., Value]) -> Callable[..., None]:
    def apply(target: R, x: R, y: R, count: Value) -> None:
        for i in loop(count):
            target[i] = function(x[i], y[i])

    return apply


_IN_C = "sin cos tan asin acos atan sinh cosh tanh exp log asinh atanh log10 erf"
_FUNCTIONS: dict[str, Callable[..., Value]] = {
    **{name: lambda x, _, name=name: x.by_lane(name) for name in _IN_C.split()},
    "sech": lambda x, _: 1 / x.by_lane("cosh"),
    "sinc": lambda x, _: abs(x).if_below(1e-9, 1, x.by_lane("sin") / x),
    "sqrt": lambda x, _: x.intrinsic("sqrt"),
    "abs": lambda x, _: abs(x),
    "sign": lambda x, _: _sign(x),
    "heaviside": lambda x, _: (_sign(x) + 1) * 0.5,
    "max": lambda x, y: _unless_nan(y, _greater(x, y)),
    "min": lambda x, y: _unless_nan(y, _lesser(x, y)),
    "mod": _mod,
    "/": truediv,
    "^": lambda x, y: x.by_lane("pow", y),
}
FUNCTIONS = {name: _pointwise(function) for name, function in _FUNCTIONS.items()}
"""The functions that formulas may call. One of a single argument ignores y."""

INSTRUCTIONS: list[Any] = [
    *(multiply, fill, kick_and_rotate, find_range, watch, transpose, transpose_product),
    *(pairs.pack, pairs.balance, pairs.unpack, pairs.pack_rows, pairs.unpack_rows, pairs.complete),
    *(butterflies.any_odd, *butterflies.PASSES.values(), *PRODUCTS.values(), *FUNCTIONS.values()),
]
