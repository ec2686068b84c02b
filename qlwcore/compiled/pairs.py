"""Two real functions v and w in one complex transform, as v + iw.

Each is first divided by its size. Otherwise the round-off of the larger would swamp the smaller.
Rows of coefficients hold the modes j = 0..K, followed by zeros.
"""

import math
import sys

from qlwcore.compiled.fft import transform
from qlwcore.compiled.jit import compiled, inlined
from qlwcore.compiled.lanes import (
    filled,
    imag,
    joined,
    magnitude,
    mirrored,
    real,
    times_i,
    total,
    zero,
)
from qlwcore.compiled.plans import Plan, Scratch
from qlwcore.compiled.rows import LANES, ComplexRow

_TINY = sys.float_info.min


@compiled
def to_grid(
    v_hat: ComplexRow, w_hat: ComplexRow, modes: int, plan: Plan, z: ComplexRow, scratch: Scratch
) -> tuple[float, float]:
    """Returns the sizes, and leaves the values of v/size + i·w/size in z."""
    v_sum = w_sum = filled(0.0)
    for j in range(0, modes + 1, LANES):
        v, w = v_hat[j], w_hat[j]
        v_sum = v_sum + (magnitude(real(v)) + magnitude(imag(v)))
        w_sum = w_sum + (magnitude(real(w)) + magnitude(imag(w)))
    v_size, v_weight = _size_and_weight(total(v_sum))
    w_size, w_weight = _size_and_weight(total(w_sum))
    for j in range(0, modes + 1, LANES):
        z[j] = filled(v_weight) * v_hat[j] + times_i(filled(w_weight) * w_hat[j])
    for j in range(modes // LANES * LANES + LANES, plan.length - modes, LANES):
        z[j] = zero()
    for j in range(modes, 0, -LANES):
        v, w = mirrored(v_hat[j - LANES + 1]), mirrored(w_hat[j - LANES + 1])
        z[plan.length - j] = filled(v_weight) * v + times_i(filled(w_weight) * w)
    transform(plan, joined(imag(z), real(z)), scratch)
    return v_size, w_size


@compiled
def from_grid(
    z: ComplexRow, plan: Plan, v_hat: ComplexRow, w_hat: ComplexRow, scratch: Scratch
) -> None:
    """Interpolates v and w from the values of v + iw at 2K + 1 points, which it overwrites."""
    points, modes = plan.length, plan.length // 2
    z[points] = zero()
    v_sum = w_sum = filled(0.0)
    for i in range(0, points, LANES):
        v_sum, w_sum = v_sum + magnitude(real(z)[i]), w_sum + magnitude(imag(z)[i])
    v_size, v_weight = _size_and_weight(total(v_sum))
    w_size, w_weight = _size_and_weight(total(w_sum))
    for i in range(0, points, LANES):
        # A w that is not finite must not spoil v. Its size alone turns all of ŵ into NaN.
        w = filled(w_weight) * imag(z)[i] if w_size < math.inf else filled(0.0)
        z[i] = joined(filled(v_weight) * real(z)[i], w)
    transform(plan, z, scratch)
    z[points] = z[0]
    v_scale = filled(v_size / (2 * points))
    w_scale = filled(w_size / (2 * points) if w_size < math.inf else math.nan)
    for j in range(0, modes + 1, LANES):
        ahead, behind = z[j], mirrored(z[points - j - LANES + 1])
        v_hat[j] = v_scale * (ahead + behind)
        w_hat[j] = w_scale * times_i(behind - ahead)
    v_hat[modes + 1] = w_hat[modes + 1] = zero()


@inlined
def _size_and_weight(absolute_sum: float) -> tuple[float, float]:
    """A function that vanishes gets the size 0, and so comes back as exactly 0."""
    if absolute_sum == 0:
        return 0.0, 0.0
    return absolute_sum + _TINY, 1 / (absolute_sum + _TINY)
