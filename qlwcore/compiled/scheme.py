"""The scheme with a compiled `march`."""

import math
from functools import cache

from qlwcore import spectral
from qlwcore.compiled import machine, plans
from qlwcore.compiled.force import Force, Workspace
from qlwcore.compiled.jit import entry
from qlwcore.compiled.loop import Motion, Rotation, take_steps
from qlwcore.compiled.rows import ComplexRow, RealRow
from qlwcore.compiled.translation import translate
from qlwcore.formula import Formula
from qlwcore.scheme import Leg, Scheme, Span
from qlwcore.state import State

_kernel = cache(lambda: entry(take_steps))

# Python sees Ctrl-C only between calls of the kernel. A call gets this many evaluations of one
# instruction at one point, some hundredths of a second; the transforms count as 20 instructions.
_WORK_PER_CALL = 10_000_000


class CompiledScheme(Scheme):
    """For an equation whose a and g are formulas. A batch of states takes the NumPy path."""

    def march(self, state: State, steps: int, window: Span | None = None) -> Leg:
        if state.u_hat.ndim > 1 or steps < 1:
            return super().march(state, steps, window)
        self.require_matching(state)
        rotation, force = self.tables()
        motion, work = allocate(force)
        motion.u_hat.write(state.u_hat)
        motion.ut_hat.write(state.ut_hat)

        instructions = 20 + force.a.operations.size + force.g.operations.size
        stride = max(1, _WORK_PER_CALL // (instructions * (force.product.length + 64)))
        seen = Span(math.inf, -math.inf)
        for first in range(0, steps + 1, stride):
            stopped, *ends = _kernel()(
                rotation,
                force,
                self.equation.kappa,
                motion,
                work,
                first,
                min(first + stride - 1, steps),
                window is not None,
                window or seen,
                seen,
            )
            seen = Span(*ends)
            if stopped:
                break
        final = State(motion.u_hat.read(self.modes + 1), motion.ut_hat.read(self.modes + 1))
        return Leg(final, stopped or steps, seen)

    def tables(self) -> tuple[Rotation, Force]:
        """What the kernel reads. It holds addresses, so it is not kept where pickle would look."""
        equation, modes = self.equation, self.modes
        assert isinstance(equation.a, Formula) and isinstance(equation.g, Formula)
        a, g = translate(equation.a, equation.kappa), translate(equation.g, equation.kappa)
        multipliers = (
            *self.rotation,
            spectral.wavenumbers(modes, equation.length),
            self.phi,
            self.step_size * equation.kappa / 2 * self.psi,
        )
        rows = RealRow.zeros([modes + 1] * len(multipliers))
        for row, multiplier in zip(rows, multipliers, strict=True):
            row.write(multiplier)
        a_0, a_1, *_ = (*a.line, 0.0, 0.0)
        return Rotation(*rows[:3]), Force(
            modes=modes,
            wavenumbers=rows[3],
            phi=rows[4],
            weight=rows[5],
            a=a.code,
            g=g.code,
            a_is_constant=len(a.line) == 1,
            a_is_affine=len(a.line) > 0,
            g_is_zero=g.line == (0,),
            a_0=a_0,
            a_1=a_1,
            interpolation=plans.plan(2 * modes + 1),
            product=plans.plan(spectral.product_points(modes)),
        )


def allocate(force: Force) -> tuple[Motion, Workspace]:
    """All the memory that a run writes to. Each run has its own, so threads share none."""
    signal, *scratch = plans.room(force.interpolation, force.product)
    stack = machine.BLOCK * max(force.a.depth, force.g.depth)
    rows = ComplexRow.zeros([force.modes + 1] * 7 + [stack, signal, signal, *scratch])
    return Motion(*rows[:3]), Workspace._make([*rows[3:10], plans.Scratch(*rows[10:])])
