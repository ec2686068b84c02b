"""The work-precision plot."""

from functools import partial
from pathlib import Path

from matplotlib.figure import Figure

from benchmarks.accuracy import ERROR, LONG_RUN, PROBLEMS, attempt, error, race
from benchmarks.model import Problem
from benchmarks.timing import least_times

EFFORTS = (0.35, 0.5, 0.7, 1, 1.4, 2, 2.8)
"""Multiples of the effort that just reaches ERROR."""
STYLES = {
    "qlw, extrapolated": {"color": "#0072B2", "marker": "o"},
    "qlw": {"color": "#56B4E9", "marker": "o", "linestyle": "--"},
    "rkstiff": {"color": "#D55E00", "marker": "s"},
    "DOP853": {"color": "#000000", "marker": "^"},
}


def draw(path: Path) -> None:
    figure = Figure(figsize=(10, 5), layout="constrained")
    panels = figure.subplots(1, len(PROBLEMS), sharey=True)
    for panel, problem in zip(panels, PROBLEMS, strict=True):
        for family, points in _curves(problem).items():
            label = f"{family} ({race(problem)[family].name})"
            panel.loglog(*zip(*points, strict=True), label=label, markersize=4, **STYLES[family])
        panel.axhline(ERROR, color="#999999", linewidth=0.8, zorder=0)
        panel.set(title=f"{problem.name}, K = {problem.modes}", xlabel="CPU time (s)")
        panel.grid(alpha=0.2)
        panel.legend(loc="upper center", bbox_to_anchor=(0.5, -0.14), ncols=2, fontsize=8)
    panels[0].set(ylabel="Error in H² × H¹")
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=130)


def _curves(problem: Problem) -> dict[str, list[tuple[float, float]]]:
    """Time and error of the fastest method of each family, without the unstable runs."""
    curves: dict[str, list[tuple[float, float]]] = {family: [] for family in STYLES}
    errors, tasks = {}, {}
    for family, entrant in race(problem).items():
        if entrant.run.evaluations > LONG_RUN:
            # It is at its limit of stability: with less effort it gives no result at all.
            curves[family].append((entrant.seconds, error(problem, entrant.run)))
            continue
        for effort in (factor * entrant.effort for factor in EFFORTS):
            errors[family, effort] = attempt(problem, entrant.method, effort)
            if errors[family, effort] < 1:
                tasks[family, effort] = partial(entrant.method, effort)
    for (family, effort), seconds in least_times(tasks, 7).items():
        curves[family].append((seconds, errors[family, effort]))
    return curves
