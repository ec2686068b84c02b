"""Initial data from equally spaced samples of one period, with their coordinates."""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from qlwcore.errors import InputError
from qlwcore.files.table import Table, read_table
from qlwcore.model.equation import entries
from qlwcore.model.initial.arrays import Samples
from qlwcore.model.initial.axis import fit_axis
from qlwcore.model.initial.names import FIELDS, listed
from qlwcore.model.initial.quadrature import IRRATIONAL_SHIFT
from qlwcore.space.grid import AXES


def read_samples(
    path: Path,
    length: float | Sequence[float],
    wanted: Collection[str] = FIELDS,
    variables: Mapping[str, str] | None = None,
) -> dict[str, Samples]:
    """The columns u and ut of a table, as far as it has them. The problem lacks the `wanted`."""
    lengths = entries(length)
    table = read_table(path, [*AXES[: len(lengths)], *wanted], variables or {})
    if len(table.rows) < 2:
        raise InputError(f"{path} needs at least 2 rows of numbers, and has {len(table.rows)}.")
    first = [column[0] for column in table.columns.values()]
    if first != [str(k) for k in range(len(first))]:
        return _of_table(table, lengths, path)
    # The header 0,1,2 of pandas is a row of numbers. It is data if it fits the other rows.
    last = [float(column[-1]) for column in table.columns.values()]
    if (
        lengths[1:]
        or abs(last[0] / lengths[0] - 1) > 1e-4
        or np.allclose(last[1:], range(1, len(last)))
    ):
        with suppress(InputError):
            return _of_table(table, lengths, path)
    rest = {name: cells[1:] for name, cells in table.columns.items()}
    return _of_table(table._replace(rows=table.rows[1:], columns=rest), lengths, path)


def _of_table(table: Table, lengths: Sequence[float], path: Path) -> dict[str, Samples]:
    return from_columns(
        table.columns, lengths, table.sources, lambda k: f"{path}, row {table.rows[k]}"
    )


def from_columns(
    columns: Mapping[str, Any],
    lengths: Sequence[float],
    sources: Mapping[str, str],
    row: Callable[[int], str],
) -> dict[str, Samples]:
    """The fields in a table with a row for each point, in any order, of decimals or floats."""
    fields = {name: column for name, column in columns.items() if name in FIELDS}
    if len(lengths) == 1:
        axis = fit_axis("x", columns["x"], lengths[0], row)
        return {name: Samples.on_axes(name, v, [axis], sources[name]) for name, v in fields.items()}

    axes, places, shape = [], [], []
    for name, length in zip(AXES, lengths, strict=False):
        values = np.array(columns[name], dtype=np.float64)
        # Computed coordinates differ by round-off from row to row. The shift avoids ties.
        values = np.round(values / length * 1e9 + IRRATIONAL_SHIFT)
        _, firsts, place = np.unique(values, return_index=True, return_inverse=True)
        written, rows = [columns[name][k] for k in firsts], [row(k) for k in firsts]
        axes.append(fit_axis(name, written, length, rows.__getitem__))
        places.append(place)
        shape.append(len(firsts))
    flat = np.ravel_multi_index(places, shape)
    order = np.argsort(flat, kind="stable")
    if (twice := np.diff(flat[order]) == 0).any():
        raise InputError(f"{row(order[twice.argmax() + 1])}: this point is listed twice.")
    if len(flat) < math.prod(shape):
        raise InputError(
            f"{row(len(flat) - 1)}: the file ends after {len(flat)} points, but its "
            f"{' × '.join(map(str, shape))} values of "
            f"{listed(AXES[: len(shape)])} make {math.prod(shape)}. List each of them."
        )
    arrays = {name: np.array(v, np.float64)[order].reshape(shape) for name, v in fields.items()}
    return {name: Samples.on_axes(name, v, axes, sources[name]) for name, v in arrays.items()}
