import numpy as np
import pytest
from flint import arb
from scipy.integrate import quad

from tests.verification.evidence.certificate.problems import paper_form
from verification.evidence.certificate import blow_up
from verification.evidence.certificate.blow_up import escape_time, has_a_floor, time_left

MODEL = {"a": "u", "g": "ux^2 + u^3"}
SQUARE = {"g": "6*u^2", "mass": 0}
"""u = 1/(1 − t)² solves it."""
STEP = 2 ** (1 / 128)
"""A sum over intervals of this ratio exceeds the integral by about this factor at most."""


def left(equation, mean, slope, ranges=None):
    found = time_left(paper_form(ranges, **equation), arb(mean), arb(slope))
    return None if found is None else float(found)


@pytest.mark.parametrize(
    ("equation", "mean", "slope", "true"),
    [
        (SQUARE, 1, 2, 1),
        (SQUARE, 4, 16, 0.5),
        ({"g": "u^2/2", "mass": 0}, 12, 24, 1),
        ({**SQUARE, "kappa": -1}, -1, -2, 1),
        ({**SQUARE, "speed": 3, "length": 1}, 1, 2, 1),
        ({"g": "6*u^2 + u^2*ux^4 - 5*u^3*ux", "mass": 0}, 1, 2, 1),
        ({"a": "u", "g": "ux^2 + 2*u^3", "mass": 0}, 1, 1, 1),
        ({"a": "-u", "g": "2*u^3 - ux^2", "mass": 0}, -1, -1, 1),
    ],
)
def test_the_time_is_sharp_for_a_solution_without_x(equation, mean, slope, true):
    assert true < left(equation, mean, slope) < STEP * true


def test_the_papers_model():
    def integrand(y):
        return (61.6**2 + ((y * y - 1) ** 2 - (6.2**2 - 1) ** 2) / 2) ** -0.5

    true = quad(integrand, 6.2, np.inf)[0]
    assert true < left(MODEL, 6.2, 61.6) < STEP * true


def test_the_worst_of_each_ball_counts():
    assert left(SQUARE, arb(2, 1), arb(3, 1)) > 1
    assert left({**SQUARE, "kappa": 2}, 1, 2, {"kappa": [1, 3]}) > 1


@pytest.mark.parametrize(
    ("equation", "mean", "slope"),
    [
        (SQUARE, 1, -2),
        (SQUARE, 1, 0),
        (SQUARE, -1, -2),
        (SQUARE, arb(0.5, 1), 2),
        ({"g": "6*u^2 - ux^2", "mass": 0}, 1, 2),
        ({"g": "6*u^2 + u*ux^2", "mass": 0}, 1, 2),
        ({"g": "6*u^2 + ux^3", "mass": 0}, 1, 2),
        ({"g": "u^4 - u^2", "mass": 0}, 9, 2),
        ({"a": "u", "g": "u^3"}, 2, 2),
        ({"g": "u^2 - 9"}, 2, 0.1),
        ({"g": "u^2 + 9", "mass": 5}, 1, 0.1),
        ({"g": "2*u"}, 2, 2),
        ({}, 2, 2),
        ({"g": "u^3"}, 2, 2),
        ({"a": "u/3", "g": "ux^2/3 + u^3"}, 2, 2),
        ({"a": "u", "g": "ux^2 + u^3", "speed": 1.5}, 2, 2),
        ({"a": "u", "g": "ux^2 + u^3", "kappa": 0.4, "mass": 0}, 2, 2),
        ({"g": "u^5"}, 2, 2),
        ({"a": "u^2", "g": "2*u*ux^2 + u^3"}, 2, 2),
        ({"a": "u", "g": "ux^2 + u^3", "speed": 0.5, "mass": 0}, 0.2, 2),
        ({"g": "exp(u)"}, 2, 2),
    ],
)
def test_without_every_hypothesis_nothing_is_concluded(equation, mean, slope):
    assert left(equation, mean, slope) is None


def test_a_floor_lies_within_the_mean():
    assert has_a_floor(lambda w: w <= -2, arb(2))
    assert has_a_floor(lambda w: w >= 2, arb(2))
    assert not has_a_floor(lambda w: abs(w) > 2, arb(2))


def test_the_sum_needs_its_tail(monkeypatch):
    """For u = 1/(1 − t)², with a sum that stops at z = 4."""
    monkeypatch.setattr(blow_up, "_OCTAVES", (-2, 2))
    h = [arb(6), arb(12), arb(6)]
    assert 1 < escape_time(h, arb(2), arb(1)) < 1.1
    assert float(blow_up.beyond(arb(4), arb(9), 4)) == pytest.approx(1 / 12)
    monkeypatch.setattr(blow_up, "beyond", lambda *_: 0)
    assert escape_time(h, arb(2), arb(1)) < 1
