import itertools
import math
from fractions import Fraction

import mpmath
import pytest
from flint import arb, ctx
from gmpy2 import mpq

from qlwcore.formula.program import FUNCTIONS
from verification.evidence.enclosures import intervals
from verification.evidence.enclosures.intervals import ONE, REALS, ZERO, Interval, Undefined

mp = mpmath.mp.clone()
mp.dps = 80
INF, HUGE = math.inf, mpq(2) ** 1100
between, of = Interval.between, Interval.of
ENDS = (-3, mpq(-1, 2), 0, mpq(1, 3), 1, 2)
CELLS = [between(a, b) for a, b in itertools.combinations_with_replacement(ENDS, 2)]


@pytest.fixture(autouse=True)
def forget():
    intervals._by_arb.cache_clear()


def points(cell):
    return [end for end in ENDS if cell.lower <= end <= cell.upper]


def hull(values):
    return between(min(values), max(values))


def ends(interval):
    return [mp.mpf(int(end.numerator)) / int(end.denominator) for end in points_of(interval)]


def points_of(interval):
    return mpq(interval.lower), mpq(interval.upper)


def test_arithmetic_gives_the_exact_range():
    for x, y in itertools.product(CELLS, repeat=2):
        pairs = list(itertools.product(points(x), points(y)))
        assert x + y == hull([a + b for a, b in pairs])
        assert x - y == hull([a - b for a, b in pairs])
        assert x * y == hull([a * b for a, b in pairs])
        assert x | y == hull(points(x) + points(y))
        if common := set(points(x)) & set(points(y)):
            assert x & y == hull(common)
        if 0 in points(y):
            with pytest.raises(Undefined):
                x / y
        else:
            assert x / y == hull([mpq(a) / b for a, b in pairs])


def test_one_interval():
    for x in CELLS:
        assert [end for end in ENDS if end in x] == points(x)
        assert (x.is_point(), x.is_zero()) == (len(points(x)) == 1, points(x) == [0])
        assert abs(x) == hull([abs(a) for a in points(x)])
        assert -x == hull([-a for a in points(x)])


def test_integer_powers():
    for x, n in itertools.product(CELLS, range(-3, 7)):
        if n < 0 and 0 in x:
            with pytest.raises(Undefined):
                x**n
            continue
        exact = hull([mpq(a) ** n for a in points(x)])
        assert x**n == x ** of(n)
        assert x**n | exact == x**n
        # An odd power across zero is taken as x·x^(n − 1), which is wider.
        assert x**n == exact or (n % 2 and x.lower < 0 < x.upper)


def test_real_powers():
    half = of("1/2")
    assert (between(4, 9) ** half).floats() == pytest.approx((2, 3))
    assert (between(0, 9) ** half).floats() == pytest.approx((0, 3))
    assert (between(1, 9) ** half).floats() == pytest.approx((1, 3))
    assert (of(2) ** between(1, 3)).floats() == pytest.approx((2, 8))
    assert (between(0, INF) ** half, ZERO**half) == (between(0, INF), ZERO)
    assert (-ONE) ** of(999_999) == -ONE
    for base, exponent in [(-1, half), (0, -half), (0, between(0, 1)), (-1, between(2, 3))]:
        with pytest.raises(Undefined):
            between(base, 1) ** exponent


def test_half_lines():
    assert between(1, INF) * between(0, 2) == between(0, INF)
    assert ZERO * REALS == REALS * ZERO == ZERO
    assert ZERO * between(1, INF) == between(1, INF) * ZERO == ZERO
    assert between(-INF, -2) * between(-INF, -3) == between(6, INF)
    assert ONE / between(2, INF) == between(0, 0.5)
    assert between(1, INF) - between(1, INF) == REALS
    assert isinstance((between(1, INF) + ONE).upper, float)
    assert between(0.1, 1).lower / 3 == Fraction(0.1) / 3


def test_the_zero_that_comes_from_an_infinite_end_is_exact():
    third = of("1/3")
    for zero in (ONE / between(2, INF), between(1, INF) * between(0, 2), between(1, INF) - ONE):
        assert (zero + third).lower == third.lower


def test_text_is_read_exactly():
    assert of("0.1") == of(Fraction(1, 10)) != of(0.1)


@pytest.mark.parametrize("sign", [1, -1])
def test_long_fractions_are_rounded_outward(sign):
    def kept(x):
        return of(sign * x) + ZERO

    assert kept(mpq(2**600 + 1, 2**598)).is_point()
    for x in (mpq(2**600 + 1, 2**599), mpq(3**700 + 1, 3**699), HUGE - mpq(1, 3**99)):
        assert sign * x in kept(x)
        assert 0 < kept(x).upper - kept(x).lower < x / 2**190
    assert kept(HUGE * 3**99) == of(sign) * between(HUGE, INF)
    assert kept(HUGE + mpq(1, 3**99)) == of(sign) * between(HUGE, INF)
    assert kept(1 / HUGE / 3**99) == of(sign) * between(0, 1 / HUGE)
    assert sign * (small := 1 / HUGE * (1 + mpq(1, 3**99))) in kept(small)


def test_floats_are_rounded_outward():
    assert of("0.1").floats() == (math.nextafter(0.1, 0), 0.1)
    assert of("-0.1").floats() == (-0.1, math.nextafter(-0.1, 0))
    assert between(-2, 0.5).floats() == (-2, 0.5)
    assert REALS.floats() == (-INF, INF)
    assert (of(HUGE).floats(), of(-HUGE).floats()) == ((1e308, INF), (-INF, -1e308))
    assert of(1 / HUGE).floats() == (0, 5e-324)
    assert str(ZERO.floats()[0]) == "0.0"


@pytest.mark.parametrize("name", FUNCTIONS)
@pytest.mark.parametrize("cell", [("1/8", "7/8"), ("-3/4", "1/4"), ("5/4", "3/2"), ("-9", "-2")])
def test_ranges_hold_every_value_and_are_tight(name, cell):
    samples = [getattr(mp, name, abs)(x) for x in mp.linspace(*map(mp.mpf, cell), 33)]
    try:
        lower, upper = ends((of(cell[0]) | of(cell[1])).apply(name))
    except Undefined:
        assert any(map(mp.im, samples)) or (name, cell[0]) == ("tan", "-9")
        return
    assert lower <= min(samples) <= max(samples) <= upper
    # These two are quotients, and the samples miss a crest by little.
    spare = 2 if name in ("tan", "sinc") else 1.01
    assert upper - lower <= spare * (max(samples) - min(samples)) + 1e-50


@pytest.mark.parametrize("name", ["sin", "cos"])
def test_a_wave_reaches_one_only_at_its_crests(name):
    for start, length in itertools.product(range(-7, 7), (0, 1, 2, 4, 5, 6, 7, 8)):
        quarters = [k * math.pi / 2 for k in range(-5, 10)]
        places = [start, start + length, *(x for x in quarters if start < x < start + length)]
        values = [getattr(math, name)(x) for x in places]
        found = between(start, start + length).apply(name)
        assert found.floats() == pytest.approx((min(values), max(values)))
        assert -1 <= found.lower <= found.upper <= 1
    for far in (between(0, INF), between(HUGE, HUGE + 1), of(HUGE**99)):
        assert far.apply(name) | between(-1, 1) == between(-1, 1)
    assert between(HUGE, HUGE + 1).apply(name) == between(-1, 1)


def test_sinc():
    assert between(0, 3).apply("sinc").floats() == pytest.approx((math.sin(3) / 3, 1))
    assert between(-1, 2).apply("sinc").upper == 1
    assert between(2, 5).apply("sinc").floats() == pytest.approx((-1 / 3, math.sin(2) / 2))
    assert between(3, 4).apply("sinc").lower == pytest.approx(math.sin(4) / 3)
    assert between(4, INF).apply("sinc") == between(-0.25, 0.25)


@pytest.mark.parametrize(
    ("name", "cell", "values"),
    [
        ("exp", (-INF, INF), (0, INF)),
        ("exp", (2e6, 3e6), (HUGE, INF)),
        ("exp", (-3e6, -2e6), (0, 1 / HUGE)),
        ("sinh", (-INF, 0), (-INF, 0)),
        ("cosh", (-INF, INF), (1, INF)),
        ("tanh", (-INF, INF), (-1, 1)),
        ("sech", (0, INF), (0, 1)),
        ("sqrt", (0, INF), (0, INF)),
        ("log", (1, INF), (0, INF)),
        ("sign", (0, INF), (0, 1)),
    ],
)
def test_far_arguments(name, cell, values):
    assert between(*cell).apply(name) == between(*values)


def test_atan_levels_off_at_a_right_angle():
    lower, upper = ends(REALS.apply("atan"))
    assert lower <= -mp.pi / 2 < lower + 1e-50
    assert upper - 1e-50 < mp.pi / 2 <= upper


def test_beyond_its_reach_a_function_is_bounded_by_its_value_there():
    def cube(x):
        return intervals._increasing(lambda y: y**3, between(*x), between(-99, 99), reach=2)

    assert (cube((3, 4)), cube((-4, -3))) == (between(8, 99), between(-99, -8))
    assert cube((-2, 2)) == between(-8, 8)


@pytest.mark.parametrize(("name", "start"), [("log", 0), ("sqrt", -1e-99), ("asin", -1.01)])
def test_leaving_a_domain(name, start):
    with pytest.raises(Undefined):
        between(start, 1).apply(name)


def test_arb_works_at_its_own_precision():
    with ctx.workprec(20):
        lower, upper = ends(Interval.pi())
        assert ctx.prec == 20
    assert lower < mp.pi < upper < lower + 1e-55
    assert intervals._by_arb(lambda _: arb(1) / 0, mpq(1)) == REALS


def test_extreme_exponents_of_arb_keep_their_side():
    assert intervals._rational(arb(3) / 8) == mpq(3, 8)
    assert intervals._rational(arb(2) ** 1199) == 2**1199
    assert intervals._rational(arb(2) ** -1199) == mpq(1, 2**1199)
    assert intervals._rational(arb(2) ** 10**6) == 2**2400
    assert intervals._rational(arb(2) ** -(10**6)) == mpq(1, 2**2400)
