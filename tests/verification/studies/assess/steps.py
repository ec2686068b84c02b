"""Methods as a user would write them, with nothing of ours but the equation."""

import numpy as np
from scipy.linalg import expm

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


def composed(step, *weights):
    def composition(state, tau, equation):
        for weight in weights:
            state = step(state, weight * tau, equation)
        return state

    return composition


def triple_jump(step, outer=1 / (2 - 2 ** (1 / 3))):
    return composed(step, outer, 1 - 2 * outer, outer)


def as_generator(step):
    def run(state, tau, equation):
        while True:
            state = step(state, tau, equation)
            yield state

    return run


def implicit_midpoint(state, tau, equation):
    """Iterated to 1e-10, which converges for any τω if |κa| < 1."""
    omega = equation.frequencies(state.modes)
    u = free = state.u_hat + tau / 2 * state.ut_hat
    for _ in range(200):
        before = u
        force = equation.kappa * equation.nonlinearity(u)
        u = (free + tau**2 / 4 * force) / (1 + (tau * omega / 2) ** 2)
        if np.linalg.norm(omega**2 * (u - before)) < 1e-10:
            return State(2 * u - state.u_hat, state.ut_hat + tau * (force - omega**2 * u))
    raise RuntimeError("The iteration does not converge.")


def with_own_force(force):
    """Deuflhard's method, with `force(u_hat, equation)` in the place of the nonlinearity."""

    def step(state, tau, equation):
        omega = equation.frequencies(state.modes)
        cos, sin = np.cos(tau * omega), np.sin(tau * omega)
        v = state.ut_hat + tau / 2 * equation.kappa * force(state.u_hat, equation)
        u = cos * state.u_hat + sin / omega * v
        v = cos * v - omega * sin * state.u_hat
        return State(u, v + tau / 2 * equation.kappa * force(u, equation))

    return step


def galerkin_square(u, equation):
    """For g = u² alone."""
    return np.fft.rfft(np.fft.irfft(u, 4 * len(u), norm="forward") ** 2, norm="forward")[: len(u)]


def collocated(u, equation):
    j = np.arange(len(u))
    v, vx, vxx = (np.fft.irfft((1j * j) ** n * u, 2 * j[-1] + 1, norm="forward") for n in range(3))
    return np.fft.rfft(equation.a_at(v) * vxx + equation.g_at(v, vx), norm="forward")


def rosenbrock_euler(state, tau, equation):
    """y + τ φ₁(τJ) F(y), with a dense Jacobian on the real and imaginary parts."""
    omega, size = equation.frequencies(state.modes), 2 * (state.modes + 1)
    units = np.eye(size).view(complex)
    columns = equation.kappa * equation.linearised(state.u_hat)(units) - omega**2 * units
    matrix = np.zeros((2 * size + 1,) * 2)
    matrix[:size, size:-1], matrix[size:-1, :size] = np.eye(size), columns.view(float).T
    matrix[:-1, -1] = np.concatenate([state.ut_hat, pull(state.u_hat, equation)]).view(float)
    change = expm(tau * matrix)[:-1, -1].copy().view(complex)
    return state + State(*change.reshape(2, -1))
