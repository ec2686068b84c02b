"""The flow of the K-mode system in floats, from a Runge-Kutta method of order 8."""

from typing import NamedTuple

import numpy as np
from scipy.integrate import DOP853

from qlwcore.model.equation import Equation
from qlwcore.space.spectral import Coefficients
from qlwcore.space.state import State

__all__ = ["Flow", "dop853", "float_flow"]


class Flow(NamedTuple):
    """A reference solution and an estimate of its own H² × H¹ error."""

    state: State
    error: float


def float_flow(equation: Equation, state: State, end: float, *, tolerance: float = 1e-13) -> Flow:
    """The solution at time `end`; its error is estimated by a run ten times less accurate."""
    fine, coarse = (dop853(equation, state, end, tol) for tol in (tolerance, 10 * tolerance))
    return Flow(fine, float((fine - coarse).norm(1, equation.length)))


def dop853(equation: Equation, state: State, end: float, tolerance: float) -> State:
    """One run of SciPy's DOP853 over a time `end`, which controls its steps in H² × H¹."""
    omega_squared = equation.frequencies(state.modes) ** 2
    grid, force = equation.grid(state.modes), equation.force(state.modes)
    weight = np.sqrt(1 + grid.squared_wavenumbers()).ravel()

    def slope(t: float, y: Coefficients) -> Coefficients:
        u, ut = y.reshape(2, *grid.shape)
        f = force(u, ut, float(state.time) + t)
        return np.concatenate([ut, equation.kappa * f - omega_squared * u], axis=None)

    # SciPy averages over the components, where the norm sums.
    size = state.norm(1, equation.length) or 1.0
    floor = tolerance * size / np.sqrt(2 * weight.size) / np.concatenate([weight**2, weight])
    start = np.concatenate([state.u_hat, state.ut_hat], axis=None)
    with np.errstate(all="ignore"):
        solver = DOP853(slope, 0.0, start, end, rtol=tolerance, atol=floor)
        while solver.status == "running":
            solver.step()
    if solver.status != "finished":
        raise ArithmeticError(f"DOP853 stopped at t = {solver.t:g}: the solution may blow up.")
    u_hat, ut_hat = solver.y.reshape(2, *grid.shape)
    return State(u_hat, ut_hat, dimensions=state.dimensions, time=state.time + end)
