"""The half kick of a `Collocated` equation: two transforms for an affine a, and else three."""

from qlwcore.compiled.fft import transform
from qlwcore.compiled.force import Force, Workspace, differentiate
from qlwcore.compiled.jit import compiled, inlined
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
from qlwcore.compiled.pairs import pack, unpack
from qlwcore.compiled.rows import LANES, ComplexRow


@inlined
def collocated_kick(
    force: Force, u_hat: ComplexRow, time: float, kick: ComplexRow, work: Workspace
) -> tuple[float, float]:
    """Writes `kick`, and returns the least and the greatest a(Φu) at the nodes."""
    modes, k, _, _, weight, form, code, _, plan, _ = force
    v_hat, ux_hat, uxx_hat, g_hat, stack, z, held, ports, _, scratch = work
    points = plan.length
    v_size, ux_size, uxx_size = differentiate(force, u_hat, work)
    pack(v_hat, ux_hat, (v_size, ux_size), modes, held, points)
    transform(plan, joined(imag(held), real(held)), scratch)
    ports.scales[0], ports.scales[1] = v_size, ux_size
    evaluate(code, ports, points, time, stack)

    if form.a_is_affine:
        slope = 0.0 if form.a_is_constant else form.a_1
        # With this weight, neither part's round-off harms the other more than its own does.
        k_max = numbers(k)[modes]
        lowest, highest = _with_flux(held, v_size, ux_size, form.a_0, slope, k_max, z, points)
        transform(plan, z, scratch)
        unpack(z, points, (1.0, 1 / k_max), modes, g_hat, v_hat)
        for j in range(0, modes + 1, LANES):
            kick[j] = weight[j] * (g_hat[j] + times_i(k[j] * v_hat[j]))
    else:
        # The row of ĝ is free, and long enough.
        uxx = g_hat
        pack(uxx_hat, uxx_hat, (uxx_size, 0.0), modes, uxx, points)
        transform(plan, joined(imag(uxx), real(uxx)), scratch)
        lowest, highest = _add_product(uxx, uxx_size, z, points)
        transform(plan, z, scratch)
        for j in range(0, modes + 1, LANES):
            kick[j] = (filled(1 / points) * weight[j]) * z[j]
        numbers(imag(kick))[0] = 0.0
    kick[modes + 1] = zero()
    return lowest, highest


@compiled
def _with_flux(
    held: ComplexRow,
    v_size: float,
    ux_size: float,
    a_0: float,
    a_1: float,
    weight: float,
    z: ComplexRow,
    points: int,
) -> tuple[float, float]:
    """Replaces g by (g − a₁v_x²) + i·weight·a v_x, and returns the range of a = a₀ + a₁v."""
    low = high = filled(a_0) + filled(a_1 * v_size) * real(held)[0]
    for i in range(0, points, LANES):
        a = filled(a_0) + filled(a_1 * v_size) * real(held)[i]
        ux = filled(ux_size) * imag(held)[i]
        low, high = lesser(low, a), greater(high, a)
        z[i] = joined(real(z)[i] - filled(a_1) * ux * ux, filled(weight) * a * ux)
    return least(low), greatest(high)


@compiled
def _add_product(uxx: ComplexRow, size: float, z: ComplexRow, points: int) -> tuple[float, float]:
    """Replaces g + ia by g + a·size·uxx, and returns the range of a."""
    low = high = imag(z)[0]
    for i in range(0, points, LANES):
        a = imag(z)[i]
        low, high = lesser(low, a), greater(high, a)
        z[i] = joined(real(z)[i] + filled(size) * a * real(uxx)[i], filled(0.0))
    return least(low), greatest(high)
