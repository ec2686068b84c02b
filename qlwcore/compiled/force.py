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
from qlwcore.compiled.machine import Ports, evaluate
from qlwcore.compiled.pairs import balance, pack, size, unpack
from qlwcore.compiled.plans import Plan, Scratch
from qlwcore.compiled.rows import LANES, ComplexRow, RealRow
from qlwcore.compiled.translation import Code
from qlwcore.space.spectral import Reals


class Form(NamedTuple):
    """a^K = a_0 + a_1·v, where v is u itself for an affine a, and else the interpolant of a.

    A g that uses u_t is a drag. It counts as zero here, and `add_drag` supplies it.
    """

    a_is_constant: bool
    a_is_affine: bool
    a_0: float
    a_1: float
    g_is_zero: bool
    has_drag: bool
    collocates: bool


class Force(NamedTuple):
    """What the force is made of. `weight` is (τκ/2) Ψ₁.

    `code` yields g and a, with 0 for what `form` makes needless. `drag` yields the drag and 0.
    """

    modes: int
    wavenumbers: RealRow
    phi: RealRow
    psi: RealRow
    weight: RealRow
    form: Form
    code: Code
    drag: Code
    interpolation: Plan
    product: Plan


class Workspace(NamedTuple):
    """The memory of one run, all zero at first. v is Φu, until the interpolant of a replaces it.

    For a drag, `held` keeps the values of v and v_x, and `held_ports` read them; under collocation
    `ports` do too. Both write to `grid`, and share scales.
    """

    v_hat: ComplexRow
    ux_hat: ComplexRow
    uxx_hat: ComplexRow
    g_hat: ComplexRow
    stack: RealRow
    grid: ComplexRow
    held: ComplexRow
    ports: Ports
    held_ports: Ports
    scratch: Scratch


@inlined
def differentiate(force: Force, u_hat: ComplexRow, work: Workspace) -> tuple[float, float, float]:
    """Writes the coefficients of v = Φu, v_x and v_xx, and returns their sizes."""
    k, phi = force.wavenumbers, force.phi
    v_hat, ux_hat, uxx_hat = work.v_hat, work.ux_hat, work.uxx_hat
    u_sum = ux_sum = uxx_sum = filled(0.0)
    for j in range(0, force.modes + 1, LANES):
        u = phi[j] * u_hat[j]
        ux = times_i(k[j] * u)
        uxx = times_i(k[j] * ux)
        v_hat[j], ux_hat[j], uxx_hat[j] = u, ux, uxx
        u_sum = u_sum + magnitude(u)
        ux_sum = ux_sum + magnitude(ux)
        uxx_sum = uxx_sum + magnitude(uxx)
    # As in scipy.fft, the mean of a real function has no imaginary part.
    numbers(imag(v_hat))[0] = 0.0
    return total(u_sum), total(ux_sum), total(uxx_sum)


@inlined
def half_kick(
    force: Force, u_hat: ComplexRow, time: float, kick: ComplexRow, work: Workspace
) -> tuple[float, float]:
    """Writes `kick`, and returns the least and the greatest a^K(Φu) on the product's grid."""
    modes, _, _, _, weight, form, code, _, interpolation, product = force
    v_hat, ux_hat, uxx_hat, g_hat, stack, z, held, ports, _, scratch = work
    points = interpolation.length
    # The transform of z with its parts swapped goes from coefficients to values.
    swapped = joined(imag(z), real(z))

    v_size, ux_size, uxx_size = differentiate(force, u_hat, work)
    interpolates = not (form.a_is_affine and form.g_is_zero)
    if interpolates or form.has_drag:
        pack(v_hat, ux_hat, (v_size, ux_size), modes, z, points)
        transform(interpolation, swapped, scratch)
        ports.scales[0], ports.scales[1] = v_size, ux_size
    if form.has_drag:
        for i in range(0, points, LANES):
            held[i] = z[i]
    if interpolates:
        evaluate(code, ports, points, time, stack)
        if form.a_is_affine:
            transform(interpolation, z, scratch)
            for j in range(0, modes + 1, LANES):
                g_hat[j] = filled(1 / points) * z[j]
            numbers(imag(g_hat))[0] = 0.0
        else:
            sizes = balance(z, points)
            transform(interpolation, z, scratch)
            unpack(z, points, sizes, modes, g_hat, v_hat)
            v_size = size(v_hat, modes)

    if form.a_is_constant:
        z, scale, lowest, highest = uxx_hat, form.a_0, form.a_0, form.a_0
    else:
        pack(v_hat, uxx_hat, (v_size, uxx_size), modes, z, product.length)
        transform(product, swapped, scratch)
        lowest, highest = _multiply(z, product.length, form.a_0, form.a_1 * v_size)
        transform(product, z, scratch)
        scale = uxx_size / product.length

    for j in range(0, modes + 1, LANES):
        kick[j] = weight[j] * fused(filled(scale), z[j], g_hat[j])
    kick[modes + 1] = zero()
    return lowest, highest


class Rule(NamedTuple):
    """A Runge-Kutta rule: how far each slope carries the next trial, and its weight."""

    reaches: Reals
    weights: Reals


@compiled
def add_drag(
    force: Force,
    rule: Rule,
    size: float,
    ut_hat: ComplexRow,
    time: float,
    kick: ComplexRow,
    work: Workspace,
) -> None:
    """Adds the drag's share of `size` half kicks to u_t. `half_kick` has left two rows spare."""
    modes, points, z = force.modes, force.interpolation.length, work.grid
    trial, share = work.ux_hat, work.uxx_hat
    for j in range(0, modes + 1, LANES):
        trial[j], share[j] = force.psi[j] * ut_hat[j], zero()
    for stage in range(rule.weights.size):
        pack(trial, trial, (1.0, 0.0), modes, z, points)
        numbers(imag(z))[0] = 0.0
        transform(force.interpolation, joined(imag(z), real(z)), work.scratch)
        evaluate(force.drag, work.held_ports, points, time, work.stack)
        transform(force.interpolation, z, work.scratch)
        numbers(imag(z))[0] = 0.0
        z[modes + 1] = zero()
        reach, weight = filled(size * rule.reaches[stage]), filled(size * rule.weights[stage])
        for j in range(0, modes + 1, LANES):
            drag = (filled(1 / points) * force.weight[j]) * z[j]
            trial[j] = force.psi[j] * fused(reach, kick[j] + drag, ut_hat[j])
            share[j] = fused(weight, drag, share[j])
    for j in range(0, modes + 1, LANES):
        ut_hat[j] = ut_hat[j] + share[j]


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
