import math

import numpy as np
import pytest
from scipy.stats import linregress

from verification.evidence.observation import Approx
from verification.evidence.orders import Order, estimate_order, finest_order, has_order

H = 2.0 ** -np.arange(3, 9)


@pytest.mark.parametrize(
    ("errors", "floor", "exactly", "or_more"),
    [
        (3 * H**2, 0, "holds", "holds"),
        (H**2.099, 0, "holds", "holds"),
        (H**2.101, 0, "fails", "holds"),
        (H**1.901, 0, "holds", "holds"),
        (H**1.899, 0, "fails", "fails"),
        (H**-2, 0, "fails", "fails"),
        (H**2 + 1e-4, 1e-4, "inconclusive", "inconclusive"),
        (0 * H, 0, "inconclusive", "inconclusive"),
        (H**2 * [1, 9, 1, 9, 1, 9], 0, "inconclusive", "inconclusive"),
        (np.append(H[1:] ** 2, np.inf), 0, "fails", "fails"),
        (np.append(H[:-1] ** 2, np.nan), 0, "fails", "fails"),
    ],
)
def test_order_two(errors, floor, exactly, or_more):
    order = estimate_order(H, errors, floor)
    for found, outcome in (
        (has_order("p", order, 2), exactly),
        (has_order("p", order, 2, or_more=True), or_more),
    ):
        said = [*found.notes, *found.values, *(margin.quantity for margin in found.margins)]
        assert found.outcome == outcome
        assert {text[0] for text in said} == {"p"}


@pytest.mark.parametrize(
    ("fitted", "outcome"),
    [(2.04, "holds"), (2.06, "inconclusive"), (2.14, "inconclusive"), (2.16, "fails")],
)
def test_the_spread_must_not_reach_across_the_limit(fitted, outcome):
    assert has_order("p", Order(fitted, spread=0.05), 2).outcome == outcome
    assert has_order("p", Order(4 - fitted, spread=0.05), 2, or_more=True).outcome == outcome
    assert has_order("p", Order(fitted, spread=0.05), 2, or_more=True).outcome == "holds"


def test_the_fit_is_least_squares():
    errors = H**2 * [1, 3, 2, 1, 5, 1]
    order, reference = estimate_order(H, errors), linregress(np.log(H), np.log(errors))
    assert (order.fitted, order.spread) == pytest.approx((reference.slope, reference.stderr))
    assert order.running[:2] == pytest.approx((2 - math.log2(3), 2 + math.log2(1.5)))
    assert order.measured == Approx(order.fitted, order.uncertainty)


def test_the_uncertainty_is_what_the_floor_can_do_to_the_fit():
    floor = 1e-4 * H**2
    order = estimate_order(H, H**2, floor)
    tilted = estimate_order(H, H**2 + floor * [1, 1, 1, -1, -1, -1])
    assert order.uncertainty == pytest.approx(tilted.fitted - 2, rel=1e-3)
    assert order.uncertainty > tilted.fitted - 2


def test_four_points_must_be_twenty_times_their_floor():
    errors = [2000, 200, 100, 20.1, 20, 1]
    assert estimate_order(H, errors, 1) == estimate_order(H[:4], errors[:4], 1)
    assert estimate_order(H, errors, 1).fitted is not None
    few = estimate_order(H, errors, 1.01)
    assert (few.fitted, few.measured, few.obstacle) == (None, None, "too few points")
    assert few.running == pytest.approx((math.log2(10), 1))
    assert estimate_order(H, errors, 100) == Order(None, obstacle="at round-off")


def test_running_orders_keep_their_sign():
    assert estimate_order([1, 0.5, 0.25], [1, 0.25, 1]).running == pytest.approx((2, -2))


@pytest.mark.parametrize(("or_more", "observed", "limit"), [(False, 0.05, 0.1), (True, 2.05, 1.9)])
def test_the_numbers_that_are_reported(or_more, observed, limit):
    found = has_order("p", Order(2.05, spread=0.01, uncertainty=1e-3), 2, or_more=or_more)
    (margin,) = found.margins
    assert (margin.observed, margin.limit) == pytest.approx((observed, limit))
    assert margin.tolerance.absolute == 1e-3
    assert found.values == {"p": Approx(2.05, 1e-3), "p: spread": Approx(0.01, 2e-3)}


@pytest.mark.parametrize(
    ("errors", "floor", "used"),
    [
        (H**2 + H**3, 0, slice(2, 6)),
        (H**2 + H**3, 20 * H[-1] ** 2 / 21**2, slice(2, 6)),
        (H**2 + H**3, np.r_[0, 0, 0, 0, 0, (H[-1] ** 2 + H[-1] ** 3) / 20], slice(1, 5)),
        (H**2 + H**3, H[-1] ** 2 / 4, slice(0, 4)),
        (np.r_[1, np.nan, H[2:] ** 2], 0, slice(2, 6)),
        (np.r_[np.inf, 1, np.inf, H[3:] ** 2], 0, slice(3, 6)),
        (np.r_[H[:4] ** 2, np.inf, 1], 0, slice(5, 6)),
    ],
)
def test_the_finest_order_is_that_of_the_last_sound_points(errors, floor, used):
    floors = np.broadcast_to(floor, H.shape)
    assert finest_order(H, errors, floor) == estimate_order(H[used], errors[used], floors[used])


def test_a_blow_up_at_the_finest_step_leaves_no_order():
    assert finest_order(H, [*H[:-1] ** 2, np.inf]) == Order(None, obstacle="blown up")
    assert finest_order(H, H**2).fitted == pytest.approx(2)
