"""The compiled engine against the definition: every argument of a and g, in every dimension."""

import math
import pickle

import numpy as np
import pytest

from qlwcore import GRIMM_HOCHBRUCK, Engine, Equation, State
from qlwcore.compiled import slabs
from qlwcore.methods.collocation import Collocated
from qlwcore.methods.scheme import Span
from qlwcore.methods.splittings import Method

EVERYTHING = Span(-math.inf, math.inf)
LINE = {"length": 5, "origin": -2}
COLLOCATED = LINE | {"collocate": True}
PLANE = {"length": [5, 7], "origin": [-2, 1]}
SPACE = {"length": [5, 7, 4], "origin": [-2, 1, 0]}
FULL = [["u", "ux*uy", "uz"], ["uy*ux", "sin(z - t)", "1/4"], ["uz", "1/4", "0"]]
CASES = [
    (LINE, 7, "ux^2", "0"),
    (LINE, 8, "u*cos(x - t)", "x*t + ux"),
    (LINE, 12, "u", "-ut"),
    (LINE, 40, "sin(ux)", "ut^2*u - ut*ux + cos(x*t)"),
    (LINE, 1, "0", "1 - ut"),
    (PLANE, (5, 3), "u", "ux^2 + uy^2 + u^3"),
    (COLLOCATED, 31, "1/4 - u", "ux^2 + u^3"),
    (COLLOCATED, 32, "1/2", "sin(x - t)*u"),
    (COLLOCATED, 1, "u", "-ut*x"),
    (COLLOCATED, 20, "ux^2 + cos(x*t)", "0"),
    (COLLOCATED, 9, "sin(u)", "ux*ut"),
    (PLANE, (1, 1), "1/2", "0"),
    (PLANE, (2, 9), "0", "sin(u)"),
    (PLANE, (4, 4), "0", "cos(t)"),
    (PLANE, (6, 7), "ux*uy + cos(x + 2*y)", "-ut*(1 + u*uy) + y*t"),
    (PLANE, (7, 5), [["u", "ux*uy"], ["ux*uy", "x*t/9"]], "uy"),
    (PLANE, (3, 5), [["1", "1/2"], ["1/2", "-1/4"]], "-ut"),
    (SPACE, (3, 4, 2), "1 - 2*u", "0"),
    (SPACE, (2, 1, 5), "uz^2", "ux*uy - z*ut"),
    (SPACE, (4, 3, 3), FULL, "u*y"),
]
EVERY_CASE = pytest.mark.parametrize(("box", "modes", "a", "g"), CASES, ids=str)


def schemes(box, modes, a, g, method=Method.TRIGONOMETRIC):
    box = dict(box)
    collocates = box.pop("collocate", False)
    equation = Equation(kappa=-0.5, speed=1.5, a=a, g=g, **box)
    parts = {"force_type": Collocated} if collocates else {}
    return [engine(equation, GRIMM_HOCHBRUCK, modes, 0.1, method, **parts) for engine in Engine]


def start(scheme):
    grid, random = scheme.grid, np.random.default_rng(0)
    weight = 1 + grid.squared_wavenumbers()
    fields = (grid.interpolate(random.normal(size=grid.points)) / weight for _ in range(2))
    return State(*fields, dimensions=grid.dimensions, time=0.7)


def bits(state):
    return state.u_hat.tobytes(), state.ut_hat.tobytes(), state.time


@EVERY_CASE
@pytest.mark.parametrize(("method", "slab"), [*zip(Method, [40, 2**17], strict=True)], ids=str)
def test_the_engines_agree(monkeypatch, box, modes, a, g, method, slab):
    monkeypatch.setattr(slabs, "_POINTS_IN_A_SLAB", slab)
    compiled, definition = schemes(box, modes, a, g, method)
    assert type(compiled) is not type(definition)
    state = start(definition)
    actual, expected = (scheme.march(state, 5, EVERYTHING) for scheme in (compiled, definition))
    # Five steps, each with some dozens of roundings.
    assert (actual.state - expected.state).norm(0) <= 1e-13 * state.norm(0)
    assert actual.seen == pytest.approx(expected.seen, abs=1e-13)
    assert actual.state.time == expected.state.time == pytest.approx(1.2)


@EVERY_CASE
def test_legs_and_pickling_change_no_bit(box, modes, a, g):
    compiled, _ = schemes(box, modes, a, g, Method.BLANES_MOAN)
    for scheme in [*schemes(box, modes, a, g), compiled]:
        state = start(scheme)
        pause = scheme.march(state, 3, EVERYTHING).state
        copy = pickle.loads(pickle.dumps(scheme))
        assert bits(copy.advance(pause, 4)) == bits(scheme.advance(state, 7))


@pytest.mark.parametrize(
    ("box", "a", "g"),
    [
        (LINE, "u", "sqrt(1 - t)*ut"),
        (COLLOCATED, "u", "log(1 - t)"),
        (COLLOCATED, "sqrt(1 - t)", "0"),
        (PLANE, "sqrt(1 - t)", "0"),
        (PLANE, "u", "log(1 - t)"),
        (PLANE, [["u", "0"], ["0", "sqrt(1 + y - t - 1)"]], "0"),
        (SPACE, [["u", "0", "0"], ["0", "0", "0"], ["0", "0", "sqrt(1 + z - t)"]], "0"),
    ],
    ids=str,
)
def test_nan_stops_both_engines_at_the_same_step(box, a, g):
    actual, expected = (s.march(start(s), 99, EVERYTHING) for s in schemes(box, 3, a, g))
    assert actual.steps == expected.steps < 99 and not actual.state.is_finite()


def test_a_batch_and_a_transposed_state_give_the_same():
    compiled, _ = schemes(*CASES[5])
    state = start(compiled)
    expected = compiled.step(state)
    strided = state.with_fields(*map(np.asfortranarray, (state.u_hat, state.ut_hat)))
    assert bits(compiled.step(strided)) == bits(expected)
    batch = state.with_fields(np.stack([state.u_hat] * 2), np.stack([state.ut_hat] * 2))
    assert (compiled.step(batch) - expected).norm(0) == pytest.approx([0, 0], abs=1e-14)


def test_threads_change_no_bit(monkeypatch):
    monkeypatch.setattr(slabs, "_FEWEST_POINTS_FOR_THREADS", 0)
    results = []
    for threads in ("1", "2"):
        monkeypatch.setenv("OMP_NUM_THREADS", threads)
        compiled, _ = schemes(PLANE, (93, 94), "u", "ux^2")
        results.append(bits(compiled.step(start(compiled))))
    assert results[0] == results[1]
