"""The cells of a line of a table, and the numbers in them."""

import csv
import re

DELIMITERS = ("\t", ";", "|", ",", " ")

_NUMBER = re.compile(
    r"(?P<digits>[+-]?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+))"
    # Mathematica marks the precision with a backtick, and the exponent with *^.
    r"(?:`[0-9.]*)?(?:(?:[eEdDqQ]|\*\^)(?P<exponent>[+-]?[0-9]{1,3}))?"
    # Fortran drops the letter to make room for a third digit.
    r"|(?P<fortran>[+-]?[0-9]?\.[0-9]+)(?P<long_exponent>[+-][1-3][0-9]{2})"
)


def split(line: str, delimiter: str) -> list[str]:
    """The cells of one line. Lines are split apart, so a stray quote cannot swallow the next."""
    bare = line.replace("\t", " ").strip() if delimiter == " " else line
    cells = next(csv.reader([bare], delimiter=delimiter, skipinitialspace=True), [])
    return [cell.strip().lstrip("'").replace("−", "-") for cell in cells]


def decimal(cell: str) -> str | None:
    """The number in a cell, with its own decimal mark and with e before any exponent.

    >>> [decimal(cell) for cell in ("1.0D-01", "1.234567-114", "1.2*^-17", "0,5", "1-2")]
    ['1.0e-01', '1.234567e-114', '1.2e-17', '0,5', None]
    """
    match = _NUMBER.fullmatch(cell)
    return "e".join(filter(None, match.groups())) if match else None


def delimiters_of_numbers(line: str) -> list[str]:
    """The delimiters that part the line into two or more numbers and nothing else."""
    filled = {delimiter: list(filter(None, split(line, delimiter))) for delimiter in DELIMITERS}
    return [mark for mark, cells in filled.items() if len(cells) > 1 and all(map(decimal, cells))]
