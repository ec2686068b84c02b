"""A convergence study as text, as JSON and as a page."""

import json
from typing import Any

from matplotlib.axes import Axes

from qlwcore.files.problem_file import as_toml
from reports.content.numbers import short
from reports.figures.style import COLOURS, export, log_scale, panels, slope_guide, style
from reports.formats import error_grid
from reports.formats.page import render_template
from verification.results import Outcome
from verification.studies.convergence import Study
from verification.studies.convergence.refinement import THEOREM_ORDER, Refinement
from verification.studies.error_grid import ErrorGrid

__all__ = ["FILES", "as_json", "as_text", "files"]

FILES = ("index.html", "convergence.json", *(f"errors.{to}" for to in error_grid.SUFFIXES))

_FORMAT = 1


def as_json(study: Study) -> dict[str, Any]:
    return {
        "time_order": study.time.order,
        "space_order": study.space.order,
        "A0": study.A0,
        "delta": study.delta,
        "assumptions_hold": study.assumptions_hold,
        "rates_observed": study.rates_observed,
        "assumptions": {
            h.key: {"verdict": h.verdict, "reason": h.reason} for h in study.hypotheses
        },
        "time": _refinement_json(study.time, "steps", study.time_error),
        "space": _refinement_json(study.space, "modes", study.space_error),
        "notes": study.notes,
        "format": _FORMAT,
    }


def as_text(study: Study) -> str:
    lines = [_answer(study), "", *(f"{name}: {value}." for name, value in _figures(study)), ""]
    for hypothesis in study.hypotheses:
        lines += [f"{hypothesis.subject}: {hypothesis.verdict}", f"    {hypothesis.reason}"]
    return "\n".join([*lines, "", *study.notes]).strip()


def files(study: Study, name: str, grid: ErrorGrid | str = "") -> dict[str, bytes]:
    """The contents of `FILES`, for the problem file `name`. Text says why there is no `grid`."""
    exhibit = None if isinstance(grid, str) else error_grid.exhibit("errors", [grid], THEOREM_ORDER)
    with style():
        figure, (left, right) = panels(2)
        _draw(left, study.time, "Doubling the steps", "steps")
        _draw(right, study.space, "Doubling the modes", "modes K")
        svg = export(figure, "svg")
    outcomes = {study.time.outcome, study.space.outcome, *(h.outcome for h in study.hypotheses)}
    page = render_template(
        "convergence.html",
        study=study,
        name=name.encode(errors="replace").decode(),
        answer=_answer(study),
        tone="bad" if Outcome.FAILS in outcomes else "good" if len(outcomes) == 1 else "warn",
        figures=_figures(study),
        svg=svg,
        exhibit=exhibit,
        no_grid=None if exhibit else grid,
        problem=as_toml(study.problem),
    )
    data = json.dumps(as_json(study), allow_nan=False, indent=1).encode()
    return {FILES[0]: page, FILES[1]: data, **(exhibit.files if exhibit else {})}


def _answer(study: Study) -> str:
    if study.assumptions_hold:
        assumptions = "The assumptions appear to hold."
    elif any(hypothesis.outcome is Outcome.FAILS for hypothesis in study.hypotheses):
        assumptions = "The assumptions do not all appear to hold."
    else:
        assumptions = "It is open whether the assumptions hold."
    if not study.rates_observed:
        return f"{assumptions} The theorems' rates are not both observed."
    if study.time.order is None and all(rung.is_round_off for rung in study.time.rungs):
        return f"{assumptions} The error in time is at round-off."
    return f"{assumptions} The theorems' rates, or better, are observed."


def _figures(study: Study) -> list[tuple[str, str]]:
    problem = study.problem
    errors = {f"{problem.steps} steps": study.time_error, f"K = {problem.modes}": study.space_error}
    return [
        ("In time", study.time.summary),
        ("In space", study.space.summary),
        ("Observed A₀ = max κa(u)", short(study.A0)),
        ("Observed min (1 + κa(u))", short(study.delta)),
        *(
            (f"Absolute error from {source}, in H² × H¹", f"about {short(error, 2)}")
            for source, error in errors.items()
            if error is not None
        ),
    ]


def _refinement_json(refinement: Refinement, count: str, error: float | None) -> dict[str, Any]:
    return {
        "summary": refinement.summary,
        "error": error,
        count: [rung.count for rung in refinement.rungs],
        "differences": [rung.difference for rung in refinement.rungs],
        "running_orders": refinement.running_orders,
    }


def _draw(axes: Axes, refinement: Refinement, title: str, label: str) -> None:
    axes.set(title=title, xlabel=label, ylabel="absolute difference in H² × H¹")
    rungs = [rung for rung in refinement.rungs if rung.difference > 0]
    if not rungs:
        axes.set(xticks=[], yticks=[])
        text = "All differences are 0." if refinement.rungs else "The finest runs broke down."
        axes.text(0.5, 0.5, text, horizontalalignment="center", transform=axes.transAxes)
        return
    counts = [rung.count for rung in rungs]
    axes.plot(counts, [rung.difference for rung in rungs], "o-", color=COLOURS[0])
    if noise := [(rung.count, rung.difference) for rung in rungs if rung.is_round_off]:
        hollow: dict[str, Any] = {"color": COLOURS[0], "markerfacecolor": "white"}
        axes.plot(*zip(*noise, strict=True), "o", label="at round-off", **hollow)
    if not rungs[0].is_round_off:
        slope_guide(axes, -THEOREM_ORDER, (counts[0], counts[-1]), 2 * rungs[0].difference)
    log_scale(axes.xaxis, axes.yaxis)
    # Over a short range the labels get too long for the margin.
    low, high = axes.get_ylim()
    axes.set_ylim(min(low, high / 100), high)
    axes.set_xticks(counts[:: 1 + len(counts) // 8])
    axes.legend()
