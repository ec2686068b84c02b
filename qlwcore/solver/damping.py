"""Whether the step is short enough for the u_t in g, which it treats explicitly."""

import math

import numpy as np

from qlwcore.formula import Formula
from qlwcore.model.equation import Equation
from qlwcore.solver.problem import Problem
from qlwcore.space.state import State

# Of τ times the rate. Beyond 2, more damping damps less; beyond 4, it amplifies.
_INACCURATE, _UNSTABLE = 2, 4
# For one, two and three dimensions. The whole grid would cost time and memory.
_MOST_MODES = (512, 67, 16)


def too_stiff(problem: Problem, state: State, time: float) -> str | None:
    if not problem.equation.uses("ut"):
        return None
    rate = damping_rate(problem.equation, state, time)
    if not problem.step_size * rate > _INACCURATE * (1 + 1e-9):
        return None
    effect = "unstable" if problem.step_size * rate > _UNSTABLE else "inaccurate"
    return (
        f"The step {problem.step_size:g} is too long for the ut in g, so the run is {effect}: "
        f"abs(kappa*dg/dut) has reached {rate:.3g} by t = {time:g}. "
        f"Take steps shorter than {1 / rate:.2g}."
    )


def damping_rate(equation: Equation, state: State, time: float) -> float:
    """max |κ ∂g/∂u_t|, by a secant that is wide enough to cross a kink."""
    term, grid = equation.g_term, equation.grid(state.modes)
    # A callable may need the true grid.
    if isinstance(term.function, Formula):
        grid = equation.grid(tuple(min(K, _MOST_MODES[grid.dimensions - 1]) for K in grid.modes))
    with np.errstate(all="ignore"):
        u_hat, ut_hat = grid.project(state.u_hat), grid.project(state.ut_hat)
        at = equation.force(grid.modes).arguments(term.variables, u_hat, ut_hat, time, grid.points)
        change = np.abs(at["ut"]).max() / 20
        here = term.at(at, grid.points)
        there = term.at(at | {"ut": at["ut"] + change}, grid.points)
        slopes = (np.abs(there - here) - 1e-13 * np.abs(here)) / change
    return math.fabs(equation.kappa) * float(slopes.max(initial=0, where=np.isfinite(slopes)))
