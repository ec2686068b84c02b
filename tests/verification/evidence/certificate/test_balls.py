import math
from fractions import Fraction

import numpy as np
import pytest
from flint import acb, arb, ctx

from verification.evidence.certificate.balls import (
    Unproved,
    above,
    around,
    around_in_the_plane,
    below,
    each,
    hull,
    largest,
    require,
)


@pytest.mark.parametrize("condition", [False, np.array([True, False]), arb(0, 1) > 0])
def test_a_condition_must_hold_everywhere(condition):
    require(np.array([True, True]), "unseen")
    with pytest.raises(Unproved, match="the reason"):
        require(condition, "the reason")


def test_a_radius_counts_by_its_upper_end():
    real, plane = around(arb(5), arb(1, 1)), around_in_the_plane(acb(5, 7), arb(1, 1))
    assert [x in real for x in (2.9, 3, 7, 7.1)] == [False, True, True, False]
    assert all(acb(x, y) in plane for x in (3, 7) for y in (5, 9))
    assert not any(z in plane for z in (acb(5, 9.1), acb(5, 4.9), acb(7.1, 7), acb(2.9, 7)))


def test_the_hull_and_the_largest_modulus():
    balls = each(arb, np.array([[1.0, -4.0], [2.0, 3.0]]), 0.5)
    assert [x in hull(balls) for x in (-4.6, -4.5, 3.5, 3.6)] == [False, True, True, False]
    assert largest(balls).is_exact()
    assert 4.5 <= largest(balls) < 4.5001
    assert 5 <= largest([acb(3, 4), acb(1)]) < 5.0001


@pytest.mark.parametrize("place", range(3))
def test_nan_is_never_passed_over(place):
    balls = [arb("nan") if k == place else arb(k) for k in range(3)]
    assert not largest(balls).is_finite()
    assert not hull(balls).is_finite()


@pytest.mark.parametrize("number", [Fraction(n, 30) for n in range(-40, 41) if n])
def test_floats_and_their_decimals_lie_outside(number):
    ball = arb(number.numerator) / number.denominator
    for read in (Fraction, lambda x: Fraction(repr(x))):
        assert read(below(ball)) < number < read(above(ball))
    assert above(ball) - below(ball) <= 4 * math.ulp(float(number))


def test_ends_at_zero_and_beyond_the_floats():
    assert (below(arb(0)), above(arb(0))) == (0, 0)
    assert below(arb(0, 1)) < -1 < 1 < above(arb(0, 1))
    assert above(arb("1e-400")) > 0
    for ball in (arb("1e400"), arb("nan")):
        with pytest.raises(Unproved, match="not finite"):
            above(ball)


def test_bounds_that_need_rounding_are_rounded_up():
    half = arb(0, 0.5).rad()
    assert above(half + arb(0, 0.5)) > 1
    with ctx.workprec(200):
        long = arb(1) + arb(2) ** -150
    assert largest([long]) >= long
