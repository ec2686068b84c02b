"""Leapfrog, for `qlw assess examples/leapfrog.py`. It has order 2, and needs τ ≲ 1/K."""

from qlwcore import State


def step(state, tau, equation):
    omega = equation.frequencies(state.modes)

    def pull(u):
        return -(omega**2) * u + equation.kappa * equation.nonlinearity(u)

    v = state.ut_hat + tau / 2 * pull(state.u_hat)
    u = state.u_hat + tau * v
    return State(u, v + tau / 2 * pull(u))
