"""What a and g may hold between the nodes and the stages of a run.

The box of all places, times and values that the run's path takes is cut into ever smaller cells,
down to the run's own spacing. Cells that can hide nothing are dropped.
"""

from functools import lru_cache
from typing import Any

import numpy as np

from qlwcore.accuracy.confirmation.box import Box, Unseen, peak, values_at
from qlwcore.accuracy.confirmation.intervals import Enclosure, Intervals
from qlwcore.accuracy.confirmation.path import Path
from qlwcore.accuracy.confirmation.residual import spectra
from qlwcore.accuracy.confirmation.sampled import sampled
from qlwcore.formula import Formula
from qlwcore.model.terms import Term
from qlwcore.space.grid import AXES, Points
from qlwcore.space.spectral import Reals

_CELLS_KEPT, _CUTS_AT_ONCE = 96, 4
_MOST_TIMES = 12


def unseen(path: Path, points: Points, in_time_alone: bool) -> Unseen:
    equation = path.problem.equation
    impulse, blame, times, extent = 0.0, np.zeros(1 + len(points)), list[float](), 1.0
    terms = [term for term in equation.all_terms if may_hide(term)]
    extents = _extents(path, points, terms) if terms else {}
    for term in terms:
        low, high, *moves = np.array([extents[name] for name in term.variables]).T
        box = Box(term.variables, low, high, np.array(moves).T)
        if in_time_alone:
            # The nodes are part of the problem, so cells shrink in space as they do in time.
            box.moves[:, 1:] *= min(1 / 8, path.share_of_time)
        survey = _enclosed if isinstance(term.function, Formula) else sampled
        found = survey(term, box, in_time_alone)
        factor = abs(equation.kappa) * float(path.problem.duration) * extents[term.name][0]
        if factor and found.impulse:
            impulse, blame = impulse + factor * found.impulse, blame + factor * found.blame
        times, extent = times + found.times, min(extent, found.extent)
    return Unseen(impulse, blame, times, extent)


def may_hide(term: Term) -> bool:
    """A polynomial of a low degree cannot."""
    if not isinstance(term.function, Formula):
        return bool(term.variables)
    return bool(_owners(term.function))


@lru_cache
def _owners(formula: Formula) -> list[frozenset[str]]:
    """The variables in the argument of each function."""
    intervals = Intervals(-1)
    with np.errstate(all="ignore"):
        one = np.float64(1)
        variables = {name: Enclosure(one, one, 0.0, frozenset([name])) for name in formula.used}
        intervals(formula, variables | {"kappa": Enclosure(one, one)})
    return [argument.variables for argument in intervals.arguments]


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
    owner = _suspects(term, box, in_time_alone)
    span = box.high - box.low
    spacing = np.maximum(box.moves.max(axis=1), 1e-13 * span)
    cuts = np.ceil(np.log2(np.fmax(span / spacing, 1)))
    size, random, times = spacing * 2**cuts, np.random.default_rng(0), []
    # Each cell stands for `count` others.
    low, count = np.tile(box.low, (len(owner), 1)), np.ones(len(owner))
    last_cells = {}
    while True:
        high = np.minimum(low + size, box.high)
        hidden = _hidden(term, box, low, high, owner)[0]
        if not cuts.any() and (poles := ~np.isfinite(hidden)).any():
            hidden[poles] = _spread(term, box, low[poles], high[poles], random)
        weight = count * np.fmin(hidden, 1e290) * np.fmin((high - low) / span, 1).prod(axis=1)
        kept, factor = _thinned(weight, owner, random)
        low, high, owner, count = low[kept], high[kept], owner[kept], count[kept] * factor
        weight = weight[kept] * factor
        if "t" in box.names:
            middle = (low + high)[:, box.names.index("t")] / 2
            for each in np.unique(owner):
                if "t" in _owners(term.function)[each]:
                    worst = np.where(owner == each, weight, -1).argmax()
                    times.append(float(middle[worst]))
                    last_cells[each] = low[worst], high[worst]
        if not (len(owner) and cuts.any()):
            break
        for _ in range(min(_CUTS_AT_ONCE, int(cuts.sum()))):
            cuts[axis := cuts.argmax()] -= 1
            size[axis] /= 2
            upper = low + size * (np.arange(len(size)) == axis)
            inside = upper[:, axis] < box.high[axis]
            low = np.concatenate([low, upper[inside]])
            owner, count = (np.concatenate([each, each[inside]]) for each in (owner, count))
    times = times[:: 1 + len(times) // _MOST_TIMES]
    times += [peak(term, box, *cell, random) for cell in last_cells.values()]
    if not len(owner):
        return Unseen(0, np.zeros(0), times)
    middle = (low + high) / 2
    turns = np.array(
        [_hidden(term, box, middle - m / 2, middle + m / 2, owner)[1] for m in box.moves.T]
    )
    shares = np.where(turns > 0, np.fmin(turns / turns.max(axis=0), 1), 0)
    blame, extent, others = shares @ weight, 1.0, np.isin(box.names, AXES, invert=True)
    if "t" in box.names and not others.all() and blame[0] > 0.4 * blame.max():
        # The square of the mean over the mean of the square, at the times that it lasts. The cells
        # of a function of the place alone lie at other times, and would make it seem narrower.
        pulse = shares[0] > 0
        lasts = len(np.unique(low[pulse][:, others], axis=0))
        lasts *= np.fmin(size / span, 1)[others].prod()
        height = np.average(hidden[kept][pulse], weights=weight[pulse])
        extent = np.fmin(weight[pulse].sum() / height / lasts, 1)
    return Unseen(float(weight.sum()), blame, times, float(extent))


def _suspects(term: Term, box: Box, in_time_alone: bool) -> Any:
    """The numbers of the functions that may hide something.

    A singularity in u and other variables at once, such as that of 1/(1 + ux² − ut²), may lie in a
    corner of the box that the path never comes near. It is left to the run to notice.
    """
    intervals, suspects = Intervals(-1), []
    _enclose(intervals, term, box, box.low[None], box.high[None])
    for number, (*_, names) in enumerate(intervals.arguments):
        is_joint = len(names) > 1 and any(name[0] == "u" for name in names)
        is_fixed = in_time_alone and names <= {*AXES}
        suspects.append(not (is_fixed or (is_joint and number in intervals.singular)))
    return np.flatnonzero(suspects)


def _enclose(intervals: Intervals, term: Term, box: Box, low: Reals, high: Reals) -> Enclosure:
    assert isinstance(term.function, Formula)
    variables = {"kappa": Enclosure(np.float64(term.kappa), np.float64(term.kappa))}
    for k, name in enumerate(box.names):
        variables[name] = Enclosure(low[:, k], high[:, k], 0.0, frozenset([name]))
    return intervals(term.function, variables)


def _hidden(term: Term, box: Box, low: Reals, high: Reals, owner: Any) -> tuple[Reals, Reals]:
    """For each cell, with the width of its owner's argument."""
    found = _enclose(intervals := Intervals(owner), term, box, low, high)
    hidden, turn = np.zeros(len(owner)) + found.hidden, np.zeros(len(owner))
    if np.any(intervals.wraps):
        other = _enclose(Intervals(owner, side=1), term, box, low, high)
        jump = np.maximum(abs(found.high - other.high), abs(found.low - other.low))
        hidden = np.maximum(hidden, other.hidden) + np.where(intervals.wraps == 2, jump, 0)
    for each in np.unique(owner):
        turn = np.where(owner == each, intervals.arguments[each].width, turn)
    return hidden, turn


def _thinned(weight: Reals, owner: Any, random: np.random.Generator) -> tuple[Any, Reals]:
    """Of too many cells, each stays with a chance in proportion to what it may hide."""
    totals = np.bincount(owner, weight)[owner]
    is_few = np.bincount(owner, weight > 0)[owner] <= _CELLS_KEPT
    chance = np.where(is_few, weight > 0, np.minimum(_CELLS_KEPT * (weight / totals), 1))
    kept = random.random(len(weight)) < chance
    return kept, 1 / chance[kept]


def _spread(term: Term, box: Box, low: Reals, high: Reals, random: np.random.Generator) -> Any:
    """Of values in cells whose enclosure is infinite, as that of sin(x)/x is."""
    values = values_at(term, box, low + (high - low) * random.random((16, *low.shape)))
    return np.nan_to_num(np.fmax.reduce(values) - np.fmin.reduce(values))
