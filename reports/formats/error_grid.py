"""Errors over K and τ, in the forms that a manuscript takes: a figure, a tabular and a CSV file."""

import math
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass

from matplotlib.axes import Axes

from reports.figures.charts import Chart, Panel, panel
from reports.figures.drawing import draw
from reports.figures.style import export, slope_guide, style
from reports.formats.tables import as_csv
from verification.evidence.observation import table
from verification.evidence.orders import ABOVE_FLOOR
from verification.results import Plot, Table
from verification.studies.error_grid import ErrorGrid

__all__ = ["SUFFIXES", "GridExhibit", "exhibit", "tex_number"]

SUFFIXES = ("svg", "pdf", "tex", "csv")

_COLUMNS = ("method", "K", "steps", "tau", "error", "order", "floor", "blown_up")
_GUIDE_SPAN = 8


@dataclass(frozen=True)
class GridExhibit:
    """What templates/error_grid.html shows."""

    stem: str
    grid: ErrorGrid
    files: dict[str, bytes]

    @property
    def rows(self) -> list[tuple[int, float, list[tuple[float | None, str]]]]:
        """For each step: their number, τ, and for each K the error and what stands beside it."""
        errors = self.grid.errors
        columns = [_cells(self.grid, row) for row in range(len(errors.modes))]
        across = map(list, zip(*columns, strict=True))
        return list(zip(self.grid.steps, errors.step_sizes, across, strict=True))

    @property
    def has_floor(self) -> bool:
        return any(beside == "floor" for *_, cells in self.rows for _, beside in cells)


def exhibit(stem: str, grids: Sequence[ErrorGrid], *slopes: float) -> GridExhibit:
    """The tabular is that of the first grid. The figure and the CSV file have them all.

    Each grid's panel has a guide line of its own slope, unless that is 0.
    """
    plot = Plot(x="τ", y="error in H² × H¹", series=("K",))
    panels = tuple(
        panel(
            textwrap.fill(grid.method, 34, max_lines=1, placeholder="…"),
            [
                {"K": K, plot.x: tau, plot.y: error, "blown up": blown_up}
                for _, K, _, tau, error, _, _, blown_up in _table([grid]).rows
            ],
            plot,
        )
        for grid in grids
    )
    with style():
        figure = draw(Chart(stem, "", plot, panels, ()))
        for axes, shown, slope in zip(figure.axes, panels, slopes, strict=True):
            _draw_guide(axes, shown, slope)
        contents = [export(figure, "svg"), export(figure, "pdf")]
    contents += [tabular(grids[0]), as_csv(_table(grids))]
    names = (f"{stem}.{suffix}" for suffix in SUFFIXES)
    return GridExhibit(stem, grids[0], dict(zip(names, contents, strict=True)))


def _draw_guide(axes: Axes, shown: Panel, slope: float) -> None:
    """Below the errors of the shortest steps."""
    points = sorted((x, y) for line in shown.lines for x, y in line.points if y is not None)
    if not (slope and points):
        return
    first, last = points[0][0], min(points[-1][0], _GUIDE_SPAN * points[0][0])
    below = min(y * (first / x) ** slope for x, y in points if x <= last) / 4
    slope_guide(axes, slope, (first, last), below)
    end = last, below * (last / first) ** slope
    axes.annotate(f"slope {slope:g}", end, (3, -8), textcoords="offset points")


def tabular(grid: ErrorGrid) -> bytes:
    """The errors as a plain LaTeX tabular. To fit a page it has the least, middle and largest K."""
    modes = grid.errors.modes
    shown = sorted({0, len(modes) // 2, len(modes) - 1})
    columns = [
        [
            rf"{tex_number(error)} & {f'${order:.2f}$' if order is not None else ''}"
            for error, order in zip(grid.errors.values[row], grid.running_orders(row), strict=True)
        ]
        for row in shown
    ]
    heads = [
        ["", *(rf"\multicolumn{{2}}{{c}}{{$K = {modes[row]}$}}" for row in shown)],
        [r"$\tau$", *["error & order"] * len(shown)],
    ]
    body = zip(map(tex_number, grid.errors.step_sizes), *columns, strict=True)
    lines = [
        r"% Absolute errors in H^2 x H^1 at the final time. \infty marks a run that blew up.",
        r"\begin{tabular}{l" + r"l@{\enspace}r" * len(shown) + "}",
        r"\hline",
        *(" & ".join(cells) + r" \\" for cells in heads),
        r"\hline\noalign{\smallskip}",
        *(" & ".join(cells) + r" \\" for cells in body),
        r"\hline",
        r"\end{tabular}",
    ]
    return "\n".join([*lines, ""]).encode()


def tex_number(value: float) -> str:
    if math.isinf(value):
        return r"$\infty$"
    mantissa, exponent = f"{value:.2e}".split("e")
    return rf"${mantissa} \cdot 10^{{{int(exponent)}}}$" if value else "$0$"


def _cells(grid: ErrorGrid, row: int) -> list[tuple[float | None, str]]:
    cells: list[tuple[float | None, str]] = []
    errors, floors = grid.errors.values[row], grid.errors.floor[row]
    for error, floor, order in zip(errors, floors, grid.running_orders(row), strict=True):
        beside = (
            "floor" if error <= ABOVE_FLOOR * floor else "" if order is None else f"{order:.2f}"
        )
        cells.append((float(error) if math.isfinite(error) else None, beside.replace("-", "−")))
    return cells


def _table(grids: Sequence[ErrorGrid]) -> Table:
    rows = [
        (grid.method, K, n, tau, error, order, floor, math.isinf(error))
        for grid in grids
        for row, K in enumerate(grid.errors.modes)
        for n, tau, error, order, floor in zip(
            grid.steps,
            grid.errors.step_sizes,
            grid.errors.values[row],
            grid.running_orders(row),
            grid.errors.floor[row],
            strict=True,
        )
    ]
    return table("errors", "", _COLUMNS, rows)
