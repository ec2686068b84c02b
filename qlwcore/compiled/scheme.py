"""The scheme with a compiled `march`."""

import math
from collections.abc import Callable
from functools import cache, partial
from threading import Thread
from typing import Any

from qlwcore import spectral
from qlwcore.compiled.force import Force, Workspace
from qlwcore.compiled.jit import entry
from qlwcore.compiled.loop import Motion, Rotation, Watch, take_steps
from qlwcore.compiled.machine import BLOCK
from qlwcore.compiled.plans import Scratch, plan, room
from qlwcore.compiled.rows import ComplexRow, RealRow
from qlwcore.compiled.translation import translate
from qlwcore.formula import Formula
from qlwcore.scheme import Leg, Scheme, Span
from qlwcore.state import State

kernel = cache(lambda: entry(take_steps))
"""Loads the machine code on the first call, or compiles it."""

# Python sees Ctrl-C only between calls of the kernel. A call gets this many evaluations of one
# instruction at one point, some hundredths of a second; the transforms count as 20 instructions.
_WORK_PER_CALL = 10_000_000


class CompiledScheme(Scheme):
    """For an equation whose a and g are formulas. A batch of states takes the NumPy path."""

    def march(self, state: State, steps: int, window: Span | None = None) -> Leg:
        if state.u_hat.ndim > 1 or steps < 1:
            return super().march(state, steps, window)
        self.require_matching(state)
        rotation, force = tables(self)
        motion, work = allocate(force)
        motion.u_hat.write(state.u_hat)
        motion.ut_hat.write(state.ut_hat)
        seen = Span(math.inf, -math.inf)
        watch = Watch(window is not None, self.equation.kappa, window or seen)

        work_per_step = (20 + force.code.operations.size) * (force.product.length + 64)
        per_call = max(1, _WORK_PER_CALL // work_per_step)
        call = kernel() if work_per_step <= _WORK_PER_CALL else partial(_in_background, kernel())
        for first in range(0, steps + 1, per_call):
            last = min(first + per_call - 1, steps)
            stopped, *ends = call(rotation, force, motion, work, first, last, watch, seen)
            seen = Span(*ends)
            if stopped:
                break
        final = State(motion.u_hat.read(self.modes + 1), motion.ut_hat.read(self.modes + 1))
        return Leg(final, stopped or steps, seen)


def _in_background(function: Callable[..., Any], *arguments: Any) -> Any:
    """For a step that is too long by itself: on Ctrl-C, it is left to end unattended."""
    results = []
    thread = Thread(target=lambda: results.append(function(*arguments)), daemon=True)
    thread.start()
    while thread.is_alive():
        # On Windows, Ctrl-C does not break a wait.
        thread.join(0.05)
    return results[0]


def tables(scheme: Scheme) -> tuple[Rotation, Force]:
    """All that the kernel reads. Rows hold addresses, so a scheme keeps none for pickle to find."""
    equation, modes = scheme.equation, scheme.modes
    assert isinstance(equation.a, Formula) and isinstance(equation.g, Formula)
    multipliers = (
        *scheme.rotation,
        spectral.wavenumbers(modes, equation.length),
        scheme.phi,
        scheme.step_size * equation.kappa / 2 * scheme.psi,
    )
    rows = RealRow.zeros([modes + 1] * len(multipliers))
    for row, multiplier in zip(rows, multipliers, strict=True):
        row.write(multiplier)
    *rotation, wavenumbers, phi, weight = rows
    code = translate(equation.a, equation.g, equation.kappa)
    interpolation, product = plan(2 * modes + 1), plan(spectral.product_points(modes))
    return Rotation(*rotation), Force(modes, wavenumbers, phi, weight, code, interpolation, product)


def allocate(force: Force) -> tuple[Motion, Workspace]:
    """All that the kernel writes. Each run has its own, so threads share none."""
    spectra = [force.modes + 1] * 7
    rows = ComplexRow.zeros([*spectra, *room(force.interpolation, force.product)])
    u_hat, ut_hat, kick, v_hat, ux_hat, uxx_hat, g_hat, grid, *scratch = rows
    (stack,) = RealRow.zeros([BLOCK * force.code.depth])
    work = Workspace(v_hat, ux_hat, uxx_hat, g_hat, stack, grid, Scratch(*scratch))
    return Motion(u_hat, ut_hat, kick), work
