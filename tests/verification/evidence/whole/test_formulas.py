"""Enclosures of random formulas against mpmath at 150 digits."""

import math
from fractions import Fraction

import mpmath
from hypothesis import given, settings
from hypothesis import strategies as st

from qlwcore import InputError
from qlwcore.formula import Formula
from qlwcore.formula.program import FUNCTIONS
from verification.evidence.enclosures.curves import Curve
from verification.evidence.enclosures.intervals import Interval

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


@given(st.fractions(max_denominator=10**30), st.integers(-400, 400), st.integers(1, 40))
def test_long_fractions_and_floats_round_outward(x, exponent, power):
    x *= Fraction(10) ** exponent
    found = Interval.of(x) ** power
    lower, upper = found.floats()
    assert x**power in found
    assert lower <= x**power <= upper
