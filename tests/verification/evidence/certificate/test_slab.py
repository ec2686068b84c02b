import numpy as np
import pytest
from flint import arb
from numpy.polynomial.chebyshev import chebval

from verification.evidence.certificate.norms import from_floats
from verification.evidence.certificate.slab import Polynomial, clock, durations, place_cells, places

COEFFICIENTS = np.array([[1, 0.5 - 1j, 0.25j], [-2, 1j, 0.5], [0.5, 0.25, -0.125j], [1, 0, 0.25]])
V = Polynomial(from_floats(COEFFICIENTS), arb(3))


def v(theta, x):
    """Also for complex arguments."""
    modes = np.concatenate([COEFFICIENTS[:, :0:-1].conj(), COEFFICIENTS], axis=1)
    return sum(chebval(-np.cos(theta), modes[:, j + 2]) * np.exp(1j * j * x) for j in range(-2, 3))


@pytest.mark.parametrize("points", [2, 3, 8])
def test_values_on_grids_of_any_size(points):
    theta, x = np.linspace(0, np.pi, 6)[:, None], np.arange(points) * 2 * np.pi / points
    assert V.values(5, points).astype(float) == pytest.approx(v(theta, x).real)


def test_derivatives_and_ends():
    x, h = np.arange(8) * np.pi / 4, 1e-6
    by_x = (v(np.pi / 2, x + h) - v(np.pi / 2, x - h)).real / (2 * h)
    by_t = (v(np.pi / 2 + h, x) - v(np.pi / 2 - h, x)).real / (2 * h * 1.5)
    assert V.x.values(2, 8)[1].astype(float) == pytest.approx(by_x, abs=1e-8)
    assert V.t.values(2, 8)[1].astype(float) == pytest.approx(by_t, abs=1e-8)
    assert V.first().astype(complex) == pytest.approx(chebval(-1, COEFFICIENTS))
    assert V.last().astype(complex) == pytest.approx(chebval(1, COEFFICIENTS))


@pytest.mark.parametrize(("times", "points"), [(1, 3), (3, 16), (16, 2), (12, 12)])
def test_a_cell_holds_all_its_values_and_little_more(times, points):
    inside, bulge = np.linspace(1e-9, 1 - 1e-9, 9), float(V.bulge(times, points))
    for (i, n), cell in np.ndenumerate(V.cells(times, points)):
        found = v((i + inside[:, None]) * np.pi / times, (n + inside) * 2 * np.pi / points).real
        assert cell.lower() <= found.min() <= cell.lower() + 1.001 * bulge
        assert cell.upper() >= found.max() >= cell.upper() - 1.001 * bulge


def test_the_bulge_and_the_complex_sizes_of_one_mode():
    """3 cos 2θ cos 3x."""
    one = Polynomial(from_floats(np.outer([0, 0, 1], [0, 0, 0, 1.5])), arb(1))
    assert float(one.bulge(5, 7)) == pytest.approx(
        3 / 8 * ((2 * np.pi / 5) ** 2 + (6 * np.pi / 7) ** 2)
    )
    assert float(one.size((0.25, 0.5))) == pytest.approx(3 * np.exp(2))
    assert float(one.departure((0.25, 0.5))) == pytest.approx(3 * np.exp(2) - 3)


def test_complex_values_stay_within_their_bounds():
    theta, x = np.random.default_rng(0).uniform(0, 7, (2, 500))
    off = v(theta + 0.3j, x - 0.2j)
    assert np.abs(off).max() < V.size((0.3, 0.2))
    assert np.abs(off - v(theta, x)).max() < V.departure((0.3, 0.2))


def test_the_cells_fill_the_slab():
    assert durations(arb(8), 3).astype(float) == pytest.approx([2, 4, 2])


@pytest.mark.parametrize("rows", [1, 2, 3])
def test_values_for_any_number_of_rows(rows):
    padded = Polynomial(from_floats(COEFFICIENTS * (np.arange(4) < rows)[:, None]), arb(3))
    found = Polynomial(from_floats(COEFFICIENTS[:rows]), arb(3)).values(3, 4)
    assert found.astype(float) == pytest.approx(padded.values(3, 4).astype(float))


def test_the_times_and_places_of_the_grid():
    assert clock(arb(5), arb(8)).values(3, 1).astype(float)[:, 0] == pytest.approx([5, 7, 11, 13])
    assert places(4).astype(float)[0] == pytest.approx(np.arange(4) * np.pi / 2)
    for n, cell in enumerate(place_cells(4)[0]):
        assert [float(cell.lower()), float(cell.upper())] == pytest.approx(
            [n * np.pi / 2, (n + 1) * np.pi / 2], abs=1e-8
        )
