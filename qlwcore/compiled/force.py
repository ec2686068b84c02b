"""The half kick (τκ/2) Ψ₁ P^K(a^K u_xx + g^K) at Φu, in four transforms at most."""

from typing import NamedTuple

from qlwcore.compiled.fft import transform
from qlwcore.compiled.jit import compiled, inlined
from qlwcore.compiled.lanes import (
    filled,
    fused,
    greater,
    greatest,
    imag,
    joined,
    least,
    lesser,
    magnitude,
    numbers,
    real,
    times_i,
    total,
    zero,
)
from qlwcore.compiled.machine import evaluate
from qlwcore.compiled.pairs import balance, pack, size, unpack
from qlwcore.compiled.plans import Plan, Scratch
from qlwcore.compiled.rows import LANES, ComplexRow, RealRow
from qlwcore.compiled.translation import Code


class Force(NamedTuple):
    """What the force is made of. `weight` is (τκ/2) Ψ₁."""

    modes: int
    wavenumbers: RealRow
    phi: RealRow
    weight: RealRow
    code: Code
    interpolation: Plan
    product: Plan


class Workspace(NamedTuple):
    """The memory of one run, all zero at first. v is Φu, until the interpolant of a replaces it."""

    v_hat: ComplexRow
    ux_hat: ComplexRow
    uxx_hat: ComplexRow
    g_hat: ComplexRow
    stack: RealRow
    grid: ComplexRow
    scratch: Scratch


@inlined
def half_kick(
    force: Force, u_hat: ComplexRow, kick: ComplexRow, work: Workspace
) -> tuple[float, float]:
    """Writes `kick`, and returns the least and the greatest a^K(Φu) on the product's grid."""
    modes, k, phi, weight, code, interpolation, product = force
    v_hat, ux_hat, uxx_hat, g_hat, stack, z, scratch = work
    points = interpolation.length
    # The transform of z with its parts swapped goes from coefficients to values.
    swapped = joined(imag(z), real(z))

    u_sum = ux_sum = uxx_sum = filled(0.0)
    for j in range(0, modes + 1, LANES):
        u = phi[j] * u_hat[j]
        ux = times_i(k[j] * u)
        uxx = times_i(k[j] * ux)
        v_hat[j], ux_hat[j], uxx_hat[j] = u, ux, uxx
        u_sum = u_sum + magnitude(u)
        ux_sum = ux_sum + magnitude(ux)
        uxx_sum = uxx_sum + magnitude(uxx)
    v_size, ux_size, uxx_size = total(u_sum), total(ux_sum), total(uxx_sum)
    # As in scipy.fft, the mean of a real function has no imaginary part.
    numbers(imag(v_hat))[0] = 0.0

    if not (code.a_is_affine and code.g_is_zero):
        pack(v_hat, ux_hat, (v_size, ux_size), modes, z, points)
        transform(interpolation, swapped, scratch)
        evaluate(code, z, points, (v_size, ux_size), stack)
        if code.a_is_affine:
            transform(interpolation, z, scratch)
            for j in range(0, modes + 1, LANES):
                g_hat[j] = filled(1 / points) * z[j]
            numbers(imag(g_hat))[0] = 0.0
        else:
            sizes = balance(z, points)
            transform(interpolation, z, scratch)
            unpack(z, sizes, modes, g_hat, v_hat)
            v_size = size(v_hat, modes)

    if code.a_is_constant:
        z, scale, lowest, highest = uxx_hat, code.a_0, code.a_0, code.a_0
    else:
        pack(v_hat, uxx_hat, (v_size, uxx_size), modes, z, product.length)
        transform(product, swapped, scratch)
        lowest, highest = _multiply(z, product.length, code.a_0, code.a_1 * v_size)
        transform(product, z, scratch)
        scale = uxx_size / product.length

    for j in range(0, modes + 1, LANES):
        kick[j] = weight[j] * fused(filled(scale), z[j], g_hat[j])
    kick[modes + 1] = zero()
    return lowest, highest


@compiled
def _multiply(z: ComplexRow, points: int, a_0: float, a_1: float) -> tuple[float, float]:
    """Replaces v + iw by (a_0 + a_1·v)·w, and returns the range of the first factor."""
    # A transform spreads a NaN to every point, so no comparison can lose it.
    low = high = filled(a_0) + filled(a_1) * real(z)[0]
    for i in range(0, points, LANES):
        a = filled(a_0) + filled(a_1) * real(z)[i]
        low, high = lesser(low, a), greater(high, a)
        z[i] = joined(a * imag(z)[i], filled(0.0))
    return least(low), greatest(high)
