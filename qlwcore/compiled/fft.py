"""The discrete Fourier transform of any length, in place and without allocation."""

from qlwcore.compiled.butterflies import radix_2, radix_4, radix_5, radix_odd
from qlwcore.compiled.jit import compiled
from qlwcore.compiled.lanes import imag, joined, onward, real, transpose, zero
from qlwcore.compiled.plans import Columns, Factored, Plan, Scratch
from qlwcore.compiled.rows import LANES, ComplexRow


@compiled
def transform(plan: Plan, z: ComplexRow, scratch: Scratch) -> None:
    """z_k ← Σ_j z_j exp(−2πijk/n). With z's parts swapped, the sign of the exponent turns."""
    padded = plan.factored.first.length * plan.factored.second.length
    if padded == plan.length:
        _factored(plan.factored, z, scratch)
        return
    for j in range(0, plan.length, LANES):
        z[j] = plan.chirp[j] * z[j]
    for j in range(plan.length, padded, LANES):
        z[j] = zero()
    _factored(plan.factored, z, scratch)
    for j in range(0, padded, LANES):
        z[j] = plan.response[j] * z[j]
    _factored(plan.factored, joined(imag(z), real(z)), scratch)
    for j in range(0, plan.length, LANES):
        z[j] = plan.chirp[j] * z[j]


@compiled
def _factored(plan: Factored, z: ComplexRow, scratch: Scratch) -> None:
    """Reads z as a matrix and works on strips of LANES columns, which stay in the cache."""
    height, width = plan.first.length, plan.second.length
    stride = (height + LANES - 1) // LANES * LANES
    for column in range(0, width, LANES):
        strip = _columns(plan.first, onward(z, column), width, scratch)
        twiddles = onward(plan.twiddles, column * height)
        for i in range(0, height * LANES, LANES):
            strip[i] = twiddles[i] * strip[i]
        for row in range(0, height, LANES):
            tile = onward(strip, row * LANES)
            target = onward(scratch.transposed, column * stride + row)
            transpose(real(tile), real(target), stride)
            transpose(imag(tile), imag(target), stride)
    # The last strip may spill over into the next row, so it goes first.
    for column in range(stride - LANES, -1, -LANES):
        strip = _columns(plan.second, onward(scratch.transposed, column), stride, scratch)
        for row in range(width):
            z[row * height + column] = strip[row * LANES]


@compiled
def _columns(plan: Columns, x: ComplexRow, stride: int, scratch: Scratch) -> ComplexRow:
    """Transforms the first LANES columns of x, and returns the row that holds the result."""
    y, spare = scratch.ping, scratch.pong
    done, left = 1, plan.length
    for radix in plan.radices:
        left //= radix
        if radix == 4:
            radix_4(x, stride, y, done, left, plan.roots)
        elif radix == 5:
            radix_5(x, stride, y, done, left, plan.roots)
        elif radix == 2:
            radix_2(x, stride, y, done, left, plan.roots)
        else:
            radix_odd(x, stride, y, done, left, plan.roots, radix, scratch.folded)
        x, y, spare = y, spare, y
        stride, done = LANES, done * radix
    return x
