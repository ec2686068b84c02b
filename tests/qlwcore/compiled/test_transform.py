import math

import numpy as np
import pytest
import scipy.fft
from hypothesis import example, given
from hypothesis import strategies as st

from qlwcore.compiled import fft
from qlwcore.compiled.program import Program
from qlwcore.compiled.rows import LANES, TALLY, ZERO, Space, allocate
from qlwcore.compiled.running import run
from qlwcore.space import spectral


def transformed(values, transform=fft.whole_row):
    program = Program()
    z = program.row(values.size, Space.RUN)
    transform(program, len(values), z, z)
    code = program.finish(program.phases())
    memory = allocate(code.sizes[Space.RUN])
    # Whatever an earlier transform left behind must not matter.
    memory.numbers[TALLY:] = np.nan
    real, imag = (
        memory.numbers[part.start :][: values.size].reshape(values.shape) for part in z.parts
    )
    real[:], imag[:] = values.real, values.imag
    run(code, memory, memory, steps=0, clock=(0, 0, 0), threads=0)
    return real + 1j * imag


def assert_matches_scipy(length, *lanes):
    shape = length, *lanes
    values = np.random.default_rng(length).normal(size=(*shape, 2)).view(np.complex128)[..., 0]
    expected = scipy.fft.fft(values, axis=0)
    actual = transformed(values, fft.columns if lanes else fft.whole_row)
    assert_close(actual, expected, length)


def assert_close(actual, expected, length):
    # A transform's relative error is of the order ε log₂ n; two transforms are compared.
    bound = 2 * np.finfo(float).eps * math.log2(2 * length)
    assert np.linalg.norm(actual - expected) <= bound * np.linalg.norm(expected)


def test_every_short_length():
    for length in range(1, 600):
        assert_matches_scipy(length)
        assert_matches_scipy(length, LANES)


def test_the_modes_of_real_values():
    for length in [*range(3, 400), 513, 800, 1025, 1600, 2049]:
        program, values = Program(), np.random.default_rng(length).normal(size=length)
        z, modes = program.row(length + 2 * LANES, Space.RUN), (length - 1) // 2
        found, result = (
            fft.of_reals(program, length, z, modes),
            program.row(length + LANES, Space.RUN),
        )
        program.product(result, [found], ZERO, modes // LANES + 1)
        code = program.finish(program.phases())
        memory = allocate(code.sizes[Space.RUN])
        memory.numbers[TALLY:] = np.nan
        memory.numbers[z.start :][:length] = values
        run(code, memory, memory, steps=0, clock=(0, 0, 0), threads=0)
        real, imag = (
            memory.numbers[part.start :][: (modes // LANES + 1) * LANES] for part in result.parts
        )
        expected = spectral.project(scipy.fft.rfft(values)[: modes + 1], real.size - 1)
        assert_close(real + 1j * imag, expected, length)


@given(length=st.integers(600, 20_000))
@example(length=25 * 41)
@example(length=7 * 11 * 13 * 17)
@example(length=2**16 + 1)
@example(length=2**17 + 1)
@example(length=spectral.product_points(2**16))
def test_long_lengths(length):
    assert_matches_scipy(length)


@pytest.mark.parametrize("length", [3, 65, 257, 1025, 1600])
def test_a_nan_reaches_every_point(length):
    values = np.ones(length, dtype=np.complex128)
    values[length // 2] = complex(np.nan, np.nan)
    assert np.isnan(transformed(values).view(float)).all()


def test_the_product_grid_is_free_of_aliasing_and_needs_no_convolution(monkeypatch):
    monkeypatch.delattr(fft, "_convolve")
    for modes in [*range(1, 300), *(2**power for power in range(9, 15))]:
        points, program = spectral.product_points(modes), Program()
        assert points >= 3 * modes + 1 and points % LANES == 0
        fft.whole_row(program, points, *[program.row(points)] * 2)
