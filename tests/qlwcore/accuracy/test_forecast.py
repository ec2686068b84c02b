"""What a search expects of more work."""

import math

import numpy as np
import pytest

from qlwcore.accuracy.content import Content
from qlwcore.accuracy.search.forecast import Attempt, foreseen, modes_to_come


@pytest.mark.parametrize("dimensions", [1, 2, 3])
@pytest.mark.parametrize("error", [lambda k: k**-2.5, lambda k: math.exp(-k / 30), lambda k: 0.3])
def test_rough_analytic_and_unresolvable_solutions_are_foreseen(error, dimensions):
    attempts = [Attempt(error(k), k ** (dimensions + 1), 1) for k in (60, 120, 240)]
    found = foreseen(attempts, 600 ** (dimensions + 1), dimensions)
    assert found == pytest.approx(error(600), rel=1e-9, abs=0)


def test_a_steady_fall_of_the_spectrum_is_trusted_further_than_a_power_law():
    j = np.arange(1.0, 2000)
    steady, rough = (Content.of(sizes, power=2) for sizes in (np.exp(-j / 10), j**-3))
    assert modes_to_come(steady, 0, 100, steady.beyond(0, 270), 10**4) == pytest.approx(270)
    assert modes_to_come(steady, 0, 100, steady.beyond(0, 900), 10**4) == 300
    assert modes_to_come(rough, 0, 100, rough.beyond(0, 900), 10**4) == 200
