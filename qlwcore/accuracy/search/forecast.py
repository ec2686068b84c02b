"""Guesses that save a search time: the modes that it will need, and the error in its reach."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from qlwcore.accuracy.content import Content

# If the errors' rate of fall has risen by this factor, they follow no power law.
_QUICKENS = 1.5
# The fall of a spectrum is read from mode to mode of a series with this ratio.
_BAND = 0.6
# A spectrum counts as exponential if its rates in two bands differ by less than this factor.
_STEADY = 1.25
# A run with fewer points costs next to nothing.
_FEW_POINTS = 200


class Attempt(NamedTuple):
    """A pair of runs that fell short: the finer one's error and work, and the growth it showed."""

    error: float
    work: float
    growth: float


def modes_to_come(content: Content, axis: int, modes: int, allowed: float, points: int) -> float:
    """The K beyond which only an `allowed` size lies, if the spectrum falls on exponentially.

    That takes it to three times its `modes` if it has fallen so steadily, and else to twice.
    """
    middle, low = int(_BAND * modes), int(_BAND**2 * modes)
    rate, rate_before = _fall(content, axis, middle, modes), _fall(content, axis, low, middle)
    is_steady = rate_before / _STEADY < rate < rate_before * _STEADY
    most = modes * (3 if is_steady or points < _FEW_POINTS else 2)
    if not (rate and allowed):
        return most
    return min(most, modes + math.log(content.beyond(axis, modes) / allowed) / rate)


def _fall(content: Content, axis: int, low: int, high: int) -> float:
    """The rate at which the spectrum falls for each mode, between two modes."""
    return math.log(content.beyond(axis, low) / content.beyond(axis, high)) / max(high - low, 1)


def foreseen(attempts: Sequence[Attempt], work: float, dimensions: int) -> float:
    """The error to expect of a run with this much `work`, after three attempts.

    Errors fall like a power of the work if the solution is rough. If it is analytic they fall
    exponentially in K, and the work grows like K^(dimensions + 1).
    """
    first, middle, last = attempts
    if not (rate := _rate(first, last)):
        return last.error
    if _rate(middle, last) > _QUICKENS * _rate(first, middle) > 0:
        before, now, then = (w ** (1 / (dimensions + 1)) for w in (middle.work, last.work, work))
        return last.error * math.pow(last.error / middle.error, max(then - now, 0) / (now - before))
    return last.error * math.pow(min(last.work / work, 1), rate)


def _rate(earlier: Attempt, later: Attempt) -> float:
    """The power of the work with which the error fell, or 0 if it did not."""
    if not (0 < later.error < earlier.error < math.inf and later.work > earlier.work):
        return 0
    return math.log(earlier.error / later.error) / math.log(later.work / earlier.work)
