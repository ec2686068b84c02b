"""Where the numbers of a table begin, and which column is which."""

import re
from collections.abc import Mapping, Sequence
from itertools import pairwise, product
from pathlib import Path
from typing import NamedTuple

from qlwcore.errors import InputError, warn
from qlwcore.files.cells import DELIMITERS, decimal, delimiters_of_numbers, split
from qlwcore.model.initial.names import FIELDS, listed, placed
from qlwcore.space.grid import AXES

_LINES_ABOVE_HEADER = 100
# Words that a title has, and a list of names has not.
_PROSE = re.compile(
    r"(?i)\b(the|of|by|for|from|with|data|conditions?|samples?|generated|created|exported|run)\b"
)
# What R, MATLAB and spreadsheets call columns that have no names.
_NUMBERED = re.compile(r"(?i)(v|x|var|col|column|field)[_ ]?1,\1[_ ]?2(,\1[_ ]?3)?")


class Header(NamedTuple):
    """`start` is the index of the first line of data. `names` has None for a column not read.

    `doubt` is the error to give if the `others` are columns, and not the words of a sentence.
    """

    start: int
    delimiter: str
    names: list[str | None]
    others: list[str]
    doubt: InputError | None = None
    labels: tuple[tuple[str | None, str], ...] = ()
    """Pairs each of the `names` with what the file calls it."""

    def column(self, name: str) -> str:
        label = dict(self.labels).get(name)
        return f'the column "{label}"' if label else f"column {self.names.index(name) + 1}"


def find_header(path: Path, lines: list[str], wanted: Sequence[str]) -> Header:
    """`wanted` are the coordinates, and the fields that the problem does not give otherwise."""
    top = lines[:_LINES_ABOVE_HEADER]
    numeric = [delimiters_of_numbers(line) for line in top]
    found = None
    for index, line in enumerate(top):
        if not numeric[index]:
            found = _preferred(found, _named(path, index, line, wanted))
        elif found:
            delimiter = found.delimiter if found.delimiter in numeric[index] else numeric[index][0]
            rows = _rows(top[index:], delimiter)
            return _aligned(path, found, rows)._replace(delimiter=delimiter)
        elif index and numeric[index - 1] and len(split(line, numeric[index][0])) > 2:
            break
    return found or _by_position(path, top, numeric, wanted)


def given_header(
    path: Path, lines: list[str], wanted: Sequence[str], variables: Mapping[str, str]
) -> Header:
    """The last line above the numbers that has the names in `variables`, with or without units."""
    top = lines[:_LINES_ABOVE_HEADER]
    for index, delimiter in product(reversed(range(len(top))), DELIMITERS):
        labels = _labels(top[index], delimiter)
        given = {key: _columns(text, top[index], delimiter) for key, text in variables.items()}
        below = (split(line, delimiter) for line in top[index + 1 :])
        if not (all(given.values()) and any(sum(map(bool, map(decimal, c))) > 1 for c in below)):
            continue
        keys = {k: key for key, found in given.items() for k in found}
        if len(keys) != len(given) or any(found[1:] for found in given.values()):
            raise InputError(f"{path}, row {index + 1}: variables must name distinct columns.")
        # Beside a field that had to be named, a v or a u0 may be anything.
        free = [n for n in wanted if n not in given and (n in AXES or given.keys() <= {*AXES})]
        rest = ["" if k in keys else label for k, label in enumerate(labels)]
        meant = placed(rest, free, f"{path}, row {index + 1}")
        names = [
            keys.get(k, n if n in wanted and n not in given else None) for k, n in enumerate(meant)
        ]
        if not _are_enough(names, wanted):
            raise _cannot_tell(path, index, labels, wanted)
        pairs = tuple(zip(names, labels, strict=True))
        header = Header(index + 1, delimiter, names, [], labels=pairs)
        rows = _rows(top[index + 1 :], delimiter)
        return _aligned(path, header, rows) if rows else header
    raise InputError(
        f"{path} has no header row with the names {listed([*map(repr, variables.values())])} above "
        f"rows of numbers. It begins with {next(filter(str.strip, top), '')[:200]!r}."
    )


def _columns(name: str, line: str, delimiter: str) -> list[int]:
    """The columns that are headed `name`. Failing that, units and capitals are ignored."""
    labels, cells = _labels(line, delimiter), split(line.lstrip("#%!/ "), delimiter)
    heads = cells if name in cells and len(cells) == len(labels) else labels
    if name not in heads:
        name, heads = name.lower(), [head.lower() for head in heads]
    return [k for k, head in enumerate(heads) if head == name]


def _are_enough(names: Sequence[str | None], wanted: Sequence[str]) -> bool:
    """Whether they are all the coordinates, and a field."""
    return {*wanted} - {*FIELDS} <= {*names} and not {*names}.isdisjoint(FIELDS)


def _preferred(above: Header | None, below: Header | None) -> Header | None:
    """A title may name the columns too, so the last counts, unless it is a remark on them."""
    if above and below and not above.others and below.delimiter == " " and below.others:
        is_remark = {*below.names} <= {None, *above.names}
        return above._replace(start=below.start) if is_remark else below
    return below or above


def _labels(line: str, delimiter: str) -> list[str]:
    """The cells without comment marks, units in brackets, or a lead such as 'columns:'."""
    bare = re.sub(r"(?<=\w) *[(\[][^()\[\]]*[)\]]", "", line.lstrip(" ").lstrip("#%!/"))
    bare = re.sub(r"\\dot[ {]u\}?", "udot", re.sub(r"_\{(\w+)\}", r"_\1", bare))
    # A lone apostrophe is a prime.
    marks = ' "()[]{}$' + ("'" if line.count("'") > 2 else "")
    return [re.sub(r".*[:=]| #.*", "", cell).strip(marks) for cell in split(bare, delimiter)]


def _named(path: Path, index: int, line: str, wanted: Sequence[str]) -> Header | None:
    for delimiter in DELIMITERS:
        labels = _labels(line, delimiter)
        try:
            names = placed(labels, wanted, f"{path}, row {index + 1}")
        except InputError:
            # A sentence may well say "u" twice.
            if delimiter == " " and not all(placed([word], wanted, "")[0] for word in labels):
                continue
            raise
        # pandas gives no name to an index, which may hold the x.
        if labels[:1] == [""] and "x" not in names and "y" not in wanted:
            names[0] = "x"
        if _are_enough(names, wanted):
            others = [label for label, name in zip(labels, names, strict=True) if not name]
            # pandas calls its index "Unnamed: 0".
            others = [label for label in others if label not in ("", "0")]
            # Beside a u or a ut, a further column is skipped with a warning.
            is_plain = any(placed(labels, (), ""))
            pairs = tuple(zip(names, labels, strict=True))
            if is_plain or not others or {*wanted} <= {*names}:
                return Header(index + 1, delimiter, names, others, labels=pairs)
            if delimiter == " ":
                doubt = _cannot_tell(path, index, labels, wanted)
                return Header(index + 1, delimiter, names, others, doubt, pairs)
    return None


def _advice(wanted: Sequence[str]) -> str:
    axes = [name for name in wanted if name in AXES]
    return f"a header row that names the columns {listed([*axes, *FIELDS])}"


def _taken_as(path: Path, names: list[str]) -> str:
    return f"{path} does not name its columns, so they are taken as {listed(names)}."


def _cannot_tell(path: Path, index: int, labels: list[str], wanted: Sequence[str]) -> InputError:
    return InputError(
        f"{path}, row {index + 1}: cannot tell which of {listed(labels)[:200]} is which. "
        f'Write {_advice(wanted)}, or name them as in variables = {{u = "{labels[-1][:40]}"}}.'
    )


def _rows(lines: list[str], delimiter: str) -> list[list[str]]:
    rows = [split(line, delimiter) for line in lines if delimiter in delimiters_of_numbers(line)]
    return [row[: max(k for k, cell in enumerate(row) if cell) + 1] for row in rows]


def _aligned(path: Path, header: Header, rows: list[list[str]]) -> Header:
    width, known = max(map(len, rows)), [name for name in header.names if name]
    # Of a sentence such as "samples of x and u", only the names count.
    if header.delimiter == " " and width == len(known) and all(rows[0]):
        # "u as a function of x" stands above x and u.
        if header.others and known[0] != "x" and _is_monotone(rows, 0):
            known.sort(key=lambda name: name != "x")
            warn(_taken_as(path, known))
        return header._replace(names=[*known], others=[])
    if header.doubt:
        raise header.doubt
    # R and pandas may leave no cell of the header to the index.
    if width == len(header.names) + 1 and _counts(rows):
        return header._replace(names=[None, *header.names])
    return header


def _by_position(
    path: Path, top: list[str], numeric: list[list[str]], wanted: Sequence[str]
) -> Header:
    axes = [name for name in wanted if name in AXES]
    advice = _advice(wanted)
    first = [delimiters[0] for delimiters in numeric if delimiters]
    if not first:
        raise InputError(f"{path} needs {advice}.")
    delimiter = max(first, key=first.count)
    widths = [len(row) for row in _rows(top, delimiter)]
    width = max(widths[::-1], key=widths.count)
    start = next(
        k for k, line in enumerate(top) if [*map(len, _rows([line], delimiter))] == [width]
    )
    if not split(top[start], delimiter)[0]:
        start += split(top[start], delimiter)[1:] == [str(k) for k in range(width - 1)]
    # A first row with a spoilt cell is no title: reading it names the fault.
    above = split(top[start - 1], delimiter) if start else []
    if len(above) == width and all(map(decimal, above[1:])) and above[0]:
        start -= 1
    rows = [row for row in _rows(top[start:], delimiter) if len(row) == width]
    # Samples of a periodic u do not only rise or only fall, as those of x do.
    index = _counts(rows) and (width > len(axes) + 2 or (width == 3 and _is_monotone(rows, 1)))
    is_one_field = width - index == len(axes) + 1 and "u" not in wanted
    names = [*axes, *FIELDS[is_one_field:]][: width - index]

    titles = [(k, line) for k, line in enumerate(top[:start]) if re.search(r"[^\W\d]", line)]
    for k, line in titles:
        if _leaves_the_order(line, names):
            continue
        for mark in DELIMITERS:
            labels = list(filter(None, _labels(line, mark)))
            has_names = mark != " " and any(placed(labels, wanted, f"{path}, row {k + 1}"))
            if has_names or (len(labels) in (width, len(names)) and not any(map(decimal, labels))):
                raise _cannot_tell(path, k, labels, wanted)
        if not _agrees(line, names):
            raise InputError(
                f"{path}, row {k + 1}: this title suggests other columns than {listed(names)}. "
                f"Write {advice}."
            )
    if not len(axes) < width - index == len(names):
        raise InputError(f"{path} has {width} columns of numbers, and needs {advice}.")
    if any(not line.lower().startswith("sep=") for _, line in titles):
        warn(_taken_as(path, names))
    return Header(start, delimiter, [*[None] * index, *names], [])


def _leaves_the_order(line: str, names: list[str]) -> bool:
    """Whether a line only numbers the columns, or is a sentence that agrees with the `names`."""
    for mark in DELIMITERS:
        labels = list(filter(None, _labels(line, mark)))
        if _NUMBERED.fullmatch(",".join(labels)):
            return True
        if len(labels) == len(names) and (mark != " " or placed(labels[:1], names, "")[0]):
            return False
    return bool(_PROSE.search(line)) and _agrees(line, names)


def _agrees(line: str, names: list[str]) -> bool:
    """Whether a sentence speaks of no field, or of those among the `names` in their order."""
    meant = (placed([word], FIELDS, "")[0] for word in re.findall(r"[\w/∂]+", line))
    fields = list(dict.fromkeys(filter(None, meant)))
    return fields in ([], [n for n in names if n in FIELDS])


def _counts(rows: list[list[str]]) -> bool:
    """Whether the first column numbers the rows."""
    column = [row[0] for row in rows]
    return len(rows) > 1 and any(
        column == [str(k + first) for k in range(len(rows))] for first in (0, 1)
    )


def _is_monotone(rows: list[list[str]], column: int) -> bool:
    values = [float((decimal(row[column]) or "nan").replace(",", ".")) for row in rows]
    gaps = [after - before for before, after in pairwise(values)]
    return len(rows) > 7 and gaps[0] != 0 and all(0.9 < gap / gaps[0] < 1.1 for gap in gaps)
