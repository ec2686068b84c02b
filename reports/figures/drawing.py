"""Draws a chart with Matplotlib."""

import math
import textwrap
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullLocator

from reports.content.numbers import short
from reports.figures import style as look
from reports.figures.charts import Chart, Panel, series_label
from verification.results import Value

__all__ = ["draw", "figure_files"]

Key = tuple[Value, ...]

_CROSS: dict[str, Any] = {"marker": "x", "markersize": 5, "markeredgewidth": 1.2, "linestyle": ""}
_DASHES = ("-", (0, (5, 1.5)), (0, (1, 1)), (0, (5, 1.5, 1, 1.5)))
_LEGEND_CHARACTERS = 96, 74
"""How many characters fit in a legend's row under two columns of panels, and under one."""
_MARKED_POINTS = 24


def figure_files(chart: Chart) -> dict[str, bytes]:
    with look.style():
        figure = draw(chart)
        return {f"figures/{chart.name}.{to}": look.export(figure, to) for to in ("svg", "pdf")}


def draw(chart: Chart) -> Figure:
    pens = _pens(chart)
    legend = _legend(chart, pens)
    longest = max((len(entry.get_label()) for entry in legend), default=0)  # type: ignore[arg-type]
    room = _LEGEND_CHARACTERS[len(chart.panels) == 1]
    rows = math.ceil(len(legend) / max(1, room // (longest + 7)))
    figure, all_axes = look.panels(
        len(chart.panels),
        below=0.18 * rows + 0.1 * bool(rows),
        title_lines=max(len(panel.title.splitlines()) for panel in chart.panels),
        shared=True,
    )
    _set_scales(all_axes[0], chart)
    for index, (axes, panel) in enumerate(zip(all_axes, chart.panels, strict=True)):
        _draw_panel(axes, panel, chart, pens)
        axes.set_xlabel(look.drawable(chart.plot.x))
        if index % 2 == 0:
            axes.set_ylabel(textwrap.fill(look.drawable(chart.plot.y), 34))
    _draw_guides(all_axes, chart)
    if chart.ceiling:
        all_axes[0].set_ylim(top=chart.ceiling)
    if legend:
        columns = math.ceil(len(legend) / rows)
        figure.legend(handles=legend, loc="lower center", ncols=columns, columnspacing=1.4)
    return figure


def _pens(chart: Chart) -> dict[Key, dict[str, Any]]:
    """How each series is drawn, the same in all panels."""
    lines = [line for panel in chart.panels for line in panel.lines]
    keys = list(dict.fromkeys(line.key for line in lines))
    dense = any(len(line.points) > _MARKED_POINTS for line in lines)
    if chart.plot.series == ("K",) and all(isinstance(key[0], int | float) for key in keys):
        shades = zip(sorted(keys), look.shades(len(keys)), strict=True)
        return {key: {"color": shade, "marker": "" if dense else "o"} for key, shade in shades}
    return {
        key: {
            "color": look.COLOURS[index % len(look.COLOURS)],
            "marker": "" if dense else look.MARKERS[index % len(look.MARKERS)],
            "linestyle": _DASHES[(index if dense else index // len(look.COLOURS)) % len(_DASHES)],
        }
        for index, key in enumerate(keys)
    }


def _legend(chart: Chart, pens: dict[Key, dict[str, Any]]) -> list[Line2D]:
    plot = chart.plot
    entries = [(", ".join(map(series_label, plot.series, k)), pen) for k, pen in pens.items() if k]
    if plot.slope is not None:
        entries.append((f"slope {short(plot.slope)}", look.GUIDE))
    if plot.level is not None:
        entries.append((f"level {short(plot.level)}", look.GUIDE))
    if any(line.blown_up for panel in chart.panels for line in panel.lines):
        entries.append(("blown up", {"color": look.GUIDE["color"], **_CROSS}))
    return [Line2D([], [], label=look.drawable(label), **pen) for label, pen in entries]


def _set_scales(axes: Axes, chart: Chart) -> None:
    for axis, logarithmic in (axes.xaxis, chart.plot.log_x), (axes.yaxis, chart.plot.log_y):
        if logarithmic:
            look.log_scale(axis)
            continue
        if axis is axes.yaxis and chart.signed_log_y:
            axes.set_yscale("symlog", linthresh=1, linscale=1.5)
            axis.set_minor_locator(NullLocator())
        else:
            axis.set_major_locator(MaxNLocator(6, steps=[1, 2, 2.5, 5, 10]))
        axis.set_major_formatter(FuncFormatter(lambda value, _: short(value, 6)))


def _draw_panel(axes: Axes, panel: Panel, chart: Chart, pens: dict[Key, dict[str, Any]]) -> None:
    axes.set_title("\n".join(map(look.drawable, panel.title.splitlines())))
    lines = sorted(panel.lines, key=lambda line: list(pens).index(line.key))
    for line in lines:
        x, y = zip(*((x, math.nan if y is None else y) for x, y in line.points), strict=True)
        axes.plot(x, y, **pens[line.key])
    for row, line in enumerate(line for line in reversed(lines) if line.blown_up):
        heights = [0.97 - 0.04 * row] * len(line.blown_up)
        colour, in_panel = pens[line.key]["color"], axes.get_xaxis_transform()
        axes.plot(line.blown_up, heights, color=colour, transform=in_panel, **_CROSS)


def _draw_guides(all_axes: list[Axes], chart: Chart) -> None:
    plot = chart.plot
    points = [(x, y) for line in chart.panels[0].lines for x, y in line.points if y is not None]
    for axes in all_axes:
        if plot.level is not None:
            axes.axhline(plot.level, **look.GUIDE)
        if plot.slope is not None and plot.log_x and plot.log_y and points:
            first, last = min(points)[0], max(points)[0]
            below_all = min(y * (first / x) ** plot.slope for x, y in points) / 3
            look.slope_guide(axes, plot.slope, (first, last), below_all)
    crossed = max(sum(bool(line.blown_up) for line in panel.lines) for panel in chart.panels)
    if crossed and plot.log_y:
        low, high = all_axes[0].get_ylim()
        all_axes[0].set_ylim(low, high * (high / low) ** (0.05 * crossed))
