"""What a Python callable may hide. It cannot be enclosed, so a small feature can escape."""

import math

import numpy as np

from qlwcore.accuracy.confirmation.box import Box, Unseen, peak, values_at
from qlwcore.model.terms import Term
from qlwcore.solver.problem import Problem
from qlwcore.space.grid import AXES
from qlwcore.space.spectral import Reals

_LINES = 4096


def sampled(term: Term, box: Box, in_time_alone: bool) -> Unseen:
    """What a callable hides from a run, from samples on short random lines.

    Differences that do not fall with their spacing show a detail.
    """
    if in_time_alone and not {*box.names}.isdisjoint(AXES) and "t" not in box.names:
        return Unseen(0, np.zeros(0), [])
    random, blame, times = np.random.default_rng(0), np.zeros(box.moves.shape[1]), []
    is_time, extent = np.equal(box.names, "t"), 1.0
    for d, move in enumerate(box.moves.T[: 1 if in_time_alone else None]):
        if not move.any():
            continue
        reach = np.minimum(3 * move, box.high - box.low)
        first = box.low + (box.high - box.low - reach) * random.random((_LINES, len(move)))
        values = values_at(term, box, lines := first + np.linspace(0, 1, 13)[:, None, None] * reach)
        fine, coarse = (np.abs(np.diff(values[::n], 6, axis=0)).max(axis=0) for n in (1, 2))
        is_detail = fine > 1e-11 * np.fmax.reduce(np.abs(values), axis=None)
        if np.nansum(fine) > 0.2 * np.nansum(coarse) and is_detail.any():
            blame[d] = fine.sum(where=is_detail) / (20 * _LINES)
        if "t" in box.names and (d == 0 or blame[d]):
            worst = np.nan_to_num(fine).argmax()
            bends = np.nan_to_num(np.abs(np.diff(values[:, worst], 2)))
            hit = lines[1 + bends.argmax(), worst]
            sharpest = peak(term, box, hit, hit + is_time * box.moves[:, 0] / 4, random)
            times += [float(hit @ is_time), sharpest]
            extent = min(extent, _extent(term, box, hit) if blame[0] else 1)
    return Unseen(math.fsum(blame), blame, times, extent)


def _extent(term: Term, box: Box, place: Reals) -> float:
    """The share of the box that a pulse in t covers, on lines through a `place` in it.

    It is the pulse's squared mean over its mean square.
    """
    extent, before = 1.0, place - box.moves[:, 0] * np.equal(box.names, "t")
    for k in np.flatnonzero(np.isin(box.names, AXES)):
        x = np.linspace(box.low[k], box.high[k], _LINES)[:, None]
        now, then = (
            values_at(term, box, np.where(np.arange(len(at)) == k, x, np.fmax(at, box.low)))
            for at in (place, before)
        )
        pulse = np.abs(now - then) / np.abs(now - then).max()
        extent *= np.fmin(pulse.mean() ** 2 / (pulse**2).mean(), 1)
    return float(extent)


def is_tied_to_its_grid(problem: Problem) -> bool:
    """Whether a callable works on the given modes only, as one that holds an array of nodes does.

    The equation is then known on those nodes alone, and nothing but other runs can judge a run.
    """
    equation = problem.equation
    if equation.has_only_formulas or not problem.modes:
        return False
    force = equation.force(tuple(k + 1 for k in problem.grid.modes))
    two_states = np.zeros((2, *force.grid.shape), dtype=np.complex128)
    try:
        with np.errstate(all="ignore"):
            force(two_states, two_states, problem.start)
    except Exception:  # A user's function may fail in any way.
        return True
    return False
