"""The time loop: `Scheme.march` on rows."""

from typing import NamedTuple

from qlwcore.compiled.force import Force, Workspace, add_drag, half_kick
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


class Clock(NamedTuple):
    """After n more steps the time is start + (steps + n)·τ."""

    start: float
    steps: float
    tau: float


class Watch(NamedTuple):
    """Whether κ·a must stay inside `window`."""

    is_on: bool
    strength: float
    window: Span


def take_steps(
    rotation: Rotation,
    force: Force,
    motion: Motion,
    work: Workspace,
    first: int,
    last: int,
    clock: Clock,
    watch: Watch,
    seen: Span,
) -> tuple[int, float, float]:
    """Takes the steps `first` to `last`, where step 0 only finds the first kick.

    Returns the number of the step that left the window, or else 0, and the new ends of `seen`.
    They are plain numbers: to return a Span, Numba runs Python code, and crashes on Ctrl-C in it.
    """
    u, ut, kick = motion
    lowest, highest = seen
    for step in range(first, last + 1):
        if step > 0:
            if force.form.has_drag:
                add_drag(force, ut, clock.start + (clock.steps + step - 1) * clock.tau, kick, work)
            for j in range(0, force.modes + 1, LANES):
                position, velocity = u[j], ut[j] + kick[j]
                u[j] = rotation.cos[j] * position + rotation.tau_sinc[j] * velocity
                ut[j] = rotation.cos[j] * velocity - rotation.omega_sin[j] * position
        time = clock.start + (clock.steps + step) * clock.tau
        least_a, greatest_a = half_kick(force, u, time, kick, work)
        if step == 0:
            continue
        if force.form.has_drag:
            add_drag(force, ut, time, kick, work)
        for j in range(0, force.modes + 1, LANES):
            ut[j] = ut[j] + kick[j]
        if watch.is_on:
            low, high = watch.strength * least_a, watch.strength * greatest_a
            if watch.strength < 0:
                low, high = high, low
            # In this order the comparisons pass a NaN on.
            lowest = lowest if lowest < low else low
            highest = highest if highest > high else high
            if not (watch.window.lowest < low and high < watch.window.highest):
                return step, lowest, highest
    return 0, lowest, highest
