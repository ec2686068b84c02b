"""The interval arithmetic of the confirmation."""

import numpy as np
import pytest

from qlwcore.accuracy.confirmation.intervals import Enclosure, Intervals
from qlwcore.formula import Formula
from qlwcore.formula.program import FUNCTIONS, FURTHER_FUNCTIONS

NAMES = dict.fromkeys(FUNCTIONS, 1) | FURTHER_FUNCTIONS
CALLS = [f"{name}(x{', 1.3' * (count - 1)})" for name, count in NAMES.items()]


def enclosed(text, low, high, owner=-1, side=0):
    cell = Enclosure(np.asarray(low) * 1.0, np.asarray(high) * 1.0, 0.0, frozenset("x"))
    with np.errstate(all="ignore"):
        return Intervals(owner, side)(Formula(text, ("x",)), {"x": cell})


@pytest.mark.parametrize(
    "text", [*CALLS, "x^2", "x^3", "x^-1", "x^-2", "x^1.5", "2^x", "x*(1 - x)", "-1/max(0, -x)"]
)
def test_all_values_are_enclosed(text):
    random = np.random.default_rng(0)
    low, width = random.normal(size=500) * 3, 10 ** random.uniform(-3, 1, 500)
    values = Formula(text, ("x",))(low + width * random.random((50, 500)))
    slack = 1e-12 * (1 + np.abs(np.nan_to_num(values, neginf=0)))
    halves = [enclosed(text, low, low + width, side=side) for side in (0, 1)]
    is_inside = [(values >= e.low - slack) & (values <= e.high + slack) for e in halves]
    assert np.isfinite(values).any() and (np.any(is_inside, axis=0) | ~np.isfinite(values)).all()


def test_a_pulse_hides_only_in_a_cell_that_is_wider_than_it():
    hidden = enclosed("3*exp(-(100*x)^2)", [-1, -0.005, 1], [1, 0.005, 2], owner=0).hidden
    assert list(hidden) == [3, 0, 0]
