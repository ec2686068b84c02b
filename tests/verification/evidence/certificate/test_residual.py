import numpy as np
import pytest
from flint import acb, arb
from scipy.interpolate import BarycentricInterpolator

from tests.verification.evidence.certificate.problems import paper_form
from verification.evidence.certificate import Sampling, Unproved, Weights
from verification.evidence.certificate.norms import from_floats
from verification.evidence.certificate.proof import along
from verification.evidence.certificate.residual import (
    _blocks,
    at_the_nodes,
    between_points,
    between_times,
    lebesgue,
    off_the_axes,
    off_the_line,
    residual,
)
from verification.evidence.certificate.slab import Polynomial, clock

EQUATION, WEIGHTS = paper_form(a="u/2 + t*cos(x)/9", g="ux^2 + log(3 + u) + ut"), Weights(2, 5)
V = Polynomial(from_floats(np.array([[0, 0.25], [0.125, 0], [0, 0.125j]])), arb(2))
T = clock(arb(1), arb(2))
CELLS = along(EQUATION, V, T, 6, 10).at


def r(theta, x):
    s, wave, cos = -np.cos(theta), -np.sin(x) / 4, np.cos(x)
    v = cos / 2 + s / 8 + (2 * s * s - 1) * wave
    vx = -np.sin(x) / 2 - (2 * s * s - 1) * cos / 4
    c, vt = 1 + v / 2 + (2 + s) * cos / 9, 1 / 8 + 4 * s * wave
    return 4 * wave + c * (v - s / 8) + v - vx**2 - np.log(3 + v) - vt


def largest_norm(times):
    theta, x = np.linspace(0, np.pi, times + 1)[:, None], np.arange(64) * np.pi / 32
    slope = r(theta, x + 1e-20j).imag / 1e-20
    return np.sqrt(np.mean(4 * r(theta, x) ** 2 + slope**2, axis=1)).max()


def bound(nodes, first=(0.45, 0.3), second=(0.4, 0.5)):
    return residual(EQUATION, WEIGHTS, V, T, CELLS, Sampling((6, 10), nodes, (first, second)))


def test_the_norm_at_the_nodes():
    assert float(at_the_nodes(EQUATION, WEIGHTS, V, T, 5, 32)) == pytest.approx(largest_norm(5))


def test_the_top_mode_of_the_grid_counts():
    v = Polynomial(from_floats(np.array([[0, 0, 0.5]])), arb(1))
    assert at_the_nodes(paper_form(), WEIGHTS, v, T, 1, 4) >= 5 * np.sqrt(8)


@pytest.mark.parametrize("nodes", [(1, 2), (2, 96), (60, 4), (60, 96)])
def test_the_bound_is_the_sum_of_its_parts_and_holds(nodes):
    total = lebesgue(nodes[0]) * at_the_nodes(EQUATION, WEIGHTS, V, T, *nodes)
    remainders = zip((between_times, between_points), ((0.45, 0.3), (0.4, 0.5)), nodes, strict=True)
    for between, widths, count in remainders:
        total += off_the_axes(EQUATION, V, T, CELLS, widths) * between(arb(2), widths, count)
    assert bound(nodes).overlaps(total)
    assert bound(nodes) > largest_norm(200)


def test_on_a_fine_grid_only_lebesgues_constant_is_lost():
    assert bound((60, 96)) < 3.7 * largest_norm(200)


@pytest.mark.parametrize("times", [1, 2, 9, 32])
def test_lebesgues_constant(times):
    basis = BarycentricInterpolator(np.cos(np.linspace(0, np.pi, times + 1)), np.eye(times + 1))
    constant = np.abs(basis(np.linspace(-1, 1, 999))).sum(axis=1).max()
    assert constant < float(lebesgue(times)) == pytest.approx(1 + 2 / np.pi * np.log(times + 1))


def test_the_remainders_are_sums_over_the_modes_that_the_grid_lacks():
    """The formulas count n = 0 twice."""
    n = np.arange(400)
    by_k, by_j = 2 * np.exp(-0.25 * n), 2 * (3 + n) * np.exp(-0.5 * n)
    found = (float(part(arb(3), (0.25, 0.5), 10)) for part in (between_times, between_points))
    expected = 2 * by_k[11:].sum() * by_j.sum(), 2 * by_k.sum() * by_j[5:].sum()
    assert tuple(found) == pytest.approx(expected)


def test_the_complex_bound_holds():
    theta, x = np.random.default_rng(0).uniform(0, 7, (2, 2000))
    most = np.abs(r(theta + 0.4j, x + 0.5j)).max()
    assert most < off_the_axes(EQUATION, V, T, CELLS, (0.4, 0.5)) < 5 * most


def test_the_complex_bound_has_every_term():
    """With v = T₂ + cos x and a = 2, g = 3u: v_tt = 4, |v_xx| ≤ e, and |g − u| ≤ |3u| + |u|."""
    v = Polynomial(from_floats(np.array([[0, 0.5], [0, 0], [1, 0]])), arb(2))
    cells = CELLS._replace(u=np.full((9, 9), arb(0)))
    cells.u[4, 8] = arb(5)
    departure = np.exp(0.5) + np.e - 2
    found = off_the_axes(paper_form(a=2, g="3*u"), v, T, cells, (0.25, 1))
    lower_order = np.hypot(5 + 10 + 4 * departure, 4 * departure)
    assert float(found) == pytest.approx(4 + 3 * np.e + lower_order)


@pytest.mark.parametrize(
    ("nodes", "widths", "reason"),
    [
        ((4, 7), (0.1, 0.1), "of no use"),
        ((4, 8), (0.1, 0), "of no use"),
        ((4, 8), (-0.1, 0.1), "of no use"),
        ((4, 8), (0.1, 2), "smooth"),
    ],
)
def test_a_useless_sampling_proves_nothing(nodes, widths, reason):
    for strip in ("first", "second"):
        with pytest.raises(Unproved, match=reason):
            bound(nodes, **{strip: widths})


@pytest.mark.parametrize(
    ("g", "most"), [("cos(x)", np.cosh(2)), ("t", 2 + np.cosh(3)), ("ut", 1 + 4 * np.cosh(3))]
)
def test_every_argument_leaves_the_real_axis(g, most):
    """v = (T₁ + T₂)/10⁶, and r is nearly −g."""
    scale = 1e6 if g == "ut" else 1
    equation = paper_form(g=f"{scale}*{g}")
    v = Polynomial(from_floats(np.array([[0], [1e-6], [1e-6]])), arb(2))
    found = off_the_axes(equation, v, T, along(equation, v, T, 8, 64).at, (3, 2))
    assert most <= found < 3.1 * most


def test_the_strip_lies_over_its_cells():
    (box,) = off_the_line(np.array([arb(3, 0.25)]), 0.5)
    assert box.contains(acb(2.75, -0.5))
    assert box.contains(acb(3.25, 0.5))


def test_every_cell_lies_in_a_block():
    for place in np.ndindex(5, 6):
        cells = np.full((5, 6), arb(0))
        cells[place] = arb(1)
        assert any(1 in block for block in _blocks(cells).flat)
