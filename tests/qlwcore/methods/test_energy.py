"""The energy against its formula, and the remainder against the change of the energy."""

import numpy as np
import pytest

from qlwcore import Equation, InputError, Scheme, State, sinc_filter
from qlwcore.methods.energy import energy, remainder

TAU, KAPPA = 0.3, 0.7
U = State([0.3, 0.2 - 0.1j, 0.1j], [-0.2, 0.1j, 0.3])
V = State([-0.1, 0.4j, 0.2], [0.1, 0.2, -0.1j])


def scheme(**changes):
    equation = Equation(**{"kappa": KAPPA, "a": "u + u^2", "g": "ux^2 + u^3", **changes})
    return Scheme(equation, sinc_filter(1), 2, TAU)


def test_the_energy_of_one_mode_over_a_constant():
    # e = cos 2x and ė = 0, over u = 3.
    xi = TAU * np.sqrt([1, 5])
    phi = np.sin(xi) / xi
    a, e_xx = 3 * phi[0] + (3 * phi[0]) ** 2, 4 * phi[1]
    correction = e_xx**2 / 2 * (np.cos(xi[1]) * a - TAU**2 * KAPPA / 4 * 5 * (phi[1] ** 2 * a) ** 2)
    found = energy(scheme(), State([0, 0, 0.5], [0, 0, 0]), np.array([3, 0, 0j]))
    assert found == pytest.approx(25 / 2 + KAPPA * correction, rel=1e-13)


def test_the_energy_changes_by_the_remainder():
    method = scheme()
    u, v = method.step(U), method.step(V)
    change = energy(method, u - v, u.u_hat) - energy(method, U - V, U.u_hat)
    filtered = [method.phi * state.u_hat for state in (u, U, v, V)]
    assert abs(change) > 0.01
    assert change == pytest.approx(KAPPA * remainder(method, *filtered), abs=1e-13)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"speed": 2}, r"^The energy needs one dimension.*speed = 1\.$"),
        ({"g": "ut"}, "needs one dimension"),
        ({"mass": 2}, r"^The energy is defined for .*, not for mass = 2"),
        ({"length": 2}, "and length = 2"),
    ],
)
def test_other_equations_are_refused(changes, message):
    with pytest.raises(InputError, match=message):
        energy(scheme(**changes), U, V.u_hat)
