"""Which cause is named, where the parts of an estimate suggest two."""

from types import SimpleNamespace

import numpy as np
import pytest

from qlwcore import Equation
from qlwcore.accuracy.confirmation.estimate import Estimate
from qlwcore.accuracy.measures import Sobolev
from qlwcore.accuracy.search.causes import BROKE_DOWN, UNSTABLE, cause


@pytest.mark.parametrize(
    ("resonant", "named"), [((), "round-off with it"), ((40,), "may resonate")]
)
def test_modes_that_may_resonate_come_before_grown_round_off(resonant, named):
    """Round-off is the largest known part in both, but those modes' part is not known."""
    found = Estimate(
        measure=Sobolev(None),
        content=None,
        gap=0,
        largest=1,
        shared=0,
        added=0,
        unseen=0,
        blame=np.zeros(2),
        round_off=1e-9,
        resonant=resonant,
        growth=10 * UNSTABLE,
    )
    path = SimpleNamespace(problem=SimpleNamespace(equation=Equation(a="cos(24*t)/2")))
    assert named in cause(found, found, SimpleNamespace(path=path), BROKE_DOWN)
