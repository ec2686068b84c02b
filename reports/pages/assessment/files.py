"""The folder of an assessment: its pages, figures, tables and JSON."""

import json
import re
from collections.abc import Collection

from markupsafe import Markup, escape

from qlwcore import Problem
from qlwcore.files.problem_file import as_toml
from reports.formats import error_grid
from reports.formats.page import render_template
from reports.pages.assessment import words
from reports.pages.assessment.comparison import VIEWS, Comparison, comparisons
from reports.pages.assessment.data import as_json
from verification.studies.assess.results import Assessment, OnProblem

__all__ = ["file_names", "files"]

_PAGE, _DATA = "index.html", "assessment.json"
_PAPERS_ORDER = 2


def file_names(problems: Collection[str], methods: int = 1) -> list[str]:
    endings = [_ending(name, len(problems)) for name in problems]

    def of(stems: list[str]) -> list[str]:
        return [f"{s}{e}.{to}" for s in stems for e in endings for to in error_grid.SUFFIXES]

    own = [_PAGE, *of(["errors"])]
    if methods > 1:
        own = [f"{_folder(n)}/{name}" for n in range(methods) for name in own]
    return [_PAGE, _DATA, *of([view.stem for view in VIEWS]), *own]


def files(*methods: Assessment) -> dict[str, bytes]:
    """All files of a study. Several methods get a page that compares them, and a folder each."""
    problems = [each.name for each in methods[0].problems]
    compared = {
        name: comparisons({m.method: m.problems[n] for m in methods}, _ending(name, len(problems)))
        for n, name in enumerate(problems)
    }
    found = {_DATA: json.dumps(as_json(*methods), allow_nan=False, indent=1).encode()}
    for of_problem in compared.values():
        for each in of_problem:
            found |= each.files
    if not methods[1:]:
        return found | _of_one(methods[0], compared)
    for n, method in enumerate(methods):
        found |= {f"{_folder(n)}/{name}": data for name, data in _of_one(method, {}).items()}
    rows = [(m.method, _folder(n), _raised(words.answer(m))) for n, m in enumerate(methods)]
    page = render_template("methods.html", rows=rows, compared=compared, caution=words.CAUTION)
    return found | {_PAGE: page}


def _of_one(found: Assessment, compared: dict[str, list[Comparison]]) -> dict[str, bytes]:
    exhibits = [_exhibit(each, len(found.problems)) for each in found.problems]
    page = render_template(
        "assessment.html",
        found=found,
        words=words,
        problems=list(zip(found.problems, exhibits, strict=True)),
        compared=compared,
        described=_described,
        raised=_raised,
    )
    return {_PAGE: page} | {n: c for each in exhibits if each for n, c in each.files.items()}


def _exhibit(each: OnProblem, problems: int) -> error_grid.GridExhibit | None:
    if not (each.grid and each.papers_grid):
        return None
    order = each.global_errors and each.global_errors.order
    stem, slopes = "errors" + _ending(each.name, problems), (round(order or 0), _PAPERS_ORDER)
    return error_grid.exhibit(stem, [each.grid, each.papers_grid], *slopes)


def _ending(problem: str, count: int) -> str:
    return "" if count == 1 else f"-{problem}"


def _folder(index: int) -> str:
    """Not the method's name, which may be a path."""
    return f"method-{index + 1}"


def _raised(text: str) -> Markup:
    """The text as HTML, with the exponents of K as superscripts."""
    return Markup(re.sub(r"/ K\^([\d.]*\d)", r"/ K<sup>\1</sup>", str(escape(text))))


def _described(problem: Problem) -> str:
    """The problem as TOML, without the keys that an assessment does not use."""
    return re.sub(r"(?m)^(steps|filter|phi|psi|extrapolate) = .*\n", "", as_toml(problem))
