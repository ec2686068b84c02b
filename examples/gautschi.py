"""A two-step method of Gautschi's type, for `qlw assess examples/gautschi.py`.

It remembers the state before, so it is a generator. It has order 2, for one force in each step.
"""

import numpy as np

from qlwcore import State


def run(state, tau, equation):
    omega = equation.frequencies(state.modes)
    xi = tau * omega
    cos, sinc, phi = np.cos(xi), np.sinc(xi / np.pi), np.sinc(2 * xi / np.pi)

    def force(u):
        return equation.kappa * sinc * phi * equation.nonlinearity(phi * u)

    u, ut = state.u_hat, state.ut_hat
    f = force(u)
    before, u = u, cos * u + tau * sinc * ut + tau**2 / 2 * sinc * f
    while True:
        f_before, f = f, force(u)
        ut = cos * ut - omega * np.sin(xi) * before + tau / 2 * (cos * f_before + f)
        yield State(u, ut)
        before, u = u, 2 * cos * u - before + tau**2 * sinc * f
