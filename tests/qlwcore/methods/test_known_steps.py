import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from qlwcore import IMPULSE, Equation, Filter, InputError, Scheme, State, sinc_filter
from qlwcore.methods.energy import energy
from qlwcore.space import spectral

START = State([0.3, 0.1j, 0.05, 0, 0.01], [0, 0.2, 0, 0.1j, 0])


def test_the_top_mode_does_not_alias():
    force = Scheme(Equation(kappa=1, a="u"), IMPULSE, 4, 0.1).force(np.array([0, 0, 0, 0, 0.5]))
    assert force == pytest.approx([-8, 0, 0, 0, 0], abs=1e-14)


def test_one_force_evaluation_per_step():
    calls = []
    equation = Equation(kappa=1, a=lambda u: calls.append(u) or u)
    Scheme(equation, IMPULSE, 4, 0.1).advance(START, 10)
    assert len(calls) == 11


def test_callables_give_the_same_as_formulas():
    formulas = Equation(kappa=0.5, a="sin(u)", g="u*ux"), Filter("exp(-xi^2)")
    callables = Equation(kappa=0.5, a=np.sin, g=np.multiply), Filter(lambda xi: np.exp(-(xi**2)))
    one, other = (Scheme(*parts, 4, 0.1).advance(START, 5) for parts in (formulas, callables))
    assert (one - other).norm(1) < 1e-15


def test_without_mass_the_mean_moves_linearly():
    scheme = Scheme(Equation(kappa=0, a=0, mass=0), sinc_filter(2), 1, 0.25)
    assert scheme.advance(State([1, 0], [2, 0]), 4).u_hat[0] == 3


@given(st.integers(1, 40), st.integers(0, 100))
def test_norms_are_integrals(modes, seed):
    v_hat = spectral.interpolate(np.random.default_rng(seed).normal(size=2 * modes + 1))
    v, vx = spectral.values(v_hat), spectral.values(spectral.derivative(v_hat))
    assert spectral.norm(v_hat, 1) ** 2 == pytest.approx(np.mean(v**2 + vx**2), rel=1e-13)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Equation(kappa=1, a="u", mass=-1), "mass"),
        (lambda: Equation(kappa=1, a="u", length=0), "period"),
        (lambda: State([1, 2], [1]), "one shape"),
        (lambda: sinc_filter(-1), "0 or more"),
        (lambda: Scheme(Equation(kappa=1, a="u"), IMPULSE, 3, 0.1).step(START), "project"),
        (lambda: Scheme(Equation(kappa=1, a="u"), Filter("log(xi - 9)"), 4, 1).phi, "finite"),
        (
            lambda: energy(
                Scheme(Equation(kappa=1, a=0, mass=0), IMPULSE, 4, 1), START, START.u_hat
            ),
            "mass = 1",
        ),
    ],
)
def test_bad_input_names_its_cause(build, message):
    with pytest.raises(InputError, match=message):
        build()
