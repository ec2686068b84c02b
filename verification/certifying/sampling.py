"""Chooses the cells, the nodes and the complex widths with which the checker looks at a slab."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress

import numpy as np
from flint import acb, arb
from scipy.ndimage import maximum_filter, minimum_filter

from qlwcore.space.spectral import Reals
from verification.certifying.floats import FloatForm, Slab
from verification.certifying.forecast import Survey
from verification.evidence.certificate import Point, Sampling, Unproved, Weights
from verification.evidence.certificate.balls import Balls, each, largest, require
from verification.evidence.certificate.jets import NOT_ANALYTIC, derivative
from verification.evidence.certificate.proof_file import MOST_WORK_OF_A_PIECE, work
from verification.evidence.certificate.residual import BLOCK, between_points, between_times
from verification.evidence.certificate.slab import Widths

Remainder = Callable[[arb, Widths, int], arb]

_MOST_CELLS = (128, 768)
_TIMES = range(8, 512, 4)
_POINTS = [n << e for e in range(3, 14) for n in (2, 3)]
"""Lengths on which the transform is fast."""
_DEPARTURES = [2.0**n for n in (20, 16, 12, 8, 5, *range(2, -14, -1))]
"""By what part of its size v may move on a strip. Only entire formulas bear the first ones."""
_ACROSS = 0.1
"""A strip's other width is this part of what it could be."""
_WIDEST = 4.0
_BULGE = 2e-3
"""By how much the enclosure of v may exceed its range."""


def sampling(equation: FloatForm, survey: Survey, weights: Weights, variation: float) -> Sampling:
    """v and its derivatives change by about the part `variation` across a cell."""
    slab = survey.slab
    cells = _cells(equation, slab, variation)
    noise = 1e-16 * sum(_weighted(part, (0, 0)) for part in (slab, slab.x.x)) + 1e-280
    wanted, mu = arb(max(survey.defect(weights), noise)), arb(weights.mu)

    def fewest(axis: int, counts: Sequence[int], remainder: Remainder) -> tuple[int, Widths]:
        best: tuple[int, Widths] | None = None
        for widths, height in _strips(equation, slab, cells, axis):
            count = next((n for n in counts if height * remainder(mu, widths, n) < wanted), 0)
            if best and not 0 < count <= best[0]:
                break
            if count:
                best = count, widths
        if best is None:
            raise Unproved(NOT_ANALYTIC)
        return best

    times, first = fewest(0, _TIMES, between_times)
    points, second = fewest(1, _POINTS, between_points)
    growth = math.exp(min(1.2 * survey.exponent(weights), 100))
    chosen = Sampling(cells, (times, points), (first, second), growth)
    require(work(slab.coefficients.shape, chosen) <= MOST_WORK_OF_A_PIECE, NOT_ANALYTIC)
    return chosen


def _cells(equation: FloatForm, slab: Slab, variation: float) -> tuple[int, int]:
    fine = (64, max(128, 4 * slab.modes))
    at = slab.point(equation, *fine)
    fields = [at.u, at.ux, at.ut, *(part.values(*fine) for part in (slab.x.x, slab.x.x.x))]
    if equation.used & {"x", "t"}:
        fields.append(equation.f(at))
    # A field that is mere noise need not be resolved.
    floor = 1e-3 * max(np.abs(field).max() for field in fields) + 1e-300
    scaled = [field / (np.abs(field).max() + floor) for field in fields]
    scaled.append(np.log(np.fmax(equation.c(at), 1e-9)))
    counts = []
    for axis, span in enumerate((np.pi, 2 * np.pi)):
        change = max(np.abs(np.diff(field, axis=axis)).max() for field in scaled) * fine[axis]
        curvature = 2 * (np.abs(slab.coefficients).sum(axis=1 - axis) @ _indices(slab)[axis] ** 2)
        wanted = max(change / variation, span * math.sqrt(curvature / (8 * _BULGE)))
        counts.append(int(min(wanted, _MOST_CELLS[axis] - 1)))
    return BLOCK * (1 + counts[0] // BLOCK), next(n for n in _POINTS if n > counts[1])


def _strips(
    equation: FloatForm, slab: Slab, cells: tuple[int, int], axis: int
) -> Iterator[tuple[Widths, arb]]:
    """Ever narrower strips on which the residual seems analytic, with its size there.

    They are as wide as can be in θ for the `axis` 0, and in x for 1.
    """
    every = {"u": slab, "ux": slab.x, "ut": slab.t}
    parts = {name: part for name, part in every.items() if name in {"u", *equation.used}}
    at = slab.point(equation, *cells)
    ranges = {name: _ranges(np.broadcast_to(v, at.u.shape)) for name, v in at._asdict().items()}
    sizes = {name: _weighted(part, (0, 0)) for name, part in parts.items()}
    scales = {name: max(size, sizes["u"]) + 1e-300 for name, size in sizes.items()}
    scales |= dict.fromkeys(equation.used & {"x", "t"}, 1)

    def moves(widths: Widths) -> dict[str, float]:
        """How far each argument of a and g leaves its real values."""
        of_v = {name: _weighted(part, widths) - sizes[name] for name, part in parts.items()}
        return {**of_v, "x": widths[1], "t": math.expm1(widths[0]) * slab.length / 2}

    def departure(widths: Widths) -> float:
        moved = moves(widths)
        return max(moved[name] / scale for name, scale in scales.items())

    def widest(level: float) -> Widths:
        across = _ACROSS * _largest(lambda width: departure(pair(0, width)) < min(level, 1))
        return pair(_largest(lambda width: departure(pair(width, across)) < level), across)

    def pair(along: float, across: float) -> Widths:
        return (across, along) if axis else (along, across)

    for widths in map(widest, _DEPARTURES):
        # Somewhat wider than the checker's balls.
        moved = moves(widths)
        boxes = {name: _boxes(*ranges[name], 1.2 * moved[name]) for name in scales}
        with suppress(Unproved):
            jets = Point(**boxes).jets()
            c = largest(1 + derivative(equation.exact.a(jets)))
            rest = largest(derivative(equation.exact.g(jets)) - boxes["u"])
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


def _weighted(slab: Slab, widths: Widths) -> float:
    """Σ |coefficient|·exp(ηk + σ|j|)."""
    k, j = _indices(slab)
    by_j = np.exp(np.minimum(widths[1] * j, 400)) * (1 + (j > 0))
    return float(np.exp(widths[0] * k) @ np.abs(slab.coefficients) @ by_j)


def _largest(holds: Callable[[float], bool]) -> float:
    low, high = _WIDEST * 2.0**-20, _WIDEST
    for _ in range(9):
        middle = math.sqrt(low * high)
        low, high = (middle, high) if holds(middle) else (low, middle)
    return low
