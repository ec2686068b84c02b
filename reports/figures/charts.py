"""What each figure shows, as plain data. reports/figures/drawing.py draws it."""

from collections.abc import Sequence
from dataclasses import dataclass

from reports.content.exhibits import Exhibit
from reports.content.numbers import shown
from reports.content.phrases import counted, outcome, role, words
from verification.results import Plot, Value

__all__ = ["Chart", "Line", "Panel", "can_plot", "chart_of", "panel", "records", "series_label"]

Record = dict[str, Value]


@dataclass(frozen=True)
class Line:
    key: tuple[Value, ...]
    """The line's values in the series columns."""
    points: tuple[tuple[float, float | None], ...]
    """None leaves a gap."""
    blown_up: tuple[float, ...]


@dataclass(frozen=True)
class Panel:
    title: str
    lines: tuple[Line, ...]
    left_out: int
    """The rows that have no place on the axes."""


@dataclass(frozen=True)
class Chart:
    name: str
    title: str
    plot: Plot
    panels: tuple[Panel, ...]
    sources: tuple[Exhibit, ...]
    """The tables that it shows."""
    explanation: str = ""
    signed_log_y: bool = False
    ceiling: float | None = None
    """Where the vertical axis ends, if lines may leave it."""

    @property
    def downloads(self) -> dict[str, str]:
        """For each table with numbers of its own, the name of its file and the text of its link."""
        first, *others = distinct = _distinct(self.sources)
        if not others:
            return {first.name: "CSV"}
        return {e.name: f"CSV of the {_whose(e)}" for e in distinct}

    @property
    def caption(self) -> str:
        left_out = sum(panel.left_out for panel in self.panels)
        note = f"Not drawn: {counted(left_out, 'value')} missing or off the logarithmic scale."
        sentences = [f"{self.title.rstrip('.')}.", self.explanation, note if left_out else ""]
        return " ".join(filter(None, sentences))


def chart_of(group: Sequence[Exhibit]) -> Chart | None:
    """A check's table, with those of its controls beside it on the same axes."""
    plot = next((exhibit.table.plot for exhibit in group if exhibit.table.plot), None)
    if not plot or not (drawn := [exhibit for exhibit in group if can_plot(exhibit, plot)]):
        return None
    distinct = _distinct(drawn)
    alone = len(distinct) == 1 and not drawn[0].check.control
    panels = tuple(panel("" if alone else _title(e), records(e), plot) for e in distinct)
    title = drawn[0].table.title
    title += "".join(
        f"; for “{words(e.check.id)}”: {e.table.title}"
        for e in distinct
        if e.table.title != drawn[0].table.title
    )
    return Chart(drawn[0].name, title, plot, panels, tuple(drawn))


def can_plot(exhibit: Exhibit, plot: Plot) -> bool:
    if not {plot.x, plot.y, *plot.series} <= set(exhibit.table.columns):
        return False
    cells = [(row[plot.x], row[plot.y]) for row in records(exhibit)]
    return bool(cells) and not any(isinstance(cell, str) for pair in cells for cell in pair)


def records(exhibit: Exhibit) -> list[Record]:
    return [dict(zip(exhibit.table.columns, row, strict=True)) for row in exhibit.table.rows]


def panel(title: str, rows: Sequence[Record], plot: Plot) -> Panel:
    """A line for each value of the series. A row is marked if its column "blown up" is true."""
    points: dict[tuple[Value, ...], list[tuple[float, float | None, bool]]] = {}
    left_out = 0
    for row in rows:
        x, y = _coordinate(row[plot.x], plot.log_x), _coordinate(row[plot.y], plot.log_y)
        blown_up = row.get("blown up") is True
        left_out += x is None or (y is None and not blown_up)
        if x is not None:
            key = tuple(row[column] for column in plot.series)
            points.setdefault(key, []).append((x, None if blown_up else y, blown_up))
    lines = (
        Line(
            key,
            tuple((x, y) for x, y, _ in sorted(line, key=lambda point: point[0])),
            tuple(x for x, _, blown_up in line if blown_up),
        )
        for key, line in points.items()
    )
    return Panel(title, tuple(lines), left_out)


def series_label(column: str, value: Value) -> str:
    speaks_for_itself = isinstance(value, str) and any(map(str.isalpha, value))
    return shown(value) if speaks_for_itself else f"{column} = {shown(value, 4)}"


def _distinct(tables: Sequence[Exhibit]) -> list[Exhibit]:
    """Drops each control that has its check's numbers, since it changes only what is required."""
    first, *others = tables
    return [first, *(each for each in others if each.table.rows != first.table.rows)]


def _whose(exhibit: Exhibit) -> str:
    return f"{role(exhibit.check).lower()} “{words(exhibit.check.id)}”"


def _coordinate(value: Value, logarithmic: bool) -> float | None:
    if not isinstance(value, int | float) or (logarithmic and value <= 0):
        return None
    return float(value)


def _title(exhibit: Exhibit) -> str:
    check = exhibit.check
    return f"{role(check)} “{words(check.id)}”\n{outcome(check)}"
