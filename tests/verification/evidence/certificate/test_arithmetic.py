import pytest
from flint import acb, arb

from qlwcore.formula import Formula
from qlwcore.formula.program import FUNCTIONS
from verification.evidence.certificate.arithmetic import BALLS, apply, power
from verification.evidence.certificate.balls import Unproved
from verification.evidence.certificate.jets import Jet, derivative

FORMULAS = [
    *(f"{name}(x)" for name in (*FUNCTIONS, "asinh", "atanh", "erf", "log10", "heaviside")),
    *("abs(-x)", "sign(-x)", "heaviside(-x)", "heaviside(0*x)", "pi*e - x/7", "2^x", "x^x"),
    *("max(x, 2)", "max(x, -2)", "min(x, 2)", "min(x, -2)", "mod(7, x)", "mod(-7, x)"),
    *(f"x^{n}" for n in (-3, -1, 0, 1, 2, 3, 6, 7, 2.5, "(1 + 2)")),
    "(-x)^(1 + 2)",
]


@pytest.mark.parametrize("text", FORMULAS)
@pytest.mark.parametrize("kind", [arb, acb])
def test_balls_agree_with_floats(text, kind):
    formula = Formula(text, ("x",))
    ball = formula.evaluate(BALLS, {"x": kind(0.375)})
    assert abs(ball - float(formula(0.375))) < 1e-14


@pytest.mark.parametrize(("text", "value"), [("x^x", 27), ("x/2", 1.5), ("2/x*3", 2), ("x^0", 1)])
def test_other_types_need_only_sums_products_and_functions(text, value):
    jet = Formula(text, ("x",)).evaluate(BALLS, {"x": Jet.variable(arb(3), "x", 0)})
    assert value in derivative(jet)


def test_powers_have_values_around_zero():
    assert power(arb(0, 1), arb(2)).is_finite()
    assert 8 in power(acb(0, arb(2, 1)) * acb(0, -1), acb(3))
    assert abs(power(acb(2), acb(1, 1)) - 2 ** (1 + 1j)) < 1e-14


@pytest.mark.parametrize("name", ["sign", "floor", "atan", "sin", "reciprocal"])
def test_no_function_gives_nan_a_value(name):
    assert not apply(name, arb("nan")).is_finite()


@pytest.mark.parametrize("name", ["sign", "floor"])
def test_complex_numbers_have_no_order(name):
    with pytest.raises(Unproved, match="no order"):
        apply(name, acb(1.5, 1))
