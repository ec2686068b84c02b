import math

import pytest
from hypothesis import configuration, given, settings
from hypothesis import strategies as st
from hypothesis.internal.conjecture import providers
from hypothesis.internal.constants_ast import Constants

from verification.evidence.properties import for_all
from verification.framework.lab import Lab
from verification.results import Effort

NUMBERS = st.integers(0, 10**9)


def drawn(lab, examples=10, cases=NUMBERS):
    seen = []
    for_all(lab, "x", cases, lambda n: seen.append(n) or 0, examples=examples)
    return seen


def test_a_failed_property_is_shrunk_and_leaves_no_files(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    observation = for_all(Lab(), "n / 100", st.integers(0, 10**6), lambda n: n / 100)
    assert (observation.outcome, observation.counterexample) == ("fails", "101")
    (margin,) = observation.margins
    assert (margin.quantity, margin.observed, margin.limit) == ("n / 100", 1.01, 1)
    assert not list(tmp_path.iterdir())
    assert capsys.readouterr().out == ""


def test_shrinking_can_be_saved():
    observation = for_all(Lab(shrink=False), "x", NUMBERS, lambda n: n / 100)
    assert int(observation.counterexample) > 101


def test_the_largest_value_is_reported_and_may_equal_the_limit():
    observation = for_all(Lab(), "x", st.integers(0, 3), float, limit=3)
    (margin,) = observation.margins
    assert (observation.outcome, margin.quantity, margin.observed) == ("holds", "x", 3)
    assert margin.tolerance.absolute == 3
    assert observation.values["x: examples"].value == 4


def test_the_first_cases_are_tried_whatever_the_search_finds():
    def outcome(*first):
        observation = for_all(Lab(), "x", st.just(0), float, first=first)
        return observation.outcome, observation.margins[0].observed, observation.counterexample

    assert outcome(0.5, 2, 3) == ("fails", 2, "2")
    assert outcome(0.5) == ("holds", 0.5, None)
    assert outcome(math.inf) == ("fails", None, "inf")
    assert for_all(Lab(), "x", st.just(2), float, first=[0]).outcome == "fails"


def test_not_a_number_decides_nothing():
    observation = for_all(Lab(), "x", st.integers(0, 3), lambda n: math.nan if n == 2 else 0)
    assert (observation.outcome, observation.counterexample) == ("inconclusive", "2")
    assert observation.notes == ("x is not a number for one example.",)


def test_a_crash_is_not_swallowed():
    with pytest.raises(ZeroDivisionError):
        for_all(Lab(), "x", st.just(0), lambda n: 1 / n)


def test_the_search_climbs_towards_the_worst_case():
    cases = st.tuples(*[st.integers(0, 1000)] * 3)
    near = for_all(Lab(), "x", cases, lambda n: -sum(abs(k - 637) for k in n), examples=150)
    assert near.margins[0].observed > -30


@pytest.mark.parametrize(("effort", "count"), [("quick", 2), ("standard", 8), ("thorough", 200)])
def test_effort_sets_the_number_of_examples(effort, count):
    assert len(drawn(Lab(Effort(effort)), examples=2)) == count


def test_examples_follow_the_seed():
    assert drawn(Lab(seed=1)) == drawn(Lab(seed=1)) != drawn(Lab(seed=2))


def test_the_callers_own_property_tests_and_ours_do_not_mix(monkeypatch):
    marks = range(123456000, 123456100)
    monkeypatch.setattr(providers, "_get_local_constants", lambda: Constants(integers=set(marks)))
    monkeypatch.setattr(providers, "CONSTANTS_CACHE", type(providers.CONSTANTS_CACHE)(1024))
    cases, theirs = st.tuples(*[NUMBERS] * 20), []

    @settings(max_examples=20)
    @given(cases)
    def their_test(case):
        theirs.extend(case)

    before = drawn(Lab(), 20, cases)
    their_test()
    assert set(theirs) & set(marks)
    assert drawn(Lab(), 20, cases) == before
    assert not {n for case in before for n in case} & set(marks)


def test_the_callers_hypothesis_folder_is_kept(tmp_path, monkeypatch):
    monkeypatch.setattr(configuration, "__hypothesis_home_directory", None)
    configuration.set_hypothesis_home_dir(tmp_path)
    during = []

    def ratio(_):
        during.append(vars(configuration)["__hypothesis_home_directory"])
        return 0

    for_all(Lab(), "x", st.just(0), ratio)
    assert vars(configuration)["__hypothesis_home_directory"] == tmp_path
    assert during[0] != tmp_path
    assert not during[0].exists()
