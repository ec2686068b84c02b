"""The generator's first problems, each held against its reference."""

import re

import pytest

from benchmarks.hard.problems import ALL_KINDS, hard_problem
from benchmarks.hard.trial import tolerance_trial
from benchmarks.hard.variants import VARIANTS
from qlwcore.accuracy.search import loop

pytestmark = pytest.mark.filterwarnings("ignore::qlwcore.QlwWarning")


def first_on_a_line(kind):
    """Those in a box take too long for a test."""
    drawn = (hard_problem(seed, [kind]) for seed in range(100))
    return next(hard for hard in drawn if len(hard.draw.equation["length"]) == 1)


@pytest.mark.slow
@pytest.mark.parametrize("variant", [None, *VARIANTS])
def test_none_is_wrongly_met_and_only_the_limit_on_work_stops_a_search(variant, monkeypatch):
    """The limit is a hundredth of the usual one. A variant gets every third kind."""
    monkeypatch.setattr(loop, "MAX_WORK", loop.MAX_WORK / 100)
    monkeypatch.setattr(loop, "PATIENCE", loop.PATIENCE / 100)
    kinds = [*dict.fromkeys(ALL_KINDS)][:: 3 if variant else 1]
    trials = [tolerance_trial(first_on_a_line(kind), variant=variant) for kind in kinds]
    assert [each for each in trials if each.is_wrongly_met] == []
    shortfalls = [each.shortfall for each in trials if each.is_resolved]
    assert all(re.search("limit on work|cost too much", text) for text in shortfalls if text)
    assert shortfalls.count(None) > len(shortfalls) / 2
