"""Methods as a user would write them, with nothing of ours but the equation."""

import numpy as np

from qlwcore import State


def pull(u, equation):
    return -(equation.frequencies(len(u) - 1) ** 2) * u + equation.kappa * equation.nonlinearity(u)


def leapfrog(state, tau, equation):
    v = state.ut_hat + tau / 2 * pull(state.u_hat, equation)
    u = state.u_hat + tau * v
    return State(u, v + tau / 2 * pull(u, equation))


def rk4(state, tau, equation):
    def slope(y):
        return State(y.ut_hat, pull(y.u_hat, equation))

    k1 = slope(state)
    k2 = slope(state + tau / 2 * k1)
    k3 = slope(state + tau / 2 * k2)
    k4 = slope(state + tau * k3)
    return state + tau / 6 * (k1 + 2 * k2 + 2 * k3 + k4)


def trigonometric(c, first_kick=1 / 2, strength=1):
    def step(state, tau, equation):
        assert state.u_hat.ndim == 1, "one state at a time"
        omega = equation.frequencies(state.modes)
        xi = tau * omega
        sinc, phi = np.sinc(xi / np.pi), np.sinc(c * xi / np.pi)

        def kick(u):
            return tau * strength * equation.kappa * sinc * phi * equation.nonlinearity(phi * u)

        v = state.ut_hat + first_kick * kick(state.u_hat)
        u = np.cos(xi) * state.u_hat + tau * sinc * v
        v = np.cos(xi) * v - omega * np.sin(xi) * state.u_hat
        return State(u, v + (1 - first_kick) * kick(u))

    return step


lie = trigonometric(2, first_kick=1)


def idle(state, tau, equation):
    return state
