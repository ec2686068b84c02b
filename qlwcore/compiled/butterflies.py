"""The passes of Stockham's transform, each on LANES columns of a matrix at once.

A pass of radix r finds the columns as `done` interleaved sequences of length r·`left`. With
w = exp(−2πi / (r·left)) it splits each sequence x into r sequences of length `left`,

    y_k[p] = w^(pk) Σ_j x[p + j·left] exp(−2πijk/r),

and interleaves those.
"""

import math
from typing import Any, NamedTuple

from qlwcore.compiled.jit import compiled
from qlwcore.compiled.lanes import filled, fused, imag, real, repeated, times_i, zero
from qlwcore.compiled.rows import LANES, ComplexRow

_ROOT_HALF = math.sqrt(0.5)
_SIN_THIRD = math.sin(2 * math.pi / 3)
_COS_1, _COS_2 = math.cos(2 * math.pi / 5), math.cos(4 * math.pi / 5)
_SIN_1, _SIN_2 = math.sin(2 * math.pi / 5), math.sin(4 * math.pi / 5)


class Pass(NamedTuple):
    """From x to y, whose rows lie a stride apart. `roots` are those of the whole column."""

    x: ComplexRow
    x_stride: int
    y: ComplexRow
    y_stride: int
    done: int
    left: int
    roots: ComplexRow


@compiled
def radix_2(this: Pass) -> None:
    x, x_stride, y, y_stride, done, left, roots = this
    dx, dy = x_stride * done * left, y_stride * done
    for p in range(left):
        t = p * done
        for q in range(done):
            i, o = x_stride * (t + q), y_stride * (2 * t + q)
            x0, x1 = x[i], x[i + dx]
            y[o] = x0 + x1
            y[o + dy] = repeated(roots, t) * (x0 - x1)


@compiled
def radix_3(this: Pass) -> None:
    x, x_stride, y, y_stride, done, left, roots = this
    dx, dy = x_stride * done * left, y_stride * done
    for p in range(left):
        t = p * done
        for q in range(done):
            i, o = x_stride * (t + q), y_stride * (3 * t + q)
            x0, x1, x2 = x[i], x[i + dx], x[i + 2 * dx]
            even, odd = fused(filled(-0.5), x1 + x2, x0), filled(_SIN_THIRD) * times_i(x2 - x1)
            y[o] = x0 + (x1 + x2)
            y[o + dy] = repeated(roots, t) * (even + odd)
            y[o + 2 * dy] = repeated(roots, 2 * t) * (even - odd)


@compiled
def radix_4(this: Pass) -> None:
    x, x_stride, y, y_stride, done, left, roots = this
    dx, dy = x_stride * done * left, y_stride * done
    for p in range(left):
        t = p * done
        for q in range(done):
            i, o = x_stride * (t + q), y_stride * (4 * t + q)
            y0, y1, y2, y3 = _four_points(x[i], x[i + dx], x[i + 2 * dx], x[i + 3 * dx])
            y[o] = y0
            y[o + dy] = repeated(roots, t) * y1
            y[o + 2 * dy] = repeated(roots, 2 * t) * y2
            y[o + 3 * dy] = repeated(roots, 3 * t) * y3


@compiled
def radix_5(this: Pass) -> None:
    x, x_stride, y, y_stride, done, left, roots = this
    dx, dy = x_stride * done * left, y_stride * done
    cos_1, cos_2, sin_1, sin_2 = filled(_COS_1), filled(_COS_2), filled(_SIN_1), filled(_SIN_2)
    for p in range(left):
        t = p * done
        for q in range(done):
            i, o = x_stride * (t + q), y_stride * (5 * t + q)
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
def radix_8(this: Pass) -> None:
    x, x_stride, y, y_stride, done, left, roots = this
    dx, dy = x_stride * done * left, y_stride * done
    for p in range(left):
        t = p * done
        for q in range(done):
            i, o = x_stride * (t + q), y_stride * (8 * t + q)
            e0, e1, e2, e3 = _four_points(x[i], x[i + 2 * dx], x[i + 4 * dx], x[i + 6 * dx])
            o0, o1, o2, o3 = _four_points(x[i + dx], x[i + 3 * dx], x[i + 5 * dx], x[i + 7 * dx])
            # The odd half is turned by 0, 1, 2 and 3 eighths; o2 and o3 come out negated.
            o1 = filled(_ROOT_HALF) * (o1 - times_i(o1))
            o2 = times_i(o2)
            o3 = filled(_ROOT_HALF) * (o3 + times_i(o3))
            y[o] = e0 + o0
            y[o + dy] = repeated(roots, t) * (e1 + o1)
            y[o + 2 * dy] = repeated(roots, 2 * t) * (e2 - o2)
            y[o + 3 * dy] = repeated(roots, 3 * t) * (e3 - o3)
            y[o + 4 * dy] = repeated(roots, 4 * t) * (e0 - o0)
            y[o + 5 * dy] = repeated(roots, 5 * t) * (e1 - o1)
            y[o + 6 * dy] = repeated(roots, 6 * t) * (e2 + o2)
            y[o + 7 * dy] = repeated(roots, 7 * t) * (e3 + o3)


@compiled
def radix_odd(this: Pass, radix: int, matrix: ComplexRow, folded: ComplexRow) -> None:
    """Direct sums, halved by the symmetry between j and r − j.

    `matrix` holds exp(−2πijk/r) for k = 1..h + 1 by rows and j = 1..h, where r = 2h + 1.
    """
    x, x_stride, y, y_stride, done, left, roots = this
    dx, dy, half = x_stride * done * left, y_stride * done, radix // 2
    for p in range(left):
        t = p * done
        for q in range(done):
            i, o = x_stride * (t + q), y_stride * (radix * t + q)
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
                for j in range(half):
                    w1, w2 = repeated(matrix, (k - 1) * half + j), repeated(matrix, k * half + j)
                    plus, minus = folded[2 * j * LANES], folded[(2 * j + 1) * LANES]
                    even_1, odd_1 = fused(real(w1), plus, even_1), fused(imag(w1), minus, odd_1)
                    even_2, odd_2 = fused(real(w2), plus, even_2), fused(imag(w2), minus, odd_2)
                back = radix - k
                y[o + k * dy] = repeated(roots, k * t) * (even_1 + odd_1)
                y[o + back * dy] = repeated(roots, back * t) * (even_1 - odd_1)
                y[o + (k + 1) * dy] = repeated(roots, (k + 1) * t) * (even_2 + odd_2)
                y[o + (back - 1) * dy] = repeated(roots, (back - 1) * t) * (even_2 - odd_2)


@compiled
def _four_points(x0: Any, x1: Any, x2: Any, x3: Any) -> tuple[Any, Any, Any, Any]:
    even, odd, turned = x0 + x2, x1 + x3, times_i(x3 - x1)
    return even + odd, x0 - x2 + turned, even - odd, x0 - x2 - turned
