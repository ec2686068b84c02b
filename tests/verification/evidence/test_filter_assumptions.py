"""Each way in which an assumption is decided, on short formulas and with little work."""

import math

import numpy as np
import pytest

from qlwcore import Filter, InputError
from verification.evidence import filter_assumptions
from verification.evidence.enclosures import search
from verification.evidence.enclosures.intervals import Interval
from verification.evidence.enclosures.origin import Germ
from verification.evidence.filter_assumptions import (
    FilterCheck,
    Finding,
    allowance,
    assumption_1,
    assumption_2,
    assumption_3,
    check_filter,
    growth_factor,
    least_c,
)
from verification.results import Outcome

HOLDS, FAILS, OPEN = "holds", "fails", "inconclusive"
BELL = "1/(1 + xi^2)"


@pytest.fixture(autouse=True)
def little_work(monkeypatch):
    variable = Germ.variable
    monkeypatch.setattr(search, "WORK", 1500)
    monkeypatch.setattr(Germ, "variable", lambda cell, length: variable(cell, min(length, 4)))


def answer_with(monkeypatch, *answers):
    """Puts these suprema in place of the search, and records what it was asked."""
    asked, answers = [], iter(answers)

    def supremum(curve, enough=None, reach=None):
        asked.append((curve, enough, reach))
        return search.Supremum(Interval.between(*next(answers)), 2.5, (2, 3))

    monkeypatch.setattr(filter_assumptions, "supremum", supremum)
    return asked


@pytest.mark.parametrize(
    ("constants", "c0"), [([(1, 4), (2, 3)], (2, 4)), ([(-2, 2), (-1, 3)], (0, 3))]
)
def test_assumption_1_holds_with_the_larger_constant(constants, c0, monkeypatch):
    asked = answer_with(monkeypatch, (1, 1), (1, 1), *constants)
    reason = "|φ| and |ψ₁| are at most 1, and both are within c₀ξ² of 1."
    assert assumption_1(Filter(BELL, "1")) == (Finding(HOLDS, reason), c0)
    assert [curve.at(2) for curve, *_ in asked] == [*map(Interval.of, ("1/25", 1, "1/5", 0))]


@pytest.mark.parametrize(
    ("phi", "psi", "outcome", "reason", "witness"),
    [
        ("1 - 1e-30", "1", FAILS, "φ(0) is not 1.", 0),
        ("1", "1/(1 + xi)", FAILS, "ψ₁′(0) is not 0, so no c₀ serves as ξ → 0.", 0),
        ("1 - xi^2", "1", FAILS, "|φ| exceeds 1.", 10),
    ],
)
def test_assumption_1_fails(phi, psi, outcome, reason, witness):
    assert assumption_1(Filter(phi, psi)) == (Finding(outcome, reason, witness), None)


@pytest.mark.parametrize(
    ("answers", "reason"),
    [
        ([(1, 1), (1, 1 + 1e-12)], "|ψ₁| at ξ = 2.5 is too close to 1 to tell which is larger."),
        ([(1, 2), (1, 1)], "|φ| could not be bounded by 1 near ξ = 2."),
        ([(1, 1), (1, 1), (0, 1), (0, math.inf)], "(1 − ψ₁)/ξ² has no bound near ξ = 2."),
    ],
)
def test_assumption_1_is_open_without_a_bound(answers, reason, monkeypatch):
    answer_with(monkeypatch, *answers)
    assert assumption_1(Filter("1", "1")) == (Finding(OPEN, reason), None)


@pytest.mark.parametrize(
    ("phi", "psi", "outcome", "reason", "witness"),
    [
        ("cos(xi)", "sinc(2*xi)", HOLDS, "ψ₁ = sinc·φ identically, and both are continuous.", None),
        ("1", "sinc(xi) - 1e-30*xi", FAILS, "ψ₁ differs from sinc·φ.", 10),
        ("sign(1 - xi)", None, OPEN, "φ uses sign and may jump.", None),
        ("1", "sinc(xi) + 0*sign(xi)", OPEN, "ψ₁ uses sign and may jump.", None),
        ("1/(9 - xi)", None, OPEN, "φ may have no value near ξ = 9.", None),
        ("1/(xi - xi + 1)", None, OPEN, "φ may have no value as ξ → ∞.", None),
    ],
)
def test_assumption_2(phi, psi, outcome, reason, witness):
    assert assumption_2(Filter(phi, psi)) == Finding(outcome, reason, witness)


@pytest.mark.parametrize("gap", [(0, 0), (0, 1)])
def test_values_that_agree_do_not_prove_assumption_2(gap, monkeypatch):
    answer_with(monkeypatch, gap)
    finding = assumption_2(Filter("1", "1"))
    assert finding.outcome == OPEN
    assert finding.reason.startswith("ψ₁ and sinc·φ were not seen to differ")


@pytest.mark.parametrize(
    ("sup", "outcome", "reason", "witness"),
    [
        ((-1, 0.25), HOLDS, "A₀ sin²(ξ/2) φ² never exceeds 1 − δ.", None),
        ((0.26, 1), FAILS, "A₀ sin²(ξ/2) φ² exceeds 1 − δ.", 2.5),
        ((0.25, 0.25 + 1e-12), OPEN, "A₀·sup and 1 − δ are too close to tell apart. Lower", None),
        ((0.25, 1), OPEN, "A₀ sin²(ξ/2) φ² could not be bounded by 1 − δ near ξ = 2.", None),
    ],
)
def test_assumption_3(sup, outcome, reason, witness, monkeypatch):
    asked = answer_with(monkeypatch, sup)
    finding, bounds = assumption_3(Filter(BELL), 3, 0.25)
    assert (finding.outcome, finding.witness) == (outcome, witness)
    assert bounds == (max(sup[0], 0), sup[1])
    assert finding.reason.startswith(reason)
    ((curve, enough, reach),) = asked
    assert (curve, reach) == (growth_factor(Filter(BELL)), None)
    cases = [(0.2, 0.2), (0.3, 0.3), (0.1, 0.2), (0.25, 0.25 + 1e-12)]
    found = [search.Supremum(Interval.between(*case), 0, (0, 1)) for case in cases]
    assert list(map(enough, found)) == [True, True, False, False]


def test_the_growth_factor():
    found = growth_factor(Filter("3*xi", "1")).at(2).floats()
    assert found == pytest.approx([36 * math.sin(1) ** 2] * 2)


def test_a_decision_ends_the_search(monkeypatch):
    asked = answer_with(monkeypatch, (1, 1), (2, 2))
    assumption_1(Filter("1", "1"))
    found = [search.Supremum(Interval.between(*b), 0, (0, 1)) for b in [(0, 1), (2, 9), (0, 9)]]
    assert list(map(asked[0][1], found)) == [True, True, False]


def test_all_three_are_checked(monkeypatch):
    answer_with(monkeypatch, (0.5, 1), *[(1, 1)] * 2, (3, 4), (0, 0), (1, 1))
    found = check_filter(Filter("1", "1"), 3, 0.25)
    assert {k: f.outcome for k, f in found.assumptions.items()} == {1: HOLDS, 2: FAILS, 3: FAILS}
    assert "differs" in found.assumptions[2].reason
    assert (found.sup, found.c0) == ((0.5, 1), (3, 4))


@pytest.mark.parametrize(
    ("outcomes", "worst", "witness"),
    [((HOLDS, OPEN, HOLDS), OPEN, 1), ((OPEN, FAILS, FAILS), FAILS, 1), ((HOLDS,) * 3, HOLDS, 0)],
)
def test_the_worst_finding_counts(outcomes, worst, witness):
    findings = {k: Finding(Outcome(outcome), "", k) for k, outcome in enumerate(outcomes)}
    found = FilterCheck(findings, (0, 1), None)
    assert (found.outcome, found.witness) == (worst, witness)


def test_the_allowance_is_exact():
    assert allowance(0.5, 0.15) == Interval.of("17/10")
    assert allowance("2/3", "1/3") == Interval.of(1)
    assert allowance(0, 0.5).lower == math.inf
    assert allowance(4e299, 0.5).lower > 0


@pytest.mark.parametrize(
    ("A0", "delta", "message"),
    [
        (-1e-9, 0.5, "A0 must be 0 or more"),
        ("pi - pi", 0.5, "A0 must be 0 or more"),
        ("abs(pi - pi)", 0.5, "A0 must be 0 or more"),
        (1, 0, "delta must lie strictly"),
        (1, 1, "delta must lie strictly"),
        (6e299, 0.5, "1e300 at most"),
        ("u", 0.5, "A0"),
        (1, "u", "delta"),
    ],
)
def test_bad_constants(A0, delta, message):
    with pytest.raises(InputError, match=message):
        allowance(A0, delta)


@pytest.mark.parametrize("filter", [Filter(np.cos, "1"), Filter("1", np.cos)])
def test_a_python_function_is_refused(filter):
    with pytest.raises(InputError, match=r"^Only formulas .* function\. Give it as text.*\.$"):
        assumption_2(filter)


@pytest.fixture
def admissible_from(monkeypatch):
    """Puts a threshold in place of the search, and records the values of c that it tries."""

    def install(threshold, blind=0):
        tried = []

        def supremum(curve, enough, reach):
            numerator, denominator = (int(n) for kind, n in curve.program[4:6] if kind == "number")
            tried.append(c := numerator / denominator)
            assert curve == growth_factor(Filter(f"sinc({numerator}/{denominator}*xi)"))
            assert reach == min(4, 2 / c)
            bounds = (0, 9) if abs(c - threshold) < blind else (0, 0) if c >= threshold else (9, 9)
            assert enough(search.Supremum(Interval.between(0, 0), 0, (0, 1)))
            return search.Supremum(Interval.between(*bounds), 0, (0, 1))

        monkeypatch.setattr(filter_assumptions, "supremum", supremum)
        return tried

    return install


def test_a_good_guess_of_the_least_c_takes_two_searches(admissible_from):
    guess = filter_assumptions._guess_least_c(1 / 13)
    assert guess == pytest.approx(1.74407, abs=5e-6)
    tried = admissible_from(guess)
    assert least_c(6.5, 0.5) == tuple(tried)
    assert [c / guess - 1 for c in tried] == pytest.approx([-1e-9, 1e-9], rel=1e-3)


@pytest.mark.parametrize("threshold", [0.1, 1.8])
def test_the_least_c_does_not_trust_the_guess(admissible_from, threshold):
    admissible_from(threshold)
    lower, upper = least_c(6.5, 0.5)
    assert lower < threshold <= upper
    assert 0.4e-8 < 1 - lower / upper <= 1e-8


def test_an_undecided_c_moves_neither_end(admissible_from):
    admissible_from(1, blind=9)
    assert least_c(8, 0.5) == (0, 2)


def test_any_c_will_do_for_a_small_a0(admissible_from):
    assert admissible_from(1) == []
    assert least_c(0.85, 0.15) == least_c(0, 0.5) == (0, 0)
