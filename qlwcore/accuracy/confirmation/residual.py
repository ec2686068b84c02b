"""The force that a run leaves out, and what it would have done to each mode."""

import math

import numpy as np
from scipy.fft import next_fast_len

from qlwcore.accuracy.confirmation.path import Path, force
from qlwcore.accuracy.content import denoised, reach_of_velocity
from qlwcore.model.equation import Equation
from qlwcore.space.grid import Grid, Points
from qlwcore.space.spectral import Coefficients, Reals


def wider_points(grid: Grid, equation: Equation) -> Points:
    """In a box two runs never share their nodes, so higher overtones show in their distance."""
    fewest, factor = (128, 3) if grid.dimensions == 1 else (24, 1.5)
    factor = 2 if grid.dimensions == 2 and equation.variables & {*grid.names} else factor
    each = (max(fewest, math.ceil(factor * n)) for n in grid.points)
    return tuple(next_fast_len(n, real=True) for n in each)


def holding(path: Path, points: Points) -> Grid:
    return path.problem.equation.grid(tuple((n - 1) // 2 for n in points))


def spectra(path: Path, points: Points) -> Coefficients:
    """Of the force on each state. Where it has no value between a run's nodes, it counts as 0."""
    values = force(path.problem.equation, path.values(points), (len(path.times), *points))
    return holding(path, points).interpolate(np.where(np.isfinite(values), values, 0))


def response(path: Path, points: Points, growth: Reals, by_parts: bool) -> Reals:
    """Bounds |∫ exp(iωt) f̂ dt| for each mode, as its share of the norm in H² × H¹.

    Plainly that is ∫|f̂|. Two integrations `by_parts` do better for a force that is slower than
    the mode. `growth` weighs each time.
    """
    grid, equation = holding(path, points), path.problem.equation
    omega = equation.frequencies(grid.modes)
    delta = min(1 / omega.max(), path.spacing / 2, float(path.problem.duration) / 4)
    plain, parts = np.zeros(grid.shape), np.zeros(grid.shape)
    inner, ends = growth * path.durations, growth * np.isin(path.times, path.times[[0, -1]])
    for rows, piece in path.pieces(points):
        f = spectra(piece, points)
        size = np.abs(np.array([denoised(row) for row in f]))
        plain += np.tensordot(inner[rows], size, 1)
        if by_parts:
            push = path.problem.grid.project(f)
            f1, f2 = (spectra(piece.moved(n * delta, push), points) for n in (1, 2))
            slope, bend = np.abs(f1 - f) / (delta * omega), np.abs(f2 - 2 * f1 + f)
            parts += np.tensordot(ends[rows], size + slope, 1) / omega
            parts += np.tensordot(inner[rows], bend, 1) / (delta * omega) ** 2
    impulse = np.fmin(plain, parts) if by_parts else plain
    return impulse * reach_of_velocity(path.problem, grid)


def aliasing(path: Path, growth: Reals) -> Reals:
    """Likewise for the gap between the run's force and the paper's, on the same modes."""
    problem, impulse = path.problem, np.zeros(path.problem.grid.shape)
    papers, weights = problem.equation.force(problem.modes), growth * path.durations
    for rows, piece in path.pieces(problem.grid.points):
        state = piece.u_hat, piece.ut_hat, piece.time
        impulse += np.tensordot(weights[rows], np.abs(papers(*state) - problem.force(*state)), 1)
    return abs(problem.equation.kappa) * impulse * reach_of_velocity(problem, problem.grid)
