import numpy as np
import pytest

from tests.verification.evidence.certificate.problems import paper_form
from verification.evidence.certificate import Unproved
from verification.evidence.certificate.polynomials import force_of_the_mean


def test_the_derivative_of_a_cancels_exactly():
    equation = paper_form(
        kappa=2, mass=3, a="0.1*pi*u^2", g="pi*u*ux^2/5 + kappa*(u - e)^2*2^-1 + pi^2*ux"
    )
    found = {key: float(ball) for key, ball in force_of_the_mean(equation).items()}
    expected = {(0, 0): 2 * np.e**2, (1, 0): -3 - 4 * np.e, (2, 0): 2, (0, 1): 2 * np.pi**2}
    assert found == pytest.approx(expected)


def test_a_range_gives_a_coefficient_all_its_values():
    equation = paper_form({"p": [1, 2]}, parameters={"p": 1}, a="p*u", g="p*ux^2 + p*u^3")
    terms = force_of_the_mean(equation)
    assert terms.keys() == {(1, 0), (3, 0)}
    assert all(value in terms[3, 0] for value in (1, 2))


@pytest.mark.parametrize(
    "g",
    [
        *("sin(u)", "max(u, 0)", "1/u", "u^-1", "u^2.5", "u/(0.1*3 - 0.3)", "ut", "t*u"),
        *("u^33", "u^20*u^20", "(1 + u + ux + pi)^20", "u*((1 + 1e-300)^30)^30"),
    ],
)
def test_all_else_is_refused(g):
    with pytest.raises(Unproved):
        force_of_the_mean(paper_form(g=g))
