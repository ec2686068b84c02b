"""Self-contained pages: a template extends base.html, which holds the style.

Templates escape all text. They have the filters `math` (TeX between dollars becomes MathML),
`shown` (a value for reading) and `svg_url` (the `src` of an embedded figure, in double quotes).
"""

import re
from functools import cache
from typing import Any
from urllib.parse import quote

from jinja2 import Environment, PackageLoader, StrictUndefined, select_autoescape
from markupsafe import Markup

from reports.content.numbers import shown
from reports.formats.math_font import with_math_font
from reports.formats.mathml import typeset

__all__ = ["render_template"]


def render_template(name: str, /, **context: Any) -> bytes:
    """The content of the file that templates/`name` describes."""
    text = _environment().get_template(name).render(context)
    return (with_math_font(text) if name.endswith(".html") else text).encode()


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("reports.formats"),
        autoescape=select_autoescape(),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update(math=typeset, shown=shown, svg_url=_svg_url)
    return environment


def _svg_url(svg: bytes) -> Markup:
    """Inside an image, a figure's ids and styles cannot clash with those of the next."""
    text = svg.decode()
    text = re.sub(r"<[^>]+>", _shortened, text[text.index("<svg") :])
    return Markup("data:image/svg+xml," + quote(re.sub(r">\s+<", "><", text), safe=" /:;=,()'"))


def _shortened(tag: re.Match[str]) -> str:
    """An SVG tag without the name of its group, with two decimals, and with single quotes."""
    text = re.sub(r"""(?<=<g) id="[^"]*"|'""", "", " ".join(tag[0].split()))
    return re.sub(r"(\d\.\d\d)\d+", r"\1", text).replace('"', "'")
