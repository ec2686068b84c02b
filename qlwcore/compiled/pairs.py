"""Instructions that put two real functions v and w into one complex transform, as v + iw.

On a line they are two fields, and each is first divided by its size. Otherwise the round-off of
the larger would swamp the smaller. In a slab they are neighbouring rows of one field.
"""

import math
import sys
from operator import add

from qlwcore.compiled.lanes import Complex, Complexes, Reals, Value, loop
from qlwcore.compiled.rows import LANES

_REVERSED = range(LANES)[::-1]

# On a line. The lanes run along the modes j = 0..K, which zeros follow, or along the points.


def pack(v: Complexes, w: Complexes, z: Complexes, sizes: Reals, modes: Value, n: Value) -> None:
    """Finds the sizes, and fills z with the whole spectrum of v/size + i·w/size on n points."""
    v, w, z = v.by(1), w.by(1), z.by(1)
    sums = Reals.variables(*[sizes[0].like(0)] * 2)
    for j in loop(modes + 1, step=LANES):
        for which, hat in enumerate((v[j], w[j])):
            sums[which] += abs(hat.real) + abs(hat.imag)
    v_weight, w_weight = _weights(sums, sizes)
    z[0] = _with_real_mean(v[0]) * v_weight + (_with_real_mean(w[0]) * w_weight).times_i
    for j in loop(modes + 1, LANES, LANES):
        z[j] = v[j] * v_weight + (w[j] * w_weight).times_i
    for j in loop(n - modes, modes // LANES * LANES + LANES, LANES):
        z[j] = 0
    for j in loop(modes, step=LANES):
        i = modes - j - (LANES - 1)
        z[n - modes + j] = (v[i] * v_weight - (w[i] * w_weight).times_i).conjugate(_REVERSED)


def balance(z: Complexes, sizes: Reals, n: Value) -> None:
    """Finds the sizes, and turns the values of v + iw into those of v/size + i·w/size."""
    z = z.by(1)
    z[n], sums = 0, Reals.variables(*[sizes[0].like(0)] * 2)
    for i in loop(n, step=LANES):
        sums[0], sums[1] = sums[0] + abs(z.real[i]), sums[1] + abs(z.imag[i])
    v_weight, w_weight = _weights(sums, sizes)
    # A v that is not finite must not spoil w. Its size alone turns all of v̂ into NaN.
    v_size = sizes[0]
    for i in loop(n, step=LANES):
        z[i] = Complex(v_size.if_below(math.inf, z.real[i] * v_weight, 0), z.imag[i] * w_weight)
    sizes[0] = v_size.if_below(math.inf, v_size, math.nan)


def unpack(z: Complexes, v: Complexes, w: Complexes, sizes: Reals, modes: Value, n: Value) -> None:
    """Separates the transforms of v and w in that of v/size + i·w/size."""
    v, w, z = v.by(1), w.by(1), z.by(1)
    z[n], v_scale, w_scale = z[0], sizes[0] * 0.5, sizes[1] * 0.5
    for j in loop(modes + 1, step=LANES):
        ahead, behind = z[j], z[n - j - (LANES - 1)].conjugate(_REVERSED)
        v[j], w[j] = (ahead + behind) * v_scale, (behind - ahead).times_i * w_scale
    v[modes + 1] = w[modes + 1] = 0


def complete(
    z: Complexes, y: Complexes, modes: Value, n: Value, period: Value, known: Value
) -> None:
    """The modes of one real function, if z has the first `known` of each `period`, over half."""
    z, y = z.by(1), y.by(1)
    for first in loop(modes + 1, step=period):
        for j in loop(first + known, first, LANES):
            y[j] = z[j]
        for j in loop(first + period, first + known, LANES):
            y[j] = z[n - j - (LANES - 1)].conjugate(_REVERSED)
    y[0] = _with_real_mean(y[0])
    y[modes + 1] = 0


# In a slab. Each lane is a row of its own.


def pack_rows(v: Complexes, w: Complexes, z: Complexes, modes: Value, n: Value) -> None:
    z[0] = Complex(v.real[0], w.real[0])
    for j in loop(modes + 1, 1):
        z[j], z[n - j] = v[j] + w[j].times_i, (v[j] - w[j].times_i).conjugate()
    for j in loop(n - modes, modes + 1):
        z[j] = 0


def unpack_rows(z: Complexes, v: Complexes, w: Complexes, modes: Value, n: Value) -> None:
    """Yields twice the transforms of v and w."""
    z[n] = z[0]
    for j in loop(modes + 1):
        ahead, behind = z[j], z[n - j].conjugate()
        v[j], w[j] = ahead + behind, (behind - ahead).times_i


def _weights(sums: Reals, sizes: Reals) -> list[Value]:
    """1/size. A function that underflows is dropped, and one that vanishes comes back as 0."""
    sizes[0], sizes[1] = sums[0].across(add), sums[1].across(add)
    return [size.if_below(sys.float_info.min, 0, 1 / size) for size in (sizes[0], sizes[1])]


def _with_real_mean(z: Complex) -> Complex:
    """Drops the imaginary part of the mode 0, as scipy.fft does."""
    return Complex(z.real, z.imag.shuffled(z.imag.like(0), [LANES, *range(1, LANES)]))
