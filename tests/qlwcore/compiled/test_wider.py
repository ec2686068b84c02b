"""The compiled engine against the definition: every argument of a and g, in every dimension."""

import _thread
import contextlib
import copy
import itertools
import math
import multiprocessing
import os
import pickle
import threading

import numpy as np
import pytest

from qlwcore import GRIMM_HOCHBRUCK, Engine, Equation, State
from qlwcore.compiled import running
from qlwcore.compiled import scheme as compiled_scheme
from qlwcore.compiled.program import Program
from qlwcore.compiled.rows import LANES, Space
from qlwcore.compiled.rows import allocate as allocate_zeros
from qlwcore.compiled.step import Step
from qlwcore.methods.collocation import Collocated
from qlwcore.methods.contract import Span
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
    # Several slabs and strips, and lengths that need a convolution.
    (PLANE, (53, 17), "u*cos(x) + y/9", "ux*uy - x*ut"),
    (PLANE, (8, 63), "1 - u", "1/(3 + uy)"),
    (SPACE, (2, 17, 9), "sin(u + y)", "uz*x + uy*z + log(3 + ux)"),
    # Thin boxes: each axis in turn is the long one.
    (PLANE, (67, 2), "u*cos(x) + y/9", "ux*uy - x*ut"),
    (PLANE, (3, 70), "u*cos(y) + x/9", "ux*uy - y*ut"),
    (PLANE, (1, 64), [["u + y/9", "sin(ux)"], ["sin(ux)", "cos(uy)"]], "uy^2"),
    (PLANE, (131, 9), [["u + x/9", "ux*uy"], ["ux*uy", "1/4"]], "cos(t)"),
    (SPACE, (65, 2, 1), FULL, "uy*x + y*z"),
    (SPACE, (9, 66, 3), "1 - u", "uz*x + uy*z + y*ux*ut"),
    (SPACE, (2, 1, 65), FULL, "uz*x + uy*z + y*ux*ut"),
    (SPACE, (1, 40, 20), "sin(u + y)", "uz*x + uy*z"),
]
CASES += [
    (box | {"collocate": True}, modes, a, g)
    for box, modes, a, g in CASES
    if box in (PLANE, SPACE) and isinstance(a, str)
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
@pytest.mark.parametrize("method", Method)
def test_the_engines_agree(box, modes, a, g, method):
    compiled, definition = schemes(box, modes, a, g, method)
    assert type(compiled) is not type(definition)
    state = start(definition)
    actual, expected = (
        scheme.start(state).take(5, EVERYTHING) for scheme in (compiled, definition)
    )
    # Five steps, each with some dozens of roundings.
    assert (actual.state - expected.state).norm(0) <= 1e-13 * state.norm(0)
    assert actual.seen == pytest.approx(expected.seen, abs=1e-13)
    assert actual.state.time == expected.state.time == pytest.approx(1.2)


@EVERY_CASE
def test_legs_and_pickling_change_no_bit(box, modes, a, g):
    compiled, _ = schemes(box, modes, a, g, Method.BLANES_MOAN)
    for scheme in [*schemes(box, modes, a, g), compiled]:
        state = start(scheme)
        pause = scheme.start(state).take(3, EVERYTHING).state
        twin = pickle.loads(pickle.dumps(scheme))
        assert bits(twin.advance(pause, 4)) == bits(scheme.advance(state, 7))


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
    actual, expected = (s.start(start(s)).take(99, EVERYTHING) for s in schemes(box, 3, a, g))
    assert actual.steps == expected.steps < 99 and not actual.state.is_finite()


def test_a_batch_and_a_transposed_state_give_the_same():
    compiled, _ = schemes(*CASES[5])
    state = start(compiled)
    expected = compiled.step(state)
    strided = state.with_fields(*map(np.asfortranarray, (state.u_hat, state.ut_hat)))
    assert bits(compiled.step(strided)) == bits(expected)
    batch = state.with_fields(np.stack([state.u_hat] * 2), np.stack([state.ut_hat] * 2))
    assert (compiled.step(batch) - expected).norm(0) == pytest.approx([0, 0], abs=1e-14)


@pytest.mark.parametrize("case", [*CASES[20:32], CASES[-1]], ids=str)
def test_threads_change_no_bit_and_stop_at_the_same_step(monkeypatch, case):
    compiled, _ = schemes(*case)
    state = start(compiled)
    windows = None, EVERYTHING, compiled.start(state).take(4, EVERYTHING).seen

    def legs():
        found = (compiled.start(state).take(6, window) for window in windows)
        return [(bits(leg.state), *leg[1:]) for leg in found]

    alone = legs()
    for threads in (1, 2, 5):
        monkeypatch.setattr(type(compiled), "_threads", lambda *_, count=threads: count)
        assert legs() == alone and alone[-1][1] <= 4


@pytest.mark.parametrize(
    ("box", "modes", "limit", "expected"),
    [
        (PLANE, 127, 4, 4),
        (SPACE, 31, 4, 4),
        (PLANE, 127, 1, 0),
        (PLANE, 15, 4, 0),
        (LINE, 2**15, 4, 0),
    ],
)
def test_threads_are_for_large_boxes_and_heed_the_limit(monkeypatch, box, modes, limit, expected):
    monkeypatch.setenv("OMP_NUM_THREADS", str(limit))
    assert schemes(box, modes, "u", "0")[0]._threads(5) == expected


def test_ctrl_c_ends_all_threads(monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "3")
    compiled, _ = schemes(PLANE, 127, "0", "sin(x)")
    state, before = compiled.step(start(compiled)), threading.active_count()
    timer = threading.Timer(0.05, _thread.interrupt_main)
    with pytest.raises(KeyboardInterrupt):
        timer.start()
        compiled.start(state).take(10**15, EVERYTHING)
    timer.join()
    assert threading.active_count() == before


def _three_steps():
    compiled, _ = schemes(PLANE, 127, "u/9", "u^2")
    return bits(compiled.advance(start(compiled), 3))


@pytest.mark.skipif(os.name == "nt", reason="there is no fork")
@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_fork_after_a_run_on_threads_runs_on_threads(monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "2")
    here = _three_steps()
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(_three_steps).get(60) == here


@pytest.mark.parametrize(
    ("box", "modes", "a", "g"),
    [*CASES, *((LINE, k, a, "ux^2") for k in (*range(1, 34), 64, 128, 510) for a in ("u", "u^2"))],
    ids=str,
)
def test_the_kernel_keeps_within_its_rows_and_reads_no_leftovers(monkeypatch, box, modes, a, g):
    """Each row gets memory of its own, which is NaN at first, and NaN beyond its margins."""
    compiled, _ = schemes(box, modes, a, g)
    expected = compiled.start(start(compiled)).take(2, EVERYTHING)
    rows, blocks, row = [], {}, Program.row

    def fenced(program, count, space=Space.THREAD, parts=2):
        found = row(program, count + 4 * LANES, space, parts).at(2 * LANES)
        rows.extend((part, count) for part in found.parts)
        return found

    def allocate(count):
        block = blocks[count] = allocate_zeros(count)
        if count == step.code.sizes[Space.THREAD]:
            block.numbers[:] = np.nan
        elif count == step.code.sizes[Space.WORK]:
            # The kick of an equation without a force is never written.
            block.numbers[step.kick.parts[1].start + step.size :] = np.nan
        return block

    monkeypatch.setattr(Program, "row", fenced)
    monkeypatch.setattr(Program, "borrowing", contextlib.nullcontext)
    step = Step(compiled.f, compiled.splitting, compiled.equation.strength)
    # So that each block is known by its size.
    for space in Space:
        step.code.sizes[space] += space
    monkeypatch.setattr(compiled_scheme, "_step", lambda *_: step)
    for module in (compiled_scheme.rows, running):
        monkeypatch.setattr(module, "allocate", allocate)
    actual = copy.copy(compiled).start(start(compiled)).take(2, EVERYTHING)
    assert (bits(actual.state), actual.seen) == (bits(expected.state), expected.seen)
    # The first are the parts of u, u_t and the kick.
    for each, count in rows[6:]:
        if each.space is not Space.SCHEME:
            around = blocks[step.code.sizes[each.space]].numbers[each.start - 2 * LANES :]
            assert np.isnan([around[:LANES], around[count + 3 * LANES :][:LANES]]).all()


@pytest.mark.parametrize("modes", [(2000, 1), (1, 2000), *itertools.permutations((900, 1, 2))])
def test_a_thin_box_pads_only_its_long_axis(modes):
    compiled, _ = schemes(PLANE if len(modes) == 2 else SPACE, modes, "u", "0")
    step = Step(compiled.f, compiled.splitting, 1)
    assert step.size < 1.01 * math.prod(compiled.grid.shape)
