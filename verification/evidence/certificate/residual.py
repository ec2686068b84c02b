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
from verification.evidence.certificate.equation import PaperForm
from verification.evidence.certificate.jets import derivative
from verification.evidence.certificate.norms import Weights, square_norm
from verification.evidence.certificate.slab import Polynomial, Sampling

BLOCK = 4
"""So many cells in each direction share a complex ball."""


def residual(
    equation: PaperForm,
    weights: Weights,
    v: Polynomial,
    cells: tuple[Balls, Balls],
    sampling: Sampling,
) -> arb:
    """`cells` cover the values of v and v_x."""
    (times, points), widths = sampling.nodes, sampling.widths
    require(min(widths) > 0 and points % 2 == 0, "the sampling is of no use")
    mu, height = arb(weights.mu), off_the_axes(equation, v, cells, widths)
    remainder = between_times(mu, widths, times) + between_points(mu, widths, points)
    return lebesgue(times) * at_the_nodes(equation, weights, v, times, points) + height * remainder


def at_the_nodes(
    equation: PaperForm, weights: Weights, v: Polynomial, times: int, points: int
) -> arb:
    """The largest norm of r's interpolant in x, over the grid's times."""
    u, ux, uxx, utt = (part.values(times, points) for part in (v, v.x, v.x.x, v.t.t))
    r = utt - (1 + derivative(equation.a(u))) * uxx + u - derivative(equation.g(u, ux))
    r_hat = np.array([np.fromiter(acb.dft(row)[: points // 2 + 1], object) for row in r])
    return largest(square_norm(r_hat, weights.of_ut())).sqrt() / points


def lebesgue(times: int) -> arb:
    """Interpolation in the extrema of T_times exceeds its largest value by this factor at most."""
    return 1 + 2 / arb.pi() * arb(times + 1).log()


def off_the_axes(
    equation: PaperForm, v: Polynomial, cells: tuple[Balls, Balls], widths: tuple[float, float]
) -> arb:
    """An M with |r| ≤ M where |Im θ| ≤ η and |Im x| ≤ σ, the `widths`. There r is analytic.

    So the coefficient of exp(ikθ + ijx) in r is at most M exp(−η|k| − σ|j|).
    """
    u, ux = (
        around_in_the_plane(_blocks(real), part.departure(widths))
        for real, part in zip(cells, (v, v.x), strict=True)
    )
    c, lower_order = 1 + derivative(equation.a(u)), derivative(equation.g(u, ux)) - u
    return v.t.t.size(widths) + largest(c) * v.x.x.size(widths) + largest(lower_order)


def between_times(mu: arb, widths: tuple[float, float], times: int) -> arb:
    """What the modes |k| > times add, for M = 1.

    Interpolation moves a mode to one that is no higher, and so errs by twice its norm at most.
    The norm of exp(ijx) is at most μ + |j|.
    """
    return 2 * _series(widths[0], times + 1, 1, 0) * _series(widths[1], 0, mu, 1)


def between_points(mu: arb, widths: tuple[float, float], points: int) -> arb:
    """Likewise for the modes |j| ≥ points/2."""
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
