"""Each function against the sum that defines it."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from qlwcore.space import spectral

V = np.array([[2, 1 - 1j, 0.5j, -3], [1, 2j, 0, 1 + 1j]])
W = np.array([-1, 2 + 1j, 3, 1j])


def at(v_hat, x, order=0, length=2 * np.pi):
    k = 2j * np.pi * np.arange(v_hat.shape[-1]) / length
    terms = (v_hat * k**order)[..., None] * np.exp(np.outer(k, x))
    return (2 * terms.sum(axis=-2) - terms[..., 0, :]).real


def two_sided(v_hat):
    return np.concatenate([v_hat[:0:-1].conj(), v_hat])


def test_modes_and_points():
    assert spectral.degree(V[None]) == 3
    assert_allclose(spectral.wavenumbers(2, np.pi), [0, 2, 4])
    assert_allclose(spectral.bracket(2, np.pi) ** 2, [1, 5, 17])
    assert_allclose(spectral.grid(3, 6), [0, 2, 4])


def test_projection_cuts_or_pads():
    assert spectral.project(V[None], 1).tolist() == [V[:, :2].tolist()]
    assert spectral.project(W, 5).tolist() == [*W, 0, 0]


@pytest.mark.parametrize(("points", "count"), [(None, 7), (7, 7), (10, 10)])
def test_values(points, count):
    assert_allclose(spectral.values(V, points), at(V, spectral.grid(count)), atol=1e-13)


def test_too_few_points_are_refused():
    with pytest.raises(ValueError, match="at least 7 points, not 6"):
        spectral.values(V, 6)


@pytest.mark.parametrize("points", [6, 7, 8])
def test_the_interpolant_passes_through_the_samples(points):
    samples = np.random.default_rng(0).normal(size=(1, 3, points))
    assert_allclose(at(spectral.interpolate(samples), spectral.grid(points)), samples)


def test_derivatives():
    x = np.array([0.3, 1.1])
    assert_allclose(at(spectral.derivative(V), x), at(V, x, 1))
    assert_allclose(at(spectral.derivative(V, 3, 5.0), x, 0, 5), at(V, x, 3, 5))


def test_a_product_gets_the_least_fast_length_that_does_not_alias():
    fast = [8 * n for n in (1, 2, 3, 4, 5, 6, 8, 9, 10, 12, 15, 16)]
    for modes in range(40):
        assert spectral.product_points(modes) == min(n for n in fast if n > 3 * modes)


@pytest.mark.parametrize(("left", "right"), [(2, 2), (5, 9), (9, 2)])
def test_the_product_is_the_convolution(left, right):
    v, w = np.resize(V[0], left + 1), np.resize(W, right + 1)
    product = np.convolve(two_sided(v), two_sided(w))[left + right :][: max(left, right) + 1]
    assert_allclose(spectral.projected_product(v[None, None], w), [[product]], atol=1e-13)


@pytest.mark.parametrize("options", [(), (1.5,), (1.5, 5.0)])
def test_inner_products_and_norms(options):
    s, length = (*options, *(0, 2 * np.pi)[len(options) :])
    weights = (1 + (2 * np.pi * np.arange(-3, 4) / length) ** 2) ** s
    products = [np.vdot(two_sided(v), weights * two_sided(W)).real for v in V]
    assert_allclose(spectral.inner(V[None], W, *options), [products])
    assert_allclose(spectral.norm(W, *options) ** 2, weights @ abs(two_sided(W)) ** 2)


def test_each_function_of_a_batch_has_a_scale_of_its_own():
    scales = np.array([1e-200, 1, 1e200])
    assert_allclose(spectral.root_sum_square(np.outer(scales, [3, 4])), 5 * scales)
    assert spectral.root_sum_square(np.zeros(0)) == 0


@pytest.mark.parametrize("modes", [2, 1024])
@pytest.mark.parametrize("size", [1e308, np.inf])
def test_values_overflow_without_a_warning(modes, size):
    assert not np.isfinite(spectral.values(np.full(modes + 1, size, complex))).all()
