"""Two real functions v and w in one complex transform, as v + iw.

Each is first divided by its size. Otherwise the round-off of the larger would swamp the smaller.
Rows of coefficients hold the modes j = 0..K, followed by zeros.
"""

import math
import sys

from qlwcore.compiled.jit import compiled
from qlwcore.compiled.lanes import (
    filled,
    fused,
    imag,
    joined,
    magnitude,
    mirrored,
    real,
    times_i,
    total,
    zero,
)
from qlwcore.compiled.rows import LANES, ComplexRow

_TINY = sys.float_info.min


@compiled
def size(v_hat: ComplexRow, modes: int) -> float:
    """Σ |Re v̂_j| + |Im v̂_j|."""
    absolute_sum = filled(0.0)
    for j in range(0, modes + 1, LANES):
        absolute_sum = absolute_sum + magnitude(v_hat[j])
    return total(absolute_sum)


@compiled
def pack(
    v_hat: ComplexRow,
    w_hat: ComplexRow,
    sizes: tuple[float, float],
    modes: int,
    z: ComplexRow,
    points: int,
) -> None:
    """Fills z with the whole spectrum of v/size + i·w/size."""
    v_weight, w_weight = filled(_weight(sizes[0])), filled(_weight(sizes[1]))
    for j in range(0, modes + 1, LANES):
        z[j] = fused(v_weight, v_hat[j], times_i(w_weight * w_hat[j]))
    for j in range(modes // LANES * LANES + LANES, points - modes, LANES):
        z[j] = zero()
    for j in range(modes, 0, -LANES):
        v, w = v_hat[j - LANES + 1], w_hat[j - LANES + 1]
        z[points - j] = mirrored(v_weight * v - times_i(w_weight * w))


@compiled
def balance(z: ComplexRow, points: int) -> tuple[float, float]:
    """Returns the sizes, and turns the values of v + iw into those of v/size + i·w/size."""
    z[points] = zero()
    v_sum = w_sum = filled(0.0)
    for i in range(0, points, LANES):
        v_sum, w_sum = v_sum + magnitude(real(z)[i]), w_sum + magnitude(imag(z)[i])
    v_size, w_size = total(v_sum), total(w_sum)
    v_weight, w_weight = filled(_weight(v_size)), filled(_weight(w_size))
    for i in range(0, points, LANES):
        # A v that is not finite must not spoil w. Its size alone turns all of v̂ into NaN.
        v = v_weight * real(z)[i] if v_size < math.inf else filled(0.0)
        z[i] = joined(v, w_weight * imag(z)[i])
    return v_size if v_size < math.inf else math.nan, w_size


@compiled
def unpack(
    z: ComplexRow,
    points: int,
    sizes: tuple[float, float],
    modes: int,
    v_hat: ComplexRow,
    w_hat: ComplexRow,
) -> None:
    """Separates v̂ and ŵ in the transform of the values of v/size + i·w/size."""
    z[points] = z[0]
    v_scale, w_scale = filled(sizes[0] / (2 * points)), filled(sizes[1] / (2 * points))
    for j in range(0, modes + 1, LANES):
        ahead, behind = z[j], mirrored(z[points - j - LANES + 1])
        v_hat[j] = v_scale * (ahead + behind)
        w_hat[j] = w_scale * times_i(behind - ahead)
    v_hat[modes + 1] = w_hat[modes + 1] = zero()


@compiled
def _weight(size: float) -> float:
    """1/size. A function that underflows is dropped, and one that vanishes comes back as 0."""
    return 0.0 if size < _TINY else 1 / size
