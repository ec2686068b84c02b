"""index.html and report.md: their templates, and what those may call."""

import re
import textwrap
from collections.abc import Callable, Mapping
from typing import Any

from reports.content import phrases
from reports.content.exhibits import slug
from reports.content.headline import subject
from reports.content.margins import comparison, deciding, reasons_to_fail
from reports.content.numbers import is_numeric
from reports.content.overview import catch, tried_claims
from reports.figures.graph import proof_graphs
from reports.formats.contents import Contents, groups
from reports.formats.markdown import code_block, to_markdown
from reports.formats.page import render_template
from verification.results import Table

__all__ = ["html_report", "markdown_report"]

_LONGEST_TABLE = 40
"""The most rows that a document prints. Of a longer table it shows the figure and the file."""
_SCREENS = {"wide": {"per_row": 6, "gap": 26}, "narrow": {"per_row": 3, "gap": 6}}


def html_report(report: Contents, figures: Mapping[str, bytes]) -> bytes:
    """`figures` holds the SVG of each chart by its name."""
    return render_template(
        "index.html",
        **_context(report),
        figures=figures,
        graphs={name: proof_graphs(report.results, **size) for name, size in _SCREENS.items()},
        groups=groups,
        box_lines=_box_lines,
        tried_claims=tried_claims(report.results),
        catch=catch,
        is_numeric=is_numeric,
    )


def markdown_report(report: Contents, as_table: Callable[[Table], str]) -> bytes:
    helpers = {"md": to_markdown, "code_block": code_block, "as_table": as_table}
    return re.sub(rb"\n{3,}", b"\n\n", render_template("report.md", **_context(report), **helpers))


def _box_lines(title: str) -> list[str]:
    return textwrap.wrap(title.replace("$", ""), 21, max_lines=3, placeholder="…")


def _context(report: Contents) -> dict[str, Any]:
    return {
        "report": report,
        "results": report.results,
        "paper": subject(report.results),
        "glossary": report.glossary,
        "headline": report.headline,
        "claims": report.claims,
        "phrases": phrases,
        "slug": slug,
        "comparison": comparison,
        "deciding": deciding,
        "reasons_to_fail": reasons_to_fail,
        "longest_table": _LONGEST_TABLE,
    }
