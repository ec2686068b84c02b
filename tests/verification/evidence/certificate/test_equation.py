import numpy as np
import pytest
from flint import arb

from qlwcore import Equation
from verification.evidence.certificate import PaperForm, Unproved
from verification.evidence.certificate.jets import derivative


def test_the_scaled_equation_is_the_given_one():
    """With x = 5X and t = 5T/2, u_TT is 25/4 times u_tt."""
    given = Equation(kappa=3, mass=7, speed=2, length="10*pi", a="kappa*u^2", g="u*ux^2")
    scaled, u, p = PaperForm.of(given), np.array([arb(0.5)]), np.array([arb(4)])
    assert 5 in scaled.space_unit
    assert 2.5 in scaled.time_unit
    assert 3 * 3 / 4 / 4 in derivative(scaled.a(u))[0]
    assert 3 * 3 / 4 in derivative(scaled.a(u, 2), 1)[0]
    expected = 25 / 4 * (3 * 0.5 * (4 / 5) ** 2 - 7 * 0.5) + 0.5
    assert float(derivative(scaled.g(u, p))[0]) == pytest.approx(expected)
    assert float(derivative(scaled.g(u, p, 2), 1, 1)[0]) == pytest.approx(25 / 4 * 3 * 8 / 25)
    assert scaled.a(u).order == scaled.g(u, p).order == 0


@pytest.mark.parametrize(
    ("equation", "reason"),
    [
        ({"length": [1, 2]}, "it has 2 dimensions"),
        ({"a": "ux", "g": "ut"}, "a depends on ux and g depends on ut"),
        ({"g": "sin(t)"}, "g depends on t"),
        ({"a": np.sin}, "a is a Python function"),
        ({"g": lambda u, ux: u}, "g is a Python function"),
        ({"length": "(0.1 + 0.2 - 0.3)*1e17"}, "may not be positive"),
        ({"speed": "(0.1 + 0.2 - 0.3)*1e17"}, "may not be positive"),
    ],
)
def test_what_lies_outside_the_theorem_is_named(equation, reason):
    with pytest.raises(Unproved, match=reason):
        PaperForm.of(Equation(**equation))
