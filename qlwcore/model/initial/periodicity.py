"""Whether a function joins up across the edges of the box, and whether the box misses a pulse."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from qlwcore.model.initial.quadrature import IRRATIONAL_SHIFT, Sampler
from qlwcore.model.initial.spectrum import not_periodic
from qlwcore.space.grid import Grid

# Points in each direction, for one, two and three dimensions.
_FOR_THE_EDGES, _FOR_PULSES = (64, 64, 24), (1024, 96, 24)
# How many periods to each side are searched for pulses.
_REACH = (3, 1, 1)


class Edges(NamedTuple):
    """`jump` has the values at the two ends of a period, if they differ."""

    jump: tuple[float, float] | None = None
    flaw: str | None = None


def survey(
    inside: Sampler,
    anywhere: Callable[..., Any],
    grid: Grid,
    label: str,
    find_pulses: bool,
    least_jump: float = 1e-9,
) -> Edges:
    """`inside` insists on finite real values, and `anywhere` does not.

    The `least_jump` that counts is relative to the largest value.
    """
    place = _spread(grid, _FOR_THE_EDGES[grid.dimensions - 1])
    values = inside(*place)
    largest = np.abs(values).max()
    tolerance = 1e-9 * largest
    jump, flaws, repeats = None, [], True
    for axis, (origin, length) in enumerate(zip(grid.origins, grid.lengths, strict=True)):
        ends = np.reshape(
            [origin, origin + length], [-1 if n > 1 else 1 for n in place[axis].shape]
        )
        first, last = np.moveaxis(inside(*place[:axis], ends, *place[axis + 1 :]), axis, 0)
        beyond = anywhere(*place[:axis], place[axis] + length, *place[axis + 1 :])
        # A periodic formula with a step at the edge, such as sign(sin(x)), is merely rough.
        if (np.abs(beyond - values) <= tolerance).all() and tolerance:
            repeats = repeats and _repeats_further(anywhere, grid, axis, values, tolerance)
            continue
        repeats, worst = False, np.abs(first - last).argmax()
        if not jump and abs(first.flat[worst] - last.flat[worst]) > least_jump * largest:
            jump = first.flat[worst], last.flat[worst]
            flaws.append(not_periodic(label, *jump, grid.names[axis] if place[1:] else None))
    if find_pulses and not repeats and (missed := _missed_pulse(anywhere, grid, label)):
        flaws.append(missed)
    return Edges(jump, " ".join(flaws) or None)


def _repeats_further(
    anywhere: Callable[..., Any], grid: Grid, axis: int, values: Any, tolerance: float
) -> bool:
    """A pulse on a periodic background may lie in neither the box nor the period after it."""
    points, reach = _FOR_THE_EDGES[grid.dimensions - 1], _REACH[grid.dimensions - 1]
    place = list(_spread(grid, points))
    place[axis] = _spread(grid, points, range(-reach, reach + 1))[axis]
    copies = np.concatenate([values] * (2 * reach + 1), axis)
    return bool((np.abs(anywhere(*place) - copies) <= tolerance).all())


def _missed_pulse(anywhere: Callable[..., Any], grid: Grid, label: str) -> str | None:
    """A pulse is where the function differs from a periodic background, which shows far away."""
    points, reach = _FOR_PULSES[grid.dimensions - 1], _REACH[grid.dimensions - 1]
    around = _spread(grid, points, range(-reach, reach + 1))
    values = anywhere(*around)
    background, *others = (anywhere(*_spread(grid, points, range(n, n + 1))) for n in (5, 6, -5))
    in_the_box = values[(slice(reach * points, (reach + 1) * points),) * grid.dimensions]
    copies = (2 * reach + 1,) * grid.dimensions
    with np.errstate(all="ignore"):
        pulse = np.nan_to_num(np.abs(values - np.tile(background, copies)), posinf=0)
        noticeable = max(pulse.max() / 100, 1e-9 * np.abs(in_the_box).max())
        if not all((np.abs(other - background) <= noticeable).all() for other in others):
            return None
        # What repeats the values in the box is an image that the user has added.
        missed = np.where(np.abs(values - np.tile(in_the_box, copies)) > noticeable, pulse, 0)
    if not missed.max() > noticeable:
        return None
    peak = [np.broadcast_to(each, missed.shape).flat[missed.argmax()] for each in around]
    where = ", ".join(f"{name} = {at:.3g}" for name, at in zip(grid.names, peak, strict=True))
    box = " × ".join(f"[0, {length:g})" for length in grid.lengths)
    sides = list(zip(peak, grid.lengths, strict=True))
    is_near = all(abs(at) < length / 2 for at, length in sides)
    centred = ", ".join(
        f"{(0 if is_near else float(f'{at:.3g}')) - length / 2:g}" for at, length in sides
    )
    return (
        f"{label} is read on {box} only, which misses what it does near {where}. "
        f"Set the lower end with origin: origin = {f'[{centred}]' if around[1:] else centred} "
        f"puts {'0' if is_near else 'that'} in the middle."
    )


def _spread(grid: Grid, points: int, periods: range = range(1)) -> tuple[Any, ...]:
    """A grid with this many points in each period, at no special places."""
    steps = np.arange(periods.start * points, periods.stop * points) + IRRATIONAL_SHIFT
    sides = zip(grid.origins, grid.lengths, strict=True)
    return np.ix_(*(origin + steps * (length / points) for origin, length in sides))
