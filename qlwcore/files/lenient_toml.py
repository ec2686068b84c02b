"""TOML as people type it: `step = 1/65`, `a = “u”`, `length = [40, 2*pi]`, `γ = 0.1`."""

import json
import re
import tomllib
from collections.abc import Iterator
from typing import Any

from qlwcore.errors import InputError

_PIECE = re.compile(r""""(?:\\.|[^"\\])*"|'[^']*'|#.*|.""")


def parse(lines: list[str]) -> dict[str, Any]:
    """Decimals stay text, so that they are exact at any precision."""
    try:
        return tomllib.loads("\n".join(_quoted(lines)), parse_float=_without_underscores)
    except (ValueError, RecursionError) as error:
        place = re.search(r"at line (\d+)", str(error))
        shown = f"\n    {lines[int(place[1]) - 1][:100]!r}" if place else ""
        raise InputError(f"This is not valid TOML: {error}.{shown}") from None


def _quoted(lines: list[str]) -> Iterator[str]:
    """Each line with the quotes that TOML wants."""
    open_lists = 0
    for line in lines:
        written, equals, rest = line.partition("=")
        key, value = written.strip(), rest.partition("#")[0].strip()
        if open_lists > 0:
            line, open_lists = _quoted_entries(line, open_lists)
        elif equals and value and re.fullmatch(r"[\w-]+", key):
            if value[0] == "[":
                rest, open_lists = _quoted_entries(rest, 0)
            elif value[0] not in "\"'{":
                rest = _string(value)
            line = f"{_string(key) if not key.isascii() else key} = {rest}"
        yield line


def _quoted_entries(text: str, open_lists: int) -> tuple[str, int]:
    done, entry, brackets = "", "", 0
    for piece in [*_PIECE.findall(text), ""]:
        brackets += (piece == "(") - (piece == ")")
        if piece[:1] in ("", "#") or (piece in "[,]" and not brackets):
            entry = entry.strip()
            done += (entry if entry[:1] in "\"'{" else _string(entry)) + piece
            entry, open_lists = "", open_lists + (piece == "[") - (piece == "]")
        else:
            entry += piece
    return done, open_lists


def _string(bare: str) -> str:
    return json.dumps(_without_underscores(bare.strip("“”„‘’")), ensure_ascii=False)


def _without_underscores(text: str) -> str:
    return re.sub(r"(?<![\w.])[0-9][0-9_.]*", lambda number: number[0].replace("_", ""), text)
