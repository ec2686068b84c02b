"""Every enclosure against mpmath at 150 digits, and for tightness."""

import math
from fractions import Fraction

import mpmath
import pytest
from flint import ctx
from hypothesis import given, settings
from hypothesis import strategies as st

from qlwcore import InputError
from qlwcore.formula import Formula
from qlwcore.formula.program import FUNCTIONS
from verification.evidence.enclosures.curves import Curve
from verification.evidence.enclosures.intervals import Interval, Undefined
from verification.evidence.enclosures.series import Series

mp = mpmath.mp.clone()
mp.dps = 150
SLACK = mp.mpf(10) ** -90
"""For the reference's own rounding, far below that of the 192-bit enclosures."""


class OutOfReach(Exception):
    pass


def moderate(function):
    def apply(*arguments):
        if any(abs(x) > 1e30 or mp.im(x) for x in arguments):
            raise OutOfReach
        return function(*arguments)

    return apply


MPMATH = {
    "number": mp.mpf,
    "pi": lambda: +mp.pi,
    "e": lambda: +mp.e,
    "^": moderate(mp.power),
    **{name: moderate(getattr(mp, name, abs)) for name in FUNCTIONS},
}


def reference(text, xi):
    return Formula(text, ("xi",)).evaluate(MPMATH, {"xi": mp.mpf(xi)})


def holds(interval, value):
    lower, upper = (
        mp.mpf(end) if isinstance(end, float) else mp.mpf(int(end.numerator)) / int(end.denominator)
        for end in (interval.lower, interval.upper)
    )
    slack = SLACK * (1 + abs(value))
    return not mp.im(value) and lower - slack <= value <= upper + slack


def width(interval):
    return float(interval.upper - interval.lower)


formulas = st.recursive(
    st.sampled_from(["xi", "xi", "xi", "(-xi)", "1", "2", "0.3", "pi", "e", "(xi - 1)", "xi^2"]),
    lambda parts: (
        st.builds("{}({})".format, st.sampled_from(FUNCTIONS), parts)
        | st.builds("({} {} {})".format, parts, st.sampled_from("+-*//"), parts)
        | st.builds("({})^{}".format, parts, st.sampled_from(["2", "3", "-1", "0.5", "xi"]))
    ),
    max_leaves=6,
)
cells = st.tuples(
    st.sampled_from([0.0, 0.0, 0.25, 1.0, 1.5, 3.0, 40.0]),
    st.sampled_from([1e-6, 0.01, 0.5, 4.0, math.inf]),
)


def curve_of(text):
    try:
        return Curve.of(text)
    except InputError:
        return None


@settings(max_examples=400)
@given(formulas, cells)
def test_a_cell_holds_every_value(text, cell):
    start, length = cell
    if (curve := curve_of(text)) and (values := curve.over(start, start + length)):
        steps = [0.01, 1, 30, 1e4] if length == math.inf else [length / n for n in (1, 2, 3, 99)]
        for step in steps:
            try:
                assert holds(values, reference(text, start + step))
            except OutOfReach:
                continue


@settings(max_examples=300)
@given(formulas, formulas)
def test_what_cancels_is_zero(left, right):
    for text in (f"{left} - {right}", f"({left})*({right}) - ({right})*({left})"):
        if (curve := curve_of(text)) and curve.vanishes():
            assert all(0 in value for xi in (0.3, 1.7) if (value := curve.at(xi)))


@pytest.mark.parametrize("name", FUNCTIONS)
@pytest.mark.parametrize("cell", [("0.1", "0.9"), ("-0.7", "0.2"), ("1.2", "1.5"), ("-9", "-2")])
def test_ranges_are_tight(name, cell):
    lower, upper = map(mp.mpf, cell)
    samples = [MPMATH[name](x) for x in mp.linspace(lower, upper, 200)]
    try:
        values = (Interval.of(cell[0]) | Interval.of(cell[1])).apply(name)
    except Undefined:
        assert name == "tan" or any(map(mp.im, samples))
        return
    assert all(holds(values, sample) for sample in samples)
    # These two are quotients, and the samples miss a crest by little.
    spare = 2 if name in ("tan", "sinc") else 1.01
    assert width(values) <= spare * (max(samples) - min(samples)) + 1e-50


@pytest.mark.parametrize("name", FUNCTIONS)
def test_taylor_coefficients(name):
    x = Series.variable(Interval.of("0.5"), 6)
    found = (x * x).apply(name).terms
    expected = mp.taylor(lambda t: MPMATH[name](t * t), mp.mpf("0.5"), 5)
    assert all(holds(term, value) for term, value in zip(found, expected, strict=True))
    assert max(map(width, found)) < 1e-50


def test_a_cell_overestimates_by_the_square_of_its_width():
    curve = Curve.of("xi*(2 - xi)")
    assert curve.over(1 - 2**-20, 1 + 2**-19).upper - 1 < 2**-38


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("sin(pi*xi)/(pi*xi)", 1),
        ("2/xi*sin(xi/2)", 1),
        ("(1 - sinc(3*xi))/xi^2", Fraction(3, 2)),
        ("1/sin(xi)^2 - xi^-2", Fraction(1, 3)),
        ("(1 - 0.3*cos(xi) - 0.7*exp(-xi^2))/xi^2", Fraction(17, 20)),
        ("abs(xi)/xi", 1),
    ],
)
def test_limits_at_zero_are_exact(text, limit):
    assert Curve.of(text).at(0) == Interval.of(limit)


@pytest.mark.parametrize("text", ["1/xi", "sin(xi)/xi^2", "(sin(xi) + 1e-99)/xi", "log(xi)"])
def test_a_pole_is_not_removed(text):
    assert Curve.of(text).at(0) is None
    assert Curve.of(text).over(0, 1) is None


def test_a_kink_does_not_take_the_wrong_slope():
    assert Curve.of("abs(-xi)/xi").at(0) in (None, Interval.of(1))


@pytest.mark.parametrize(
    "text", ["xi^2*exp(-xi)", "xi/sinh(xi)", "xi^2/(1 + xi^4)", "log(xi)/xi", "xi*sinc(xi^2)"]
)
def test_tails_that_vanish(text):
    assert abs(Curve.of(text).over(1e8, math.inf)).upper < 1e-3


@pytest.mark.parametrize(
    ("text", "identity"),
    [
        ("sinc(2*xi) - sinc(xi)*cos(xi)", True),
        ("cos(xi/2)^2 - (1 + cos(xi))/2", True),
        ("tan(xi/2)*(1 + cos(xi)) - sin(xi)", True),
        ("e^(-xi^2) - exp(-xi^2/2)^2", True),
        ("sech(xi)^2 + tanh(xi)^2 - 1", True),
        ("sin(xi)/(xi + xi^3) - sinc(xi)/(1 + xi^2)", True),
        ("(1 + xi)^999999 - (1 + xi)^999999", True),
        ("sin(xi - 3*pi/2) - cos(xi)", True),
        ("sin(xi + pi/2) + cos(xi)", False),
        ("sqrt((xi - 1)^2) - (xi - 1)", False),
        ("asin(sin(xi)) - xi", False),
        ("(1 + xi)^999999 - (1 + xi)^999998", False),
        ("1e-300*exp(-xi^2)", False),
    ],
)
def test_identities(text, identity):
    assert Curve.of(text).vanishes() is identity


@given(st.fractions(max_denominator=10**30), st.integers(-400, 400), st.integers(1, 40))
def test_long_fractions_and_floats_round_outward(x, exponent, power):
    x *= Fraction(10) ** exponent
    found = Interval.of(x) ** power
    lower, upper = found.floats()
    assert x**power in found
    assert lower <= x**power <= upper


def test_the_precision_of_flint_is_left_alone():
    with ctx.workprec(20):
        assert width(Curve.of("sin(xi)").at(1.2345)) < 1e-50
        assert ctx.prec == 20
