"""The passes of Stockham's transform, each on LANES columns of a matrix at once.

A pass of radix r finds the columns as `done` interleaved sequences of length r·`left`. With
w = exp(−2πi / (r·left)) it splits each sequence x into r sequences of length `left`,

    y_k[p] = w^(pk) Σ_j x[p + j·left] exp(−2πijk/r),

and interleaves those. The rows of x lie `stride` apart and those of y are adjacent. `roots` holds
the powers of exp(−2πi/n) for the length n = done·r·left of a column.
"""

import math
from typing import Any

from qlwcore.compiled.jit import compiled, inlined
from qlwcore.compiled.lanes import filled, fused, imag, real, repeated, times_i, zero
from qlwcore.compiled.rows import LANES, ComplexRow

_ROOT_HALF = math.sqrt(0.5)
_COS_1, _COS_2 = math.cos(2 * math.pi / 5), math.cos(4 * math.pi / 5)
_SIN_1, _SIN_2 = math.sin(2 * math.pi / 5), math.sin(4 * math.pi / 5)


@inlined
def _four_points(x0: Any, x1: Any, x2: Any, x3: Any) -> tuple[Any, Any, Any, Any]:
    even, odd, turned = x0 + x2, x1 + x3, times_i(x3 - x1)
    return even + odd, x0 - x2 + turned, even - odd, x0 - x2 - turned


@compiled
def radix_2(
    x: ComplexRow, stride: int, y: ComplexRow, done: int, left: int, roots: ComplexRow
) -> None:
    dx, dy = stride * done * left, LANES * done
    for p in range(left):
        t = p * done
        for q in range(done):
            i, o = stride * (t + q), LANES * (2 * t + q)
            x0, x1 = x[i], x[i + dx]
            y[o] = x0 + x1
            y[o + dy] = repeated(roots, t) * (x0 - x1)


@compiled
def radix_4(
    x: ComplexRow, stride: int, y: ComplexRow, done: int, left: int, roots: ComplexRow
) -> None:
    dx, dy = stride * done * left, LANES * done
    for p in range(left):
        t = p * done
        for q in range(done):
            i, o = stride * (t + q), LANES * (4 * t + q)
            y0, y1, y2, y3 = _four_points(x[i], x[i + dx], x[i + 2 * dx], x[i + 3 * dx])
            y[o] = y0
            y[o + dy] = repeated(roots, t) * y1
            y[o + 2 * dy] = repeated(roots, 2 * t) * y2
            y[o + 3 * dy] = repeated(roots, 3 * t) * y3


@compiled
def radix_5(
    x: ComplexRow, stride: int, y: ComplexRow, done: int, left: int, roots: ComplexRow
) -> None:
    dx, dy = stride * done * left, LANES * done
    cos_1, cos_2, sin_1, sin_2 = filled(_COS_1), filled(_COS_2), filled(_SIN_1), filled(_SIN_2)
    for p in range(left):
        t = p * done
        for q in range(done):
            i, o = stride * (t + q), LANES * (5 * t + q)
            x0, x1, x2, x3, x4 = x[i], x[i + dx], x[i + 2 * dx], x[i + 3 * dx], x[i + 4 * dx]
            sum_1, sum_2, turned_1, turned_2 = x1 + x4, x2 + x3, times_i(x4 - x1), times_i(x3 - x2)
            even_1 = fused(cos_1, sum_1, fused(cos_2, sum_2, x0))
            even_2 = fused(cos_2, sum_1, fused(cos_1, sum_2, x0))
            odd_1 = fused(sin_1, turned_1, sin_2 * turned_2)
            odd_2 = fused(sin_2, turned_1, filled(-_SIN_1) * turned_2)
            y[o] = x0 + sum_1 + sum_2
            y[o + dy] = repeated(roots, t) * (even_1 + odd_1)
            y[o + 2 * dy] = repeated(roots, 2 * t) * (even_2 + odd_2)
            y[o + 3 * dy] = repeated(roots, 3 * t) * (even_2 - odd_2)
            y[o + 4 * dy] = repeated(roots, 4 * t) * (even_1 - odd_1)


@compiled
def radix_odd(
    x: ComplexRow,
    stride: int,
    y: ComplexRow,
    done: int,
    left: int,
    roots: ComplexRow,
    radix: int,
    folded: ComplexRow,
) -> None:
    """Direct sums, halved by the symmetry between j and r − j."""
    dx, dy = stride * done * left, LANES * done
    half, unit, n = radix // 2, done * left, done * left * radix
    for p in range(left):
        t = p * done
        for q in range(done):
            i, o = stride * (t + q), LANES * (radix * t + q)
            x0 = y0 = x[i]
            for j in range(half):
                ahead, behind = x[i + (j + 1) * dx], x[i + (radix - 1 - j) * dx]
                folded[2 * j * LANES] = ahead + behind
                folded[(2 * j + 1) * LANES] = times_i(ahead - behind)
                y0 = y0 + (ahead + behind)
            y[o] = y0
            # Two values of k at a time share the loads and keep the multipliers busy.
            for k in range(1, half + 1, 2):
                even_1, odd_1, even_2, odd_2 = x0, zero(), x0, zero()
                power_1 = power_2 = 0
                for j in range(half):
                    power_1 += k * unit
                    power_2 += (k + 1) * unit
                    power_1 -= n * (power_1 >= n)
                    power_2 -= n * (power_2 >= n)
                    w1, w2 = repeated(roots, power_1), repeated(roots, power_2)
                    plus, minus = folded[2 * j * LANES], folded[(2 * j + 1) * LANES]
                    even_1, odd_1 = fused(real(w1), plus, even_1), fused(imag(w1), minus, odd_1)
                    even_2, odd_2 = fused(real(w2), plus, even_2), fused(imag(w2), minus, odd_2)
                back = radix - k
                y[o + k * dy] = repeated(roots, k * t) * (even_1 + odd_1)
                y[o + back * dy] = repeated(roots, back * t) * (even_1 - odd_1)
                y[o + (k + 1) * dy] = repeated(roots, (k + 1) * t) * (even_2 + odd_2)
                y[o + (back - 1) * dy] = repeated(roots, (back - 1) * t) * (even_2 - odd_2)
