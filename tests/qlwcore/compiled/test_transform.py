import math

import numpy as np
import pytest
import scipy.fft
from hypothesis import example, given
from hypothesis import strategies as st

from qlwcore.compiled import fft
from qlwcore.compiled.jit import entry
from qlwcore.compiled.plans import Scratch, plan, room
from qlwcore.compiled.rows import LANES, ComplexRow
from qlwcore.space import spectral


@pytest.fixture(scope="module")
def transform():
    kernel = entry(fft.transform.py_func)

    def run(values):
        z, *scratch = ComplexRow.zeros(room(plan(values.size)))
        # Whatever an earlier transform left behind must not matter.
        z.block[:] = np.nan
        z.write(values)
        kernel(plan(values.size), z, Scratch(*scratch))
        return z.read(values.size)

    return run


def assert_matches_scipy(transform, length):
    values = np.random.default_rng(length).normal(size=2 * length).view(np.complex128)
    expected = scipy.fft.fft(values)
    # A transform's relative error is of the order ε log₂ n; two transforms are compared.
    bound = 2 * np.finfo(float).eps * math.log2(2 * length)
    assert np.linalg.norm(transform(values) - expected) <= bound * np.linalg.norm(expected)


def test_every_short_length(transform):
    for length in range(1, 600):
        assert_matches_scipy(transform, length)


@given(length=st.integers(600, 20_000))
@example(length=25 * 41)
@example(length=7 * 11 * 13 * 17)
@example(length=2**16 + 1)
@example(length=2**17 + 1)
@example(length=spectral.product_points(2**16))
def test_long_lengths(transform, length):
    assert_matches_scipy(transform, length)


@pytest.mark.parametrize("length", [3, 65, 257, 1025, 1600])
def test_a_nan_reaches_every_point(transform, length):
    values = np.ones(length, dtype=np.complex128)
    values[length // 2] = complex(np.nan, np.nan)
    assert np.isnan(transform(values).view(float)).all()


def test_the_product_grid_is_free_of_aliasing_and_needs_no_convolution():
    for modes in [*range(1, 300), *(2**power for power in range(9, 15))]:
        points = spectral.product_points(modes)
        factored = plan(points).factored
        assert points >= 3 * modes + 1 and points % LANES == 0
        assert factored.first.length * factored.second.length == points
