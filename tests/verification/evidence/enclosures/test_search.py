import math
from fractions import Fraction

import pytest

from verification.evidence.enclosures import search
from verification.evidence.enclosures.intervals import Interval
from verification.evidence.enclosures.search import Supremum, supremum

between = Interval.between
INF = math.inf


class Tent:
    """height − |ξ − peak|, with an enclosure that is too high by `slack` of the cell."""

    cost = 1

    def __init__(self, peak, height=1, slack=lambda start, end: 0, period=INF):
        self.peak, self.height, self.slack, self.period = peak, height, slack, period
        self.cells, self.samples = [], []

    def reach(self):
        return self.period

    def at(self, xi):
        self.samples.append(xi)
        value = self.height - abs(xi - self.peak)
        return between(value, value)

    def over(self, start, end):
        self.cells.append((start, end))
        if (slack := self.slack(start, end)) is not None:
            return between(-INF, self.height - max(start - self.peak, self.peak - end, 0) + slack)
        return None


def never(_):
    return False


@pytest.mark.parametrize(
    ("limit", "answer"), [((2, 3), True), ((1.5, 3), None), ((0, 1), None), ((0, 0.5), False)]
)
def test_at_most(limit, answer):
    assert Supremum(between(1, 2), 0, (0, 1)).at_most(between(*limit)) is answer


@pytest.mark.parametrize(
    ("bounds", "sharp"),
    [
        ((100 - 9e-8, 100), True),
        ((-100 - 9e-8, -100), True),
        ((100 - 2e-7, 100), False),
        ((0, 0), True),
        ((1, INF), False),
    ],
)
def test_is_sharp(bounds, sharp):
    assert Supremum(between(*bounds), 0, (0, 1)).is_sharp() is sharp


@pytest.mark.parametrize("peak", [0, 1e-3, 0.7, 3, math.pi, 1e4 + 0.1])
def test_a_peak_is_found_anywhere(peak):
    found = supremum(Tent(peak, height=-2))
    assert -2 - 2e-9 <= found.bounds.lower <= found.bounds.upper == -2
    assert found.bounds.lower == -2 - abs(found.peak - peak)
    assert found.loosest[0] <= peak <= found.loosest[1]


def test_the_search_ends_as_soon_as_it_knows_enough():
    tent = Tent(0.75)
    assert supremum(tent, lambda _: True) == Supremum(between(0.75, 1), 0.5, (0, INF))
    assert (tent.samples, tent.cells) == ([0, 0.5, 1, 2, 3, 5, 10], [(0, INF)])
    assert supremum(tent, never) == Supremum(between(1, 1), 0.75, (0.5, 0.75))
    assert tent.cells[2:] == [(0, 1), (1, INF), (0, 0.5), (0.5, 1), (0.5, 0.75), (0.75, 1)]


def test_it_looks_no_further_than_a_period_or_the_given_reach():
    assert supremum(Tent(1, period=8)).loosest == (0, 8)
    assert supremum(Tent(1, period=8), reach=4).loosest == (0, 4)


def test_a_part_is_never_bounded_worse_than_the_whole():
    tent = Tent(1, slack=lambda start, end: 1 if (start, end) == (0, INF) else None)
    assert supremum(tent).bounds == between(1, 2)


def test_a_place_without_a_value_leaves_no_bound():
    tent = Tent(1, slack=lambda start, end: None if start <= 4.1 <= end else 0)
    tent.at = lambda xi: None
    found = supremum(tent)
    assert (found.bounds, found.peak) == (between(-INF, INF), 0)
    assert found.loosest == (math.nextafter(4.1, 0), 4.1)


def test_a_cell_that_cannot_be_split_keeps_its_bound():
    assert supremum(Tent(0, slack=lambda *_: 1), reach=5e-324).bounds == between(1, 2)
    tent = Tent(0, slack=lambda start, end: 1 if start == 0 else 0.5)
    found = supremum(tent)
    assert (found.bounds, found.loosest[0]) == (between(1, 2), 0)


@pytest.mark.parametrize(("work", "cells"), [(3999, 1), (4000, 3), (8099, 3), (8100, 5), (8300, 7)])
def test_the_work_is_bounded(work, cells, monkeypatch):
    monkeypatch.setattr(search, "WORK", work)
    tent = Tent(1e9, slack=lambda *_: 1)
    tent.cost = 100
    assert supremum(tent).bounds.upper == 2
    assert len(tent.cells) == cells


def test_little_work_goes_on_what_floats_cannot_resolve(monkeypatch):
    monkeypatch.setattr(search, "WORK", 32_000)
    flat = Tent(0)
    flat.cost, flat.at = 0, lambda xi: between(1, 1)
    flat.over = lambda *cell: flat.cells.append(cell) or between(0, top)
    top = 1 + Fraction(1, 10**40)
    assert supremum(flat, never).bounds == between(1, top)
    # A split costs 1/32 of the work, and each of the cells that are too narrow to split 5/32.
    assert len(flat.cells) == 1 + 2 * 28


@pytest.mark.parametrize(
    ("cell", "middle"),
    [
        ((0, INF), 1),
        ((4, INF), 8),
        ((64, INF), 256),
        ((0, 1), 0.5),
        ((0, 1 / 64), 1 / 256),
        ((2, 8), 5),
        ((2, 9), 4),
        ((4, 1024), 64),
    ],
)
def test_any_scale_is_reached_in_few_steps(cell, middle):
    assert search._middle(*cell) == middle
