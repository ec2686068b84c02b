import math

import pytest

from verification.evidence.ladders import (
    all_stay_bounded,
    doubling,
    levels_off,
    power_of_two,
    stays_bounded,
)
from verification.evidence.observation import Approx

RUNGS = doubling(8, 1024)


def ladder(values, rungs=RUNGS):
    return rungs, [values(N) for N in rungs] if callable(values) else values


def test_doubling():
    assert doubling(3, 24) == doubling(3, 47) == [3, 6, 12, 24]
    assert doubling(5, 5) == [5]


@pytest.mark.parametrize(
    ("ratios", "outcome"),
    [
        (lambda N: 2 - 1 / N, "holds"),
        (lambda N: 1 / N, "holds"),
        (lambda N: 1e-9 * N**0.099, "holds"),
        (lambda N: N**0.101, "inconclusive"),
        (lambda N: N**0.199, "inconclusive"),
        (lambda N: 1e9 * N**0.201, "fails"),
        (math.log, "inconclusive"),
        (lambda N: min(N, 128), "holds"),
        (lambda N: min(N, 256), "fails"),
        (lambda N: 1000 if N == 8 else N, "fails"),
        ([1, 1, 1, 1, 1000, 1, 10, 100], "inconclusive"),
        ([1, 1, 1, 1, 1, 1, 1, 0], "inconclusive"),
        (lambda N: 0, "inconclusive"),
        (lambda N: -N, "inconclusive"),
        ([math.nan, 1, 1, 1, 1, 1, 1, 1], "inconclusive"),
        ([math.inf, 1, 1, 1, 1, 1, 1, 1], "fails"),
    ],
)
def test_stays_bounded(ratios, outcome):
    observation = stays_bounded("r", *ladder(ratios))
    assert observation.outcome == outcome
    said = [*observation.notes, *observation.values, *(m.quantity for m in observation.margins)]
    assert said
    assert all(text.startswith("r: ") for text in said)


@pytest.mark.parametrize(("count", "fitted"), [(7, 4), (8, 4), (9, 5), (10, 5), (11, 6)])
def test_the_trend_is_read_from_the_upper_half(count, fitted):
    rungs = doubling(1, 2 ** (count - 1))

    def outcome(flat):
        return stays_bounded("r", rungs, [1e-9] * (count - flat) + [1] * flat).outcome

    assert (outcome(fitted), outcome(fitted - 1)) == ("holds", "fails")


def test_one_negative_ratio_among_many_is_not_dropped():
    rungs = doubling(1, 512)
    assert stays_bounded("r", rungs, [1] * 9 + [-0.5]).outcome == "inconclusive"
    assert stays_bounded("r", rungs, [1] * 9 + [0]).outcome == "holds"


@pytest.mark.parametrize("judge", [stays_bounded, levels_off])
def test_a_ladder_spans_a_factor_of_64(judge):
    assert judge("r", [2, 4, 8, 16, 32, 64, 128], [1] * 7).outcome == "holds"
    assert judge("r", [2, 4, 8, 16, 32, 64, 127], [1] * 7).outcome == "inconclusive"
    assert judge("r", [2, 16, 128], [1] * 3).outcome == "inconclusive"


@pytest.mark.parametrize("judge", [stays_bounded, levels_off])
@pytest.mark.parametrize("rungs", [RUNGS[1:], RUNGS[::-1], [8, *RUNGS[:-1]]])
def test_a_malformed_ladder_is_refused(judge, rungs):
    with pytest.raises(ValueError, match="r: a ladder needs"):
        judge("r", rungs, [1] * 8)


def test_the_numbers_of_a_bounded_ladder():
    observation = stays_bounded("r", *ladder(lambda N: 16 / N), accuracy=1e-3)
    (margin,) = observation.margins
    assert (margin.observed, margin.limit) == (pytest.approx(-1), 0.1)
    assert margin.tolerance.absolute == pytest.approx(1e-3 * 0.8 / math.log(2), rel=1e-4)
    assert observation.values == {"r: largest ratio": Approx(2, relative=1e-3)}


@pytest.mark.parametrize(
    ("values", "outcome"),
    [
        (lambda N: 2 - N**-0.201, "holds"),
        (lambda N: 2 - N**-0.199, "inconclusive"),
        (lambda N: 2 - N**-0.101, "inconclusive"),
        (lambda N: 2 - N**-0.099, "fails"),
        (lambda N: 100 + math.log(N) / 100, "fails"),
        (lambda N: N**0.05, "fails"),
        (lambda N: 1 + 1.9e-8 * math.log2(N), "holds"),
        (lambda N: 1 + 2.1e-8 * math.log2(N), "inconclusive"),
        (lambda N: 1 / math.log(N), "holds"),
        (lambda N: 0, "holds"),
        (lambda N: 1 + (-1) ** N.bit_length() / N, "holds"),
        (lambda N: N.bit_length() % 2, "inconclusive"),
        ([0, 1, 2, 3, 3, 3, 3, 3], "holds"),
        ([0, 1, 2, 3, 4, 4, 4, 4], "inconclusive"),
        ([0, 1, 2, 3, 13, 14, 15, 20], "inconclusive"),
        ([0, 1, 2, 3, 4, 9, 10, 13], "inconclusive"),
        (lambda N: math.nan, "inconclusive"),
        (lambda N: math.inf, "fails"),
    ],
)
def test_levels_off(values, outcome):
    observation = levels_off("r", *ladder(values))
    assert observation.outcome == outcome
    said = [*observation.notes, *observation.values, *(m.quantity for m in observation.margins)]
    assert said
    assert all(text.startswith("r: ") for text in said)


def test_growth_that_pauses_is_not_called_a_logarithm():
    assert levels_off("r", doubling(1, 512), [*range(9), 8]).outcome == "inconclusive"


@pytest.mark.parametrize(
    ("judge", "rungs", "values", "reason"),
    [
        (stays_bounded, RUNGS[:4], [1] * 4, "spans less than a factor of 64"),
        (stays_bounded, RUNGS, [0] * 8, "(at round-off)"),
        (stays_bounded, doubling(1, 512), [1] * 9 + [-1], "(a ratio is negative)"),
        (stays_bounded, *ladder(lambda N: N**0.15), "N^(0.15 ± 0.00)"),
        (levels_off, *ladder(lambda N: 2 - N**-0.15), "N^(-0.15 ± 0.00)"),
    ],
)
def test_an_undecided_ladder_says_why(judge, rungs, values, reason):
    (note,) = judge("r", rungs, values).notes
    assert reason in note


def test_five_of_nine_increments_are_the_upper_half():
    rungs = doubling(1, 512)
    assert levels_off("r", rungs, [0] * 4 + [1] * 6).outcome == "holds"
    assert levels_off("r", rungs, [0] * 5 + [1] * 5).outcome == "inconclusive"


def test_rungs_that_crowd_together_do_not_hide_a_logarithm():
    assert levels_off("r", *ladder(math.log, [1, 16, 64, 128, 180, 215])).outcome == "fails"


def test_the_numbers_of_a_ladder_that_levels_off():
    observation = levels_off("r", *ladder(lambda N: 2 - 1024 / N), accuracy=1e-6)
    (margin,) = observation.margins
    assert (margin.observed, margin.limit) == (pytest.approx(-1), -0.2)
    assert 0 < margin.tolerance.absolute < 1e-3
    assert observation.values == {"r: largest value": Approx(1, relative=1e-6)}


def test_every_case_must_stay_bounded():
    flat, rising = [1] * 8, RUNGS
    assert all_stay_bounded("t", RUNGS, {"a": flat, "b": rising, "c": flat}).outcome == "fails"
    observation = all_stay_bounded("t", RUNGS, {"a": flat, "b": flat}, rung="K", accuracy=1e-3)
    assert observation.outcome == "holds"
    assert observation.values["b: largest ratio"].relative == 1e-3
    (table,) = observation.tables
    assert (table.title, table.columns, table.rows[8]) == ("t", ("case", "K", "ratio"), ("b", 8, 1))
    assert (table.plot.x, table.plot.y, table.plot.series) == ("K", "ratio", ("case",))
    assert table.tolerance.relative == 1e-3


def test_a_power_of_two_may_fall_short_by_a_hair():
    assert [power_of_two(n) for n in (0.3, 1, 3, 512.1, 520)] == [1, 1, 4, 512, 1024]
