"""Text with TeX between dollar signs, as HTML with MathML."""

import re
from collections.abc import Iterator
from html import unescape
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element
from markupsafe import Markup, escape

__all__ = ["FORMULA", "FUNCTIONS", "RELATIONS", "typeset"]

FORMULA = re.compile(r"\$([^$]+)\$")
"""`FORMULA.split` gives text and TeX in turn."""

_WITH_PUNCTUATION = re.compile(FORMULA.pattern + r"([.,;:)]*)")
RELATIONS, _SIGNS = set("=≤≥<>≠≈∈→"), set("+−")
_BARS, _OPENING, _CLOSING = set("|‖∥"), set("([{⟨"), set(")]}⟩")
FUNCTIONS = {"sin", "cos", "tan", "cot", "sinh", "cosh", "tanh", "coth", "exp", "log"}
_SCRIPT = re.compile(
    r"(?:(?<=\b[^\W\d_])|(?<=[‖|⟩)])|(?<=\bux))([_^])"
    r"(?:\(([^()]+)\)|\{([^{}]+)\}|(−?\d+(?:\.\d+)?|[A-Za-zα-ω]{1,2}(?![A-Za-z_])))"
)
"""Like u_x or H^(4+σ): plain text has no character for these."""
_SHORT = 10
"""A piece of a formula with fewer characters gets no line break after it."""


def typeset(text: str) -> Markup:
    """The text as HTML, with MathML for the TeX between dollars. All else is escaped."""
    first, *rest = _WITH_PUNCTUATION.split(text)
    html = _prose(first)
    for tex, punctuation, prose in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
        try:
            *pieces, last = _pieces(convert_to_element(tex)[0])
        except Exception:  # The converter's errors have no common base.
            pieces, last = [], Markup("<code>{}</code>").format(tex)
        for piece in (*pieces, last + punctuation):
            html += Markup('<span class="formula">{}</span>').format(piece)
        html += _prose(prose)
    return html


def _prose(text: str) -> Markup:
    def raised_or_lowered(script: re.Match[str]) -> str:
        tag = "sup" if script[1] == "^" else "sub"
        return f"<{tag}>{script[2] or script[3] or script[4]}</{tag}>"

    return Markup(_SCRIPT.sub(raised_or_lowered, escape(text)))


def _pieces(row: Element) -> Iterator[Markup]:
    """Browsers break no line inside <math>, so a long formula becomes several."""
    piece, length, depth = Markup(), 0, 0
    for element in row:
        text = unescape("".join(element.itertext()))
        depth += (text[:1] in _OPENING) - (text[:1] in _CLOSING)
        length += len(text)
        breaks = text in RELATIONS or (text in _SIGNS and depth < 2)
        if breaks and length > _SHORT and element is not row[-1]:
            element.set("form", "infix")
            yield Markup("<math>{}</math>").format(piece + _markup(element))
            piece, length = Markup(), 0
        else:
            piece += _markup(element)
    yield Markup("<math>{}</math>").format(piece)


def _markup(element: Element, in_script: bool = False) -> Markup:
    """The element as HTML, spaced as TeX would space it."""
    tag, text = element.tag, unescape(element.text or "")
    kept = {name: value for name, value in element.items() if name not in ("href", "style")}
    if tag == "mo" and text in {*_BARS, "∂"} and kept.get("stretchy") != "true":
        tag, kept = "mi", {}
    elif tag == "mi" and text in FUNCTIONS:
        tag, kept = "mo", {"lspace": "0.1em", "rspace": "0.15em"}
    elif tag == "mo" and (in_script or text == "/"):
        kept |= {"lspace": "0", "rspace": "0"}
    elif tag == "mi" and len(text) == 1 and "Α" <= text <= "Ω":
        kept.setdefault("mathvariant", "normal")
    scripted = tag in ("msub", "msup", "msubsup")
    children = [_markup(c, in_script or (scripted and k > 0)) for k, c in enumerate(element)]
    if scripted and unescape(element[0].text or "") in _BARS | _CLOSING:
        children[0] = Markup('<mpadded height=".6em" depth="0">{}</mpadded>').format(children[0])
    attributes = Markup().join(Markup(' {}="{}"').format(*pair) for pair in kept.items())
    return Markup("<{0}{1}>{2}{3}</{0}>").format(tag, attributes, text, Markup().join(children))
