"""The compiled engine against the definition, to round-off."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qlwcore import GRIMM_HOCHBRUCK, IMPULSE, Engine, Equation, Filter, State, sinc_filter
from qlwcore.methods.contract import Span
from qlwcore.space import spectral

ENGINES = (Engine.NUMPY, Engine.COMPILED)
EVERYTHING = Span(-math.inf, math.inf)
# On |u|, |u_x| ≤ 1 each term and its derivatives are at most TERM_BOUND in size.
TERM_BOUND = 4
IN_U = [
    *("1", "kappa/2", "u", "u^2", "u^3", "u^4", "1/(2 + u)", "(2 + u)^-2", "(2 + u)^1.2", "2^u"),
    *(f"{name}(u)" for name in ("sin", "cos", "tan", "atan", "sinh", "cosh", "tanh", "sech")),
    *("exp(u)", "abs(u)", "sinc(u)", "asin(u/2)", "acos(u/2)"),
    *("log(2 + u)", "sqrt(2 + u)", "sign(u - 2)"),
]
IN_BOTH = [*IN_U, "ux", "ux^2", "u*ux", "u^2*ux^2", "sin(u*ux)", "ux/(2 + u)"]
FILTERS = [IMPULSE, GRIMM_HOCHBRUCK, sinc_filter(2), Filter(lambda xi: np.exp(-(xi**2)))]
# 2K + 1 is prime for 3, 128, 510 and 2046, has a large prime for 64, 512 and 1024, and 7³ for 171.
MODES = st.integers(1, 40) | st.sampled_from([3, 64, 128, 171, 256, 510, 512, 1024, 2046])


def signed(low, high):
    return st.floats(low, high) | st.floats(-high, -low)


def sums(terms):
    """A combination whose weights add up to at most 1 in size, or 0."""
    weighted = st.builds("({!r}/3)*{}".format, signed(1e-3, 1), st.sampled_from(terms))
    return st.lists(weighted, max_size=3).map(lambda chosen: " + ".join(chosen) or "0")


def absolute_sum(v_hat):
    """Σ |v̂_j| over −K..K or a little more: a bound for v."""
    return 2 * np.abs(v_hat).sum()


def random_state(modes, length, decay, seed):
    """With |u|, |u_x| ≤ 1/2, now and after a step of size 1 or less."""
    noise = np.random.default_rng(seed).normal(size=(2, 2 * modes + 2)).view(np.complex128)
    weight = spectral.bracket(modes, length)
    fields = noise / weight**decay
    return State(*(field / (4 * absolute_sum(weight * field)) for field in fields))


def round_off(modes):
    """The relative error of a pair of transforms, in each of two engines."""
    return 4 * np.finfo(float).eps * math.log2(spectral.product_points(modes))


@settings(max_examples=400)
@given(
    a=sums(IN_U) | sums(IN_U[:3]),
    g=sums(IN_BOTH),
    kappa=signed(1e-3, 2) | st.just(0),
    mass=st.sampled_from([0, 1, 2.5]),
    length=st.just(2 * math.pi) | st.floats(0.5, 50),
    filter=st.sampled_from(FILTERS),
    modes=MODES,
    tau=signed(1e-3, 0.3),
    decay=st.sampled_from([0, 2, 5]),
    seed=st.integers(0, 2**32),
)
def test_one_step(a, g, kappa, mass, length, filter, modes, tau, decay, seed):
    equation = Equation(kappa=kappa, a=a, g=g, mass=mass, length=length)
    definition, compiled = (engine(equation, filter, modes, tau) for engine in ENGINES)
    assert type(compiled) is not type(definition)
    state = random_state(modes, length, decay, seed)
    # A large kick would carry u out of the range in which TERM_BOUND holds.
    while absolute_sum(spectral.bracket(modes, length) * definition.step(state).u_hat) > 1:
        state, tau = 0.5 * state, tau / 2
        definition, compiled = (engine(equation, filter, modes, tau) for engine in ENGINES)
    expected, actual = (
        scheme.start(state).take(1, EVERYTHING) for scheme in (definition, compiled)
    )

    # a and g err by `error`, from their own rounding and their arguments'. So does the force,
    # times 1 + |u_xx|. A change of u by d changes the force by at most `lipschitz`·d.
    error = round_off(modes) * 2 * TERM_BOUND
    k = spectral.wavenumbers(modes, length)
    curvature = max(absolute_sum(k**2 * definition.phi * s.u_hat) for s in (state, expected.state))
    kick_error = abs(tau * kappa) / 2 * error * (1 + curvature)
    size = state.norm(0, length) * (1 + mass)
    u_error = round_off(modes) * size + abs(tau) * kick_error
    _, tau_sinc, _ = definition.rotation
    ulp_of_u = 4 * np.finfo(float).eps * (np.abs(state.u_hat) + np.abs(expected.state.u_hat))
    gain = abs(tau * kappa) / 2 * TERM_BOUND * (1 + curvature + k + k**2) * definition.phi
    passed_on = kick_error * np.abs(gain * tau_sinc).max() + spectral.norm(gain * ulp_of_u)
    difference = actual.state - expected.state
    assert spectral.norm(difference.u_hat) <= u_error
    assert spectral.norm(difference.ut_hat) <= round_off(modes) * size + 2 * kick_error + passed_on
    pointwise = math.sqrt(2 * modes + 1) * abs(kappa) * (error + TERM_BOUND * u_error)
    assert actual.seen == pytest.approx(expected.seen, rel=0, abs=pointwise)


@pytest.mark.parametrize(("a", "g"), [("u", "ux^2 + kappa*u^3"), ("sin(u)", "u*exp(ux)")])
@pytest.mark.parametrize("modes", [1, 32, 128])
def test_many_steps(a, g, modes):
    arguments = Equation(kappa=0.5, a=a, g=g), sinc_filter(2), modes, 0.01
    state, steps = random_state(modes, 2 * math.pi, 5, seed=0), 200
    expected, actual = (engine(*arguments).advance(state, steps) for engine in ENGINES)
    # The scheme is stable here, so the errors of the steps add up.
    assert (actual - expected).norm(0) <= steps * round_off(modes) * state.norm(0)


@pytest.mark.parametrize(
    ("a", "g", "size", "length"),
    [
        ("1e-30*u^2", "1e30*u^2", 1, 6),
        ("1e30*u^2", "0", 1, 6),
        ("u^2", "ux^2", 1e-60, 6),
        ("u^2", "ux^2", 1, 1e-9),
        ("0", "ux^2", 1, 1e12),
    ],
)
def test_functions_of_unlike_size_do_not_swamp_each_other(a, g, size, length):
    # From rest, and over so short a step that u stays put, u_t is a multiple of the force.
    arguments = Equation(kappa=1, a=a, g=g, mass=0, length=length), IMPULSE, 12, 1e-40
    state = State(size * random_state(12, 6, 0, seed=1).u_hat, np.zeros(13))
    expected, actual = (e(*arguments).start(state).take(1, EVERYTHING) for e in ENGINES)
    error = spectral.norm((actual.state - expected.state).ut_hat)
    assert error <= 4 * round_off(12) * spectral.norm(expected.state.ut_hat)
    assert actual.seen == pytest.approx(
        expected.seen, abs=4 * round_off(12) * expected.seen.highest
    )
