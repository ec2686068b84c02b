import math

import pytest
from gmpy2 import mpq

from verification.evidence.enclosures.intervals import Interval
from verification.evidence.enclosures.tail import Growth

between, of = Interval.between, Interval.of
INF = math.inf
CELL = between(4, INF)


def growth(lower, upper, power):
    """[lower, upper]·ξ^power for ξ ≥ 4."""
    return Growth(between(lower, upper), power, CELL)


def test_arithmetic():
    x, y = growth(1, 2, 3), growth(4, 8, 2)
    assert (-x, x * y, x / y) == (growth(-2, -1, 3), growth(4, 16, 5), growth(0.125, 0.5, 1))
    assert x + y == y + x == growth(1, 4, 3)
    assert x - y == growth(-1, 2, 3)
    assert (x**2, x**-1) == (growth(1, 4, 6), growth(0.5, 1, -3))
    assert growth(1, 1, 1) ** growth(-2, -2, 0) == growth(0, 1 / 16, 0)


def test_ranges():
    assert growth(1, 2, 2).range() == between(16, INF)
    assert growth(1, 2, 0).range() == between(1, 2)
    assert growth(1, 2, -2).range() == between(0, 1 / 8)
    assert growth(2, 3, 1001).range() == between(8, INF)
    assert growth(2, 3, -1001).range() == between(0, 3)
    assert growth(2, 3, -1000).range().upper < 1e-300


def test_roots_and_absolute_values():
    assert growth(-3, 2, 5).apply("abs") == growth(0, 3, 5)
    assert growth(4, 9, 6).apply("sqrt") == growth(2, 3, 3)
    assert isinstance(growth(4, 9, 6).apply("sqrt").power, int)
    assert growth(4, 9, 2).apply("sqrt") == growth(2, 3, 1)
    assert growth(4, 9, 3).apply("sqrt") == growth(16, INF, 0)


def test_exponentials_outgrow_a_high_power():
    assert growth(-1, -0.5, 1).apply("exp") == growth(0, 48**24, -24)
    assert growth(-24, -24, 2).apply("exp") == growth(0, 1, -48)
    for name in ("exp", "sinh", "cosh"):
        assert growth(0.5, 0.75, 2).apply(name) == growth(mpq(1, 48**24), INF, 48)


def test_sinc_and_log():
    assert growth(2, 4, 1).apply("sinc") == growth(-0.5, 0.5, -1)
    assert growth(1, 1, 3).apply("log") == growth(0, 1.5, 1)
    found = growth(0.5, 4, 3).apply("log").factor
    assert found.floats() == pytest.approx((-math.log(2) / 4, 1.5 + math.log(4) / 4))


@pytest.mark.parametrize(
    ("argument", "names"),
    [
        (growth(1, 2, 0), "sinc exp sinh cosh log"),
        (growth(-2, -1, -1), "sinc exp"),
        (growth(0, 1, 1), "sinc exp sinh"),
        (growth(-1, 0, 1), "exp"),
        (growth(-2, -1, 1), "sinh cosh atan"),
        (growth(1, 2, 1), "sin atan tanh"),
    ],
)
def test_otherwise_a_function_is_bounded_by_its_range(argument, names):
    for name in names.split():
        assert argument.apply(name) == Growth(argument.range().apply(name), 0, CELL)
