import numpy as np
import pytest

from qlwcore import HAIRER_LUBICH, State
from verification.evidence.ladders import doubling
from verification.instruments.accuracy.runs import references, temporal_errors
from verification.instruments.analysis.quantisation import Symbol, composition_defect, quantise
from verification.instruments.problems.model import Model
from verification.instruments.stability.worst_case import basis, derivative_norm, largest_ratio
from verification.instruments.wrong_integrators import KappaOff
from verification.lab import Lab

H = 2.0 ** -np.arange(3, 9)


def test_a_linear_equation_is_at_round_off():
    runs = [(1, steps) for steps in doubling(4, 64)]
    errors = temporal_errors(Lab(), Model(kappa=0), HAIRER_LUBICH, [16], runs)
    assert errors.uniform_order().obstacle == "at round-off"


def test_a_reference_admits_the_error_of_a_wrong_engine():
    ((right, small),) = references(Lab(), Model(), [(4, 0.25)])
    ((wrong, large),) = references(Lab(engine=KappaOff), Model(), [(4, 0.25)])
    assert small < 1e-9 < 1e-7 < (wrong - right).norm(1) < large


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
