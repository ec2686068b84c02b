"""The order of `extrapolate`, against closed solutions."""

import numpy as np
import pytest

from qlwcore import Engine, Equation, InitialData, Problem, solve

# For u = y(t) cos x: y and y' at t = 1, of y'' + 2y' + 2y = 0 and of y'' + 4y = 0.
DAMPED = np.array([np.cos(1) + np.sin(1), -2 * np.sin(1)]) / np.e
UNDAMPED = np.array([np.cos(2), -2 * np.sin(2)])


@pytest.mark.parametrize("engine", Engine)
@pytest.mark.parametrize(("g", "exact", "order"), [("-2*ut", DAMPED, 3), ("-2*u", UNDAMPED, 4)])
def test_ut_in_g_costs_an_order(engine, g, exact, order):
    """The midpoint rule in the kick is not symmetric, so the error has a term in τ³."""

    def error(steps):
        data = InitialData(u="cos(x)")
        problem = Problem(Equation(g=g), data, modes=2, end=1, steps=steps, extrapolate=True)
        state = solve(problem, engine=engine).state
        return np.linalg.norm(2 * np.array([state.u_hat[1], state.ut_hat[1]]) - exact)

    orders = -np.diff(np.log2([error(steps) for steps in (40, 80, 160)]))
    assert orders == pytest.approx([order, order], abs=0.1)
