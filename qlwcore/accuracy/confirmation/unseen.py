"""What a and g may hold between the nodes and the stages of a run.

The box of all places, times and values that the run's path takes is cut into ever smaller cells,
down to the run's own spacing. Cells that can hide nothing are dropped.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from qlwcore.accuracy.confirmation.box import Box, Unseen, peak
from qlwcore.accuracy.confirmation.cells import (
    Cells,
    enclose,
    functions_in,
    hidden_in,
    suspect_cells,
)
from qlwcore.accuracy.confirmation.intervals import Intervals
from qlwcore.accuracy.confirmation.residual import spectra
from qlwcore.accuracy.confirmation.sampled import sampled
from qlwcore.accuracy.path import Path
from qlwcore.formula import Formula
from qlwcore.model.terms import Term
from qlwcore.space.grid import AXES, Points
from qlwcore.space.spectral import Reals

_MOST_TIMES = 12


def unseen(
    path: Path, terms: Sequence[Term], points: Points, in_time_alone: bool, finer: float = 1
) -> Unseen:
    """What the `terms` hide from the run, or from one whose spacing is so many times `finer`."""
    equation = path.problem.equation
    impulse, blame, times, extent = 0.0, np.zeros(1 + len(points)), list[float](), 1.0
    waves, lasts = list[tuple[float, float]](), 0.0
    terms = [term for term in terms if may_hide(term)]
    extents = _extents(path, points, terms) if terms else {}
    for term in terms:
        low, high, *moves = np.array([extents[name] for name in term.variables]).T
        box = Box(term.variables, low, high, np.array(moves).T / finer)
        if in_time_alone:
            # The nodes are part of the problem, so cells shrink in space as they do in time.
            box.moves[:, 1:] *= min(1 / 8, path.share_of_time)
        survey = _enclosed if isinstance(term.function, Formula) else sampled
        found = survey(term, box, in_time_alone)
        factor = abs(equation.kappa) * float(path.problem.duration) * extents[term.name][0]
        if factor and found.impulse:
            impulse, blame = impulse + factor * found.impulse, blame + factor * found.blame
            waves += [(factor * part, wavenumber) for part, wavenumber in found.waves]
            lasts = max(lasts, found.lasts)
        times, extent = times + found.times, min(extent, found.extent)
    return Unseen(impulse, blame, times, extent, tuple(waves), lasts)


def may_hide(term: Term) -> bool:
    """Whether the term can have features between nodes. A polynomial of a low degree cannot."""
    if not isinstance(term.function, Formula):
        return bool(term.variables)
    return bool(functions_in(term.function).arguments)


def _extents(path: Path, points: Points, terms: list[Term]) -> dict[str, Any]:
    """Each variable's row of the box, and for each term the size of what it multiplies."""
    grid, steps = path.problem.grid, np.eye(1 + len(points))
    extents: dict[str, Any] = {"t": [*path.times[[0, -1]], *path.spacing * steps[0]]}
    for d, (origin, length) in enumerate(zip(grid.origins, grid.lengths, strict=True)):
        extents[AXES[d]] = [origin, origin + length, *length / points[d] * steps[d + 1]]
    curvature = 2 * np.abs(grid.laplacian(path.u_hat)).reshape(len(path.times), -1).sum(axis=1)
    extents |= {term.name: [1 if term.name == "g" else curvature.mean()] for term in terms}
    names = {name for term in terms for name in term.variables} - extents.keys()
    for _, piece in path.pieces(grid.points) if names else ():
        ahead = piece.moved(path.spacing, spectra(piece, grid.points))
        for name in names:
            now, then = (each.variables([name], grid.points)[name] for each in (piece, ahead))
            slopes = (np.diff(now, axis=d + 1) * n / points[d] for d, n in enumerate(grid.points))
            moves = [np.abs(change).max() for change in (then - now, *slopes)]
            row = [-min(now.min(), then.min()), max(now.max(), then.max()), *moves]
            extents[name] = np.maximum(row, extents.get(name, row))
    for name in names:
        extents[name][0] *= -1
        # At the least, it has crossed its range once.
        extents[name][2] = max(extents[name][2], np.ptp(extents[name][:2]) * path.share_of_time)
    return extents


def _enclosed(term: Term, box: Box, in_time_alone: bool) -> Unseen:
    assert isinstance(term.function, Formula)
    levels = list(suspect_cells(term, box, _suspects(term, box, in_time_alone), box.moves.max(1)))
    times = _times_of_features(term, box, levels) if "t" in box.names else []
    low, high, _, owner, _, weight = cells = levels[-1]
    if not len(owner):
        return Unseen(0, np.zeros(0), times)
    middle = (low + high) / 2
    # How far the argument of each cell's function moves over one spacing of t, x, y and z.
    turns = np.array(
        [hidden_in(term, box, middle - m / 2, middle + m / 2, owner)[1] for m in box.moves.T]
    )
    shares = np.where(turns > 0, np.fmin(turns / turns.max(axis=0), 1), 0)
    blame, extent = shares @ weight, 1.0
    if "t" in box.names and np.isin(box.names, AXES).any() and blame[0] > 0.4 * blame.max():
        extent = _extent_of_pulse(box, cells, shares[0] > 0)
    wavenumbers = np.zeros(len(owner))
    for d, axis in enumerate(AXES, start=1):
        if axis in box.names:
            rates = np.nan_to_num(turns[d] / box.moves[box.names.index(axis), d], posinf=0)
            wavenumbers = np.hypot(wavenumbers, rates)
    cells_of_waves = (owner == each for each in functions_in(term.function).waves & {*owner})
    waves = tuple(
        (float(weight[own].sum()), float(np.average(wavenumbers[own], weights=weight[own])))
        for own in cells_of_waves
    )
    lasts = 1.0
    if "t" in box.names:
        t = box.names.index("t")
        lasts = np.average(box.high[t] - low[:, t], weights=weight) / (box.high[t] - box.low[t])
    return Unseen(float(weight.sum()), blame, times, extent, waves, float(lasts))


def _times_of_features(term: Term, box: Box, levels: list[Cells]) -> list[float]:
    """The times of the worst cells of each function of t, and of the peak that they close in on."""
    assert isinstance(term.function, Formula)
    t, arguments = box.names.index("t"), functions_in(term.function).arguments
    times, last_cells, random = [], {}, np.random.default_rng(0)
    for cells in levels:
        for each in np.unique(cells.owner):
            if "t" in arguments[each].variables:
                worst = np.where(cells.owner == each, cells.weight, -1).argmax()
                times.append(float(cells.low[worst, t] + cells.high[worst, t]) / 2)
                last_cells[each] = cells.low[worst], cells.high[worst]
    peaks = [peak(term, box, *cell, random) for cell in last_cells.values()]
    return times[:: 1 + len(times) // _MOST_TIMES] + peaks


def _extent_of_pulse(box: Box, cells: Cells, pulse: Any) -> float:
    """The square of its mean over the mean of its square, at the times that the `pulse` lasts.

    The cells of a function of the place alone lie at other times, and would make it seem narrower.
    """
    others = np.isin(box.names, AXES, invert=True)
    lasts: Reals = np.fmin(cells.size / (box.high - box.low), 1)[others].prod()
    lasts *= len(np.unique(cells.low[pulse][:, others], axis=0))
    height = np.average(cells.hidden[pulse], weights=cells.weight[pulse])
    return float(np.fmin(cells.weight[pulse].sum() / height / lasts, 1))


def _suspects(term: Term, box: Box, in_time_alone: bool) -> Any:
    """The numbers of the functions that may hide something.

    A singularity in u and other variables at once, such as that of 1/(1 + ux² − ut²), may lie in a
    corner of the box that the path never comes near. It is left to the run to notice.
    """
    intervals, suspects = Intervals(-1), []
    enclose(intervals, term, box, box.low[None], box.high[None])
    for number, (*_, names) in enumerate(intervals.arguments):
        is_joint = len(names) > 1 and any(name[0] == "u" for name in names)
        is_fixed = in_time_alone and names <= {*AXES}
        suspects.append(not (is_fixed or (is_joint and number in intervals.singular)))
    return np.flatnonzero(suspects)
