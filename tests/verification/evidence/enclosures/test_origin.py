import math
from fractions import Fraction

import pytest

from verification.evidence.enclosures.curves import Curve
from verification.evidence.enclosures.intervals import Interval, Undefined
from verification.evidence.enclosures.origin import Germ

between, of = Interval.between, Interval.of


def germ(text, end=0.5, length=7):
    xi = Germ.variable(between(0, end), length)
    return Curve.of(text)._run(xi, xi.constant)


@pytest.mark.parametrize(
    ("text", "coefficients"),
    [
        ("(2 - xi)^2", "4 -4 1 0 0"),
        ("sin(xi)/xi", "1 0 -1/6 0"),
        ("1/xi*sin(xi)", "1 0 -1/6 0"),
        ("sin(xi)*(1/xi)", "1 0 -1/6 0"),
        ("(1/xi)*(1/xi)*xi^3", "0 1 0"),
        ("(1/xi)^2*xi^2", "1 0 0"),
        ("-(1/xi) + exp(xi)/xi", "1 1/2 1/6 1/24"),
        ("(1/xi + 2) - 1/xi", "2 0 0 0"),
        ("(2 + 1/xi)*xi", "1 2 0 0"),
        ("(1/xi^2 + 1/xi)*xi^2", "1"),
        ("(1/xi + 1/xi^2)*xi^2", "1"),
        ("2/(1/xi + 1)", "0 2 -2 2"),
        ("(1/xi)/(2/xi)", "1/2 0 0"),
        ("(1/xi)/xi*xi^2", "1 0"),
        ("(1 + xi)^-1", "1 -1 1 -1 1"),
        ("xi^0", "1 0 0 0 0"),
        ("abs(xi)/xi", "1 0 0 0"),
        ("abs(xi - 1)", "1 -1 0 0 0"),
        ("abs(-xi)", "0"),
        ("(1 + xi)^(1 + xi)", "1 1 1 1/2 1/3"),
        ("sin(pi*xi)/(pi*xi)", "1 0"),
    ],
)
def test_exact_coefficients(text, coefficients):
    expected = [of(Fraction(word)) for word in coefficients.split()]
    assert germ(text).coefficients()[: len(expected)] == expected


def test_other_coefficients_are_enclosed():
    value, slope = germ("sin(pi*xi)/xi", length=4).coefficients()
    assert (value.floats(), slope) == (pytest.approx((math.pi, math.pi)), of(0))


def test_a_kink_keeps_its_value_only():
    assert germ("abs(-xi)").coefficients() == [of(0)]
    assert germ("abs(1/4 - xi)").coefficients() == [of("1/4")]


@pytest.mark.parametrize(
    "text",
    [
        *("1/xi", "-(1/xi)", "sin(xi)/xi^2", "(sin(xi) + 1e-99)/xi", "1/xi + 1", "xi^-2*xi"),
        *("sin(1/xi)", "2^(1/xi)", "(1/xi)^xi", "xi^7/xi^7", "1/(xi - 1/4)"),
    ],
)
def test_a_pole_is_not_removed(text):
    with pytest.raises(Undefined):
        germ(text).range()


def test_the_last_term_is_kept():
    assert germ("xi/xi", length=3).coefficients() == [of(1)]
    assert germ("(xi - xi)/xi").coefficients() == [of(0)] * 5


def test_the_range_takes_the_best_of_all_orders():
    assert germ("1 + xi - 2*xi^2 + 3*xi^3").range().lower == 1
    assert germ("xi - xi^2").range() == between(0, 0.5)
    assert germ("xi - xi").range() == of(0)
    assert germ("sin(xi)", end=9).range() == between(-1, 1)
    lower, upper = germ("(1 - cos(xi))/xi^2").range().floats()
    assert 0.48 < lower <= (1 - math.cos(0.5)) / 0.25 < upper == 0.5
