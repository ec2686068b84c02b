import pytest
from flint import arb

from qlwcore import InputError
from qlwcore.formula.program import run
from tests.verification.evidence.certificate.problems import exact
from verification.evidence.certificate import ExactProblem
from verification.evidence.certificate.arithmetic import BALLS
from verification.evidence.certificate.symbols import variables


def problem(**changes):
    return ExactProblem(**{**dict(exact()), **changes})


def test_numbers_are_read_as_they_were_written():
    given = problem(parameters={"n": "3", "N": "1/n"})
    assert 1 in 10 * given.number("0.1")
    assert 0.1 not in given.number("0.1")
    assert 1 in 3 * given.number("N")


def test_a_range_stays_a_variable_wherever_it_goes():
    given = problem(
        parameters={"j": ("1", "2"), "k": "2*j", "n": "7"},
        kappa="k + n",
        mass="k",
        length="n",
        u={"kind": "modes", "formula": "kappa*length"},
    )
    (name,) = given.ranges
    assert given.ranges[name] == ("1", "2")
    assert name != "j"
    assert run(given.programs["initial u"], BALLS, {name: arb(5)}) == 17 * 7
    assert run(given.programs["mass"], BALLS, {name: arb(5)}) == 10
    with pytest.raises(InputError, match="end depends on a parameter that has a range"):
        given.number("k", "end")


def test_kappa_may_have_a_range_of_its_own():
    given = problem(kappa=("0", "1"), g="kappa")
    assert variables(given.programs["g"]) == given.ranges.keys() == given.used


@pytest.mark.parametrize(
    ("a", "g", "is_wider"),
    [("u", "u*ux", False), ("t", "0", True), ("0", "cos(x)", True), ("0", "ut", True)],
)
def test_the_papers_form_is_told_from_the_wider_one(a, g, is_wider):
    assert problem(a=a, g=g).is_wider == is_wider


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"a": "ux"}, "'ux' cannot be used"),
        ({"a": "ut"}, "'ut' cannot be used"),
        ({"mass": "u"}, "'u' cannot be used"),
        ({"u": {"kind": "formula", "formula": "j"}}, "'j' cannot be used"),
        ({"g": "__import__('os')"}, "Cannot read g"),
        ({"parameters": {"p": "q", "q": "1"}}, "'q' cannot be used"),
        ({"parameters": {"x": "1"}}, "has a meaning"),
        ({"parameters": {"γ": "1"}}, "standard spelling"),
        ({"parameters": {f"p{n}": ("0", "1") for n in range(7)}}, "At most 6"),
        ({"kappa": "+".join("1" * 999), "g": "*".join(["kappa"] * 9)}, "too long"),
    ],
)
def test_a_formula_has_only_the_names_that_the_theorem_allows(changes, reason):
    given = problem(**changes)
    with pytest.raises(InputError, match=reason):
        _ = given.programs, given.ranges
