import numpy as np
import pytest
from flint import arb

from qlwcore import Equation
from tests.verification.evidence.certificate.problems import paper_form
from verification.evidence.certificate import Weights
from verification.evidence.certificate.norms import from_floats
from verification.evidence.certificate.proof import along
from verification.evidence.certificate.slab import Polynomial, clock
from verification.evidence.certificate.variation import variation

EQUATION = {"a": "p*(u^2 + t*sin(x))", "g": "p^2*ux*ut + cos(x + p)", "mass": "3*p"}
X = np.arange(64) * np.pi / 32


def bounds(ranges, cells):
    """For v = (t − 1) sin x on 1 ≤ t ≤ 2."""
    equation = paper_form(ranges, **EQUATION, parameters={"p": 1})
    v = Polynomial(from_floats(np.array([[0, -0.25j], [0, -0.25j]])), arb(1))
    tube = along(equation, v, clock(arb(1), arb(1)), *cells)
    return variation(equation, Weights(2, 5), tube).astype(float)


def force(t, p=1, kappa=1):
    given, u = Equation(**EQUATION, parameters={"p": p}), (t - 1) * np.sin(X)
    g = given.g_at(u, (t - 1) * np.cos(X), ut=np.sin(X), x=X)
    return kappa * (g - given.a_at(u, x=X, t=t) * u) - given.mass * u


def change(t, **member):
    r = force(t, **member) - force(t)
    return np.sqrt(np.mean(4 * r**2 + np.fft.irfft(1j * np.arange(33) * np.fft.rfft(r)) ** 2))


@pytest.mark.parametrize("name", ["p", "kappa"])
def test_each_row_bounds_the_change_of_the_residual_closely(name):
    edges = 1.5 - np.cos(np.linspace(0, np.pi, 25)) / 2
    for row, bound in enumerate(bounds({name: [0.99, 1.01]}, (24, 96))):
        most = max(change(t, **{name: v}) for t in edges[row : row + 2] for v in (0.99, 1.01))
        assert most < bound < 1.6 * most


def test_the_ranges_add_up():
    narrow = [1 - 1e-6, 1 + 1e-6]
    both = bounds({"p": narrow, "kappa": narrow}, (2, 8))
    apart = bounds({"p": narrow}, (2, 8)) + bounds({"kappa": narrow}, (2, 8))
    assert both == pytest.approx(apart, rel=1e-4)


def test_the_slope_is_taken_all_over_a_wide_range():
    equation = paper_form({"p": [-1, 1]}, g="p^2", parameters={"p": 0})
    tube = along(equation, Polynomial(from_floats([[0]]), arb(1)), clock(arb(0), arb(1)), 1, 2)
    assert variation(equation, Weights(1, 1), tube)[0] >= 1


def test_mu_weighs_the_values():
    equation = paper_form({"p": [-1, 1]}, g="p", parameters={"p": 0})
    tube = along(equation, Polynomial(from_floats([[0]]), arb(1)), clock(arb(0), arb(1)), 1, 2)
    assert float(variation(equation, Weights(0.25, 1), tube)[0]) == pytest.approx(0.25)


def test_one_problem_has_none():
    assert bounds({}, (2, 8)).tolist() == [0, 0]


@pytest.mark.parametrize(
    ("terms", "square"),
    [
        ({"a": "p"}, 5**4 * 26),
        ({"g": "p*u"}, 26),
        ({"g": "p*ux"}, 5**2 * 26),
        ({"g": "p*ut"}, 4 * 26),
        ({"g": "p*cos(5*x)"}, 26),
        ({"g": "p*t"}, 2),
    ],
)
def test_each_argument_has_its_own_slope_in_x(terms, square):
    """Near t = 1, v = (2t − 1) cos 5x. `square` is twice the mean of (∂F/∂p)² + (∂ₓ∂F/∂p)²."""
    equation = paper_form({"p": [-1, 1]}, **terms, parameters={"p": 0})
    step, wave = 2.0**-20, np.eye(6)[5] / 2
    v = Polynomial(from_floats(np.array([wave * (1 + step), wave * step])), arb(step))
    tube = along(equation, v, clock(arb(1), arb(step)), 1, 512)
    assert 1 <= variation(equation, Weights(1, 1), tube)[0] / np.sqrt(square / 2) < 1.05
