"""Named columns of decimals, out of a CSV file in any of its dialects."""

import csv
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from qlwcore.errors import InputError
from qlwcore.files.text import read_lines
from qlwcore.notices import warn

MAX_MEBIBYTES = 32

COLUMNS = ("x", "u", "ut")

_DELIMITERS = ("\t", ";", "|", ",", " ")
_LINES_ABOVE_HEADER = 100
_NUMBER = re.compile(r"[+-]?([0-9]+([.,][0-9]*)?|[.,][0-9]+)([eE][+-]?[0-9]{1,3})?")


class Table(NamedTuple):
    """`rows` are the line numbers in the file; the decimals in `columns` have a point."""

    rows: list[int]
    columns: dict[str, list[str]]


def read_table(path: Path) -> Table:
    lines = read_lines(path, MAX_MEBIBYTES)
    try:
        start, delimiter, header = _header(path, lines)
        table = Table([], {name: [] for name in header if name in COLUMNS})
        for row, cells in enumerate(_split(lines[start:], delimiter), start + 1):
            if any(cells) and not _is_remark(cells, under_header=row == start + 1):
                _append(table, row, header, cells, path)
    except csv.Error as error:
        raise InputError(f"{path} is not a table: {error}. Save it as CSV.") from None
    _require_one_decimal_mark(table, path)
    if others := [name for name in header if name and name not in COLUMNS]:
        warn(f"{path}: only the columns x, u and ut are read, not {', '.join(others)[:200]}.")
    columns = {name: [c.replace(",", ".") for c in cells] for name, cells in table.columns.items()}
    return Table(table.rows, columns)


def _split(lines: Iterable[str], delimiter: str) -> Iterator[list[str]]:
    # Line by line, so that a stray quote cannot swallow the rows below it.
    for line in lines:
        bare = line.strip() if delimiter == " " else line
        cells = next(csv.reader([bare], delimiter=delimiter, skipinitialspace=True), [])
        yield [cell.strip().lstrip("'").replace("−", "-") for cell in cells]


def _header(path: Path, lines: list[str]) -> tuple[int, str, list[str]]:
    """The index of the first line of data, the delimiter, and the columns' names."""
    found = None
    for index, line in enumerate(lines[:_LINES_ABOVE_HEADER]):
        splits = {
            delimiter: next(_split([line.lstrip("#%")], delimiter)) for delimiter in _DELIMITERS
        }
        for delimiter, cells in splits.items():
            filled = [cell for cell in cells if cell]
            if len(filled) > 1 and all(map(_NUMBER.fullmatch, filled)) and line[0] not in "#%":
                if found:
                    return found
                if len(cells) == len(COLUMNS):
                    return index, delimiter, list(COLUMNS)
        # A title may name the columns too, so the last such line above the numbers counts.
        for delimiter, cells in splits.items():
            # u_t, U(x) and "x [m]" are ut, u and x.
            names = [re.sub(r"[(\[].*|[_ ]", "", cell.lower()) for cell in cells]
            if names.count("x") == 1 and ("u" in names or "ut" in names):
                if names.count("u") > 1 or names.count("ut") > 1:
                    raise InputError(f"{path}, row {index + 1}: a column is named twice.")
                found = index + 1, delimiter, names
                break
    if found is None:
        raise InputError(f"{path} needs a header row that names the columns x, u and ut.")
    return found


def _is_remark(cells: list[str], *, under_header: bool) -> bool:
    """A comment or a row of units, but not a row of data that begins with #N/A."""
    if cells[0].startswith("#"):
        return not (cells[1:] and all(map(_NUMBER.fullmatch, cells[1:])))
    return under_header and not any(re.match(r"(?i)[+-]?([.,]?\d|nan|inf)", c) for c in cells)


def _append(table: Table, row: int, header: list[str], cells: list[str], path: Path) -> None:
    if any(cells[len(header) :]):
        raise InputError(
            f"{path}, row {row}: {len(cells)} cells, but {len(header)} columns. "
            "With decimal commas, separate the cells by semicolons."
        )
    for name, column in table.columns.items():
        place = header.index(name)
        cell = cells[place] if place < len(cells) else ""
        if not (_NUMBER.fullmatch(cell) and abs(float(cell.replace(",", "."))) < 1e300):
            found = repr(cell[:40]) if cell else "an empty cell"
            raise InputError(
                f"{path}, row {row}: {name} must be a finite number written like -1234.5 or "
                f"1.2e-3, not {found}."
            )
        column.append(cell)
    table.rows.append(row)


def _require_one_decimal_mark(table: Table, path: Path) -> None:
    """Beside 0.5, the cell 1,234 may mean either of two numbers."""
    rows = list(
        zip(table.rows, map("".join, zip(*table.columns.values(), strict=True)), strict=True)
    )
    point, comma = (next((row for row, text in rows if mark in text), None) for mark in ".,")
    if point and comma:
        raise InputError(
            f"{path}: row {point} has a point in a number and row {comma} a comma. "
            "Use one decimal mark, and no thousands separator."
        )
