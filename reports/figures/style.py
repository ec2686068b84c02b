"""How every figure looks, and how it becomes a file with the same bytes each time.

    with style():
        figure, (axes,) = panels(1)
        axes.plot(steps, errors)
        log_scale(axes.xaxis, axes.yaxis)
        svg = export(figure, "svg")

Labels are Unicode, and margins are fixed: mathtext and automatic layout would triple the cost.
"""

import io
import math
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import Formatter, Locator, NullLocator

from reports.content.numbers import power_of_ten, short

__all__ = [
    "COLOURS",
    "GUIDE",
    "MARKERS",
    "RED",
    "drawable",
    "export",
    "log_scale",
    "panels",
    "shades",
    "slope_guide",
    "style",
]

COLOURS = ("#0b5c9c", "#d55e00", "#00855f", "#a8548a", "#b58500", "#3fa0d8", "#333333")
"""Told apart by readers with any colour vision. The markers tell them apart in grey."""
MARKERS = "osD^vP*<>"
RED = "#b3261e"
GUIDE: dict[str, Any] = {"color": "#555555", "linestyle": "--", "linewidth": 0.9, "zorder": 1.5}

_WIDTHS = {1: 5.0, 2: 6.4}
"""The width of a figure in inches, by its number of columns."""

_SETTINGS: dict[Any, Any] = {
    "font.family": ["DejaVu Sans", "STIXGeneral", "sans-serif"],
    "font.size": 9,
    "text.parse_math": False,
    "axes.titlesize": 9.5,
    "axes.titlelocation": "left",
    "axes.titley": 1.0,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": "#666666",
    "axes.grid": True,
    "grid.color": "#e8e8e8",
    "grid.linewidth": 0.6,
    "xtick.bottom": False,
    "ytick.left": False,
    "xtick.major.size": 0,
    "ytick.major.size": 0,
    "lines.linewidth": 1.3,
    "lines.markersize": 3.5,
    "legend.frameon": False,
    "legend.fontsize": 8.5,
    # TrueType, since journals reject Type 3.
    "pdf.fonttype": 42,
    "svg.fonttype": "none",
    "svg.hashsalt": "qlw",
}
_UNDATED = {
    "svg": dict.fromkeys(("Creator", "Date", "Format", "Type")),
    "pdf": dict.fromkeys(("Creator", "Producer", "CreationDate")),
}
# Matplotlib's upright fonts have script capitals, but no bold ones.
_LIGHT_SCRIPT = str.maketrans("𝓐𝓑𝓒𝓓𝓔𝓕𝓖𝓗𝓘𝓙𝓚𝓛𝓜𝓝𝓞𝓟𝓠𝓡𝓢𝓣𝓤𝓥𝓦𝓧𝓨𝓩", "𝒜ℬ𝒞𝒟ℰℱ𝒢ℋℐ𝒥𝒦ℒℳ𝒩𝒪𝒫𝒬ℛ𝒮𝒯𝒰𝒱𝒲𝒳𝒴𝒵")


@contextmanager
def style() -> Iterator[None]:
    """Draw and export inside this. The user's own Matplotlib settings have no effect there."""
    with mpl.rc_context():
        mpl.rcdefaults()
        mpl.rcParams.update(_SETTINGS)
        yield


def drawable(text: str) -> str:
    """`text` in characters that the figures' fonts have."""
    return " ".join(unicodedata.normalize("NFC", text).translate(_LIGHT_SCRIPT).split())


def panels(
    count: int, *, below: float = 0.0, title_lines: int = 1, shared: bool = False
) -> tuple[Figure, list[Axes]]:
    """`count` panels in two columns, with `below` inches free for a legend.

    `shared` panels have the same ranges.
    """
    columns, rows = min(count, 2), math.ceil(count / 2)
    left, right, above, under, tall = 0.84, 0.14, 0.12 + 0.16 * title_lines, 0.5, 1.95
    width, height = _WIDTHS[columns], rows * (above + tall + under) + below
    figure = Figure(figsize=(width, height))
    gap = 0.58 if shared else left + right
    wide = (width - left - right - (columns - 1) * gap) / columns
    axes: list[Axes] = []
    for index in range(count):
        row, column = divmod(index, 2)
        x, y = left + column * (wide + gap), height - (row + 1) * (above + tall + under)
        box = (x / width, (y + under) / height, wide / width, tall / height)
        first = axes[0] if shared and axes else None
        axes.append(figure.add_axes(box, sharex=first, sharey=first))
        axes[-1].xaxis.set_label_coords(0.5, -0.24 / tall)
        axes[-1].yaxis.set_label_coords(-0.52 / wide, 0.5)
    return figure, axes


def shades(count: int) -> list[Any]:
    """Blues from light to dark, for the values of a parameter in increasing order."""
    return [mpl.colormaps["Blues"](1 - 0.62 * k / max(count - 1, 1)) for k in range(count)][::-1]


def log_scale(*axes: Axis) -> None:
    """Makes each of `axes.xaxis`, `axes.yaxis` logarithmic, with few and short labels."""
    for axis in axes:
        axis.axes.set(**{f"{axis.axis_name}scale": "log"})  # type: ignore[attr-defined]
        axis.set_major_locator(_LogTicks())
        axis.set_major_formatter(_LogLabels())
        axis.set_minor_locator(NullLocator())


def slope_guide(axes: Axes, slope: float, x: tuple[float, float], y: float) -> None:
    """A dashed power law over the range `x`, which starts at height `y`."""
    ends = [y, y * (x[1] / x[0]) ** slope]
    axes.plot(x, ends, label=f"slope {short(slope)}", **GUIDE)


def export(figure: Figure, format: str) -> bytes:
    """The figure as "svg", "pdf" or "png"."""
    buffer = io.BytesIO()
    figure.savefig(buffer, format=format, metadata=_UNDATED.get(format), dpi=150)
    return buffer.getvalue()


class _LogLabels(Formatter):
    """Decimals, or powers of ten throughout if one label needs them."""

    def __call__(self, x: float, pos: int | None = None) -> str:
        return short(x)

    def format_ticks(self, values: list[float]) -> list[str]:
        labels = [short(value) for value in values]
        decades = all(abs(math.log10(v) - round(math.log10(v))) < 1e-9 for v in values)
        if not decades or all(1e-3 <= value < 1e5 for value in values):
            return labels
        return [power_of_ten(round(math.log10(value))) for value in values]


class _LogTicks(Locator):
    """Powers of ten; round numbers between them where the range is short."""

    def __call__(self) -> list[float]:
        low, high = sorted(self.axis.get_view_interval())  # type: ignore[union-attr]
        first, last = math.ceil(math.log10(low)), math.floor(math.log10(high))
        if high < 30 * low or first == last:
            factors = (
                (1, 2, 3, 5, 7) if high < 6 * low else (1, 2, 5) if high < 30 * low else (1, 3)
            )
            steps = [m * 10.0**e for e in range(first - 1, last + 1) for m in factors]
            return [t for t in steps if low <= t <= high]
        stride = math.ceil((last - first + 1) / 6)
        return [10.0**e for e in range(first, last + 1) if e % stride == 0]

    def nonsingular(self, v0: float, v1: float) -> tuple[float, float]:
        """Limits that span at least a factor of 4, so that what is nearly constant looks it."""
        low, high = sorted((v0, v1))
        if not 0 < low <= high < math.inf:
            return 1.0, 10.0
        widening = math.sqrt(max(4 * low / high, 1))
        return low / widening, high * widening
