"""Cuts a box into ever smaller cells, and keeps those in which a formula may hide something."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from qlwcore.accuracy.confirmation.box import Box, values_at
from qlwcore.accuracy.confirmation.intervals import Enclosure, Intervals
from qlwcore.formula import Formula
from qlwcore.model.terms import Term
from qlwcore.space.spectral import Reals

_CELLS_KEPT, _CUTS_AT_ONCE = 96, 4
FINEST = 1e-13
"""The least side of a cell, as a share of the box's."""


class Cells(NamedTuple):
    """Cells of one `size`, a row for each. Each follows one function of the formula, its `owner`.

    `hidden` is the height that a cell may hide. `weight` is that times the share of the box that
    it stands for, which includes cells that were thinned out.
    """

    low: Reals
    high: Reals
    size: Reals
    owner: Any
    hidden: Reals
    weight: Reals


def suspect_cells(term: Term, box: Box, owner: Any, spacing: Reals) -> Iterator[Cells]:
    """Level by level, down to cells as wide as `spacing`, or until none is left."""
    span = box.high - box.low
    spacing = np.maximum(spacing, FINEST * span)
    cuts = np.ceil(np.log2(np.fmax(span / spacing, 1)))
    size, random = spacing * 2**cuts, np.random.default_rng(0)
    # Each cell stands for `count` others.
    low, count = np.tile(box.low, (len(owner), 1)), np.ones(len(owner))
    while True:
        high = np.minimum(low + size, box.high)
        hidden = hidden_in(term, box, low, high, owner)[0]
        if not cuts.any() and (poles := ~np.isfinite(hidden)).any():
            hidden[poles] = _spread(term, box, low[poles], high[poles], random)
        weight = count * np.fmin(hidden, 1e290) * np.fmin((high - low) / span, 1).prod(axis=1)
        kept, factor = _thinned(weight, owner, random)
        low, owner, count = low[kept], owner[kept], count[kept] * factor
        yield Cells(low, high[kept], size.copy(), owner, hidden[kept], weight[kept] * factor)
        if not (len(owner) and cuts.any()):
            return
        for _ in range(min(_CUTS_AT_ONCE, int(cuts.sum()))):
            cuts[axis := cuts.argmax()] -= 1
            size[axis] /= 2
            upper = low + size * (np.arange(len(size)) == axis)
            inside = upper[:, axis] < box.high[axis]
            low = np.concatenate([low, upper[inside]])
            owner, count = (np.concatenate([each, each[inside]]) for each in (owner, count))


@lru_cache
def functions_in(formula: Formula) -> Intervals:
    """The formula's functions that may hide something: their `arguments`, and which are `waves`."""
    intervals, one = Intervals(-1), np.float64(1)
    variables = {name: Enclosure(one, one, 0.0, frozenset([name])) for name in formula.used}
    with np.errstate(all="ignore"):
        intervals(formula, variables | dict.fromkeys(("kappa", "length"), Enclosure(one, one)))
    return intervals


def enclose(intervals: Intervals, term: Term, box: Box, low: Reals, high: Reals) -> Enclosure:
    assert isinstance(term.function, Formula)
    constants = ("kappa", term.kappa), *box.constants
    variables = {name: Enclosure(np.float64(at), np.float64(at)) for name, at in constants}
    for k, name in enumerate(box.names):
        variables[name] = Enclosure(low[:, k], high[:, k], 0.0, frozenset([name]))
    return intervals(term.function, variables)


def hidden_in(term: Term, box: Box, low: Reals, high: Reals, owner: Any) -> tuple[Reals, Reals]:
    """The height that each cell may hide, and the width of its owner's argument there."""
    found = enclose(intervals := Intervals(owner), term, box, low, high)
    hidden, turn = np.zeros(len(owner)) + found.hidden, np.zeros(len(owner))
    if np.any(intervals.wraps):
        other = enclose(Intervals(owner, side=1), term, box, low, high)
        jump = np.maximum(abs(found.high - other.high), abs(found.low - other.low))
        hidden = np.maximum(hidden, other.hidden) + np.where(intervals.wraps == 2, jump, 0)
    for each in np.unique(owner):
        turn = np.where(owner == each, intervals.arguments[each].width, turn)
    return hidden, turn


def _thinned(weight: Reals, owner: Any, random: np.random.Generator) -> tuple[Any, Reals]:
    """Samples too many cells: each stays with a chance in proportion to what it may hide."""
    totals = np.bincount(owner, weight)[owner]
    is_few = np.bincount(owner, weight > 0)[owner] <= _CELLS_KEPT
    chance = np.where(is_few, weight > 0, np.minimum(_CELLS_KEPT * (weight / totals), 1))
    kept = random.random(len(weight)) < chance
    return kept, 1 / chance[kept]


def _spread(term: Term, box: Box, low: Reals, high: Reals, random: np.random.Generator) -> Any:
    """The range of sampled values in cells whose enclosure is infinite, as that of sin(x)/x is."""
    values = values_at(term, box, low + (high - low) * random.random((16, *low.shape)))
    return np.nan_to_num(np.fmax.reduce(values) - np.fmin.reduce(values))
