"""The half kick (τκ/2) Ψ₁ P^K(a^K u_xx + g^K) at Φu, in four transforms at most."""

from typing import NamedTuple

from qlwcore.compiled.fft import transform
from qlwcore.compiled.jit import compiled
from qlwcore.compiled.lanes import (
    filled,
    greater,
    greatest,
    imag,
    joined,
    least,
    lesser,
    numbers,
    real,
    times_i,
    zero,
)
from qlwcore.compiled.machine import evaluate
from qlwcore.compiled.pairs import from_grid, to_grid
from qlwcore.compiled.plans import Plan, Scratch
from qlwcore.compiled.rows import LANES, ComplexRow, RealRow
from qlwcore.compiled.translation import Code


class Force(NamedTuple):
    """What the force is made of. An affine a is a_0 + a_1·u; `weight` is (τκ/2) Ψ₁."""

    modes: int
    wavenumbers: RealRow
    phi: RealRow
    weight: RealRow
    a: Code
    g: Code
    a_is_constant: bool
    a_is_affine: bool
    g_is_zero: bool
    a_0: float
    a_1: float
    interpolation: Plan
    product: Plan


class Workspace(NamedTuple):
    """The memory of one run, all zero at first. `filtered` is Φu."""

    filtered: ComplexRow
    derivative: ComplexRow
    a_hat: ComplexRow
    g_hat: ComplexRow
    stack: ComplexRow
    results: ComplexRow
    grid: ComplexRow
    scratch: Scratch


@compiled
def half_kick(
    force: Force, u_hat: ComplexRow, kick: ComplexRow, work: Workspace
) -> tuple[float, float]:
    """Writes `kick`, and returns the least and the greatest a^K(Φu) on the product's grid."""
    modes, k = force.modes, force.wavenumbers
    filtered, derivative, a_hat, z = work.filtered, work.derivative, work.a_hat, work.grid
    for j in range(0, modes + 1, LANES):
        filtered[j] = force.phi[j] * u_hat[j]
        derivative[j] = times_i(k[j] * filtered[j])
    # As in scipy.fft, the mean of a real function has no imaginary part.
    numbers(imag(filtered))[0] = 0.0

    if not (force.a_is_affine and force.g_is_zero):
        plan, results, stack = force.interpolation, work.results, real(work.stack)
        sizes = to_grid(filtered, derivative, modes, plan, z, work.scratch)
        evaluate(force.a, plan.length, z, sizes, stack, real(results))
        evaluate(force.g, plan.length, z, sizes, stack, imag(results))
        from_grid(results, plan, a_hat, work.g_hat, work.scratch)

    for j in range(0, modes + 1, LANES):
        derivative[j] = times_i(k[j] * derivative[j])
    if force.a_is_constant:
        z, scale, lowest, highest = derivative, force.a_0, force.a_0, force.a_0
    else:
        if force.a_is_affine:
            for j in range(0, modes + 1, LANES):
                a_hat[j] = filled(force.a_1) * filtered[j]
            numbers(real(a_hat))[0] += force.a_0
        a_size, uxx_size = to_grid(a_hat, derivative, modes, force.product, z, work.scratch)
        # The values are all finite or all NaN, so no comparison can lose a NaN.
        low = high = real(z)[0]
        for i in range(0, force.product.length, LANES):
            a = real(z)[i]
            low, high = lesser(low, a), greater(high, a)
            z[i] = joined(a * imag(z)[i], filled(0.0))
        transform(force.product, z, work.scratch)
        scale = a_size / force.product.length * uxx_size
        lowest, highest = a_size * least(low), a_size * greatest(high)

    for j in range(0, modes + 1, LANES):
        kick[j] = force.weight[j] * (filled(scale) * z[j] + work.g_hat[j])
    kick[modes + 1] = zero()
    return lowest, highest
