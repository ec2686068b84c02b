"""The time loop: `Scheme.march` on rows."""

from typing import NamedTuple

from qlwcore.compiled.collocation import collocated_kick
from qlwcore.compiled.force import Force, Rule, Workspace, add_drag, half_kick
from qlwcore.compiled.lanes import filled, onward
from qlwcore.compiled.rows import LANES, ComplexRow, RealRow
from qlwcore.methods.scheme import Span
from qlwcore.space.spectral import Reals


class Stages(NamedTuple):
    """A step is a kick and a rotation for each stage, and a last kick. The paper's has one stage.

    `kicks` are in half kicks. `times` are those after each rotation, in steps. The tables of the
    rotations follow each other, `stride` apart.
    """

    kicks: Reals
    times: Reals
    rule: Rule
    stride: int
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
    stages: Stages,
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
    count, least_a, greatest_a = stages.times.size, 0.0, 0.0
    time = clock.start + (clock.steps + first - 1) * clock.tau
    for step in range(first, last + 1):
        for stage in range(0 if step else count - 1, count):
            if step > 0:
                if force.form.has_drag:
                    add_drag(force, stages.rule, stages.kicks[stage], ut, time, kick, work)
                size, table = filled(stages.kicks[stage]), stage * stages.stride
                cos, tau_sinc = onward(stages.cos, table), onward(stages.tau_sinc, table)
                omega_sin = onward(stages.omega_sin, table)
                for j in range(0, force.modes + 1, LANES):
                    position, velocity = u[j], ut[j] + size * kick[j]
                    u[j] = cos[j] * position + tau_sinc[j] * velocity
                    ut[j] = cos[j] * velocity - omega_sin[j] * position
            time = clock.start + (clock.steps + step - 1 + stages.times[stage]) * clock.tau
            if force.form.collocates:
                least_a, greatest_a = collocated_kick(force, u, time, kick, work)
            else:
                least_a, greatest_a = half_kick(force, u, time, kick, work)
        if step == 0:
            continue
        if force.form.has_drag:
            add_drag(force, stages.rule, stages.kicks[count], ut, time, kick, work)
        for j in range(0, force.modes + 1, LANES):
            ut[j] = ut[j] + filled(stages.kicks[count]) * kick[j]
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
