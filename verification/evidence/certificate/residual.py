"""Bounds (μ²‖r‖² + ‖r_x‖²)^½ at all times of a slab, for r = v_tt − (1 + a) v_xx + v − g.

r is its interpolant on a grid, plus a remainder that Cauchy's estimate bounds.
"""

import numpy as np
from flint import acb, arb

from verification.evidence.certificate.balls import (
    Balls,
    around_in_the_plane,
    each,
    hull,
    largest,
    require,
)
from verification.evidence.certificate.equation import PaperForm, Point
from verification.evidence.certificate.jets import derivative
from verification.evidence.certificate.norms import Weights, square_norm
from verification.evidence.certificate.slab import Polynomial, Sampling, Widths, places

BLOCK = 4
"""The number of cells in each direction that share a complex ball."""


def residual(
    equation: PaperForm,
    weights: Weights,
    v: Polynomial,
    t: Polynomial,
    cells: Point,
    sampling: Sampling,
) -> arb:
    """Bounds v's residual on a slab. `t` is its `clock`; `cells` enclose the arguments of a, g."""
    (times, points), (first, second), mu = sampling.nodes, sampling.strips, arb(weights.mu)
    require(min(*first, *second) > 0 and points % 2 == 0, "the sampling is of no use")
    in_time = off_the_axes(equation, v, t, cells, first) * between_times(mu, first, times)
    in_space = off_the_axes(equation, v, t, cells, second) * between_points(mu, second, points)
    largest_at_a_node = at_the_nodes(equation, weights, v, t, times, points)
    return lebesgue(times) * largest_at_a_node + in_time + in_space


def at_the_nodes(
    equation: PaperForm, weights: Weights, v: Polynomial, t: Polynomial, times: int, points: int
) -> arb:
    """The largest norm of r's interpolant in x, over the grid's times."""
    used = {
        name: part for name, part in (("ux", v.x), ("ut", v.t)) if name in equation.problem.used
    }
    u, uxx, utt = (part.values(times, points) for part in (v, v.x.x, v.t.t))
    slopes = {name: part.values(times, points) for name, part in used.items()}
    at = Point(u, **slopes, x=places(points), t=t.values(times, 1)).jets()
    r = utt - (1 + derivative(equation.a(at))) * uxx + u - derivative(equation.g(at))
    r_hat = np.array([np.fromiter(acb.dft(row)[: points // 2 + 1], object) for row in r])
    return largest(square_norm(r_hat, weights.of_ut())).sqrt() / points


def lebesgue(times: int) -> arb:
    """Interpolation in the extrema of T_times exceeds its largest value by this factor at most."""
    return 1 + 2 / arb.pi() * arb(times + 1).log()


def off_the_axes(
    equation: PaperForm, v: Polynomial, t: Polynomial, cells: Point, widths: Widths
) -> arb:
    """An M with |r| ≤ M where |Im θ| ≤ η and |Im x| ≤ σ, the `widths`. There r is analytic.

    So the coefficient of exp(ikθ + ijx) in r is at most M exp(−η|k| − σ|j|).
    """
    moved = {
        name: around_in_the_plane(_blocks(getattr(cells, name)), part.departure(widths))
        for name, part in (("u", v), ("ux", v.x), ("ut", v.t), ("t", t))
    }
    at = Point(**moved, x=off_the_line(_blocks(cells.x), widths[1])).jets()
    c, lower_order = 1 + derivative(equation.a(at)), derivative(equation.g(at)) - moved["u"]
    return v.t.t.size(widths) + largest(c) * v.x.x.size(widths) + largest(lower_order)


def off_the_line(x: Balls, width: float) -> Balls:
    return np.asarray(x + acb(0, arb(0, width)))


def between_times(mu: arb, widths: Widths, times: int) -> arb:
    """What the modes |k| > times add, for M = 1.

    Interpolation moves a mode to one that is no higher, and so errs by twice its norm at most.
    The norm of exp(ijx) is at most μ + |j|.
    """
    return 2 * _series(widths[0], times + 1, 1, 0) * _series(widths[1], 0, mu, 1)


def between_points(mu: arb, widths: Widths, points: int) -> arb:
    """What the modes |j| ≥ points/2 add, for M = 1, by the argument of `between_times`."""
    return 2 * _series(widths[0], 0, 1, 0) * _series(widths[1], points // 2, mu, 1)


def _series(width: float, first: int, constant: arb | int, slope: int) -> arb:
    """Bounds Σ (constant + slope·|n|) exp(−width·|n|) over |n| ≥ first."""
    q = arb(-width).exp()
    return 2 * q**first * ((constant + slope * first) / (1 - q) + slope * q / (1 - q) ** 2)


def _blocks(cells: Balls) -> Balls:
    rows, columns = (np.arange(0, size, BLOCK) for size in cells.shape)
    return np.asarray(
        each(lambda i, n: hull(cells[i : i + BLOCK, n : n + BLOCK]), rows[:, None], columns)
    )
