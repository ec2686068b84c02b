"""The figures that set methods side by side on one problem, each with its tabular and CSV file."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import zip_longest

from reports.figures.charts import Chart, panel
from reports.figures.drawing import draw
from reports.figures.style import export, style
from reports.formats.error_grid import SUFFIXES, tex_number
from reports.formats.latex import to_latex
from reports.formats.tables import as_csv
from verification.evidence.observation import table
from verification.results import Plot
from verification.studies.assess.candidate import Cost
from verification.studies.assess.cost import LONGER
from verification.studies.assess.growth import SEEN_ABOVE, TAU_OMEGAS
from verification.studies.assess.results import OnProblem

Points = list[tuple[float, float]]
"""A second entry that is not finite marks a run that blew up."""

_ERROR = "error in H² × H¹"
_HEADS = {_ERROR: "error", "calls of the force": "calls", "CPU seconds": "seconds"}


@dataclass(frozen=True)
class View:
    stem: str
    plot: Plot
    points: Callable[[OnProblem], Points]
    caption: str


@dataclass(frozen=True)
class Comparison:
    stem: str
    caption: str
    files: dict[str, bytes]


def _orders(each: OnProblem) -> Points:
    ladder = each.global_errors and each.global_errors.ladder
    return list(zip(ladder.step_sizes, ladder.errors, strict=True)) if ladder else []


def _accuracy(each: OnProblem) -> Points:
    return [(run.step_size, run.error) for run in each.runs or []]


def _work(measure: Callable[[Cost], float]) -> Callable[[OnProblem], Points]:
    """A run that blew up is left out, since it was cut short. So is work that was not seen."""

    def points(each: OnProblem) -> Points:
        found = ((measure(run.cost), run.error) for run in each.runs or [])
        return [(work, error) for work, error in found if work and math.isfinite(error)]

    return points


def _growth(each: OnProblem) -> Points:
    curve = each.stability.growth.curve if each.stability else ()
    return [
        (xi, max(size, SEEN_ABOVE)) for xi, size in zip(TAU_OMEGAS.tolist(), curve, strict=False)
    ]


def _plot(x: str, y: str = _ERROR, log_x: bool = True) -> Plot:
    return Plot(x=x, y=y, series=("method",), log_x=log_x)


VIEWS = (
    View(
        "order",
        _plot("τ"),
        _orders,
        "The error at the final time, for the few modes with which the order is measured.",
    ),
    View(
        "accuracy",
        _plot("τ"),
        _accuracy,
        "The error at the final time, for many modes. It levels off at the reference's own.",
    ),
    View(
        "work-calls",
        _plot("calls of the force"),
        _work(lambda cost: cost.calls + cost.operator_calls),
        "That error against the calls of the nonlinearity and of its linear operators. A method "
        "that computes its force itself has none, and is not drawn.",
    ),
    View(
        "work-time",
        _plot("CPU seconds"),
        _work(lambda cost: cost.seconds),
        "That error against the CPU time of one run. A compiled method has an advantage here "
        "that is not the method's.",
    ),
    View(
        "over-time",
        _plot("t", log_x=False),
        lambda each: each.history.errors if each.history else [],
        "The error over time, for few modes and τω ≤ 1/4.",
    ),
    View(
        "drift",
        _plot("t", "drift", log_x=False),
        lambda each: each.history.drift if each.history else [],
        f"The largest change of the invariant so far, as that run goes on {LONGER} times as long.",
    ),
    View(
        "growth",
        _plot("τω", "growth", log_x=False),
        _growth,
        "The growth of a wave in one step, where it does not shrink with τ. The lowest level "
        "means that none is seen.",
    ),
)


def comparisons(methods: Mapping[str, OnProblem], ending: str) -> list[Comparison]:
    """The comparisons that have something to show. `ending` tells the problems' files apart."""
    found = []
    for view in VIEWS:
        lines = {_label(name, each, view): view.points(each) for name, each in methods.items()}
        if lines := {label: points for label, points in lines.items() if points}:
            found.append(_comparison(view, lines, view.stem + ending))
    return found


def _label(name: str, each: OnProblem, view: View) -> str:
    is_compiled = any(run.cost.is_compiled for run in each.runs or [])
    return f"{name} (compiled)" if is_compiled and view.stem == "work-time" else name


def _comparison(view: View, lines: dict[str, Points], stem: str) -> Comparison:
    plot = view.plot
    rows = [(name, x, y, not math.isfinite(y)) for name, line in lines.items() for x, y in line]
    data = table(view.stem, "", ("method", plot.x, plot.y, "blown up"), rows)
    records = [dict(zip(data.columns, row, strict=True)) for row in data.rows]
    with style():
        figure = draw(Chart(stem, "", plot, (panel("", records, plot),), ()))
        contents = [export(figure, "svg"), export(figure, "pdf")]
    contents += [_tabular(plot, lines), as_csv(data)]
    names = (f"{stem}.{suffix}" for suffix in SUFFIXES)
    return Comparison(stem, view.caption, dict(zip(names, contents, strict=True)))


def _tabular(plot: Plot, lines: dict[str, Points]) -> bytes:
    """Two columns for each method. It needs no package."""
    axes = [to_latex(_HEADS.get(axis, axis)) for axis in (plot.x, plot.y)]
    names = (rf"\multicolumn{{2}}{{c}}{{{to_latex(name)}}}" for name in lines)
    body = (
        (" & ".join(map(tex_number, point)) if point else "&" for point in row)
        for row in zip_longest(*lines.values())
    )
    text = [
        r"\begin{tabular}{" + r"l@{\enspace}l" * len(lines) + "}",
        r"\hline",
        *(" & ".join(cells) + r" \\" for cells in (names, axes * len(lines))),
        r"\hline\noalign{\smallskip}",
        *(" & ".join(cells) + r" \\" for cells in body),
        r"\hline",
        r"\end{tabular}",
    ]
    return "\n".join([*text, ""]).encode()
