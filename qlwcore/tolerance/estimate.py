"""The error of a run, from its distance to a coarser one and from what both of them would miss.

The coarser run has fewer steps and, unless they were given, fewer modes. The distance is then about
its error, and above that of the finer run as long as the refinement halves the error.
"""

import math
import sys
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from qlwcore.formula.floats import sinc
from qlwcore.methods.splittings import Method
from qlwcore.solver.solution import Solution
from qlwcore.space.grid import AXES
from qlwcore.space.spectral import Reals
from qlwcore.space.state import State
from qlwcore.tolerance.content import Content


class Estimate(NamedTuple):
    """The parts of the error in H² × H¹, relative to the norm of the finer run's `content`."""

    shared: float
    """The distance on the modes that both runs have."""
    added: float
    """The modes that only the finer run has."""
    dropped: float
    """The initial data beyond them."""
    round_off: float
    content: Content
    aliased: float = 0
    """On given modes, the effect of collocation."""

    @property
    def total(self) -> float:
        total = math.hypot(self.shared, self.added, self.dropped, self.aliased) + self.round_off
        return total if math.isfinite(total) else math.inf


def compare(coarse: Solution, fine: Solution, data: Content | None) -> Estimate:
    """Without the `data`'s content, it is the error in time alone."""
    state, grid = fine.state, fine.grid
    with np.errstate(all="ignore"):
        density = _density(fine, state)
        content = Content.of(density)
        difference = state.project(coarse.modes) - coarse.state
        shared = math.sqrt(_density(coarse, difference).sum()) + _filtered_out(fine, density)
        norm = content.norm or sys.float_info.min
        # Both runs round the frequencies alike, and so share an error in every phase.
        omega = fine.problem.equation.frequencies(fine.modes)
        phases = float(fine.problem.duration) * math.sqrt((omega**2 * density).sum()) / norm
    return Estimate(
        shared=shared / norm,
        added=content.outside(coarse.grid.modes) / norm,
        dropped=data.outside(grid.modes) / norm if data else 0.0,
        round_off=sys.float_info.epsilon * (4 + phases),
        content=content,
    )


def overtones(coarse: Solution, fine: Solution, content: Content) -> list[float]:
    """For each direction, a bound for what the force would put beyond the modes, across a gap.

    From cos 50x it makes cos 100x, and runs with K = 60 and 80 agree in having lost that. If the
    force's spectrum just falls, the distance of the runs has measured it, and this is 0.
    """
    equation, bounds = fine.problem.equation, []
    for axis in range(equation.dimensions):
        may_skip = equation.uses(AXES[axis]) or not content.falls(axis)
        pushes = [_push(coarse, fine, state, axis) for state in _phases(fine)] if may_skip else [0]
        bounds.append(abs(equation.kappa) * float(fine.problem.duration) * max(pushes))
    return bounds


def aliasing(run: Solution, content: Content) -> float:
    """How far collocation has taken the run from the paper's discretisation on the same modes.

    It is the integral of the gap between their forces, by the trapezoidal rule. That would miss a
    gap that opens in between, so all that the run itself has brought near K counts as well.
    """
    problem, third = run.problem, run.modes // 3
    fields = run.u_hat[[0, -1]], run.ut_hat[[0, -1]]
    with np.errstate(all="ignore"):
        gap = problem.equation.nonlinearity(*fields) - problem.force(*fields)
        push = float(run.grid.norm(gap, 1).mean())
        data = Content.of(_density(run, run.state_at(0)))
    inherited = 10 * data.beyond(0, third) if data.falls(0) else 0
    brought = max(0, content.beyond(0, third) - inherited)
    return abs(problem.equation.kappa) * float(problem.duration) * push + brought


def _phases(run: Solution) -> Iterator[State]:
    """The first and the last state, and the last with each mode turned back by up to 90°.

    At one instant, a standing wave may be flat and exert no force.
    """
    yield run.state_at(0)
    yield (last := run.state)
    omega, duration = run.problem.equation.frequencies(run.modes), float(run.problem.duration)
    time = duration / np.maximum(1, omega * duration / (math.pi / 2))
    cos, sin, u, ut = np.cos(omega * time), np.sin(omega * time), last.u_hat, last.ut_hat
    yield last.with_fields(cos * u - time * sinc(omega * time) * ut, cos * ut + omega * sin * u)


def _push(coarse: Solution, fine: Solution, state: State, axis: int) -> float:
    """The force beyond the finer run's modes, if that is most of it beyond the coarser one's."""
    equation, fewer, modes = fine.problem.equation, coarse.grid.modes[axis], fine.grid.modes[axis]
    # An odd force skips the second overtone.
    reach = max(2 * modes, 3 * fewer)
    grid = equation.grid(tuple(reach if d == axis else k for d, k in enumerate(fine.grid.modes)))
    with np.errstate(all="ignore"):
        fields = grid.project(state.u_hat), grid.project(state.ut_hat)
        force = equation.nonlinearity(*fields, float(state.time))
        plain = Content.of(grid.density(force))
        if plain.beyond(axis, modes) > plain.beyond(axis, fewer) / math.sqrt(2):
            return Content.of(grid.density(force, 1)).beyond(axis, modes)
    return 0.0


def _filtered_out(fine: Solution, density: Reals) -> float:
    """The filters keep the force from the fast modes of both runs, so they cannot differ there.

    The slower modes show the size of that error, unless they hold less than the fast ones.
    """
    problem = fine.problem
    if problem.method is not Method.TRIGONOMETRIC or not problem.equation.has_force:
        return 0.0
    xi = problem.step_size / 2 * problem.equation.frequencies(problem.modes)
    fast, slower = density.sum(where=xi > 2), density.sum(where=(xi > 1) & (xi <= 2))
    return 2 * math.sqrt(fast) if fast > slower else 0.0


def _density(run: Solution, state: State) -> Reals:
    return run.grid.density(state.u_hat, 2) + run.grid.density(state.ut_hat, 1)
