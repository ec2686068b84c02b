"""Unicode mathematics as LaTeX that pdflatex compiles with amsmath and amssymb."""

import re
import unicodedata

from reports.formats.plain_text import plain_text

__all__ = ["to_latex"]


def _commands(pairs: str) -> dict[str, str]:
    return {pair[0]: "\\" + pair[1:] for pair in pairs.split()}


_SYMBOLS = _commands("""
    αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ϑvartheta ιiota κkappa λlambda
    μmu µmu νnu ξxi πpi ρrho σsigma τtau υupsilon φvarphi ϕphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta
    ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega ‖Vert ⟨langle ⟩rangle ≤le ≥ge ≠ne ≈approx ≡equiv ∼sim
    ≲lesssim ≳gtrsim ≪ll ≫gg ∝propto ±pm ∓mp ×times ·cdot ⋅cdot ∘circ ∗ast ÷div ∂partial ∇nabla
    ∞infty ∑sum ∏prod ∫int √surd ∈in ∉notin ⊂subset ⊆subseteq ∩cap ∪cup ∅emptyset ∀forall ∃exists
    ¬neg ∧wedge ∨vee →to ←leftarrow ↦mapsto ⇒Rightarrow ⇔Leftrightarrow ↔leftrightarrow ↑uparrow
    ↓downarrow ⌊lfloor ⌋rfloor ⌈lceil ⌉rceil …ldots ⋯cdots ℓell ⊥perp ⊗otimes ⊕oplus †dagger
""") | {"−": "-", "′": r"{}^\prime", "″": r"{}^{\prime\prime}", "‴": r"{}^{\prime\prime\prime}"}
_SYMBOLS |= {"<": "<", ">": ">", "|": "|", "°": r"{}^\circ"}
_ACCENTS = _commands("\u0302hat \u0303tilde \u0304bar \u0305bar \u0307dot \u0308ddot \u030ccheck")
_TEXT = {c: "\\" + c for c in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    # After the \\ of the row before, these would be read as its arguments.
    "[": "{[}",
    "*": "{*}",
    '"': "''",
    "–": "--",
    "—": "---",
    "‘": "`",
    "’": "'",
    "“": "``",
    "”": "''",
}

_MARKS = "\u0300-\u036f"
_LETTER = "A-Za-zÀ-ÏÑ-ÖØ-Ýß-ïñ-öø-ýÿ"
"""The letters of Latin-1 that the default fonts have."""
_TOKEN = re.compile(
    rf"(?P<word>[{_LETTER}]{{2,}}(?![{_MARKS}])(?:['’]s\b)?|\b[aA](?= [a-z]{{3}}))"
    rf"|(?<=\S)(?<![a-z]{{3}})(?P<script>[_^])(?P<index>[-−]?\d+(?:\.\d+)?|\([^()]*\)|[A-Za-zα-ω]{{1,2}}(?![A-Za-z_]))"
    rf"|(?P<atom>.[{_MARKS}]*)"
)


def to_latex(text: str) -> str:
    """The text as LaTeX. TeX between dollars is written anew, so that no command gets through."""
    return _prose(" ".join(unicodedata.normalize("NFC", plain_text(text)).split()))


def _prose(text: str) -> str:
    latex = "".join(map(_token, _TOKEN.finditer(text))).replace(r"\)\(", "")
    # Neighbouring raised or lowered characters make one script.
    joined = 1
    while joined:
        latex, joined = re.subn(r"\{\}([_^])\{([^{}]*)\}\{\}\1\{", r"{}\1{\2 ", latex)
    return latex


def _token(token: re.Match[str]) -> str:
    if token["word"]:
        return token["word"].replace("’", "'")
    if token["script"]:
        index = _prose(token["index"].removeprefix("(").removesuffix(")"))
        return rf"\({{}}{token['script']}{{\text{{{index}}}}}\)"
    atom = token["atom"]
    if math := _math(atom):
        return rf"\({math if math.startswith('{}') else '{' + math + '}'}\)"
    if atom in _TEXT or " " <= atom <= "~" or re.fullmatch(f"[{_LETTER}]", atom):
        return _TEXT.get(atom, atom)
    return "".join(rf"\texttt{{U+{ord(character):04X}}}" for character in atom)


def _math(atom: str) -> str | None:
    """A character with its accents in math mode, or None if it is no mathematics."""
    if atom in _SYMBOLS or (atom.isascii() and atom.isalpha()):
        return _SYMBOLS.get(atom, atom)
    if len(parts := unicodedata.normalize("NFD", atom)) > 1:
        accented, mark = _math(parts[:-1]), parts[-1]
        return f"{_ACCENTS[mark]}{{{accented}}}" if accented and mark in _ACCENTS else None
    kind, plain = unicodedata.decomposition(atom).split(" ")[0], unicodedata.normalize("NFKC", atom)
    if kind == "<fraction>":
        return r"\tfrac{{{}}}{{{}}}".format(*plain.split("⁄"))
    if not (plain in _SYMBOLS or plain.isascii()):
        return None
    if kind in ("<super>", "<sub>"):
        return f"{{}}{'^' if kind == '<super>' else '_'}{{{_SYMBOLS.get(plain, plain)}}}"
    if kind == "<font>" and plain.isupper() and plain.isascii():
        font = "mathbb" if "DOUBLE-STRUCK" in unicodedata.name(atom) else "mathcal"
        return rf"\{font}{{{plain}}}"
    return _SYMBOLS.get(plain, plain) if kind == "<font>" else None
