"""The linearly implicit midpoint rule, for `qlw assess examples/linearly_implicit.py`.

It takes one Newton step for the implicit midpoint rule. It has order 2, and no limit on τK.
"""

import numpy as np
from scipy.sparse.linalg import LinearOperator, gmres

from qlwcore import State


def step(state, tau, equation):
    u, ut, kappa = state.u_hat, state.ut_hat, equation.kappa
    omega, derivative = equation.frequencies(state.modes), equation.linearised(u)
    free = 1 + (tau * omega / 2) ** 2

    # The derivative is linear over the reals only, so GMRES gets real and imaginary parts.
    def left_side(parts):
        v = parts.view(complex)
        return (v - tau**2 / 4 * kappa * derivative(v / free)).view(float)

    pull = kappa * equation.nonlinearity(u) - omega**2 * u
    right_side = (ut + tau / 2 * pull).view(float)
    matrix = LinearOperator((right_side.size,) * 2, left_side, dtype=float)
    solved, failed = gmres(matrix, right_side, rtol=1e-13, restart=100, maxiter=5)
    if failed:
        raise np.linalg.LinAlgError("GMRES does not converge.")
    mean_velocity = solved.view(complex) / free
    return State(u + tau * mean_velocity, 2 * mean_velocity - ut)
