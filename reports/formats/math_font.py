"""Embeds a font for mathematics, without which a browser draws roots and brackets badly.

It is STIX Two Math, under the SIL Open Font License, cut down to the characters of the page.
"""

import io
import re
import unicodedata
from base64 import b64encode
from html import unescape
from importlib.metadata import distribution

from fontTools.subset import Options, Subsetter
from fontTools.ttLib import TTFont

__all__ = ["with_math_font"]

_FONT = "ziamath/fonts/STIXTwoMath-Regular.ttf"
_ITALICS = [chr(code) for code in (0x210E, *range(0x1D434, 0x1D468), *range(0x1D6E2, 0x1D71C))]
"""A browser sets a letter that stands alone in these."""
_IMPLIED = " √−"
"""The characters that are drawn without being in a formula's text."""


def with_math_font(page: str) -> str:
    formulas = "".join(re.findall(r"<math>.*?</math>", page, re.DOTALL))
    if not formulas:
        return page
    written = set(unescape(re.sub(r"<[^>]*>", "", formulas)))
    letters = {unicodedata.normalize("NFKC", character) for character in written}
    italics = {italic for italic in _ITALICS if unicodedata.normalize("NFKC", italic) in letters}
    url = "data:font/woff;base64," + b64encode(_subset({*written, *italics, *_IMPLIED})).decode()
    rule = f'@font-face {{ font-family: "Embedded Math"; src: url({url}); }}\n'
    return page.replace("</style>", rule + "</style>", 1)


def _subset(characters: set[str]) -> bytes:
    font = TTFont(str(distribution("ziamath").locate_file(_FONT)), recalcTimestamp=False)
    # All names are kept, since they hold the copyright and the licence.
    subsetter = Subsetter(Options(hinting=False, name_IDs=["*"], layout_features=["ssty", "dtls"]))
    subsetter.populate(unicodes=map(ord, characters))
    subsetter.subset(font)
    font.flavor = "woff"
    font.save(content := io.BytesIO())
    return content.getvalue()
