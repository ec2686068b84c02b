import math

import numpy as np
import pytest
import sympy
import z3
from hypothesis import strategies as st

from qlwcore import HAIRER_LUBICH, State
from verification.instruments.algebra import follows, vanishes
from verification.instruments.ladders import doubling, stays_bounded
from verification.instruments.model import Model
from verification.instruments.orders import estimate_order, has_order
from verification.instruments.properties import for_all
from verification.instruments.quantisation import Symbol, composition_defect, quantise
from verification.instruments.runs import references, temporal_errors
from verification.instruments.worst_case import basis, derivative_norm, largest_ratio
from verification.lab import Lab
from verification.observation import all_of, at_most, decide
from verification.wrong_integrators import KappaOff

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


def test_a_linear_equation_is_at_round_off():
    runs = [(1, steps) for steps in doubling(4, 64)]
    errors = temporal_errors(Lab(), Model(kappa=0), HAIRER_LUBICH, [16], runs)
    assert errors.uniform_order().obstacle == "at round-off"


def test_a_reference_admits_the_error_of_a_wrong_engine():
    ((right, small),) = references(Lab(), Model(), [(4, 0.25)])
    ((wrong, large),) = references(Lab(engine=KappaOff), Model(), [(4, 0.25)])
    assert small < 1e-9 < 1e-7 < (wrong - right).norm(1) < large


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


def test_worst_cases_of_a_known_form_and_map():
    def form(e):
        return e.norm(1) ** 2 + 40 * e.u_hat[..., 0].real * e.ut_hat[..., 0].real

    assert largest_ratio(form, basis(range(3), 4), size=0.1) == pytest.approx(21)
    at = State(np.ones(5), np.ones(5))
    stretched = derivative_norm(lambda y: State(y.u_hat * np.arange(5), y.ut_hat), at, 1, 1e-3)
    assert stretched == pytest.approx(4)


def test_quantisation_follows_its_definition():
    a = Symbol(np.array([0, 3, 0]), np.array([0.5j, 0, 2]))
    u, k, x = np.array([0, 1, 2j, 3, 0]), np.arange(-2, 3), 0.7
    symbol = 3 + (0.5j * np.exp(-1j * x) + 2 * np.exp(1j * x)) * np.sin(k / 2)
    waves = np.exp(1j * k * x)
    assert quantise(a, 0.5, 2) @ u @ waves == pytest.approx(symbol * u @ waves)
    # A function of x on the left composes exactly.
    assert composition_defect(Symbol(a.varying, 0 * a.fixed), a, 0.5, 4) < 1e-14
