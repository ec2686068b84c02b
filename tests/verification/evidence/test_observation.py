import itertools
import math
from fractions import Fraction

import numpy as np
import pytest

from verification.evidence.observation import (
    WELL_CONDITIONED,
    Approx,
    Observation,
    Plot,
    all_of,
    at_least,
    at_most,
    decide,
    plain,
    table,
    tolerance_of,
    undecided,
)
from verification.results import Outcome, Tolerance


@pytest.mark.parametrize("outcomes", list(itertools.product(Outcome, repeat=2)))
def test_both_must_hold_and_either_can_fail(outcomes):
    expected = "fails" if "fails" in outcomes else max(outcomes)
    assert all_of(map(Observation, outcomes)).outcome == expected


def test_nothing_holds_for_lack_of_cases():
    with pytest.raises(TypeError):
        all_of([])


def test_an_observation_is_no_truth_value():
    with pytest.raises(TypeError, match="three outcomes"):
        _ = decide("a", False) and decide("b", True)


def test_joining_loses_nothing():
    first, second = (table(id, "", ["x"], [[1]]) for id in "ab")
    left = at_most("m", 0, 1).with_values({"u": 1}).with_table(first).with_note("n")
    right = Observation(Outcome.HOLDS, counterexample="c").with_note("o").with_note("n")
    right = (right & at_least("l", 1, 0)).with_values({"v": 2}).with_table(second)
    both = left & right
    assert [margin.quantity for margin in both.margins] == ["m", "l"]
    assert (both.values, both.tables) == ({"u": 1, "v": 2}, (first, second))
    assert (both.outcome, both.notes, both.counterexample) == ("holds", ("n", "o"), "c")
    with pytest.raises(ValueError, match="share the name 'u'"):
        both & left


@pytest.mark.parametrize("outcome", Outcome)
def test_numbers_and_notes_do_not_change_the_outcome(outcome):
    decorated = Observation(outcome).with_values({"u": 1}).with_note("n")
    assert decorated.with_table(table("t", "", ["x"], [[1]])).outcome is outcome


@pytest.mark.parametrize(
    ("decision", "outcome", "value"),
    [
        (True, "holds", True),
        (np.True_, "holds", True),
        (False, "fails", False),
        (np.False_, "fails", False),
        (None, "inconclusive", None),
    ],
)
def test_decide(decision, outcome, value):
    assert decide("it", decision).outcome == outcome
    assert decide("it", decision).values["it"] is value


@pytest.mark.parametrize("truthy", [1, "no", [False], np.array([True])])
def test_only_a_truth_value_is_a_decision(truthy):
    with pytest.raises(TypeError, match="True, False or None"):
        decide("it", truthy)


def test_undecided():
    assert undecided("why") == Observation(Outcome.INCONCLUSIVE, notes=("why",))


@pytest.mark.parametrize(
    ("observed", "most", "least", "stored"),
    [
        (1, "holds", "holds", 1),
        (1 + 2**-52, "fails", "holds", 1 + 2**-52),
        (1 - 2**-53, "holds", "fails", 1 - 2**-53),
        (Approx(2, absolute=5), "fails", "holds", 2),
        (math.inf, "fails", "holds", None),
        (-math.inf, "holds", "fails", None),
        (math.nan, "inconclusive", "inconclusive", None),
    ],
)
def test_comparisons_with_one(observed, most, least, stored):
    for compare, relation, outcome in ((at_most, "≤", most), (at_least, "≥", least)):
        observation = compare("x", observed, 1)
        (margin,) = observation.margins
        assert observation.outcome == outcome
        assert (margin.quantity, margin.observed, margin.relation) == ("x", stored, relation)
        assert (margin.limit, margin.tolerance) == (1, tolerance_of(observed))


@pytest.mark.parametrize(
    ("value", "stored"),
    [
        (np.int64(3), 3),
        (np.True_, True),
        (np.float32(0.5), 0.5),
        (Fraction(1, 4), 0.25),
        (Approx(0.5), 0.5),
        ("text", "text"),
        (None, None),
        (math.inf, None),
        (Approx(math.nan), None),
    ],
)
def test_plain(value, stored):
    assert (plain(value), type(plain(value))) == (stored, type(stored))


def test_tolerances():
    assert tolerance_of(Approx(1, 2, 3)) == Tolerance(absolute=2, relative=3)
    assert tolerance_of(1.0) == tolerance_of(Approx(math.nan, 2)) == WELL_CONDITIONED
    assert tolerance_of(Approx(1)) == WELL_CONDITIONED == Tolerance(relative=1.5e-8)


def test_a_table():
    plot, loose = Plot(x="x", y="y"), Tolerance(relative=0.1)
    rows = [(1, Approx(math.nan, 1)), (2, Approx(0.5, 1e-3))]
    made = table("id", "Title", ["x", "y"], rows, plot=plot, tolerance=loose)
    assert (made.id, made.title, made.columns) == ("id", "Title", ("x", "y"))
    assert (made.rows, made.plot, made.tolerance) == (((1, None), (2, 0.5)), plot, loose)
    (cell,) = made.cell_tolerances
    assert (cell.row, cell.column, cell.tolerance.absolute) == (1, "y", 1e-3)
    with pytest.raises(ValueError, match="shorter"):
        table("id", "Title", ["x", "y"], [(1,)])
