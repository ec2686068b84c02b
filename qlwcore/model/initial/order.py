"""Which axis of an array is x, which y and which z. An order is a text such as "zyx"."""

import math
import re
from collections.abc import Sequence
from itertools import permutations
from typing import Any

import numpy as np
from numpy.typing import NDArray

from qlwcore.errors import InputError
from qlwcore.space.grid import AXES

# A shape shows its order if each other order makes the cells so much more oblong.
_MORE_OBLONG = 1.5
_ROUND_OFF = 1e-12


def order_of_axes(given: str | Sequence[str] | None) -> str | None:
    """The order in the form "zyx", also from "Z, Y, X" or ("z", "y", "x")."""
    order = given if given is None else "".join(re.findall(r"\w", str(given).lower()))
    if order is not None and not (order and sorted(order) == list(AXES[: len(order)])):
        raise InputError(f'axes must name each direction once, as "yx" or "zyx" do, not {given!r}.')
    return order


def possible_orders(label: str, names: Sequence[str | None], axes: str | None) -> list[str]:
    """The orders that an array's axes may have, by their `names` and by the key `axes`.

    >>> possible_orders("u", ["z", None, None], None), possible_orders("u", ["z", "x"], None)
    (['zxy', 'zyx'], ['yx'])
    """
    distinct = sorted({name for name in names if name})
    if len(distinct) == len(names):
        return ["".join(AXES[distinct.index(name)] for name in names if name)]
    every = ["".join(order) for order in permutations(AXES[: len(names)])]
    named = [o for o in every if all(n in (None, axis) for n, axis in zip(names, o, strict=True))]
    orders = named or every
    if axes is None or len(named) == 1 < len(names):
        return orders
    if axes not in orders:
        found = ", ".join(name or "unnamed" for name in names)
        raise InputError(f'axes = "{axes}" does not fit {label}, which has the axes ({found}).')
    return [axes]


def places(order: str) -> list[int]:
    """Where x, y and z are among the axes."""
    return [order.index(axis) for axis in sorted(order)]


def order_in_the_box(
    label: str,
    array: NDArray[Any],
    coordinates: Sequence[Any],
    orders: Sequence[str],
    lengths: Sequence[float],
) -> str:
    """The one of the `orders` that the `coordinates` of the array's axes show.

    Without any it is the first, provided that the shape speaks for it.
    """
    if not coordinates:
        usual, *others = orders
        rivals = [each for each in others if not _suits_better(array.shape, usual, each, lengths)]
        return only_order(label, array, [usual, *rivals])
    fitting = [
        order
        for order in orders
        if all(spans(coordinates[k], side) for k, side in zip(places(order), lengths, strict=True))
    ]
    # If none fits, placing the samples will say why.
    return only_order(label, array, fitting or orders[:1], coordinates)


def only_order(
    label: str, array: NDArray[Any], orders: Sequence[str], coordinates: Sequence[Any] = ()
) -> str:
    """The first of the `orders`. Refuses the array if another one would give other data."""
    usual, *others = orders
    if any(_matters(array, coordinates, usual, each) for each in others):
        choices = " or ".join(f'axes = "{order}"' for order in orders)
        raise InputError(
            f"Cannot tell which axis of {label} is which, from the shape {array.shape}. "
            f"Write {choices}. A plain meshgrid has y first."
        )
    return usual


def _matters(array: NDArray[Any], coordinates: Sequence[Any], order: str, other: str) -> bool:
    if not np.ptp(array):
        return False
    one, two = places(order), places(other)
    first, second = array.transpose(one), array.transpose(two)
    moved = zip(one, two, strict=True) if coordinates else ()
    return bool(
        first.shape != second.shape
        or np.abs(first - second).max() > _ROUND_OFF * np.abs(array).max()
        or not all(np.array_equal(coordinates[i], coordinates[j]) for i, j in moved)
    )


def _suits_better(shape: Sequence[int], order: str, other: str, lengths: Sequence[float]) -> bool:
    one, two = np.array(places(order)), np.array(places(other))
    densities = (np.log(np.take(shape, each) / lengths)[one != two] for each in (one, two))
    here, there = map(np.ptp, densities)
    return bool(there - here > math.log(_MORE_OBLONG))


def spans(x: Any, length: float) -> bool:
    """Whether the points cover the period, with its right end or without, to half a spacing."""
    if x is None or x.size < 2:
        return True
    covered = float(np.ptp(np.asarray(x, np.float64)))
    spacing = covered / (x.size - 1)
    return bool(covered - spacing / 2 <= length <= covered + 1.5 * spacing)
