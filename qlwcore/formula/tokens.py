"""The words of a formula, as mathematics, NumPy, MATLAB, Mathematica or LaTeX spells them."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

_NAME = r"[^\W0-9⁰¹²³⁴-⁹][^\W⁰¹²³⁴-⁹]*"
_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:(?:[eEdD]|\*\^)[+\-−]?[0-9]+)?)"
    r"|(?P<superscript>⁻?[⁰¹²³⁴-⁹]+)"
    r"|(?P<symbol>\*\*|\.[*/^]|\\cdot\b|\\times\b)"
    # NumPy's sinc is another function than ours.
    rf"|(?P<name>u_\{{[xyzt]\}}|(?:(?:np|numpy|jnp|math)\.(?!sinc\b)|\\)?{_NAME})"
    r"|(?P<other>[^\s\u200b\ufeff])"
)
_SYMBOLS = {
    **{"**": "^", "−": "-", "–": "-", "·": "*", "⋅": "*", "×": "*", "÷": "/"},
    **{".*": "*", "./": "/", ".^": "^", r"\cdot": "*", r"\times": "*"},
}
_SYNONYMS = {
    **{f"u_{axis}": f"u{axis}" for axis in "xyzt"},
    **{f"u_{{{axis}}}": f"u{axis}" for axis in "xyzt"},
    **{f"arc{name}": f"a{name}" for name in ("sin", "cos", "tan", "sinh", "tanh")},
    **{"ln": "log", "power": "pow", "maximum": "max", "minimum": "min"},
    **{"absolute": "abs", "fabs": "abs", "sgn": "sign", "heavisidetheta": "heaviside"},
}
_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho "
    "sigma tau upsilon phi chi psi omega"
)
_GREEK = dict(zip("αβγδεζηθικλμνξοπρστυφχψω", _GREEK_NAMES.split(), strict=True))
_SPELLED_OUT = str.maketrans(_GREEK | {c.upper(): name.title() for c, name in _GREEK.items()})


class Token(NamedTuple):
    """`text` is the standard spelling. `cased` keeps the capitals that tell parameters apart."""

    kind: str
    text: str
    cased: str
    place: int
    stop: int


def tokens(text: str) -> Iterator[Token]:
    for match in _TOKEN.finditer(text):
        kind, word = str(match.lastgroup), unicodedata.normalize("NFKC", match.group())
        if kind == "name":
            cased = re.sub(r"^(\w+\.|\\)", "", word).translate(_SPELLED_OUT)
            # T is a period or an end far more often than it is the time.
            word = cased if cased == "T" else _SYNONYMS.get(cased.lower(), cased.lower())
        elif kind in ("number", "superscript"):
            cased = word = re.sub(r"[EdD]|\*\^", "e", word).replace("−", "-")
        else:
            kind, cased = "symbol", word
            word = _SYMBOLS.get(word, word)
        yield Token(kind, word, cased, *match.span())
    yield Token("end", "", "", len(text), len(text))
