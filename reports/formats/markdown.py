"""Text as Markdown for a code host."""

import re

from reports.formats.mathml import FORMULA

__all__ = ["code_block", "to_markdown"]


def to_markdown(text: str) -> str:
    """Text stays text, also in a table. Formulas take the form $`...`$ of GitHub and GitLab."""
    pieces = FORMULA.split(" ".join(text.split()))
    return "".join(_formula(p) if index % 2 else _prose(p) for index, p in enumerate(pieces))


def code_block(text: str) -> str:
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
    return f"{fence}\n{text}\n{fence}"


def _prose(text: str) -> str:
    return re.sub(r"[\\`*_\[\]|$~#&]", r"\\\g<0>", text).replace("<", "&lt;")


def _formula(tex: str) -> str:
    # A bar would end a table cell, and GitHub refuses \operatorname.
    swaps = {r"\|": r"\Vert ", "|": r"\vert ", "<": r"\lt ", "`": "", r"\operatorname": r"\mathrm"}
    for old, new in swaps.items():
        tex = tex.replace(old, new)
    return f"$`{tex.strip()}`$"
