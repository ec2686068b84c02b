import pytest
from flint import acb, arb

from qlwcore.formula import Formula
from verification.evidence.certificate.arithmetic import BALLS
from verification.evidence.certificate.balls import Unproved
from verification.evidence.certificate.decay import Decay, Power, falling

FIRST = 8
COMPLEX = {**BALLS, "number": lambda text: acb(arb(text))}


def at(text, j):
    return Formula(text, ("j", "i")).evaluate(COMPLEX, {"j": j, "i": acb(0, 1)})


def power_of(text):
    return Decay.of(at(text, Decay.of(Power(acb(FIRST), arb(1))))).as_power()


@pytest.mark.parametrize(
    ("text", "exponent"),
    [
        ("1/sqrt(1 + abs(j)^(11 + 1/50))", -5.51),
        ("(j - 3)^2/(2*j^3 + j^3 - j)", -1),
        ("j^2.1 - 3*j^2.1", 2.1),
        ("j^2.1 + 3*j^(2.1 + 1e-30) - j", 2.1),
        ("0*j^9 + j + 0*j^8", 1),
        ("abs(i*j - j)^-3", -3),
        ("sign(3 - j)*heaviside(j)", 0),
        ("cos(1/j) + atan(2*j/j)", 0),
        ("exp(-j)", -8),
        ("exp(-j^2/4)*j", -31),
        ("exp((i - 0.5)*j)", -4),
        ("1/exp(j)", -8),
        ("1/(1 + exp(j/2))", -4),
        ("j/sinh(j/4)", -1),
        ("sech(j/4)", -2),
        ("tanh(j/8)", 0),
        ("tanh(-j/8)", 0),
        ("(-1)^j/j", -1),
        ("sin(j) + 2*cos(j)", 0),
        ("erf(j)", 0),
        ("sinc(j)", -1),
        ("log(3*j^2)", 2**-8),
        ("mod(j, 3)", 1),
        ("3", 0),
    ],
)
def test_the_power_covers_the_formula_and_is_sharp(text, exponent):
    found = power_of(text)
    assert float(found.exponent) == pytest.approx(exponent, abs=1e-6)
    for j in (*range(FIRST, 40), 100, 1001, 10**6, 10**200):
        scaled = acb(at(text, acb(j))) / (arb(j) / FIRST) ** found.exponent
        assert not scaled.is_finite() or scaled.overlaps(found.factor), j


@pytest.mark.parametrize(
    ("text", "least", "most"),
    [
        ("exp(-j/4)", 0.1353, 0.1354),
        ("sin(j)", 1, 1.001),
        ("exp(i*j)", 1, 1.001),
        ("1/j + 2/j^2", 0.15625, 0.157),
        ("log(j)", 258, 258.1),
        ("log(j/16)", 255.3, 256.1),
        ("sqrt(j/32)", 0.5, 0.501),
        ("sech(j/4)", 0.2706, 0.3),
        ("1/exp(j/16)", 0.6065, 0.607),
        ("exp(j/j)", 2.718, 2.719),
    ],
)
def test_the_factor_is_sharp(text, least, most):
    assert least <= power_of(text).factor.real.abs_upper() < most


def test_the_floor_lies_below():
    x = Decay.of(Power(acb(FIRST), arb(1))).apply("floor").as_power().factor
    assert [value in x for value in (6.9, 7, 8)] == [False, True, True]


@pytest.mark.parametrize(
    "text",
    [
        *("1/(j - 20)", "1/sin(j)", "exp(j)", "cosh(j)", "tan(j)", "sin(i*j)", "sqrt(-j)"),
        *("log(-j)", "log(1/j)", "j^i", "exp(j*sin(j))", "exp(-j^2.1/j^2.1)", "sqrt(20 - j)"),
    ],
)
def test_what_cannot_be_bounded_is_refused(text):
    with pytest.raises(Unproved, match="could not be bounded"):
        power_of(text)


@pytest.mark.parametrize(("rate", "exponent"), [(0, 1), (1, 0)])
def test_only_what_falls_is_called_falling(rate, exponent):
    assert falling(arb(0.5), arb(0.5)).exponent == -0.25
    with pytest.raises(Unproved):
        falling(arb(rate), arb(exponent))


def test_an_exponent_that_is_not_known_counts_by_its_upper_end():
    wide = Power(acb(1), arb(2, 0.5))
    assert (wide + wide).exponent >= 2.5
    assert falling(arb(2), arb(2, 0.5)).exponent >= -3
