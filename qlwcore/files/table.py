"""Named columns of decimals, out of a CSV file in any of its dialects."""

import csv
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from qlwcore.errors import InputError, warn
from qlwcore.files.cells import decimal, split
from qlwcore.files.header import find_header, given_header
from qlwcore.files.text import read_lines
from qlwcore.model.initial.names import FIELDS, listed
from qlwcore.space.grid import AXES

MAX_MEBIBYTES = 32


class Table(NamedTuple):
    """`rows` are the line numbers in the file; the decimals in `columns` have a point."""

    rows: list[int]
    columns: dict[str, list[str]]
    sources: dict[str, str]
    """For each of the `columns`, a phrase that says which it is."""


def read_table(path: Path, wanted: Sequence[str], variables: Mapping[str, str]) -> Table:
    """`wanted` are the coordinates, and the fields that the problem does not give otherwise.

    `variables` has the header's names for any of them.
    """
    lines = read_lines(path, MAX_MEBIBYTES)
    try:
        if variables:
            header = given_header(path, lines, wanted, variables)
        else:
            header = find_header(path, lines, wanted)
        sources = {name: f"{header.column(name)} of {path.name}" for name in header.names if name}
        table = Table([], {name: [] for name in sources}, sources)
        for row, line in enumerate(lines[header.start :], header.start + 1):
            cells = split(line, header.delimiter)
            if any(cells) and not _is_remark(cells, under_header=row == header.start + 1):
                _append(table, row, header.names, cells, path)
    except csv.Error as error:
        raise InputError(f"{path} is not a table: {error}. Save it as CSV.") from None
    _require_one_decimal_mark(table, path)
    if others := header.others:
        read = listed([*(name for name in wanted if name in AXES), *FIELDS])
        warn(f"{path}: only the columns {read} are read, not {', '.join(others)[:200]}.")
    columns = {name: [c.replace(",", ".") for c in cells] for name, cells in table.columns.items()}
    return table._replace(columns=columns)


def _is_remark(cells: list[str], *, under_header: bool) -> bool:
    """A comment or a row of units, but not a row of data that begins with #N/A."""
    if cells[0].startswith(("#", "%")):
        return not (cells[1:] and all(map(decimal, cells[1:])))
    return under_header and not any(re.match(r"(?i)[+-]?([.,]?\d|nan|inf)", c) for c in cells)


def _append(table: Table, row: int, header: list[str | None], cells: list[str], path: Path) -> None:
    if any(cells[len(header) :]):
        raise InputError(
            f"{path}, row {row}: {len(cells)} cells, but {len(header)} columns. "
            "With decimal commas, separate the cells by semicolons."
        )
    for name, column in table.columns.items():
        place = header.index(name)
        cell = cells[place] if place < len(cells) else ""
        number = decimal(cell)
        if not (number and abs(float(number.replace(",", "."))) < 1e300):
            found = repr(cell[:40]) if cell else "an empty cell"
            raise InputError(
                f"{path}, row {row}: {name} must be a finite number written like -1234.5 or "
                f"1.2e-3, not {found}."
            )
        column.append(number)
    table.rows.append(row)


def _require_one_decimal_mark(table: Table, path: Path) -> None:
    """Refuses points mixed with commas: beside 0.5, the cell 1,234 may mean two numbers."""
    rows = list(
        zip(table.rows, map("".join, zip(*table.columns.values(), strict=True)), strict=True)
    )
    point, comma = (next((row for row, text in rows if mark in text), None) for mark in ".,")
    if point and comma:
        raise InputError(
            f"{path}: row {point} has a point in a number and row {comma} a comma. "
            "Use one decimal mark, and no thousands separator."
        )
