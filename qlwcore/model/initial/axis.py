"""The equally spaced points that a column of rounded coordinates stands for."""

import math
from collections.abc import Callable, Iterator
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from qlwcore.errors import InputError
from qlwcore.space.spectral import Reals

# A shift by less than this share of the spacing may be put down to rounding.
_SLIGHT = 0.01
# A spacing has a single digit if the last place is a larger share of it.
_ONE_DIGIT = 0.1
# Among a few points, rounding may move all by so many times the scatter that it leaves.
_SHIFT_PER_SCATTER = 20


class Axis(NamedTuple):
    """`kept` indexes the points of one period, of which the first lies at `start` periods.

    `ends` indexes the two ends of the period, if both are listed. `fitted` is `start` as a fit in
    floats finds it, which differs by round-off at most.
    """

    kept: list[int]
    start: Fraction
    ends: tuple[int, int] | None
    fitted: Fraction


def fit_axis(name: str, given: Any, length: float, row: Callable[[int], str]) -> Axis:
    """The evenly spaced axis that these decimals or floats lie on, in any order.

    `row` tells an error where one of them stands.
    """
    values = np.ravel(given)
    if len(values) < 2:
        raise InputError(f"{row(0)}: the samples need at least 2 values of {name}.")
    order = np.argsort(values.astype(np.float64), kind="stable").tolist()
    errors = {}
    for x, rounding in _readings(values[order], length, packing(given)):
        # A millionth of the period allows for single precision, and for π cut short.
        slack = rounding + 1e-6 * length
        try:
            points, offset, fitted = _fit_grid(name, x, slack, length, lambda k: row(order[k]))
        except InputError as error:
            errors[slack.max()] = error
            continue
        first = -math.floor(offset) % points
        ends = (order[0], order[-1]) if len(order) > points else None
        kept = order[first:points] + order[:first]
        return Axis(kept, offset % 1 / points, ends, fitted % 1 / points)
    raise errors[max(errors)]


def is_even(row: Any) -> bool:
    gaps = np.diff(row)
    return len(gaps) > 2 and bool(np.ptp(gaps) < np.abs(gaps).min() / 100)


def packing(variable: Any) -> float:
    """The step between the values that NetCDF has packed into whole numbers, or else 0."""
    encoding = getattr(variable, "encoding", {})
    is_packed = np.dtype(encoding.get("dtype")).kind in "iu"
    return abs(float(encoding.get("scale_factor", 0))) * is_packed


def _readings(values: Any, length: float, step: float) -> Iterator[tuple[Reals, Reals]]:
    """The points and their errors: by their digits, or else by the type that once held them."""
    x = values.astype(np.float64)
    # In single precision six digits are true, and near 0 they are plenty.
    is_short = values.dtype.kind == "f" and values.itemsize <= 4 and np.abs(x).max() < 20 * length
    written = [f"{each:.6g}" if is_short else str(each) for each in values]
    yield np.array(written, dtype=np.float64), (rounding := _rounding(written) + step)
    with np.errstate(over="ignore"):
        single = x.astype(np.float32)
    if (np.abs(single - x) <= rounding).all() or (single.astype(str).astype(float) == x).all():
        for units in (0.5, 1):
            yield single.astype(np.float64), units * np.spacing(np.abs(single)).astype(np.float64)


def _rounding(written: list[str]) -> Reals:
    """Half a unit in the last place, in a column cut to so many decimals or so many digits."""
    decimals = [Decimal(text) for text in written]
    digits = np.array([len(decimal.as_tuple().digits) for decimal in decimals])
    leading = np.array([decimal.adjusted() if decimal else -300 for decimal in decimals])
    last_place = np.maximum(
        (leading + 1 - digits)[leading > -300].min(initial=0), leading + 1 - digits.max()
    )
    return np.asarray(0.5 * 10.0**last_place)


def _fit_grid(
    name: str, x: Reals, slack: Reals, length: float, row: Callable[[int], str]
) -> tuple[int, Fraction, Fraction]:
    """The number of points in a period, and the first x in spacings: exact, and as fitted."""
    gaps = np.diff(x)
    usual = np.median(gaps)
    uneven = np.abs(gaps - usual) > min(4 * slack.max(), 0.9 * usual)
    if usual == 0:
        raise InputError(
            f"{row(int(gaps.argmin()) + 1)}: most values of {name} occur more than once. Keep the "
            "rows of one time only; and if they cover a box, give length as a list."
        )
    if uneven.any():
        k = int(uneven.argmax()) + 1
        raise InputError(
            f"{row(k)}: {name} = {x[k]:g} lies {gaps[k - 1]:g} after the sample before it, where "
            f"most lie {usual:g} apart. The samples must be equally spaced and distinct."
        )

    covered = x[-1] - x[0]
    both_ends = abs(covered - length) < abs(covered * len(x) / (len(x) - 1) - length)
    points = len(x) - 1 if both_ends else len(x)
    spacing = length / points
    slack = np.minimum(slack, 0.45 * spacing)
    round_off = 8 * float(np.spacing(max(np.abs(x).max(), length)))
    unevenness = np.abs(x - np.linspace(x[0], x[-1], len(x))).max()
    stretch = slack[0] + slack[-1]
    # Even points such as 0, 0.1, ..., 6.2 are meant as they stand, and are no rounded 2π/63 apart.
    if unevenness <= round_off and stretch > _ONE_DIGIT * spacing:
        stretch = min(stretch, _SLIGHT * spacing)
    if unevenness <= 2 * slack.max() and abs(covered - (len(x) - 1) * spacing) > stretch:
        raise InputError(
            f"{row(-1)}: the samples from {name} = {x[0]:g} to {x[-1]:g} must cover one period, "
            f"and length is {length:g}. Set length = {covered * len(x) / (len(x) - 1):g}, "
            f"or {covered:g} if the last sample repeats the first. If {name} is rounded, write "
            "more digits."
        )

    origins = x - spacing * np.arange(len(x))
    middle = (np.max(origins - slack) + np.min(origins + slack)) / 2
    nearest, scatter = Fraction(middle / spacing), float(np.ptp(origins))
    # A grid through 0, or of cell centres, is the nearest one if only rounding tells them apart.
    plain = Fraction(round(2 * middle / spacing), 2)
    blur = round_off + np.clip(_SLIGHT * spacing, scatter, _SHIFT_PER_SCATTER * scatter)
    is_plain = (np.abs(origins - float(plain) * spacing) <= slack).all()
    if is_plain and abs(plain - nearest) * spacing <= blur:
        return points, plain, plain
    if scatter <= round_off:
        return points, Fraction(str(x[0])) * points / Fraction(str(float(length))), nearest
    if (np.abs(origins - float(nearest) * spacing) <= slack).all():
        return points, nearest, nearest
    k = int(np.abs(origins - np.median(origins)).argmax())
    raise InputError(
        f"{row(k)}: {name} = {x[k]:g}, where equally spaced samples have "
        f"{name} = {np.median(origins) + k * spacing:g}."
    )
