"""Initial data from a table of equally spaced samples of one period."""

import math
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np

from qlwcore.errors import InputError
from qlwcore.files.table import read_table
from qlwcore.initial.fields import Samples, not_periodic
from qlwcore.notices import warn
from qlwcore.spectral import Reals


def read_samples(path: Path, length: float) -> dict[str, Samples]:
    """The columns u and ut, as far as the file has them."""
    rows, columns = read_table(path)
    if len(rows) < 2:
        raise InputError(f"{path} needs at least 2 rows of numbers, and has {len(rows)}.")
    written = columns.pop("x")
    order = sorted(range(len(rows)), key=lambda k: float(written[k]))
    x = np.array([float(written[k]) for k in order])
    # A millionth of the period allows for single precision, and for π cut short.
    slack = _rounding([written[k] for k in order]) + 1e-6 * length
    points, offset = _fit_grid(x, slack, length, [f"{path}, row {rows[k]}" for k in order])

    whole = math.floor(offset)
    first = -whole % points
    samples = {}
    for name, column in columns.items():
        values = [column[k] for k in order]
        ends = float(values[0]), float(values[-1])
        size = max(abs(float(value)) for value in values)
        if len(values) > points and abs(ends[0] - ends[1]) > 1e-4 * size:
            warn(not_periodic(f"{name} in {path}", *ends))
        from_zero = values[first:points] + values[:first]
        samples[name] = Samples(name, tuple(from_zero), (offset - whole) / points)
    return samples


def _rounding(written: list[str]) -> Reals:
    """Half a unit in the last place, in a column cut to so many decimals or so many digits."""
    decimals = [Decimal(text) for text in written]
    digits = np.array([len(decimal.as_tuple().digits) for decimal in decimals])
    leading = np.array([decimal.adjusted() if decimal else -300 for decimal in decimals])
    last_place = np.maximum(
        (leading + 1 - digits)[leading > -300].min(initial=0), leading + 1 - digits.max()
    )
    return np.asarray(0.5 * 10.0**last_place)


def _fit_grid(x: Reals, slack: Reals, length: float, rows: list[str]) -> tuple[int, Fraction]:
    """The number of points in a period, and the first x in units of their spacing."""
    gaps = np.diff(x)
    usual = np.median(gaps)
    uneven = np.abs(gaps - usual) > min(4 * slack.max(), 0.9 * usual)
    if uneven.any() or usual == 0:
        k = int(uneven.argmax()) + 1
        raise InputError(
            f"{rows[k]}: x = {x[k]:g} lies {gaps[k - 1]:g} after the sample before it, where "
            f"most lie {usual:g} apart. The samples must be equally spaced and distinct."
        )

    covered = x[-1] - x[0]
    both_ends = abs(covered - length) < abs(covered * len(x) / (len(x) - 1) - length)
    points = len(x) - 1 if both_ends else len(x)
    spacing = length / points
    slack = np.minimum(slack, 0.45 * spacing)
    even = np.abs(x - np.linspace(x[0], x[-1], len(x))).max() <= 2 * slack.max()
    if even and abs(covered - (len(x) - 1) * spacing) > slack[0] + slack[-1]:
        raise InputError(
            f"{rows[-1]}: the samples from x = {x[0]:g} to {x[-1]:g} must cover one period, and "
            f"length is {length:g}. Set length = {covered * len(x) / (len(x) - 1):g}, "
            f"or {covered:g} if the last sample repeats the first."
        )

    origins = x - spacing * np.arange(len(x))
    # A grid through 0, or of cell centres, is taken as meant if the written digits allow it.
    middle = (np.max(origins - slack) + np.min(origins + slack)) / 2
    for offset in (Fraction(round(2 * middle / spacing), 2), Fraction(middle / spacing)):
        if (np.abs(origins - float(offset) * spacing) <= slack).all():
            return points, offset
    k = int(np.abs(origins - np.median(origins)).argmax())
    raise InputError(
        f"{rows[k]}: x = {x[k]:g}, where equally spaced samples have "
        f"x = {np.median(origins) + k * spacing:g}."
    )
