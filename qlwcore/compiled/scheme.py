"""The scheme with a compiled `march`."""

import math
from collections.abc import Callable
from functools import cache, cached_property, partial
from threading import Thread
from typing import Any

import numpy as np

from qlwcore.compiled.force import Force, Form, Rule, Workspace
from qlwcore.compiled.jit import entry
from qlwcore.compiled.loop import Clock, Motion, Stages, Watch, take_steps
from qlwcore.compiled.machine import BLOCK, Ports
from qlwcore.compiled.plans import Scratch, plan, room
from qlwcore.compiled.rows import ComplexRow, RealRow, whole_lanes
from qlwcore.compiled.translation import translate
from qlwcore.formula import Formula
from qlwcore.formula.lines import line
from qlwcore.methods.collocation import Collocated
from qlwcore.methods.scheme import Leg, Scheme, Span
from qlwcore.model.force import Force as Force_
from qlwcore.space.spectral import Reals
from qlwcore.space.state import State

kernel = cache(lambda: entry(take_steps))
"""Loads the machine code on the first call, or compiles it."""

# Python sees Ctrl-C only between calls of the kernel. A call gets this many evaluations of one
# instruction at one point, some hundredths of a second; the transforms count as 20 instructions.
_WORK_PER_CALL = 10_000_000

_COMPILED = ("force", "drag", "kick", "pushed", "rotate")
_ZERO = Formula("0", ())


class CompiledScheme(Scheme):
    """In one dimension, for an a and a g that are formulas. A batch takes the NumPy path."""

    @cached_property
    def _tables(self) -> tuple[Stages, Force]:
        return tables(self)

    def __getstate__(self) -> dict[str, Any]:
        """Rows hold addresses, which mean nothing in a copy."""
        return {name: value for name, value in vars(self).items() if name != "_tables"}

    def split(self, state: State, steps: int, window: Span | None = None) -> Leg:
        is_ours = type(self.f) in (Force_, Collocated) and not self.overrides(*_COMPILED)
        if state.u_hat.ndim > 1 or steps < 1 or not is_ours:
            return super().split(state, steps, window)
        self.require_matching(state)
        stages, force = self._tables
        x = self.grid.nodes((force.interpolation.length,))[0] if self.equation.uses("x") else None
        motion, work = allocate(force, x)
        motion.u_hat.write(state.u_hat)
        motion.ut_hat.write(state.ut_hat)
        seen = Span(math.inf, -math.inf)
        watch = Watch(window is not None, self.equation.strength, window or seen)
        start, past = self.clock(state) if self.equation.uses("t") else (0, 0)
        clock = Clock(float(start), float(past), self.step_size)

        drags = 4 * (10 + force.drag.operations.size) * force.form.has_drag
        work_per_step = (20 + force.code.operations.size + drags) * (force.product.length + 64)
        work_per_step *= stages.times.size
        per_call = max(1, _WORK_PER_CALL // work_per_step)
        call = kernel() if work_per_step <= _WORK_PER_CALL else partial(_in_background, kernel())
        for first in range(0, steps + 1, per_call):
            last = min(first + per_call - 1, steps)
            stopped, *ends = call(stages, force, motion, work, first, last, clock, watch, seen)
            seen = Span(*ends)
            if stopped:
                break
        taken = stopped or steps
        u_hat, ut_hat = motion.u_hat.read(self.modes + 1), motion.ut_hat.read(self.modes + 1)
        return Leg(State(u_hat, ut_hat, time=self.time_after(state, taken)), taken, seen)


def _in_background(function: Callable[..., Any], *arguments: Any) -> Any:
    """For a step that is too long by itself: on Ctrl-C, it is left to end unattended."""
    results = []
    thread = Thread(target=lambda: results.append(function(*arguments)), daemon=True)
    thread.start()
    while thread.is_alive():
        # On Windows, Ctrl-C does not break a wait.
        thread.join(0.05)
    return results[0]


def tables(scheme: Scheme) -> tuple[Stages, Force]:
    """All that the kernel reads."""
    equation, grid, kappa = scheme.equation, scheme.grid, scheme.equation.kappa
    weight = scheme.step_size * kappa / 2 * scheme.psi
    multipliers = (*grid.wavenumbers, scheme.phi, scheme.psi, weight)
    rows = RealRow.zeros([*grid.shape] * len(multipliers))
    for row, multiplier in zip(rows, multipliers, strict=True):
        row.write(multiplier)
    k, phi, psi, weights = rows

    assert isinstance(equation.a, Formula) and isinstance(equation.g, Formula)
    g, drag = (_ZERO, equation.g) if equation.uses("ut") else (equation.g, _ZERO)
    a = line(equation.a, kappa)
    a_0, a_1, *_ = (*a, 0.0) if a else (0.0, 1.0)
    g_is_zero, collocates = line(g, kappa) == (0,), type(scheme.f) is Collocated
    form = Form(len(a) == 1, bool(a), a_0, a_1, g_is_zero, equation.uses("ut"), collocates)
    terms = (g,) if collocates and a else (g, _ZERO if a else equation.a)
    codes = translate(terms, kappa), translate((drag, _ZERO), kappa)
    plans = plan(*scheme.f.points), plan(*scheme.f.product_points)
    return _stages(scheme), Force(grid.modes[0], k, phi, psi, weights, form, *codes, *plans)


def _stages(scheme: Scheme) -> Stages:
    splitting = scheme.splitting
    rule = Rule(*np.array(splitting.rule, dtype=float).T.copy())
    constants = 2 * np.array(splitting.kicks), np.array(splitting.times), rule
    rotations = np.stack([scheme.rotations[size] for size in splitting.drifts], axis=1)
    count, size = constants[1].size, scheme.omega.size
    stride = whole_lanes(size)
    rows = RealRow.zeros([(count - 1) * stride + size] * 3)
    for row, table in zip(rows, rotations, strict=True):
        (start,) = row.starts
        row.block[start : start + count * stride].reshape(count, stride)[:, :size] = table
    return Stages(*constants, stride, *rows)


def allocate(force: Force, x: Reals | None = None) -> tuple[Motion, Workspace]:
    """All that the kernel writes, and the nodes. Each run has its own, so threads share none."""
    spectra, points, form = [force.modes + 1] * 6, force.interpolation.length, force.form
    for_g = points if form.collocates else force.modes + 1
    held = points * (form.has_drag or form.collocates)
    rows = ComplexRow.zeros([*spectra, for_g, held, *room(force.interpolation, force.product)])
    u_hat, ut_hat, kick, v_hat, ux_hat, uxx_hat, g_hat, kept, grid, *scratch = rows
    depth = max(force.code.depth, force.drag.depth)
    # The nodes' row shares its allocation with the stack, which keeps it alive.
    stack, nodes = RealRow.zeros([BLOCK * depth, 0 if x is None else points])
    if x is not None:
        nodes.write(x)
    scales, results = np.ones(4), np.array(grid.addresses, dtype=np.intp)
    ports, held_ports = (
        Ports(np.array([*row.addresses, results[0], *nodes.addresses], np.intp), scales, results)
        for row in (grid, kept)
    )
    if form.collocates:
        ports = held_ports._replace(outputs=results[:1] if form.a_is_affine else results)
    work = Workspace(
        v_hat, ux_hat, uxx_hat, g_hat, stack, grid, kept, ports, held_ports, Scratch(*scratch)
    )
    return Motion(u_hat, ut_hat, kick), work
