import numpy as np
import pytest
from flint import arb

from tests.verification.evidence.certificate.problems import exact, paper_form
from verification.evidence.certificate import PaperForm, Point, Unproved
from verification.evidence.certificate.jets import derivative

AT = Point(*(np.array([arb(value)]) for value in (0.5, 4, 3, 0.25, 2)))


def test_the_scaled_equation_is_the_given_one():
    """With x = 5X and t = 5T/2, u_TT is 25/4 times u_tt."""
    scaled = paper_form(kappa=3, mass=7, speed=2, length="10*pi", a="kappa*u^2", g="u*ux^2")
    assert 5 in scaled.space_unit
    assert 2.5 in scaled.time_unit
    assert 3 * 3 / 4 / 4 in derivative(scaled.a(AT.jets()))[0]
    assert 3 * 3 / 4 in derivative(scaled.a(AT.jets(2)), "u")[0]
    expected = 25 / 4 * (3 * 0.5 * (4 / 5) ** 2 - 7 * 0.5) + 0.5
    assert float(derivative(scaled.g(AT.jets()))[0]) == pytest.approx(expected)
    mixed = derivative(scaled.g(AT.jets(2)), "u", "ux")
    assert float(mixed[0]) == pytest.approx(25 / 4 * 3 * 8 / 25)
    assert scaled.a(AT.jets()).order == scaled.g(AT.jets()).order == 0


def test_place_time_and_velocity_have_the_users_units():
    scaled = paper_form(speed=2, length="10*pi", mass=0, a="t*sin(x/5)", g="ut")
    assert float(derivative(scaled.a(AT.jets()))[0]) == pytest.approx(5 * np.sin(0.25) / 4)
    assert float(derivative(scaled.g(AT.jets()))[0]) == pytest.approx(2.5 * 3 + 0.5)


def test_an_argument_that_is_left_out_has_no_value():
    assert not derivative(paper_form(g="ux").g(Point(AT.u).jets()))[0].is_finite()


def test_a_part_is_one_of_the_equal_intervals_of_each_range():
    equation = {"parameters": {"p": 2, "q": "3*p"}, "a": "q", "mass": "p"}
    scaled = PaperForm.of(exact(equation, {"p": [1, 9], "kappa": [0, 2]}), ((1, 4), (0, 1)))
    assert [float(centre) for centre in scaled.centres.values()] == [4, 1]
    assert [float(radius) for radius in scaled.radii.values()] == [1, 1]
    assert all(value in scaled.a(AT.jets()) for value in (0, 30))
    assert scaled.at_the_centre().a(AT.jets()) == 12
    narrow = PaperForm.of(exact(equation, {"p": [1, 3]}), ((1, 4),))
    assert (*narrow.centres.values(), *narrow.radii.values()) == (1.75, 0.25)
    by_p, by_kappa = (derivative(scaled.varying(1).g(AT.jets(1)), name) for name in scaled.radii)
    assert (float(by_p[0]), float(by_kappa)) == pytest.approx((-0.5, 0))


@pytest.mark.parametrize(
    ("changes", "part", "reason"),
    [
        ({"length": "(0.1 + 0.2 - 0.3)*1e17"}, (), "not proved to be positive"),
        ({"speed": "(0.1 + 0.2 - 0.3)*1e17"}, (), "not proved to be positive"),
        ({"a": "exp(-x^2)"}, (), "a is not proved to be exactly periodic"),
        ({"g": "sin(x/2 - t)"}, (), "g is not proved to be exactly periodic"),
        ({}, ((0, 1),), "does not fit"),
        ({"kappa": ("2", "1")}, ((0, 1),), "range of kappa is empty"),
    ],
)
def test_what_lies_outside_the_theorem_is_named(changes, part, reason):
    problem = exact()
    with pytest.raises(Unproved, match=reason):
        PaperForm.of(type(problem)(**{**dict(problem), **changes}), part)
