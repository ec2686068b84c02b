"""Chooses the figures of a run: a few that the report features, and one for each other plot."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from reports.content.exhibits import Exhibit
from reports.content.phrases import words
from reports.figures.charts import Chart, Panel, can_plot, chart_of, panel, records, series_label
from verification.results import Plot, Value

__all__ = ["Featured", "Gallery", "gallery"]


@dataclass(frozen=True)
class Featured:
    heading: str
    claim: str
    chart: Chart


@dataclass(frozen=True)
class Gallery:
    featured: tuple[Featured, ...]
    others: tuple[Chart, ...]

    @property
    def charts(self) -> list[Chart]:
        return [*(featured.chart for featured in self.featured), *self.others]


@dataclass(frozen=True)
class _Feature:
    claim: str
    table: str
    heading: str
    explanation: str
    plot: Plot | None = None
    """A plot to draw in place of the table's own."""
    panel_for_each: str | None = None
    signed_log_y: bool = False


_ERRORS = Plot(x="τ", y="error", series=("K",), slope=2)
_DARKER = "Darker lines have larger K, and cover the lighter ones where they agree."
_BLOWN_UP = f"{_DARKER} A cross above a panel's lines marks a run that blew up."
_SIGNED_LOG = "The vertical scale is linear between −1 and 1, and logarithmic beyond."
_FEATURES = (
    _Feature("example-small", "errors", "Figure 1 of the paper", _BLOWN_UP, _ERRORS, "method"),
    _Feature(
        "example-large",
        "errors-printed",
        "Figure 2 of the paper, from the printed data",
        _BLOWN_UP,
        _ERRORS,
        "method",
    ),
    _Feature(
        "example-large",
        "errors-doubled",
        "Figure 2 of the paper, from doubled data",
        f"{_BLOWN_UP} Doubling both initial values is our inference; the paper does not state it.",
        _ERRORS,
        "method",
    ),
    _Feature(
        "full-error",
        "grid",
        "The error over (τ, K)",
        f"{_DARKER} A line levels off where the error in space takes over.",
        _ERRORS,
        "s",
    ),
    _Feature(
        "sinc-filter",
        "assumption-3",
        "The filters against Assumption 3",
        _SIGNED_LOG,
        signed_log_y=True,
    ),
    _Feature(
        "garding-positivity",
        "eigenvalues",
        "The Gårding eigenvalues",
        f"The lemma asks for values above the dashed line. {_SIGNED_LOG}",
        signed_log_y=True,
    ),
    _Feature(
        "garding-positivity",
        "crossing",
        "Where positivity sets in",
        "The least c still rises as τ falls.",
    ),
)


def gallery(exhibits: Sequence[Exhibit], *, of_our_paper: bool = True) -> Gallery:
    features = _FEATURES if of_our_paper else ()
    featured = [found for feature in features for found in _featured(feature, exhibits)]
    shown = {source.name for found in featured for source in found.chart.sources}
    groups: dict[object, list[Exhibit]] = {}
    for exhibit in exhibits:
        if exhibit.name not in shown:
            groups.setdefault(exhibit.group, []).append(exhibit)
    return Gallery(tuple(featured), tuple(filter(None, map(chart_of, groups.values()))))


def _featured(feature: _Feature, exhibits: Sequence[Exhibit]) -> Iterator[Featured]:
    """The feature's figure, if the run has its table."""
    tables = [e for e in exhibits if (e.claim.id, e.table.id) == (feature.claim, feature.table)]
    if first := min(tables, key=lambda exhibit: exhibit.check.control, default=None):
        group = [exhibit for exhibit in tables if exhibit.group == first.group]
        if feature.plot and feature.panel_for_each:
            chart = _split(group, feature.plot, feature.panel_for_each)
        else:
            chart = chart_of(group)
        if chart:
            chart = replace(
                chart, explanation=feature.explanation, signed_log_y=feature.signed_log_y
            )
            yield Featured(feature.heading, feature.claim, chart)


def _split(group: Sequence[Exhibit], plot: Plot, column: str) -> Chart | None:
    """A panel for each value of `column`. A free place goes to the first panel of a control."""
    usable = [e for e in group if column in e.table.columns and can_plot(e, plot)]
    if not usable:
        return None
    check, *controls = usable
    panels, sources = _panels(check, plot, column), [check]
    heights = [y for p in panels for line in p.lines for _, y in line.points if y is not None]
    ceiling = None
    if controls and heights and len(panels) % 2:
        first = _panels(controls[0], plot, column)[0]
        title = f"{first.title}, control “{words(controls[0].check.id)}”"
        panels.append(replace(first, title=title))
        sources.append(controls[0])
        ceiling = 30 * max(heights)
    return Chart(
        check.name, check.table.title, plot, tuple(panels), tuple(sources), ceiling=ceiling
    )


def _panels(exhibit: Exhibit, plot: Plot, column: str) -> list[Panel]:
    rows = records(exhibit)
    return [
        panel(_panel_title(column, value), [row for row in rows if row[column] == value], plot)
        for value in dict.fromkeys(row[column] for row in rows)
    ]


def _panel_title(column: str, value: Value) -> str:
    label = series_label(column, value)
    names = {
        "impulse": "Impulse method",
        "hairer-lubich": "Hairer–Lubich",
        "grimm-hochbruck": "Grimm–Hochbruck",
    }
    return names.get(label, label.replace("sinc c=", "sinc filter, c = "))
