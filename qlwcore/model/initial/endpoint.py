"""Whether the last of some samples without coordinates lies at the period's right end."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from qlwcore.errors import InputError

Endpoint = bool | Sequence[bool] | None

# Two values are close if they differ by this share of a step beside them, or of the range.
_CLOSE = 0.01
# One reading is smoother than another, and a step flatter than another, by this factor.
_CLEARLY = 10
_FEWEST_FOR_A_SPECTRUM, _ROUND_OFF = 7, 1e-14


def for_each_axis(endpoint: Endpoint, dimensions: int) -> Sequence[bool | None]:
    if endpoint is None:
        return [None] * dimensions
    given = np.asarray(endpoint)
    if given.dtype != bool or given.shape not in ((), (dimensions,)):
        raise InputError(
            f"endpoint must be true or false, or a list with one of them for each direction, "
            f"not {endpoint!r}."
        )
    return [bool(each) for each in np.broadcast_to(given, dimensions)]


def repeats_the_first(arrays: Sequence[NDArray[Any]], axis: int) -> bool | None:
    """Whether the last sample along the axis repeats the first, in fields on one grid.

    None if none of them shows it, or if they contradict each other.
    """
    varying = [
        rows_along(each, axis)
        for each in arrays
        if np.ptp(each, axis).max() > _ROUND_OFF * np.abs(each).max()
    ]
    if not varying:
        return False
    shown = {_shown_by(rows) for rows in varying} - {None}
    return shown.pop() if len(shown) == 1 else None


def rows_along(array: NDArray[Any], axis: int) -> NDArray[Any]:
    return np.moveaxis(array, axis, 0).reshape(array.shape[axis], -1)


def _shown_by(rows: NDArray[Any]) -> bool | None:
    """Ends that differ show that there is no repeat, unless they are the flat tails of a pulse.

    Equal ends may be the centres of two cells, so there the smoother reading decides.
    """
    steps = np.abs(np.diff(rows, axis=0)).max(axis=1)
    gap, step = np.abs(rows[-1] - rows[0]).max(), max(steps[0], steps[-1])
    is_flat = step <= steps.max() / _CLEARLY and gap <= _CLOSE * np.ptp(rows, axis=0).max()
    if gap > _CLOSE * step and not is_flat:
        return False
    with_last, without = _high_modes(rows), _high_modes(rows[:-1])
    smoother, rougher = np.sort([with_last, without])
    # Roughness that the ends are too flat to have caused says nothing about them.
    if _CLEARLY * smoother < rougher < _CLEARLY * (gap + step):
        return without < with_last
    return None


def _high_modes(rows: NDArray[Any]) -> float:
    """The size of the upper half of the spectrum, or of its round-off."""
    if len(rows) < _FEWEST_FOR_A_SPECTRUM:
        return math.nan
    size = np.abs(np.fft.rfft(rows, axis=0))
    return float(size[len(size) // 2 :].max() + _ROUND_OFF * size.max())
