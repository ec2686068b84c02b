"""Text with TeX between dollar signs, as HTML with MathML."""

import re
from html import unescape
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element
from markupsafe import Markup, escape

__all__ = ["FORMULA", "typeset"]

FORMULA = re.compile(r"\$([^$]+)\$")
"""`FORMULA.split` gives text and TeX in turn."""


def typeset(text: str) -> Markup:
    """All else in `text` is escaped."""
    pieces = FORMULA.split(text)
    return Markup().join(_formula(p) if index % 2 else p for index, p in enumerate(pieces))


def _formula(tex: str) -> Markup:
    try:
        return _markup(convert_to_element(tex))
    except Exception:  # The converter's errors have no common base.
        return Markup("<code>{}</code>").format(tex)


def _markup(element: Element) -> Markup:
    inside = escape(unescape(element.text or "")) + Markup().join(map(_markup, element))
    kept = {k: v for k, v in element.items() if k not in ("href", "style", "xmlns")}
    attributes = Markup().join(Markup(' {}="{}"').format(k, v) for k, v in kept.items())
    return Markup("<{0}{1}>{2}</{0}>").format(element.tag, attributes, inside)
