import math
from fractions import Fraction

import pytest

from qlwcore.formula import Formula
from verification.evidence.enclosures.curves import Curve
from verification.evidence.enclosures.intervals import Interval

between, of, curve = Interval.between, Interval.of, Curve.of
INF = math.inf


def test_parts_are_put_in_whole():
    parts = {"f": Formula("xi + 1", ("xi",)), "g": Formula("2*xi", ("xi",))}
    assert curve("xi*f - g", **parts).at(3) == of(6)


def test_constants():
    assert curve("pi + 10*e").at(1).floats() == pytest.approx((math.pi + 10 * math.e,) * 2)
    assert curve("0.1").at(1) == of(Fraction(1, 10))
    assert curve("sin(xi)^xi + xi").cost == 16


def test_only_what_cancels_vanishes():
    assert curve("sinc(2*xi) - sinc(xi)*cos(xi)").vanishes() is True
    for text in ("xi", "1e-300*exp(-xi^2)", "0/(xi - xi)", "pi - xi"):
        assert curve(text).vanishes() is False


@pytest.mark.parametrize(
    ("text", "reach"),
    [
        ("cos(xi)", 8),
        ("sin(xi/3)", 24),
        ("sin(xi/999)", 7992),
        ("sin(xi/1000)", INF),
        ("sinc(xi)", INF),
        ("(xi - 1.5)/(xi - 1.5)*cos(xi)", INF),
        ("1/(xi - xi)", INF),
    ],
)
def test_reach(text, reach):
    assert curve(text).reach() == reach


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("sin(pi*xi)/(pi*xi)", 1),
        ("(1 - sinc(3*xi))/xi^2", Fraction(3, 2)),
        ("1/sin(xi)^2 - xi^-2", Fraction(1, 3)),
        ("abs(xi)/xi", 1),
    ],
)
def test_limits_at_zero_are_exact(text, limit):
    assert curve(text).at(0) == of(limit)


@pytest.mark.parametrize("text", ["1/xi", "log(xi)"])
def test_where_there_is_no_value(text):
    assert curve(text).at(0) is curve(text).over(0, 1) is curve(text).over(0, INF) is None
    assert curve(text).coefficients() == []
    assert curve(text).at(1) == of(text == "1/xi")


def test_a_kink_does_not_take_the_wrong_slope():
    assert curve("abs(-xi)/xi").at(0) in (None, of(1))


@pytest.mark.parametrize(("cost", "length"), [(80, 12), (81, 7), (400, 7), (401, 0)])
def test_costly_formulas_get_fewer_coefficients(cost, length):
    costly = Curve((("variable", "xi"), *[curve("-xi").program[-1]] * (cost - 1)))
    assert len(costly.coefficients()) == length
    assert costly.at(0) == of(0)


def test_a_cell_is_enclosed_by_taylors_theorem():
    assert curve("xi*(2 - xi)").over(0.5, 1.5) == between(0.75, 1)
    assert curve("xi*(2 - xi)").over(1, 2) == between(0, 1.25)
    assert curve("xi^3").over(1, 2) == between(1, 8)
    assert curve("abs(xi - 1)").over(0.5, 2) == between(0, 1)
    assert curve("1/(xi - 1)").over(0.5, 2) is None


def test_a_cell_at_zero_takes_the_better_of_two_enclosures():
    assert curve("xi - xi").over(0, 1) == of(0)
    assert curve("sin(xi)/xi").over(0, 0.5).upper == 1
    assert curve("sqrt(xi)").over(0, 4) == between(0, 2)


def test_half_lines():
    assert curve("xi/(1 + xi)").over(1, INF) == between(0.5, 1)
    assert curve("xi/(1 + xi)").over(3, INF) == between(0.75, 1)
    assert curve("xi/(1 + xi)").over(0.5, INF) == between(0, INF)
    assert curve("1/(1 + xi)").over(1, INF) == between(0, 0.5)
    assert curve("1/(1 + xi)").over(0, INF) == between(0, 1)


@pytest.mark.parametrize(
    "text", ["xi^2*exp(-xi)", "xi/sinh(xi)", "xi^2/(1 + xi^4)", "log(xi)/xi", "xi*sinc(xi^2)"]
)
def test_tails_that_vanish(text):
    assert abs(curve(text).over(1e8, INF)).upper < 1e-3
