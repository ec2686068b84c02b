"""The force that a run leaves out, and what it would have done to each mode."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.fft import next_fast_len

from qlwcore.accuracy.content import denoised
from qlwcore.accuracy.path import Path, force
from qlwcore.model.equation import Equation
from qlwcore.model.force import Force
from qlwcore.space.grid import Grid, Points
from qlwcore.space.spectral import Coefficients, Reals


def wider_points(grid: Grid, finest: Grid, equation: Equation, varies: Sequence[bool]) -> Points:
    """Points on which to read the force that a `grid` leaves out: more than the `finest` run has.

    In a box two runs never share their nodes, so higher overtones show in their distance.
    """
    fewest, factor = (128, 3) if grid.dimensions == 1 else (24, 1.5)
    factor = 2 if grid.dimensions == 2 and equation.variables & {*grid.names} else factor
    rows = zip(grid.points, finest.points, varies, strict=True)
    each = (
        max(fewest, factor * n, 1.25 * most) if is_varied else most for n, most, is_varied in rows
    )
    return tuple(next_fast_len(math.ceil(n), real=True) for n in each)


def holding(path: Path, points: Points) -> Grid:
    return path.problem.equation.grid(tuple((n - 1) // 2 for n in points))


def spectra(path: Path, points: Points) -> Coefficients:
    """The force's coefficients at each state. Where it has no value, it counts as 0."""
    values = force(path.problem.equation, path.values(points), (len(path.times), *points))
    return holding(path, points).interpolate(np.where(np.isfinite(values), values, 0))


class Response(NamedTuple):
    """For each mode, the most that a force adds to u_t: a bound for |∫ exp(iωt) f̂ dt|."""

    whole: Reals
    """The response to the equation's force, on the modes that the points hold."""
    misread: Reals
    """The response to the run's error in that force. It is 0 unless a or g uses the place."""


def response(path: Path, points: Points, growth: Reals, by_parts: bool) -> Response:
    """Plainly the bound is ∫|f̂|. `growth` weighs each time.

    Two integrations `by_parts` do better for a force that is slower than the mode.
    """
    grid, equation = holding(path, points), path.problem.equation
    omega = equation.frequencies(grid.modes)
    delta = min(1 / omega.max(), path.spacing / 2, float(path.problem.duration) / 4)
    plain, parts = np.zeros(grid.shape), np.zeros(grid.shape)
    own, misread = path.problem.grid, np.zeros(path.problem.grid.shape)
    inner, ends = growth * path.durations, growth * np.isin(path.times, path.times[[0, -1]])
    for rows, piece in path.pieces(points):
        f = spectra(piece, points)
        size = np.abs(np.array([denoised(row) for row in f]))
        plain += np.tensordot(inner[rows], size, 1)
        push = own.project(f)
        if not equation.variables.isdisjoint(own.names):
            ours = equation.kappa * path.problem.force(piece.u_hat, piece.ut_hat, piece.time)
            misread += np.tensordot(inner[rows], np.nan_to_num(np.abs(ours - push)), 1)
        if by_parts:
            f1, f2 = (spectra(piece.moved(n * delta, push), points) for n in (1, 2))
            slope, bend = np.abs(f1 - f) / (delta * omega), np.abs(f2 - 2 * f1 + f)
            parts += np.tensordot(ends[rows], size + slope, 1) / omega
            parts += np.tensordot(inner[rows], bend, 1) / (delta * omega) ** 2
    return Response(np.fmin(plain, parts) if by_parts else plain, misread)


def aliasing(path: Path, growth: Reals, other: Force) -> Reals:
    """∫|f̂| dt for the gap between the run's force and the `other`, on the modes of that one."""
    problem, grid = path.problem, other.grid
    impulse, weights = np.zeros(grid.shape), growth * path.durations
    for rows, piece in path.pieces(problem.grid.points):
        ours = grid.project(problem.force(piece.u_hat, piece.ut_hat, piece.time))
        theirs = other(grid.project(piece.u_hat), grid.project(piece.ut_hat), piece.time)
        impulse += np.tensordot(weights[rows], np.abs(ours - theirs), 1)
    return abs(problem.equation.kappa) * impulse
