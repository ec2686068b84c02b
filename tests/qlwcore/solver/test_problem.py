from dataclasses import replace

import pytest

from qlwcore import Equation, InitialData, InputError, Method, Problem
from qlwcore.methods.discretisation import Discretisation

STEPS = Problem(Equation(a="u"), InitialData(u="sin(x)/4"), modes=8, end=1, steps=4)
TOLERANCE = replace(STEPS, modes=None, steps=None, tolerance=1e-3)


def test_what_is_not_given_stays_so_in_a_copy():
    assert STEPS.method is Method.TRIGONOMETRIC and STEPS.collocate is False
    assert STEPS.given == TOLERANCE.given == (None, None)
    told = replace(replace(TOLERANCE, method="trigonometric", collocate=False), end=2)
    assert told.given == (Method.TRIGONOMETRIC, False)
    assert replace(told, method=None).given == (None, False)


@pytest.mark.parametrize("name", ["grid", "step_size", "discretisation", "steps_between_saves"])
def test_what_a_search_chooses_cannot_be_asked_for_before_it(name):
    with pytest.raises(InputError, match=r"has a tolerance.*solve\(problem\)\.problem"):
        getattr(TOLERANCE, name)


def test_a_discretisation_takes_the_place_of_a_tolerance():
    chosen = Discretisation((5,), 3, Method.BLANES_MOAN, collocate=True)
    fixed = TOLERANCE.fixed(chosen)
    assert (fixed.discretisation, fixed.tolerance, fixed.modes) == (chosen, None, 5)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"modes": (0,)}, "modes must lie"),
        ({"steps": 0}, "steps must lie"),
        ({"method": Method.BLANES_MOAN, "extrapolate": True}, "takes no filter"),
    ],
)
def test_a_discretisation_checks_itself(change, message):
    with pytest.raises(InputError, match=message):
        replace(STEPS.discretisation, **change)
