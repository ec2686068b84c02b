import math

import numpy as np
import pytest
import sympy
import z3
from hypothesis import strategies as st

from verification.evidence.algebra import follows, vanishes
from verification.evidence.ladders import doubling, stays_bounded
from verification.evidence.observation import all_of, at_most, decide
from verification.evidence.orders import estimate_order, has_order
from verification.evidence.properties import for_all
from verification.lab import Lab

H = 2.0 ** -np.arange(3, 9)


@pytest.mark.parametrize(
    ("errors", "floor", "outcome"),
    [
        (3 * H**2, 0, "holds"),
        (H**2.09, 0, "holds"),
        (H**1.89, 0, "fails"),
        (H**-2, 0, "fails"),
        (H**2 + 1e-4, 1e-4, "inconclusive"),
        (H**2 * [1, 9, 1, 9, 1, 9], 0, "inconclusive"),
        (np.append(H[1:] ** 2, np.inf), 0, "fails"),
    ],
)
def test_order_two(errors, floor, outcome):
    assert has_order("order", estimate_order(H, errors, floor), 2).outcome == outcome


def test_running_orders_keep_their_sign():
    assert estimate_order([1, 0.5, 0.25], [1, 0.25, 1]).running == pytest.approx((2, -2))


@pytest.mark.parametrize(
    ("last", "ratio", "outcome"),
    [
        (1024, lambda N: 2 - 1 / N, "holds"),
        (1024, lambda N: N**0.25, "fails"),
        (1024, math.log, "inconclusive"),
        (1024, lambda N: 1000 if N == 8 else N, "fails"),
        (1024, lambda N: math.nan, "inconclusive"),
        (256, lambda N: 1, "inconclusive"),
    ],
)
def test_ladders(last, ratio, outcome):
    rungs = doubling(8, last)
    assert stays_bounded("ratio", rungs, [ratio(N) for N in rungs]).outcome == outcome


def test_nothing_holds_by_default():
    assert at_most("x", math.nan, 1).outcome == "inconclusive"
    assert (decide("a", None) & decide("b", True)).outcome == "inconclusive"
    with pytest.raises(TypeError):
        all_of([])


def test_contradictory_hypotheses_prove_nothing():
    x = z3.Real("x")
    assert follows("x", [x > 1, x < 0], x == 5).outcome == "inconclusive"


def test_only_exact_polynomials_are_decided():
    x, c, s = sympy.symbols("x c s")
    assert vanishes("x", [(c**2 + s**2) ** 2 - 1], [(c, s)]).outcome == "holds"
    assert vanishes("x", [c**2 + s**2 - 1]).outcome == "fails"
    assert vanishes("x", [sympy.sin(x) ** 2 + sympy.cos(x) ** 2 - 1]).outcome == "inconclusive"
    assert vanishes("x", [0.1 * x]).outcome == "inconclusive"


def test_a_failed_property_is_shrunk_and_leaves_no_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    observation = for_all(Lab(), "n / 100", st.integers(0, 10**6), lambda n: n / 100)
    assert (observation.outcome, observation.counterexample) == ("fails", "101")
    assert not list(tmp_path.iterdir())


def test_examples_follow_the_seed():
    def drawn(seed):
        seen = []
        for_all(Lab(seed=seed), "x", st.floats(0, 1), lambda x: seen.append(x) or x)
        return seen

    assert drawn(1) == drawn(1) != drawn(2)
