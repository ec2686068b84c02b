"""Text with TeX between dollar signs, as Unicode."""

import re
from html import unescape
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element

from reports.formats.mathml import FORMULA, FUNCTIONS, RELATIONS

__all__ = ["plain_text"]

_ACCENTS = {"^": "\u0302", "~": "\u0303", "¯": "\u0304", "˙": "\u0307"}


def plain_text(text: str) -> str:
    """A formula that is not valid TeX stays as it was written."""
    return FORMULA.sub(_formula, text)


def _formula(tex: re.Match[str]) -> str:
    try:
        element = convert_to_element(tex[1])
    except Exception:  # The converter's errors have no common base.
        return tex[0]
    return " ".join(_line(element).split())


def _line(element: Element) -> str:
    parts, text = [_line(child) for child in element], unescape(element.text or "")
    match element.tag, parts:
        case "msub" | "munder", [base, below]:
            return f"{base.rstrip()}_{_script(below)} "
        case "msup", [base, above]:
            return f"{base.rstrip()}{above if above == '′' else f'^{_script(above)} '}"
        case "msubsup", [base, below, above]:
            return f"{base.rstrip()}_{_script(below)}^{_script(above)} "
        case "mover", [base, accent]:
            return base + _ACCENTS.get(accent, accent)
        case "mfrac", [numerator, denominator]:
            return f"({_grouped(numerator)}/{_grouped(denominator)})"
        case "msqrt", _:
            return f"√({''.join(parts).strip()})"
        case "mspace", _:
            return " "
    if text in RELATIONS or text in FUNCTIONS or text in ("+", "−", "×", "sup"):
        return f" {text} "
    return re.sub(r" +(?=[),⟩])|(?<=[(⟨]) +", "", text + "".join(parts)).replace(",", ", ")


def _script(text: str) -> str:
    return _grouped(text.replace(" ", ""))


def _grouped(text: str) -> str:
    return text if len(text) == 1 or text.isdigit() else f"({text})"
