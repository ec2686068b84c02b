"""All that the kernel can do. Each instruction works on rows; `count` is in steps of those."""

import math
from collections.abc import Callable
from operator import add, truediv
from typing import Any

from qlwcore.compiled import butterflies, pairs
from qlwcore.compiled.lanes import Complex, Complexes, Reals, Value, loop, transposed
from qlwcore.compiled.rows import HIGHEST, LANES, LOWEST, STEPS, STOP, WINDOW


def multiply_add(target: Reals, a: Reals, b: Reals, c: Reals, d: Reals, count: Value) -> None:
    """abc + d, rounded as NumPy rounds it."""
    for i in loop(count):
        target[i] = (a[i] * b[i]).rounded_product(c[i]) + d[i]


def scale(
    target: Complexes, z: Complexes, a: Reals, b: Complexes, w: Complexes, count: Value
) -> None:
    """zab + w, where each part of z is multiplied by the same part of b."""
    for i in loop(count):
        target[i] = Complex(z.real[i] * b.real[i], z.imag[i] * b.imag[i]) * a[i] + w[i]


def multiply(target: Complexes, z: Complexes, w: Complexes, count: Value) -> None:
    for i in loop(count):
        target[i] = z[i] * w[i]


def fill(target: Complexes, z: Complexes, count: Value) -> None:
    first = z[0]
    for i in loop(count):
        target[i] = first


def kick_and_rotate(
    u: Complexes,
    ut: Complexes,
    size: Reals,
    kick: Complexes,
    cos: Reals,
    tau_sinc: Reals,
    omega_sin: Reals,
    count: Value,
) -> None:
    for j in loop(count):
        position, velocity = u[j], ut[j] + kick[j] * size[0]
        u[j] = position * cos[j] + velocity * tau_sinc[j]
        ut[j] = velocity * cos[j] - position * omega_sin[j]


def transpose(x: Complexes, x_gap: Value, y: Complexes, y_gap: Value, tiles: Value) -> None:
    """Of LANES × LANES tiles, whose starts lie a gap apart."""
    for tile in loop(tiles):
        source = x.moved(tile * x_gap)
        _store_transposed([source[i] for i in range(LANES)], y.moved(tile * y_gap))


def transpose_product(x: Complexes, w: Complexes, y: Complexes, tiles: Value) -> None:
    """The strip x times w, laid on its side."""
    for tile in loop(tiles):
        rows = [tile * LANES + i for i in range(LANES)]
        _store_transposed([x[i] * w[i] for i in rows], y.moved(tile * LANES))


def find_range(ends: Reals, lower: Reals, upper: Reals, count: Value) -> None:
    """The least and the greatest in each lane, or NaN if some value is not finite."""
    found = Reals.variables(lower[0], upper[0], lower[0].like(0))
    for i in loop(count):
        _widen(found, lower[i], upper[i])
    ends[0], ends[1] = found[0] + found[2], found[1] + found[2]


def watch(tally: Reals, strength: Reals, ends: Reals, count: Value) -> None:
    """Ends a step: keeps the tally, in its first lane, from all that `find_range` has found."""
    found, tally = Reals.variables(ends[0], ends[1], ends[0].like(0)), Reals(tally.start, 1)
    for i in loop(count):
        _widen(found, ends[2 * i], ends[2 * i + 1])
    flaw = found[2].across(add)
    one, other = (
        x * strength[0] + flaw for x in (found[0].across(_lesser), found[1].across(_greater))
    )
    low, high = _lesser(one, other), _greater(one, other)
    # In this order the comparisons pass a NaN on.
    tally[LOWEST], tally[HIGHEST] = _lesser(low, tally[LOWEST]), _greater(high, tally[HIGHEST])
    tally[STEPS] += 1
    tally[STOP] = tally[WINDOW].if_below(low, high.if_below(tally[WINDOW + LANES], 0, 1), 1)


def _store_transposed(tile: list[Complex], y: Complexes) -> None:
    for row, part in (y.real, [z.real for z in tile]), (y.imag, [z.imag for z in tile]):
        for i, column in enumerate(transposed(part)):
            row[i] = column


def _widen(found: Reals, low: Value, high: Value) -> None:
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
    def apply(target: Reals, x: Reals, y: Reals, count: Value) -> None:
        for i in loop(count):
            target[i] = function(x[i], y[i])

    return apply


def _from_c(name: str) -> Callable[..., Value]:
    return lambda x, _: x.by_lane(name)


_IN_C = "sin cos tan asin acos atan sinh cosh tanh exp log asinh atanh log10 erf"
_FUNCTIONS: dict[str, Callable[..., Value]] = {
    **{name: _from_c(name) for name in _IN_C.split()},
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
"""Those of formulas. One of a single argument ignores y."""

INSTRUCTIONS: list[Any] = [
    *(multiply_add, scale, multiply, fill, kick_and_rotate, find_range, watch),
    *(transpose, transpose_product, butterflies.any_odd, *butterflies.PASSES.values()),
    *(pairs.pack, pairs.balance, pairs.unpack, pairs.trim, pairs.pack_rows, pairs.unpack_rows),
    *FUNCTIONS.values(),
]
