"""Numbers as a reader sees them. results.json and the CSV files keep all digits."""

from verification.results import Table, Value

__all__ = ["is_numeric", "power_of_ten", "short", "shown"]

_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def short(number: float, digits: int = 4) -> str:
    """A number for reading, like 0.2061, −30.05, 10⁻⁶ or 2.149×10⁻⁴."""
    mantissa, exponent = f"{number:.{digits - 1}e}".split("e")
    if -3 <= int(exponent) < max(digits, 5):
        text = f"{number + 0.0:.{max(digits, int(exponent) + 1)}g}"
    else:
        factor = f"{mantissa.rstrip('0').rstrip('.')}×"
        text = {"1×": "", "-1×": "-"}.get(factor, factor)
        text += power_of_ten(int(exponent))
    return text.replace("-", "−")


def power_of_ten(exponent: int) -> str:
    return "10" + str(exponent).translate(_SUPERSCRIPT)


def shown(value: Value, digits: int = 6) -> str:
    """Any value of results.json. A dash stands for what is not finite or was not measured."""
    match value:
        case None:
            return "—"
        case bool():
            return "yes" if value else "no"
        case int():
            return str(value).replace("-", "−")
        case float():
            return short(value, digits)
    return value


def is_numeric(table: Table) -> list[bool]:
    """For each column, whether it is aligned as numbers."""
    columns = range(len(table.columns))
    return [not any(isinstance(row[k], str | bool) for row in table.rows) for k in columns]
