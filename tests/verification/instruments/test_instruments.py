import numpy as np
import pytest

from qlwcore import State
from verification.instruments.analysis.quantisation import Symbol, composition_defect, quantise
from verification.instruments.stability.worst_case import basis, derivative_norm, largest_ratio

H = 2.0 ** -np.arange(3, 9)


def test_worst_cases_of_a_known_form_and_map():
    def form(e):
        return e.norm(1) ** 2 + 40 * e.u_hat[..., 0].real * e.ut_hat[..., 0].real

    assert largest_ratio(form, basis(range(3), 4), size=0.1) == pytest.approx(21)
    at = State(np.ones(5), np.ones(5))
    stretched = derivative_norm(lambda y: State(y.u_hat * np.arange(5), y.ut_hat), at, 1, 1e-3)
    assert stretched == pytest.approx(4)


def test_quantisation_follows_its_definition():
    a = Symbol(np.array([0, 3, 0]), np.array([0.5j, 0, 2]))
    u, k, x = np.array([0, 1, 2j, 3, 0]), np.arange(-2, 3), 0.7
    symbol = 3 + (0.5j * np.exp(-1j * x) + 2 * np.exp(1j * x)) * np.sin(k / 2)
    waves = np.exp(1j * k * x)
    assert quantise(a, 0.5, 2) @ u @ waves == pytest.approx(symbol * u @ waves)
    # A function of x on the left composes exactly.
    assert composition_defect(Symbol(a.varying, 0 * a.fixed), a, 0.5, 4) < 1e-14
