"""A table as a pandas frame, and from there as CSV, LaTeX and Markdown."""

from functools import cache

import pandas as pd

from reports.content.numbers import is_numeric, shown
from reports.formats.latex import to_latex
from reports.formats.markdown import to_markdown
from verification.results import Table, Value

__all__ = ["as_csv", "as_latex", "as_markdown"]

_DOCUMENT = r"""\documentclass{article}
\usepackage[margin=15mm%(landscape)s]{geometry}
\usepackage{amsmath,amssymb,array,booktabs,longtable}
\setlength{\LTcapwidth}{\linewidth}
\begin{document}
\small
\begin{longtable}{%(columns)s}
\caption{%(title)s}\\
\toprule
%(head)s
\midrule
\endfirsthead
\toprule
%(head)s
\midrule
\endhead
%(body)s
\bottomrule
\end{longtable}
\end{document}
"""
_UPRIGHT_CHARACTERS, _LANDSCAPE_CHARACTERS = 105, 140


def as_csv(table: Table) -> bytes:
    """The table with all digits. An empty cell is a number that is not finite or not measured."""
    frame = _frame(table).map(_inert).rename(columns=_inert)
    return frame.to_csv(index=False, lineterminator="\n").encode()


def as_latex(table: Table) -> bytes:
    """A whole document."""
    frame, convert = _frame(table).map(shown), cache(to_latex)
    lines = [frame.columns, *frame.to_numpy()]
    head, *body = (" & ".join(map(convert, line)) + r" \\" for line in lines)
    widths = [max(map(len, column)) + 3 for column in zip(*lines, strict=True)]
    parts = {
        "landscape": ",landscape" if sum(widths) > _UPRIGHT_CHARACTERS else "",
        "columns": "".join(_latex_columns(widths, is_numeric(table))),
        "title": to_latex(table.title),
        "head": head,
        "body": "\n".join(body),
    }
    return (_DOCUMENT % parts).encode()


def as_markdown(table: Table) -> str:
    frame = _frame(table).map(shown)
    head, *body = (map(to_markdown, line) for line in [frame.columns, *frame.to_numpy()])
    rule = ("--:" if numeric else ":--" for numeric in is_numeric(table))
    return "\n".join(f"| {' | '.join(line)} |" for line in [head, rule, *body])


def _frame(table: Table) -> pd.DataFrame:
    return pd.DataFrame(list(table.rows), columns=list(table.columns), dtype=object)


def _inert(value: Value) -> str:
    """A spreadsheet would run text that starts like a formula."""
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return f"'{value}"
    return "" if value is None else str(value)


def _latex_columns(widths: list[int], numeric: list[bool]) -> list[str]:
    """The widest columns wrap, as far as the page demands."""
    limit = max(widths, default=0)
    while limit > 8 and sum(min(width, limit) for width in widths) > _LANDSCAPE_CHARACTERS:
        limit -= 1
    wrapped = rf"p{{{(limit - 3) / _LANDSCAPE_CHARACTERS:.3f}\linewidth}}"
    return [
        rf">{{\ragged{'left' if right else 'right'}\arraybackslash}}{wrapped}"
        if width > limit
        else "lr"[right]
        for width, right in zip(widths, numeric, strict=True)
    ]
