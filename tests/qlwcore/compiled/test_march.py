"""What `march` promises beyond the values: legs, windows, NaN, and use from many places."""

import _thread
import math
import pickle
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numba
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numba.core.errors import NumbaError

from qlwcore import GRIMM_HOCHBRUCK, Engine, Equation, InputError, Scheme, State
from qlwcore.compiled import scheme as compiled
from qlwcore.compiled.jit import entry
from qlwcore.methods.contract import Span
from qlwcore.methods.splittings import Splitting
from qlwcore.model.force import Force

EVERYTHING = Span(-math.inf, math.inf)
# One for each path through the kernel.
PATHS = [
    ("u", "ux^2 + u^3"),
    ("u", "0"),
    ("sin(u)", "u*ux"),
    ("u^2", "0"),
    ("1/2", "u^2"),
    ("0", "0"),
]


def make(a="u", g="ux^2 + u^3", modes=16, kappa=0.1, tau=0.01, engine=Engine.COMPILED):
    return engine(Equation(kappa=kappa, a=a, g=g), GRIMM_HOCHBRUCK, modes, tau)


def start(modes=16):
    j = np.arange(modes + 1)
    return State(np.exp(1j * j) / (1 + j**5.0), 1 / (1 + j**4.0))


def bits(state):
    return state.u_hat.tobytes(), state.ut_hat.tobytes()


@given(
    path=st.sampled_from(PATHS),
    modes=st.integers(1, 40) | st.just(128),
    legs=st.lists(st.tuples(st.integers(0, 9), st.sampled_from([None, EVERYTHING])), max_size=5),
)
def test_legs_and_watching_change_no_bit(path, modes, legs):
    scheme, state = make(*path, modes), start(modes)
    for steps, window in legs:
        state = scheme.start(state).take(steps, window).state
    assert bits(state) == bits(scheme.advance(start(modes), sum(steps for steps, _ in legs)))


@pytest.mark.parametrize("window", [None, EVERYTHING, Span(-1, 0.24)])
def test_a_run_in_the_background_has_the_same_bits(monkeypatch, window):
    whole = make().start(start()).take(50, window)
    monkeypatch.setattr(compiled, "_LONG_WORK", 0)
    behind = make().start(start()).take(50, window)
    assert (bits(behind.state), *behind[1:]) == (bits(whole.state), *whole[1:])


def test_ctrl_c_ends_an_endless_run():
    make().step(start())
    with pytest.raises(KeyboardInterrupt):
        threading.Timer(0.05, _thread.interrupt_main).start()
        make().advance(start(), 10**15)


@pytest.mark.parametrize(
    ("kappa", "window"), [(0.1, Span(-1, 0.24)), (-0.1, Span(-0.22, 1)), (0.1, Span(0.5, 1))]
)
def test_a_window_stops_both_engines_at_the_same_step(kappa, window):
    actual, expected = (make(kappa=kappa, engine=e).start(start()).take(99, window) for e in Engine)
    assert 1 <= actual.steps == expected.steps < 99
    assert actual.seen == pytest.approx(expected.seen, abs=1e-14)
    assert bits(actual.state) == bits(make(kappa=kappa).advance(start(), actual.steps))


@pytest.mark.parametrize("engine", Engine)
def test_watching_changes_no_bit_and_sees_the_span(engine):
    scheme = make(engine=engine)
    assert bits(scheme.start(start()).take(20, EVERYTHING).state) == bits(
        scheme.advance(start(), 20)
    )
    state, _, seen = scheme.start(start()).take(1, EVERYTHING)
    assert seen == pytest.approx(scheme.span(state.u_hat), abs=1e-14)


def test_the_window_is_open():
    seen = make().start(start()).take(20, EVERYTHING).seen
    assert make().start(start()).take(30, Span(-1, seen.highest)).steps <= 20


@pytest.mark.parametrize(("steps", "window"), [(3, None), (0, EVERYTHING)])
def test_nothing_is_seen_without_a_window_or_a_step(steps, window):
    assert make().start(start()).take(steps, window)[1:] == (steps, Span(math.inf, -math.inf))


@pytest.mark.parametrize("modes", [2, 16, 128])
@pytest.mark.parametrize(
    ("a", "g", "kappa"),
    [
        ("u", "sqrt(-u^2 - 1)", 0.1),
        ("u", "sqrt(-u^2 - 1)", 0),
        ("u", "sqrt(2.2 - u)", 0.1),
        ("sin(u)", "sqrt(2.2 - u)", 0.1),
        ("sin(u)", "1/(1 + sign(2.2 - u))", 0.1),
        ("sqrt(2.2 - u)", "0", 0.1),
        ("1/(1 + sign(2.2 - u))", "u", -0.1),
        ("u*log(-kappa)", "0", 0.1),
    ],
)
def test_nan_and_infinity_stop_both_engines_at_the_same_step(a, g, kappa, modes):
    schemes = [make(a, g, modes, kappa, engine=engine) for engine in Engine]
    actual, expected = (scheme.start(start(modes)).take(99, EVERYTHING) for scheme in schemes)
    assert actual.steps == expected.steps < 99
    assert not np.isfinite(actual.seen).all() and not actual.state.is_finite()
    assert not schemes[0].advance(start(modes), 99).is_finite()


@pytest.mark.parametrize("path", PATHS)
@pytest.mark.parametrize("bad", [np.nan, np.inf, complex(0, np.nan)])
@pytest.mark.parametrize("field", ["u_hat", "ut_hat"])
def test_a_bad_coefficient_is_never_hidden(path, bad, field):
    state = start()
    getattr(state, field)[-1] = bad
    actual, expected = (make(*path, engine=e).start(state).take(5, EVERYTHING) for e in Engine)
    assert actual.steps == expected.steps and not actual.state.is_finite()


@pytest.mark.parametrize("modes", [5, 128])
@pytest.mark.parametrize("path", [*PATHS, ("sqrt(u)", "sqrt(ux)")])
def test_rest_stays_at_rest(path, modes):
    assert make(*path, modes).advance(0 * start(modes), 3).norm() == 0


def test_the_state_may_be_a_read_only_view_and_is_left_alone():
    fields = np.stack([start().u_hat, start().ut_hat], axis=1)
    fields.flags.writeable = False
    assert bits(make().step(State(*fields.T))) == bits(make().step(start()))
    assert bits(State(*fields.T)) == bits(start())


def test_a_state_with_other_modes_is_refused():
    with pytest.raises(InputError, match="project"):
        make().step(start(15))


def test_callables_and_batches_take_the_numpy_path():
    assert type(make(a=np.sin)) is type(make(g=np.multiply)) is Scheme
    batch = State(np.stack([start().u_hat] * 2), np.stack([start().ut_hat] * 2))
    assert bits(make().step(batch)) == bits(make(engine=Engine.NUMPY).step(batch))


def test_an_unknown_kind_of_force_takes_the_numpy_path():
    class Nothing(Force):
        def g_hat(self, u_hat, ut_hat=None, time=0):
            return 0 * u_hat

    scheme = replace(make(), force_type=Nothing)
    assert bits(scheme.step(start())) == bits(make(g="0", engine=Engine.NUMPY).step(start()))


@pytest.mark.parametrize("g", ["u^3", "u*ux - ut*t"])
def test_a_new_splitting_is_only_a_table(g):
    heun = (1, 1 / 2), (0, 1 / 2)
    uneven = Splitting((0.1, 0.6, 0, 0.3), (0.7, -0.4, 0.7), order=1, rule=heun, damped_order=1)
    schemes = (replace(make(g=g, engine=engine), splitting=uneven) for engine in Engine)
    actual, expected = (scheme.advance(start(), 3) for scheme in schemes)
    assert (actual - expected).norm(0) < 1e-14 * expected.norm(0)


def test_a_used_scheme_pickles():
    scheme = make()
    expected = scheme.step(start())
    copy = pickle.loads(pickle.dumps(scheme))
    assert copy == scheme and bits(copy.step(start())) == bits(expected)


def test_threads_can_share_a_scheme():
    scheme, states = make(modes=128), [scale * start(128) for scale in np.linspace(0.1, 1, 8)]
    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(scheme.advance, states, [1000] * 8))
    assert [*map(bits, together)] == [bits(scheme.advance(state, 1000)) for state in states]


def allocates(count: int):
    return np.zeros(count)[0]


def test_code_that_allocates_does_not_compile():
    assert numba.njit(allocates)(1) == 0
    with pytest.raises(NumbaError, match="zeros"):
        entry(allocates)
