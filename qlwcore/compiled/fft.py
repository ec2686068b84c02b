"""The discrete Fourier transform of any length, in place and without allocation."""

from qlwcore.compiled import butterflies
from qlwcore.compiled.jit import as_int, compiled, inlined
from qlwcore.compiled.lanes import imag, joined, onward, real, transpose_product, zero
from qlwcore.compiled.plans import Columns, Factored, Plan, Scratch
from qlwcore.compiled.rows import LANES, ComplexRow


@compiled
def transform(plan: Plan, z: ComplexRow, scratch: Scratch) -> None:
    """z_k ← Σ_j z_j exp(−2πijk/n). With z's parts swapped, the sign of the exponent turns."""
    padded = plan.factored.first.length * plan.factored.second.length
    convolves = padded > plan.length
    if convolves:
        _multiply(plan.chirp, z, plan.length)
        for j in range(plan.length, padded, LANES):
            z[j] = zero()
    # A loop of one or two rounds, so that the code of `_factored` stands here only once.
    for backward in range(1 + convolves):
        _factored(plan.factored, joined(imag(z), real(z)) if backward else z, scratch)
        if backward:
            _multiply(plan.chirp, z, plan.length)
        elif convolves:
            _multiply(plan.response, z, padded)


@compiled
def _multiply(factors: ComplexRow, z: ComplexRow, count: int) -> None:
    for j in range(0, count, LANES):
        z[j] = factors[j] * z[j]


@inlined
def _factored(plan: Factored, z: ComplexRow, scratch: Scratch) -> None:
    """Reads z as a matrix and works on strips of LANES columns, which stay in the cache."""
    height, width, stride = plan.first.length, plan.second.length, plan.stride
    strip, transposed, adjacent = scratch.strip, scratch.transposed, as_int(LANES)
    tall = (height + LANES - 1) // LANES * LANES
    for column in range(0, width, LANES):
        _columns(plan.first, onward(z, column), width, strip, adjacent, scratch)
        for row in range(0, height, LANES):
            twiddles = onward(plan.twiddles, column * tall + row * LANES)
            target = onward(transposed, column * stride + row)
            transpose_product(twiddles, onward(strip, row * LANES), target, stride)
    # The last strip may spill over into the next row, so it goes first.
    for column in range(tall - LANES, -1, -LANES):
        _columns(
            plan.second, onward(transposed, column), stride, onward(z, column), height, scratch
        )


@compiled
def _columns(
    plan: Columns, x: ComplexRow, x_stride: int, result: ComplexRow, stride: int, scratch: Scratch
) -> None:
    """Transforms the first LANES columns of x into those of `result`."""
    y, spare, matrix = scratch.ping, scratch.pong, plan.matrices
    done, y_stride = as_int(1), as_int(LANES)
    for index in range(plan.radices.size):
        radix, left = plan.radices[index], plan.lefts[index]
        if left == 1:
            y, y_stride = result, stride
        this = butterflies.Pass(x, x_stride, y, y_stride, done, left, plan.roots)
        if radix == 8:
            butterflies.radix_8(this)
        elif radix == 5:
            butterflies.radix_5(this)
        elif radix == 4:
            butterflies.radix_4(this)
        elif radix == 3:
            butterflies.radix_3(this)
        elif radix == 2:
            butterflies.radix_2(this)
        else:
            butterflies.radix_odd(this, radix, matrix, scratch.folded)
            matrix = onward(matrix, (radix >> 1) * ((radix >> 1) + 1))
        x, x_stride, y, spare, done = y, y_stride, spare, y, done * radix
