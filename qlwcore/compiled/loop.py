"""The time loop: `Scheme.march` on rows."""

from typing import NamedTuple

from qlwcore.compiled.force import Force, Workspace, half_kick
from qlwcore.compiled.rows import LANES, ComplexRow, RealRow
from qlwcore.scheme import Span


class Rotation(NamedTuple):
    cos: RealRow
    tau_sinc: RealRow
    omega_sin: RealRow


class Motion(NamedTuple):
    """The state and, once a run has begun, the half kick that belongs to it."""

    u_hat: ComplexRow
    ut_hat: ComplexRow
    kick: ComplexRow


def take_steps(
    rotation: Rotation,
    force: Force,
    kappa: float,
    motion: Motion,
    work: Workspace,
    first: int,
    last: int,
    watched: bool,
    window: Span,
    seen: Span,
) -> tuple[int, float, float]:
    """Takes the steps `first` to `last`, where step 0 only finds the first kick.

    Returns the number of the step that left the window, or else 0, and the new ends of `seen`.
    """
    u, ut, kick = motion
    lowest, highest = seen
    for step in range(first, last + 1):
        if step > 0:
            for j in range(0, force.modes + 1, LANES):
                position, velocity = u[j], ut[j] + kick[j]
                u[j] = rotation.cos[j] * position + rotation.tau_sinc[j] * velocity
                ut[j] = rotation.cos[j] * velocity - rotation.omega_sin[j] * position
        least_a, greatest_a = half_kick(force, u, kick, work)
        if step == 0:
            continue
        for j in range(0, force.modes + 1, LANES):
            ut[j] = ut[j] + kick[j]
        if watched:
            low, high = kappa * least_a, kappa * greatest_a
            if kappa < 0:
                low, high = high, low
            # In this order the comparisons pass a NaN on.
            lowest = lowest if lowest < low else low
            highest = highest if highest > high else high
            if not (window.lowest < low and high < window.highest):
                return step, lowest, highest
    return 0, lowest, highest
