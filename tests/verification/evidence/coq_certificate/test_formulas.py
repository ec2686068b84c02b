import math
import re

import numpy as np
import pytest

from qlwcore import Equation, InitialData
from qlwcore.formula import Formula, Parameters
from verification.certifying.stating import exact_problem
from verification.evidence.certificate import ExactProblem, Unproved
from verification.evidence.coq_certificate.formulas import CoqProblem

POLYNOMIALS = {
    "ux^2 + u^3": "ux ^ 2 + u ^ 3",
    "u - (ux - u)": "u - (ux - u)",
    "u*(ux*u)/(2/3)": "u * (ux * u) / (2 / 3)",
    "-u^2 + (-u)^2*ux": "- u ^ 2 + (- u) ^ 2 * ux",
    "-(u*ux) - -2*u": "- (u * ux) - -2 * u",
    "(u^2)^3": "(u ^ 2) ^ 3",
    "(-2)^2*u + 2^-1*ux": "4 * u + 1 / 2 * ux",
    "0.25*u + 1.5e-7*ux + 2.5e3*u^2": "0.25 * u + 1.5e-7 * ux + 2500 * u ^ 2",
    "sqrt(4)*(1 + u)^2 - 2*ux^0": "2 * (1 + u) ^ 2 - 2",
    "kappa*u^n": "3 * u ^ 2",
}
WAVES = {
    "cos(x)/4": "cos x / 4",
    "sin(x*n)^2 - cos(-x)": "sin (2 * x) ^ 2 - cos (-1 * x)",
    "cos(2*pi*x/length)*sin(x + 2*x)": "cos x * sin (3 * x)",
    "cos(0*x) - 0.1": "9 / 10",
}


def translated(end=1, data=None, **equation):
    given = Equation(**{"kappa": 3, "a": "u", "g": "0", "parameters": {"n": 2}, **equation})
    return CoqProblem.of(exact_problem(given, InitialData(**data or {"u": "0"}), end))


def value(text, **variables):
    """Python binds these operators as Coq does."""
    python = re.sub(r"(cos|sin) x", r"\1(x)", text).replace("^", "**")
    return eval(python, {"cos": math.cos, "sin": math.sin, **variables})


@pytest.mark.parametrize(("typed", "text"), POLYNOMIALS.items())
def test_a_polynomial_keeps_its_shape_and_its_value(typed, text):
    assert translated(g=typed).g == text
    given = Equation(kappa=3, a="u", g=typed, parameters={"n": 2})
    assert value(text, u=0.7, ux=-1.3) == pytest.approx(given.g_at(0.7, -1.3), rel=1e-14)


@pytest.mark.parametrize(("typed", "text"), WAVES.items())
def test_so_do_the_data(typed, text):
    found = translated(data={"u": typed, "ut": "1"})
    assert (found.u, found.ut) == (text, "1")
    given = Formula(typed.replace("length", "(2*pi)"), ("x",), parameters=Parameters({"n": 2}))
    assert value(text, x=0.7) == pytest.approx(given(np.array(0.7)), rel=1e-14)


def test_listed_modes_are_summed():
    found = translated(data={"u_hat": [0.5, 0.25 + 0.125j, 0, -1j]})
    assert found.u == "1 / 2 + 1 / 2 * cos x + -1 / 4 * sin x + 2 * sin (3 * x)"


def test_the_last_mode_in_scope_is_kept():
    assert translated(data={"u_hat": [0] * 64 + [1]}).u == "2 * cos (64 * x)"


def test_numbers_are_exact():
    found = translated(kappa=-0.35, end="1/n/3", a="u^3", g="u*ux")
    assert (found.a, found.kappa, found.end, found.degree) == ("u ^ 3", "-0.35", "1 / 6", 4)


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"a": "exp(u) - 1"}, "a has the function exp"),
        ({"a": "sin(u)"}, "a has the function sin of u"),
        ({"a": "u/(1 + u)"}, "a has a variable in a divisor"),
        ({"g": "u*(1 + u)^-1"}, "g has a variable in a divisor"),
        ({"g": "2^u - 1"}, "g has an exponent"),
        ({"g": "pi*u"}, "g has a number that is not proved to be rational"),
        ({"g": "u/0"}, "g has no value"),
        ({"a": "1 + u"}, "a does not vanish at 0"),
        ({"g": "(u*ux)^6*u"}, "the degree of g exceeds 12"),
        ({"g": "t*ut"}, "a or g depends on t, ut"),
        ({"kappa": "sqrt(2)"}, "kappa has a number"),
        ({"end": "pi"}, "end has a number"),
        ({"mass": 0}, "mass is not 1"),
        ({"speed": 2}, "speed is not 1"),
        ({"length": 6.283185307179586}, "length is not 2*pi"),
        ({"data": {"u": "0", "start": 0.5}}, "start is not 0"),
        ({"data": {"u": "cos(x/2)"}}, "the initial u has a cos whose argument"),
        ({"data": {"u": "0", "ut": "x"}}, "the initial ut has an x outside"),
        ({"data": {"u": "cos(13*x)^5"}}, "the initial u has modes beyond 64"),
        ({"data": {"u_hat": [0] * 65 + [1]}}, "the initial u has modes beyond 64"),
        ({"data": {"u_hat": "1/(1 + j^8)"}}, "the initial u is no formula in x"),
    ],
)
def test_what_lies_outside_is_named(change, named):
    with pytest.raises(Unproved, match=re.escape(named)):
        translated(**change)


@pytest.mark.parametrize("family", [{"kappa": ("1", "2")}, {"data_radius": "1e-6"}])
def test_so_is_a_family(family):
    single = exact_problem(Equation(kappa=1, a="u", g="0"), InitialData(u="0"), 1)
    with pytest.raises(Unproved, match="it has ranges"):
        CoqProblem.of(ExactProblem(**single.model_dump() | family))


@pytest.mark.slow
def test_coqs_checker_reads_each_shape(coq_checker, tmp_path):
    goals = (
        f"Goal exists y M, regular_solution (fun u => u) (fun u ux => {g}) (-0.35) 0 M 1 0 1 y /\\"
        f" (forall x : R, 0 = {u}) /\\ (forall x : R, 0 = 0)"
        " /\\ (forall t x : R, True -> 0 <= 0 <= 0)"
        " /\\ norm_le 1 (difference (y 1) (state_of (Build_Run nil nil))) 2.5e6.\n"
        f"with_the_goal ltac:(fun p _ _ => assert ((fun u ux => {g}) = term_value (problem_g p) /\\"
        f" (fun x : R => {u}) = data_value (problem_u p)) by (split; reflexivity)). Abort.\n"
        for g, u in zip(POLYNOMIALS.values(), [*WAVES.values()] * 3, strict=False)
    )
    opening = "From QlwChecker Require Import Checker.Check Checker.Tactics.\n"
    text = f'{opening}{"".join(goals)}Goal True. idtac "read". Abort.'
    assert coq_checker.compile(tmp_path, "Shapes.v", text, lambda: None) == "read\n"
