"""Chooses the cells, the nodes and the complex widths with which the checker looks at a slab."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress

import numpy as np
from flint import acb, arb
from scipy.ndimage import maximum_filter, minimum_filter

from qlwcore.space.spectral import Reals
from verification.evidence.certificate import Sampling, Unproved, Weights
from verification.evidence.certificate.balls import Balls, each, largest
from verification.evidence.certificate.jets import NOT_ANALYTIC, derivative
from verification.evidence.certificate.residual import BLOCK, between_points, between_times
from verification.instruments.certificates.floats import FloatForm, Slab
from verification.instruments.certificates.forecast import Survey

_MOST_CELLS = (128, 768)
_TIMES = range(8, 512, 4)
_POINTS = [n << e for e in range(3, 14) for n in (2, 3)]
"""Lengths on which the transform is fast."""
_MOST_NODES = 2**20
_BULGE = 2e-3
"""By how much the enclosure of v may exceed its range."""


def sampling(equation: FloatForm, survey: Survey, weights: Weights, variation: float) -> Sampling:
    """v and its derivatives change by about the part `variation` across a cell."""
    slab = survey.slab
    cells = _cells(equation, slab, variation)
    noise = 1e-16 * sum(_weighted(part, (0, 0)) for part in (slab, slab.x.x)) + 1e-280
    wanted, mu = arb(max(survey.defect(weights), noise)), arb(weights.mu)
    best: Sampling | None = None
    for widths, height in _strips(equation, slab, cells):
        times = next((n for n in _TIMES if height * between_times(mu, widths, n) < wanted), 0)
        points = next((n for n in _POINTS if height * between_points(mu, widths, n) < wanted), 0)
        if 0 < times * points < (math.prod(best.nodes) if best else _MOST_NODES):
            growth = math.exp(min(1.2 * survey.exponent(weights), 100))
            best = Sampling(cells, (times, points), widths, growth)
        elif best:
            break
    if best is None:
        raise Unproved(NOT_ANALYTIC)
    return best


def _cells(equation: FloatForm, slab: Slab, variation: float) -> tuple[int, int]:
    fine = (64, max(128, 4 * slab.modes))
    fields = [part.values(*fine) for part in (slab, slab.x, slab.t, slab.x.x, slab.x.x.x)]
    # A field that is mere noise need not be resolved.
    floor = 1e-3 * max(np.abs(field).max() for field in fields) + 1e-300
    scaled = [field / (np.abs(field).max() + floor) for field in fields]
    scaled.append(np.log(np.fmax(equation.c(fields[0]), 1e-9)))
    counts = []
    for axis, span in enumerate((np.pi, 2 * np.pi)):
        change = max(np.abs(np.diff(field, axis=axis)).max() for field in scaled) * fine[axis]
        curvature = 2 * (np.abs(slab.coefficients).sum(axis=1 - axis) @ _indices(slab)[axis] ** 2)
        wanted = max(change / variation, span * math.sqrt(curvature / (8 * _BULGE)))
        counts.append(int(min(wanted, _MOST_CELLS[axis] - 1)))
    return BLOCK * (1 + counts[0] // BLOCK), next(n for n in _POINTS if n > counts[1])


def _strips(
    equation: FloatForm, slab: Slab, cells: tuple[int, int]
) -> Iterator[tuple[tuple[float, float], arb]]:
    """Ever narrower widths on which the residual seems analytic, with its size there."""
    parts = (slab, slab.x)
    ranges = [_ranges(part.values(*cells)) for part in parts]
    sizes = [_weighted(part, (0, 0)) + 1e-300 for part in parts]
    sizes[1] = max(sizes)

    def departure(widths: tuple[float, float]) -> float:
        return max(
            (_weighted(part, widths) - _weighted(part, (0, 0))) / whole
            for part, whole in zip(parts, sizes, strict=True)
        )

    def widest(level: float) -> tuple[float, float]:
        eta = _largest(lambda width: departure((width, 0)) < level, 4)
        sigma = _largest(lambda width: departure((0, width)) < level, 4)
        part = _largest(lambda part: departure((part * eta, part * sigma)) < level, 1)
        return part * eta, part * sigma

    for widths in (widest(2.0**-n) for n in range(-2, 14)):
        # Somewhat wider than the checker's balls.
        u, ux = (
            _boxes(*known, 1.2 * (_weighted(field, widths) - _weighted(field, (0, 0))))
            for known, field in zip(ranges, parts, strict=True)
        )
        with suppress(Unproved):
            c = largest(1 + derivative(equation.exact.a(u)))
            rest = largest(derivative(equation.exact.g(u, ux)) - u)
            height = c * _weighted(slab.x.x, widths) + _weighted(slab.t.t, widths) + rest
            if height.is_finite():
                yield widths, height


def _ranges(values: Reals) -> tuple[Reals, Reals]:
    """The centre and the radius of each block of cells."""
    low, high = (
        extreme(values, BLOCK + 1, mode=("nearest", "wrap"))[
            BLOCK // 2 :: BLOCK, BLOCK // 2 :: BLOCK
        ]
        for extreme in (minimum_filter, maximum_filter)
    )
    return (low + high) / 2, (high - low) * 0.55


def _boxes(centre: Reals, radius: Reals, departure: float) -> Balls:
    return np.asarray(
        each(lambda m, r: acb(arb(m, r + departure), arb(0, departure)), centre, radius)
    )


def _indices(slab: Slab) -> tuple[Reals, Reals]:
    return np.arange(float(len(slab.coefficients))), np.arange(slab.modes + 1.0)


def _weighted(slab: Slab, widths: tuple[float, float]) -> float:
    """Σ |coefficient|·exp(ηk + σ|j|)."""
    k, j = _indices(slab)
    by_j = np.exp(np.minimum(widths[1] * j, 400)) * (1 + (j > 0))
    return float(np.exp(widths[0] * k) @ np.abs(slab.coefficients) @ by_j)


def _largest(holds: Callable[[float], bool], most: float) -> float:
    low, high = most * 2.0**-20, most
    for _ in range(9):
        middle = math.sqrt(low * high)
        low, high = (middle, high) if holds(middle) else (low, middle)
    return low
