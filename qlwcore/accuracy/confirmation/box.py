"""The box of all places, times and values that a run's path takes, and a term's values in it."""

from typing import NamedTuple

import numpy as np

from qlwcore.model.terms import Term
from qlwcore.space.spectral import Reals


class Unseen(NamedTuple):
    """`impulse` estimates the mean over the box of ∫|hidden force| dt.

    `blame` shares it among t and the directions. `times` lead to the features in t.
    """

    impulse: float
    blame: Reals
    times: list[float]
    extent: float = 1
    """The share of the box that a pulse in t fills."""
    waves: tuple[tuple[float, float], ...] = ()
    """The parts of `impulse` that are waves, such as cos(1000x), each with its wavenumber."""
    lasts: float = 1
    """The share of the run that follows the impulse."""


class Box(NamedTuple):
    """A row for each variable. `moves` has its change over one spacing of t, x, y and z."""

    names: tuple[str, ...]
    low: Reals
    high: Reals
    moves: Reals
    constants: tuple[tuple[str, float], ...] = ()
    """The names and values of a formula's other variables, but for kappa."""


def values_at(term: Term, box: Box, places: Reals) -> Reals:
    variables = dict((*zip(box.names, np.moveaxis(places, -1, 0), strict=True), *box.constants))
    return term.at(variables, places.shape[:-1])


def peak(term: Term, box: Box, low: Reals, high: Reals, random: np.random.Generator) -> float:
    """The time of the sharpest bend near a cell. The last suspects lie on a pulse's flanks."""
    t, places = box.names.index("t"), low + (high - low) * random.random((16, len(low)))
    reach = 4 * (high[t] - low[t])
    times = np.linspace(max(low[t] - reach, box.low[t]), min(high[t] + reach, box.high[t]), 512)
    lines = np.where(np.arange(len(low)) == t, times[:, None, None], places)
    bends = np.nan_to_num(np.abs(np.diff(values_at(term, box, lines), 2, axis=0))).max(axis=1)
    return float(times[1 + bends.argmax()])
