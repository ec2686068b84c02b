"""The text of a file, however an editor or a spreadsheet has saved it."""

import codecs
import re
from contextlib import suppress
from pathlib import Path

from qlwcore.errors import InputError

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = {
    "utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
    "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
}


def read_lines(path: Path, most_mebibytes: int) -> list[str]:
    most = most_mebibytes * 2**20
    try:
        with path.open("rb") as file:
            data = file.read(most + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot read {path}: {getattr(error, 'strerror', error)}.") from None
    if len(data) > most:
        raise InputError(f"{path} is too large: such a file may have {most_mebibytes} MiB at most.")
    text = _decode(data).rstrip("\x1a\0")
    if "\0" in text:
        raise InputError(f"{path} is not a text file. Save it as plain text, or a table as CSV.")
    text = re.sub("[\ufeff\u200b]", "", re.sub("[\xa0\u2009\u202f]", " ", text))
    # The fences come along when a file is pasted from a page.
    return [line * (not line.startswith("```")) for line in re.split(r"\r*\n|\r", text)]


def first_bytes(path: Path) -> bytes:
    """Enough to tell the format. None come from a pipe, which can be read only once."""
    with suppress(OSError, ValueError):
        if path.is_file():
            with path.open("rb") as file:
                return file.read(6)
    return b""


def _decode(data: bytes) -> str:
    for encoding, marks in _MARKS.items():
        if data.startswith(marks):
            return data.decode(encoding, errors="replace")
    # Without a mark, UTF-16 shows in the zero byte of each ASCII character.
    for encoding, high_bytes in (("utf-16-le", data[1::2]), ("utf-16-be", data[::2])):
        if 2 * high_bytes.count(0) > len(high_bytes):
            return data.decode(encoding, errors="replace")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        # Code pages agree on ASCII, and whatever else they give is refused outside of comments
        # and titles, but for a few signs such as ² and ×.
        return data.decode("cp1252", errors="replace")
