"""Fourier coefficients by the trapezoidal rule, on finer grids until a shifted one agrees.

On a line they must agree to round-off. In a box, to 1e-13 of the largest value, or more loosely
across a jump between the edges. A box's last grid has 2²² points, or three times as many as the
solver's while the error is above 1e-6.
"""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np
from scipy.fft import next_fast_len

from qlwcore.errors import InputError
from qlwcore.model.initial.spectrum import Spectrum, roughness, roughness_in_a_box
from qlwcore.space import spectral
from qlwcore.space.grid import Grid
from qlwcore.space.spectral import Coefficients, Reals

Sampler = Callable[..., Reals]
"""The values at arrays of x, y and z that broadcast."""

IRRATIONAL_SHIFT = (5**0.5 - 1) / 2
"""A shift, in grid spacings, that changes the phase of aliased modes but not of true ones."""

_SHIFTS = (IRRATIONAL_SHIFT, 2**0.5 - 1, 3**0.5 - 1)
_EPSILON = float(np.finfo(float).eps)
_FEWEST_POINTS, _MOST_POINTS = 2**12, 2**20
_FEWEST_IN_A_DIRECTION, _MOST_IN_A_BOX = {2: 128, 3: 32}, 2**22


def on_a_line(
    at: Sampler, grid: Grid, name: str, label: str, jump: tuple[float, float] | None
) -> Spectrum:
    """Across a `jump` between the ends, the rule takes the mean."""
    (modes,), (length,), (origin,) = grid.modes, grid.lengths, grid.origins
    points = max(_FEWEST_POINTS, 2 ** (2 * modes).bit_length())
    most = max(_MOST_POINTS, points)
    while True:
        samples = at(origin + spectral.grid(points, length))
        if jump:
            samples[0] = np.mean(jump)
        shifted = at(origin + (np.arange(points) + IRRATIONAL_SHIFT) * (length / points))
        v_hat, size = spectral.interpolate(samples), np.abs(samples)
        aliasing = np.abs(v_hat - _unshifting(points) * spectral.interpolate(shifted))
        converged = aliasing.max() <= 4 * _EPSILON * size.max()
        if converged or points == most:
            break
        points = min(4 * points, most)

    error = aliasing[: modes + 1].max()
    if error > 1e-3 * size.mean():
        raise InputError(
            f"{label} has no projection: its coefficients do not settle on {points:,} points. "
            f"Is it unbounded near x = {origin + size.argmax() * length / points:g}?"
        )
    trusted = spectral.project(v_hat, 2 * points) if converged else v_hat[: points // 8]
    flaw = roughness(trusted, name, label)
    if flaw and not converged:
        flaw += f" Its coefficients are accurate to about {error:.0e}."
    return Spectrum(grid.holding(v_hat).moved(v_hat, -1), flaw)


@lru_cache(maxsize=1)
def _unshifting(points: int) -> Any:
    return np.exp(np.arange(points // 2 + 1.0) * (-2j * np.pi * (IRRATIONAL_SHIFT / points)))


def on_a_box(
    at: Sampler, grid: Grid, name: str, label: str, jump: tuple[float, float] | None
) -> Spectrum:
    """The spectrum of a function in a box, by the trapezoidal rule.

    Only the directions that need it are refined, and not far below what a `jump` spoils.
    """
    fewest, directions = _FEWEST_IN_A_DIRECTION[grid.dimensions], range(grid.dimensions)
    points = [next_fast_len(max(fewest, n + 1), real=True) for n in grid.points]

    def rule(*shifted: int) -> tuple[Coefficients, float, float]:
        """The coefficients, with the largest and the mean size of the values."""
        spacings = [length / n for length, n in zip(grid.lengths, points, strict=True)]
        corner = [grid.origins[d] + (d in shifted) * _SHIFTS[d] * spacings[d] for d in directions]
        samples = at(*np.ix_(*(corner[d] + np.arange(points[d]) * spacings[d] for d in directions)))
        moved = Grid(grid.modes, grid.lengths, tuple(corner))
        v_hat, sizes = moved.from_axes(samples), np.abs(samples, out=samples)
        return v_hat, float(sizes.max()), float(sizes.mean())

    while True:
        v_hat, size, mean = rule()
        error = np.abs(v_hat - rule(*directions)[0]).max()
        # Past the usual limit, one more grid is worth its memory only if the error is large.
        most = max(_MOST_IN_A_BOX, 3 * grid.size * (error > 1e-6 * size))
        enough = max(1e-13 * size, min(abs(jump[0] - jump[1]), mean) / 200 if jump else 0)
        if error <= enough or 1.5 * math.prod(points) > most:
            break
        errors = [np.abs(v_hat - rule(d)[0]).max() for d in directions]
        coarse = [d for d in directions if errors[d] >= min(enough, max(errors))]
        factor = min(4 if len(coarse) == 1 else 2, (most / math.prod(points)) ** (1 / len(coarse)))
        if factor < 1.25:
            break
        for d in coarse:
            points[d] = next_fast_len(int(0.95 * factor * points[d]), real=True)

    if error > 0.05 * mean:
        raise InputError(
            f"{label} has no projection: its coefficients do not settle on "
            f"{' × '.join(map(str, points))} points. Is it unbounded, or too fine for the modes?"
        )
    if error <= 1e-9 * size or not (flaw := roughness_in_a_box(v_hat, name, label)):
        return Spectrum(v_hat)
    return Spectrum(v_hat, f"{flaw} Its coefficients are accurate to about {error:.0e}.")
