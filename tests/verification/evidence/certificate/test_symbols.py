import pytest

from qlwcore.formula import Formula
from verification.evidence.certificate.symbols import (
    are_equal,
    is_periodic,
    variables,
    with_whole_powers,
)


def program(text):
    return Formula(text, ("x", "u", "t")).program


def test_the_variables():
    assert variables(program("x*sin(u) + pi + 2")) == {"x", "u"}


@pytest.mark.parametrize(
    ("text", "length"),
    [
        ("u*t", "1"),
        ("sin(x + pi/3)", "2*pi"),
        ("sin(2*pi*(x - 1)/10)", "10"),
        ("cos(2*pi*x/(1 + pi) + 1)", "1 + pi"),
        ("sin(pi*x/(pi - 1))", "2*(pi - 1)"),
        ("max(u, cos(x - 3*t))/(2 + e^sin(x))", "2*pi"),
    ],
)
def test_periodic_formulas(text, length):
    assert is_periodic(program(text), program(length))


@pytest.mark.parametrize(
    ("text", "length"),
    [
        ("sin(x/3 + pi/3)", "2*pi"),
        ("sin(x*u)", "2*pi"),
        ("x*(u - t)", "1"),
        ("sin(x)*u + (x - 1)*t", "2*pi"),
        ("sin(pi*x/(1 + pi))", "1 + pi"),
        ("sin(2*pi*x/(2 + pi))", "1 + pi"),
        ("1/(x - x)", "1"),
    ],
)
def test_other_formulas(text, length):
    assert not is_periodic(program(text), program(length))


@pytest.mark.parametrize(
    ("text", "same"),
    [
        ("1 + u^(0.2*10)*x", "1 + u^2*x"),
        ("(-u)^(1 - 0.1*30)", "(-u)^-2"),
        ("u^(u^(1/3*3) - 1)", "u^(u^1 - 1)"),
    ],
)
def test_a_whole_exponent_is_found(text, same):
    assert with_whole_powers(program(text)) == program(same)


@pytest.mark.parametrize(
    "text", ["u^(0.2*11)", "u^pi", "u^(x/x)", "u*(0.2*10)", "u^(1e7)", "u^((0.1*3 - 0.3)^0/1e-9)"]
)
def test_other_powers_stay(text):
    assert with_whole_powers(program(text))[-1] == program(text)[-1]


def test_an_exponent_without_a_value_is_not_whole():
    zero = "(sin(pi/3)^2 - 0.75)"
    assert with_whole_powers(program(f"u^({zero}/{zero})"))[-1].text == "^"


def test_equal_numbers():
    assert are_equal(program("1/4"), program("0.25"))
    assert not are_equal(program("1/3"), program("0.3333333333333333"))
    assert not are_equal(program("1/(0.1*3 - 0.3)"), program("1"))
