import json

import numpy as np
import pytest
from mpmath import mp

from qlwcore import Equation, InputError, State, sinc_filter
from qlwcore.reference.dop853 import float_flow
from qlwcore.reference.precise import PreciseScheme, PreciseState
from qlwcore.reference.precise_flow import precise_flow
from tests.places import DATA

FLOW = json.loads((DATA / "flow.json").read_text())
MODEL = Equation(**FLOW["problem"]["equation"])


def start_and_end():
    data = [
        [1 / mp.sqrt(1 + mp.mpf(j) ** (power + mp.mpf(1) / 50)) for j in range(5)]
        for power in (11, 9)
    ]
    end = [[mp.mpc(*pair) for pair in FLOW[field]] for field in ("u_hat", "ut_hat")]
    return PreciseState.of(*data), PreciseState.of(*end)


def test_precise_flow_matches_the_independent_one():
    with mp.workdps(50):
        start, end = start_and_end()
        flow = precise_flow(MODEL, start, 0.25, digits=32)
        assert flow.state.minus(end).norm(1) < 1e-30
        assert flow.error < 1e-32


def test_precise_flow_does_not_understate_its_error():
    with mp.workdps(50):
        start, end = start_and_end()
        flow = precise_flow(MODEL, start, 0.25, digits=12)
        assert 0 < flow.state.minus(end).norm(1) < flow.error


def test_float_flow_does_not_understate_its_error():
    start, end = (State(*np.array(state, dtype=complex)) for state in start_and_end())
    flow = float_flow(MODEL, start, 0.25)
    assert (flow.state - end).norm(1) < flow.error < 1e-11


def test_float_flow_reports_a_blow_up():
    with pytest.raises(ArithmeticError, match="blow up"):
        float_flow(Equation(kappa=1, a=0, g="u^3"), State([5, 0], [5, 0]), 2, tolerance=1e-6)


def test_mpmath_refuses_callables():
    scheme = PreciseScheme(Equation(kappa=1, a=np.sin), sinc_filter(2), 1, 0.1)
    with pytest.raises(InputError, match="formulas"):
        scheme.advance(PreciseState.of([1, 1], [0, 0]), 1)
