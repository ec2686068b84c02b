"""The rows that a benchmark reports, and their Markdown."""

from typing import NamedTuple

HEADER = "| Measure | Measured | From |\n|---|---|---|"


class Row(NamedTuple):
    """`basis` gives the measurements behind `value`."""

    measure: str
    value: float
    unit: str
    basis: str = ""

    def __str__(self) -> str:
        return f"| {self.measure} | {float(f'{self.value:.3g}'):g}{self.unit} | {self.basis} |"


def duration(seconds: float) -> str:
    scale, unit = (1, "s") if seconds >= 1 else (1e3, "ms") if seconds >= 1e-3 else (1e6, "µs")
    return f"{float(f'{seconds * scale:.3g}'):g} {unit}"
