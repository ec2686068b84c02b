from fractions import Fraction

import mpmath
import pytest

from qlwcore.formula.program import FUNCTIONS
from verification.evidence.enclosures.intervals import ONE, ZERO, Interval, Undefined
from verification.evidence.enclosures.series import Series
from verification.evidence.enclosures.terms import Term

between, of = Interval.between, Interval.of


def series(*terms):
    return Series(tuple(map(of, terms)))


def assert_sharp(found, expected):
    assert [term.floats() for term in found.terms] == [
        pytest.approx((value, value), rel=1e-12, abs=1e-14) for value in map(float, expected)
    ]


def test_constants_and_variables():
    assert Series.constant(of(5), 3) == series(5, 0, 0)
    assert Series.variable(of(5), 4) == series(5, 1, 0, 0)
    assert Series.variable(of(5), 1) == series(5)


def test_arithmetic_is_as_long_as_the_shorter_series():
    x, y = series(2, 3, 0, 5), series(4, 1, 7)
    assert (x + y, x - y, -y) == (series(6, 4, 7), series(-2, 2, -7), series(-4, -1, -7))
    assert x * y == y * x == series(8, 14, 17)
    assert series(8, 14, 17, 9) / y == series(2, 3, 0)
    assert series(8, 14, 17) / x == y
    with pytest.raises(Undefined):
        x / series(0, 1)


def test_powers():
    x = series(2, 3, 5, 7)
    assert (x**0, x**1, x**2, x**5) == (series(1, 0, 0, 0), x, x * x, x * x * x * x * x)
    assert x**-2 * x * x == x**0
    assert series(0, 1, 0, 0) ** 2 == series(0, 0, 1, 0)
    assert_sharp(x ** series(3, 0, 0, 0), [term.lower for term in (x**3).terms])
    assert series(0, 1) ** series("1/2", 0) == series(0)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_taylor_coefficients(name):
    x = Series.variable(of("0.5"), 6)
    function = getattr(mpmath, name, abs)
    with mpmath.workdps(30):
        assert_sharp((x * x).apply(name), mpmath.taylor(lambda t: function(t * t), 0.5, 5))
    assert series("1/4").apply(name).terms == (of("1/4").apply(name),)
    assert len(series("1/4", 1).apply(name)) == 2


def test_a_kink_has_no_derivative():
    assert series(-2, 3).apply("abs") == series(2, -3)
    assert series(1, 3).apply("sign") == series(1, 0)
    for value in (ZERO, between(-0.5, 0.5), between(0, 1), between(-2, 0)):
        for name in ("abs", "sign"):
            assert Series.variable(value, 3).apply(name).terms == (value.apply(name),)
    assert len(Series.variable(Term.of(0), 3).apply("sign")) == 1
    assert len(Series.variable(Term.of(2), 3).apply("sign")) == 3
    assert series(0, 1).apply("sqrt") == series(0)


def test_sinc_at_zero_is_exact():
    expected = (1, 0, Fraction(-1, 6), 0, Fraction(1, 120), 0)
    assert Series.variable(ZERO, 6).apply("sinc") == series(*expected)
    assert Series.variable(Term.of(0), 6).apply("sinc").terms == tuple(map(Term.of, expected))


@pytest.mark.parametrize("cell", [(0.5, 0.51), (-0.9, -0.8), (-0.1, 0.1), (1e-9, 2e-9), (1, 1.01)])
def test_sinc_on_a_cell(cell):
    found = Series.variable(between(*cell), 3).apply("sinc")
    for x in cell:
        for term, value in zip(found.terms, mpmath.taylor(mpmath.sinc, x, 2), strict=True):
            lower, upper = term.floats()
            assert lower - 1e-15 <= value <= upper + 1e-15
            assert upper - lower < (0.5 if x < 1 else 0.05)


def test_sinc_away_from_zero_is_a_quotient():
    for value in (Term.of(2), between(ONE.lower / 2, ONE.lower / 2 + Fraction(1, 2**82))):
        x = Series.variable(value, 2)
        assert x.apply("sinc").terms[1] == (x.apply("sin") / x).terms[1]
