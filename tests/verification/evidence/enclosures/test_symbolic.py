from fractions import Fraction

import pytest

from verification.evidence.enclosures import symbolic
from verification.evidence.enclosures.curves import Curve
from verification.evidence.enclosures.intervals import Interval, Undefined
from verification.evidence.enclosures.symbolic import Symbolic

of = Symbolic.of
x, y = map(Symbolic.unknown, "xy")


def value(text):
    return Curve.of(text)._run(x, lambda make: make(Symbolic))


def total(count, name="a"):
    return sum((Symbolic.unknown(name, k) for k in range(count)), of(0))


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("(1 + xi)^3", "1 + 3*xi + 3*xi^2 + xi*xi*xi"),
        ("xi^5 * xi^-2 * xi^0", "xi^3"),
        ("1/(1 + xi) + 2/(2 + xi)", "(4 + 3*xi)/(2 + 3*xi + xi^2)"),
        ("1/(1 + xi) + xi/(1 + xi)", "1"),
        ("-(xi/(1 + xi))", "1/(1 + xi) - 1"),
        ("1 - xi/(1 + xi)", "1/(1 + xi)"),
        ("(1 + xi)/(3*xi/(2 + xi))", "(2/xi + 3 + xi)/3"),
        ("sinc(2*xi)", "sinc(xi)*cos(xi)"),
        ("cos(xi/2)^2", "(1 + cos(xi))/2"),
        ("tan(xi/2)*(1 + cos(xi))", "sin(xi)"),
        ("e^(-xi^2)", "exp(-xi^2/2)^2"),
        ("sech(xi)^2 + tanh(xi)^2", "1"),
        ("cosh(xi) + sinh(xi)", "exp(xi)"),
        ("exp(1/(1 + xi))^2", "exp(1/(1 + xi))*exp(1/(1 + xi))"),
        ("sin(xi - 3*pi/2)", "cos(xi)"),
        ("sin(xi + pi/2)", "cos(xi)"),
        ("cos(pi)", "-1"),
        ("sqrt(4) + 2^(1 + 2) + sinc(0)", "11"),
        ("log(xi) + 2^xi", "2^xi + log(xi)"),
    ],
)
def test_identities(left, right):
    assert (value(left) - value(right)).is_zero()
    assert not (value(left) + value(right)).is_zero()


def test_different_functions_never_cancel():
    texts = [
        *("0", "1", "xi", "pi", "e", "1e-300*xi", "1/xi", "xi/(1 + xi)", "1/(1 + xi)"),
        *("sqrt(xi^2)", "asin(sin(xi))", "sqrt(xi)", "log(xi)", "log(2*xi)", "sqrt(2)", "sqrt(3)"),
        *("2^xi", "3^xi", "2^(2*xi)", "xi^xi", "2^0.5 + 1", "exp(xi)", "exp(xi^2)", "exp(pi/2)"),
        *("exp(xi/(1 + xi))", "exp(xi/(2 + xi))", "sin(xi)", "cos(xi)", "-cos(xi)", "sinh(xi)"),
        *("sin(pi/3)", "sin(pi/4)", "sin(xi + pi/3)", "(1 + xi)^99", "(1 + xi)^98", "(2 + xi)^99"),
    ]
    values = list(map(value, texts))
    for k, left in enumerate(values):
        assert not any((left - right).is_zero() for right in values[:k]), texts[k]


def test_what_is_too_large_becomes_an_unknown_named_after_its_origin():
    a, b, c = total(16, "a"), total(16, "b"), total(16, "c")
    results = [a + b, a + c, c + b, a * b, a * c, c * b]
    assert [len(result.numerator) for result in results] == [1] * 6
    assert len(set(results)) == 6
    assert (a + b, a - a, a + -a, a / a) == (a + b, of(0), of(0), of(1))


def test_the_limits_of_size():
    assert len((total(15, "a") * total(15, "b")).numerator) == 225
    long = of(1)
    for k in range(12):
        long *= Symbolic.unknown(k)
    assert len((long + x).numerator) == 2
    assert len((long * y + x).numerator) == 1
    assert (of(Fraction(2**4000, 3**59 * 2 + 1)) + of(1)).rational()
    assert not (of(1) + of(Fraction(2**4000, 3**60))).rational()


def test_rational():
    assert (of("0.25").rational(), of(0).rational()) == (Interval.of("1/4"), Interval.of(0))
    assert x.rational() is (x + of(1)).rational() is (of(1) / (x + of(1))).rational() is None


def test_an_irrational_power_is_not_rounded():
    assert (of(2) ** of("1/2")).rational() is of(2).apply("sqrt").rational() is None


def test_division_by_zero():
    with pytest.raises(Undefined):
        of(0) / (x - x)


@pytest.mark.parametrize(
    ("text", "turns"),
    [
        ("2", 1),
        ("pi*sin(3*xi)", 1),
        ("sin(xi/2) + cos(xi/3)", 6),
        ("1/(2 + cos(xi/5))", 5),
        ("1/(xi + cos(xi))", None),
        ("xi*sin(xi)", None),
        ("sin(pi*xi)", None),
        ("exp(xi)", None),
    ],
)
def test_periods(text, turns):
    assert value(text).turns_per_period(x) == turns


def test_powers_of_i():
    i = symbolic._I
    assert [i**2, i**3, i**4, of(1) / i] == [of(-1), -i, of(1), -i]
    assert (i * Symbolic.pi() * of("5/2")).apply("exp") == i
