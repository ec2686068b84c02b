"""Arrays of Arb's balls. A comparison of balls is true only if it is true of all their points."""

import math
from collections.abc import Callable
from functools import reduce
from typing import Any

import numpy as np
from flint import acb, arb
from numpy.typing import NDArray

BITS = 64

Balls = NDArray[np.object_]


class Unproved(ArithmeticError):
    """A hypothesis could not be shown. That does not make it false."""


def require(condition: Any, reason: str) -> None:
    if not np.all(condition):
        raise Unproved(reason)


def each(function: Callable[..., Any], *arrays: Any) -> Any:
    return np.frompyfunc(function, len(arrays), 1)(*arrays)


def around(centre: Any, radius: arb) -> Any:
    return centre + arb(0, radius.upper())


def around_in_the_plane(centre: Any, radius: arb) -> Any:
    return centre + acb(around(0, radius), around(0, radius))


def hull(balls: Any) -> arb:
    union: arb = reduce(arb.union, np.ravel(balls))
    return union


def largest(balls: Any) -> arb:
    """An exact number that no modulus exceeds, or NaN."""
    most: arb = reduce(arb.max, (ball.abs_upper() for ball in np.ravel(balls)))
    return most.upper()


def above(ball: arb) -> float:
    """A float beyond the ball, also if it is read as its shortest decimal."""
    if ball.upper().is_zero():
        return 0.0
    nearest = float(ball.upper())
    require(math.isfinite(nearest), "a bound is not finite")
    return math.nextafter(math.nextafter(nearest, math.inf), math.inf)


def below(ball: arb) -> float:
    return 0.0 - above(-ball)
