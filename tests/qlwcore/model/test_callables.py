"""Which variable each argument of a callable gets."""

import numpy as np
import pytest

from qlwcore import Equation, InitialData, InputError

U_HAT = np.array([0.1, 0.2 - 0.1j, 0.05j])


@pytest.mark.parametrize(
    ("a", "name"),
    [(lambda t: t, "t"), (lambda x: x, "x"), (lambda y: y, "y"), (lambda z, k=2: z, "z")],
)
def test_one_argument_named_as_the_place_or_the_time_is_refused(a, name):
    with pytest.raises(InputError, match=rf"`lambda u:`.*`lambda \*, {name}:`"):
        Equation(a=a, length=[1, 1, 1])


@pytest.mark.parametrize("g", [lambda t, w: t, lambda ux, w: w, lambda x, w: x, lambda v, k=2: v])
def test_an_argument_never_gets_another_variable_than_it_names(g):
    with pytest.raises(InputError, match=r"must take \(u, ux\)"):
        Equation(g=g)


@pytest.mark.parametrize(
    ("key", "function", "formula"),
    [
        ("a", lambda u: np.sin(u) / 2, "sin(u)/2"),
        ("a", lambda v: np.sin(v) / 2, "sin(u)/2"),
        ("a", lambda *, t: np.sin(t) / 2, "sin(t)/2"),
        ("a", lambda *, x: np.sin(x) / 2, "sin(x)/2"),
        ("g", lambda t: np.sin(t), "sin(t)"),
        ("g", lambda v, w: v * w, "u*ux"),
        ("g", lambda u, k=3: k * u, "3*u"),
        ("g", lambda u, ux=0: u * ux, "u*ux"),
    ],
)
def test_a_callable_equals_its_formula(key, function, formula):
    found, exact = (Equation(**{key: f}).nonlinearity(U_HAT, time=1) for f in (function, formula))
    assert found == pytest.approx(exact, abs=1e-15)


@pytest.mark.parametrize("given", [{"u": lambda y, x: np.sin(x)}, {"u_hat": lambda jy, jx: 0 * jx}])
def test_initial_data_name_their_arguments_in_order(given):
    with pytest.raises(InputError, match="in that order"):
        InitialData(**given).project(Equation(length=["2*pi", "2*pi"]), 2)
