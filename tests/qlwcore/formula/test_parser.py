import math
import pickle

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from mpmath import mp

from qlwcore import Equation, InputError
from qlwcore.formula import Constant, Formula, Parameters
from qlwcore.formula.parser import MAX_CHARACTERS, MAX_NESTING
from qlwcore.formula.program import FUNCTIONS
from qlwcore.reference.precise import MPMATH

VARIABLES = ("u", "ux", "kappa")
U, UX, KAPPA = 3.0, 0.5, 7.0


def value(text):
    return float(Formula(text, VARIABLES)(U, UX, KAPPA))


@pytest.mark.parametrize(
    ("text", "expected"),
    {
        "u^2+u": 12,
        "-u^2": -9,
        "2^-1": 0.5,
        "2^3^2": 512,
        "-2^-2": -0.25,
        "2^-u^2": 2**-9,
        "u**2*2": 18,
        "1/2*u": 1.5,
        "u/2/3": 0.5,
        "1-u-1": -3,
        "u*-u": -9,
        "(-u)^3": -27,
        "(-u)^(2.0)": 9,
        "-u²": -9,
    }.items(),
)
def test_operators_bind_as_in_mathematics(text, expected):
    assert value(text) == expected


@pytest.mark.parametrize(
    ("typed", "meant"),
    {
        "u_x": "ux",
        "uₓ": "ux",
        "κ*ϰ": "kappa*kappa",
        "π": "pi",
        "u²": "u^2",
        "u⁻¹²": "u^-12",
        "1 − u – 1e−3": "1 - u - 1e-3",
        "ln(u)": "log(u)",
        "Sin(U) + ARCTAN(u)": "sin(u) + atan(u)",
        "2·u×u÷3": "2*u*u/3",
        "u.^2 + 0.1.*sin(u)./ux": "u^2 + 0.1*sin(u)/ux",
        "np.sin(np.pi*u) + math.exp(u) + numpy.arcsinh(u)": "sin(pi*u) + exp(u) + asinh(u)",
        "Sin[u] + E^{Cos[u]}": "sin(u) + e^(cos(u))",
        r"\kappa \cdot \sin(\pi*u_{x})": "kappa*sin(pi*ux)",
        "1.5D-01 + 1.2*^-17": "1.5e-01 + 1.2e-17",
        "pow(u, 3) + np.power(2, u)": "u^3 + 2^u",
        "np.maximum(u, 0)": "max(u, 0)",
        "u\u00a0+\n\t1\u200b": "u+1",
    }.items(),
)
def test_other_spellings_are_read_as_meant(typed, meant):
    assert Formula(typed, VARIABLES).program == Formula(meant, VARIABLES).program


@pytest.mark.parametrize(
    ("text", "place"),
    {
        "2u": 2,
        "u ux": 3,
        "sin u": 5,
        "uxx": 1,
        "u(1+u)": 2,
        "(u": 3,
        "u)": 2,
        "": 1,
        "0,5": 2,
        "(0,5)": 3,
        "sin(u]": 6,
        "sin(u, 2)": 1,
        "1 + max(u)": 5,
        "mod(u, 1, 2)": 1,
        "np.sinc(u)": 1,
    }.items(),
)
def test_an_error_shows_the_place_and_what_is_allowed(text, place):
    with pytest.raises(InputError, match=rf"(?s)g at character {place}:.*\^\nAllowed: .*u, ux"):
        Equation(kappa=1, a="u", g=text)


def test_a_may_not_depend_on_ut():
    with pytest.raises(InputError, match=r"(?s)a at character 1: .*'ut'.*Allowed: numbers, u, kap"):
        Equation(kappa=1, a="ut")


@pytest.mark.parametrize(
    "text",
    [
        "print(1)",
        "u.real",
        "u[0]",
        "lambda: 1",
        "9^9^9^9",
        "u + 1/0",
        "u*sqrt(-1)",
        "1e999",
        "1e-99999999",
        "u" + "⁹" * 100,
        pytest.param("(" * 10_000 + "u" + ")" * 10_000, id="10000 brackets"),
        pytest.param("(" * 1000 + "u" + ")" * 1000, id="1000 brackets"),
        pytest.param("u^" * 1000 + "u", id="1000 powers"),
        pytest.param("sin(" * 900, id="900 functions"),
    ],
)
def test_what_is_no_formula_is_refused_and_not_run(text, capsys):
    with pytest.raises(InputError) as refusal:
        Formula(text, VARIABLES)
    assert len(str(refusal.value)) < 600
    assert capsys.readouterr().out == ""


def test_formulas_at_the_limits_are_read():
    assert value("(" * MAX_NESTING + "u" + ")" * MAX_NESTING) == U
    assert value("+1" * (MAX_CHARACTERS // 2)) == MAX_CHARACTERS // 2
    assert value("-" * (MAX_CHARACTERS - 1) + "u") == -U


@pytest.mark.parametrize("number", [math.nan, math.inf, "-inf", "NaN", 10**400])
def test_a_constant_that_is_not_finite_gets_the_limit(number):
    with pytest.raises(InputError, match=r"kappa.*finite real number below 1e308"):
        Constant(number, "kappa")


def test_a_constant_stays_exact_through_pickle():
    with mp.workdps(40):
        assert pickle.loads(pickle.dumps(Constant("0.1"))).formula.evaluate(MPMATH, {}) == mp.mpf(
            "0.1"
        )


@pytest.mark.parametrize("name", FUNCTIONS)
def test_functions_agree_with_mpmath(name):
    formula = Formula(f"{name}(u)", ("u",))
    assert formula(0.3) == pytest.approx(formula.evaluate(MPMATH, {"u": mp.mpf(0.3)}), rel=1e-15)


@pytest.mark.parametrize(
    ("text", "expected"),
    {
        "heaviside(u) + 10*heaviside(u - 3) + 100*heaviside(-u)": 6,
        "max(ux, u, 1) + min(u, -ux)": 2.5,
        "mod(-u, 2) + 10*mod(u, -2.5)": -19,
        "erf(ux)": math.erf(UX),
        "asinh(u) - atanh(ux)": math.asinh(U) - math.atanh(UX),
        "log10(1000)": 3,
        "pow(-u, 3)": -27,
    }.items(),
)
def test_further_functions(text, expected):
    assert value(text) == pytest.approx(expected, rel=1e-15)
    precise = Formula(text, VARIABLES).evaluate(MPMATH, {"u": mp.mpf(U), "ux": mp.mpf(UX)})
    assert precise == pytest.approx(expected, rel=1e-15)


@pytest.mark.parametrize("text", ["max(u, 0)", "min(0, u)", "heaviside(u)", "mod(u, 2)"])
@pytest.mark.parametrize("u", [math.nan, 1j])
def test_no_function_hides_an_argument_that_is_not_real(text, u):
    assert np.isnan(Formula(text, ("u",))(u))
    assert mp.isnan(Formula(text, ("u",)).evaluate(MPMATH, {"u": mp.mpmathify(u)}))


def test_an_arithmetic_without_a_function_refuses_it():
    with pytest.raises(InputError, match="function erf cannot be used"):
        Formula("erf(u)", ("u",)).evaluate({}, {"u": 1})


def test_parameters_stay_exact_and_bind_as_one_number():
    parameters = Parameters({"γ": "1/10 + 1", "T": "2*gamma", "n": 3})
    formula = Formula("T*t^n/γ^2", ("t", "u"), "g", parameters)
    assert formula.used == {"t"}
    with mp.workdps(40):
        found = pickle.loads(pickle.dumps(formula)).evaluate(MPMATH, {"t": mp.mpf(-1)})
        assert abs(found + mp.mpf(20) / 11) < 1e-39
    assert Constant(Constant("1/T", "end", parameters).formula.text) == 1 / 2.2


def test_a_constant_follows_new_parameters():
    old = Parameters({"L": 2, "k": "1/L"})
    constant = pickle.loads(pickle.dumps(Constant("3*k", "kappa", old)))
    assert Constant(constant, "kappa", old | {"L": 4}) == 0.75
    assert Constant(constant) == Constant(constant, "kappa", Parameters({"b": 1})) == 1.5


def test_formulas_with_other_parameters_differ():
    one, two = (Formula("b*u", ("u",), "a", Parameters({"b": b})) for b in (1, 2))
    assert one != two


@pytest.mark.parametrize(
    ("given", "message"),
    [
        *(({name: 1}, "has a meaning") for name in ("t", "u_x", "κ", "e", "ln")),
        *(({name: 1}, "cannot name") for name in ("2b", "b c", "")),
        ({"gamma": 1, "γ": 2}, "twice"),
        ({"b": "c", "c": 1}, "parameter b at character 1"),
        ({"p0": 1} | {f"p{n + 1}": f"p{n}*p{n}" for n in range(60)}, "4000 at most"),
    ],
)
def test_bad_parameters(given, message):
    with pytest.raises(InputError, match=message):
        Parameters(given)


def test_a_capital_t_is_not_the_time():
    with pytest.raises(InputError, match="'T' cannot be used"):
        Formula("sin(t/T)", ("t",))


# A tree is its text, the binding strength of its top operator, and its value.
SUM, PRODUCT, SIGN, POWER, ATOM = range(5)
OPERATORS = {
    "+": (SUM, SUM, PRODUCT, np.add),
    "-": (SUM, SUM, PRODUCT, np.subtract),
    "*": (PRODUCT, PRODUCT, SIGN, np.multiply),
    "/": (PRODUCT, PRODUCT, SIGN, np.divide),
}


def written(tree, least):
    """With brackets only where they are needed."""
    return tree[0] if tree[1] >= least else f"({tree[0]})"


@np.errstate(all="ignore")
def combined(symbol, left, right, space):
    if symbol == "negate":
        return f"-{space}{written(left, POWER)}", SIGN, -left[2]
    if symbol == "atan":
        return f"atan{space}({left[0]})", ATOM, np.arctan(left[2])
    if symbol == "^":
        # The sum keeps a literal exponent from being multiplied out, which rounds differently.
        exponent = right if "u" in right[0] else combined("+", right, ("0", ATOM, 0.0), "")
        text = f"{written(left, ATOM)}{space}^{written(exponent, SIGN)}"
        return text, POWER, np.float64(left[2]) ** np.float64(right[2])
    strength, before, after, operation = OPERATORS[symbol]
    text = f"{written(left, before)}{space}{symbol}{space}{written(right, after)}"
    return text, strength, operation(left[2], right[2])


leaves = st.sampled_from([("u", ATOM, U), ("ux", ATOM, UX), ("pi", ATOM, math.pi)]) | st.builds(
    lambda number: (repr(number), ATOM, float(number)), st.integers(1, 4) | st.floats(1e-6, 9)
)
trees = st.recursive(
    leaves,
    lambda inner: st.builds(
        combined,
        st.sampled_from([*OPERATORS, "^", "negate", "atan"]),
        inner,
        inner,
        st.sampled_from(["", " "]),
    ).filter(lambda tree: np.isfinite(tree[2])),
    max_leaves=12,
)


@settings(max_examples=300)
@given(trees)
def test_a_tree_written_with_the_fewest_brackets_has_its_value(tree):
    assume(len(tree[0]) <= MAX_CHARACTERS)
    assert value(tree[0]) == pytest.approx(tree[2], rel=1e-12, abs=0)


PIECES = [
    *"u()+-*/^.e019 ²⁻−κ½１_,",
    *"[]{}\\d",
    "max(",
    "np.",
    "ux",
    "sin(",
    "exp(",
    "**",
    "1e308",
    "1e-320",
    "pi",
]


@settings(max_examples=500)
@given(st.text(max_size=20) | st.lists(st.sampled_from(PIECES), max_size=10).map("".join))
def test_any_text_is_a_real_function_or_an_input_error(text):
    try:
        formula = Formula(text, VARIABLES)
    except InputError as error:
        assert "Allowed" in str(error)
    else:
        values = formula(np.array([-1.0, 0, 2]), UX, KAPPA)
        assert (values.shape, values.dtype) == ((3,), np.float64)
