"""The rows that a benchmark reports, and their Markdown."""

from typing import NamedTuple

HEADER = "| Measure | Measured | Target | Result | From |\n|---|---|---|---|---|"


class Row(NamedTuple):
    """`basis` gives the measurements behind `value`. A row need not have a target."""

    measure: str
    value: float
    unit: str
    basis: str = ""
    at_least: float | None = None
    at_most: float | None = None

    def __str__(self) -> str:
        target, met = "", None
        if self.at_least is not None:
            target, met = f"≥ {self.at_least:g}{self.unit}", self.value >= self.at_least
        if self.at_most is not None:
            target, met = f"≤ {self.at_most:g}{self.unit}", self.value <= self.at_most
        result = {None: "", True: "met", False: "**missed**"}[met]
        measured = f"{float(f'{self.value:.3g}'):g}{self.unit}"
        return f"| {self.measure} | {measured} | {target} | {result} | {self.basis} |"


def duration(seconds: float) -> str:
    scale, unit = (1, "s") if seconds >= 1 else (1e3, "ms") if seconds >= 1e-3 else (1e6, "µs")
    return f"{seconds * scale:.3g} {unit}"
