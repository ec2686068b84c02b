"""The global attributes that tell how a run ended, and the room that a header keeps for them.

They are known last, and a header cannot grow, since the records follow it. So the first attribute,
`warnings`, is padded with zero bytes, which readers drop. `u_error` and `shortfall` take their
place at the end of that padding. They count as attributes only once the number of attributes and
the length of `warnings` say so, and those two lie in the first sector, which is written at once.
"""

import json
import re
import struct
from typing import Any

from qlwcore.files import netcdf
from qlwcore.solver.outcome import Ending, Outcome

NAMES = ("warnings", "u_error", "shortfall")

_SPARE_BYTES = 2048
_TEXT, _DOUBLE = 2, 6
# The tag of the list of attributes, their number, and the start of the first.
_LIST = re.compile(rb"\0\0\0\x0c(?P<count>.{4})\0\0\0\x08warnings\0\0\0\x02.{4}", re.DOTALL)
_AFTER_THE_ROOM = b"\0\0\0\x06format\0\0\0\0\0\x04"


def of(ending: Ending | None, search_shortfall: str | None) -> dict[str, Any]:
    """The attributes for an ending, or for a run that goes on. A missed tolerance shows in both."""
    _, u_error, shortfall, warnings = ending or (None, None, None, ())
    values = json.dumps(warnings, ensure_ascii=False), u_error, shortfall or search_shortfall
    return {name: value for name, value in zip(NAMES, values, strict=True) if value is not None}


def ending(outcome: Outcome, stored: dict[str, Any]) -> Ending:
    """How a run ended, from its file's attributes. Without readable ones it counts as unchecked."""
    try:
        u_error = float(stored["u_error"]) if "u_error" in stored else None
        warnings = tuple(map(str, json.loads(stored.get("warnings", "[]"))))
    except (TypeError, ValueError):
        u_error, warnings = None, ()
    return Ending(outcome, u_error, stored.get("shortfall"), warnings)


def room_for(values: dict[str, Any]) -> dict[str, Any]:
    """The attributes to begin a header with, so that `values` and longer ones fit before format."""
    size = sum(len(_encoded(name, value)) for name, value in values.items()) + _SPARE_BYTES
    return {"warnings": b"[]".ljust(size, b"\0"), "format": netcdf.FORMAT}


def changes(header: bytes, values: dict[str, Any]) -> list[tuple[int, bytes]] | None:
    """The writes, as places and bytes, that put `values` into a header. None if it has no room.

    The header is a valid one after each write, and however little of the long one is done.
    """
    found = _LIST.search(header)
    if not found or (end := header.find(_AFTER_THE_ROOM, found.end())) < 0:
        return None
    start, text = found.end(), values["warnings"].encode(errors="backslashreplace")
    names = list(netcdf.attributes_in(header))
    present = names[: names.index("format")]
    tail = b"".join(_encoded(name, value) for name, value in values.items() if name != "warnings")
    if not set(present) <= set(NAMES) or len(text) + len(tail) > end - start:
        return None
    others = len(names) - len(present)

    def head(count: int, length: int) -> tuple[int, bytes]:
        name_and_kind = header[found.end("count") : start - 4]
        return found.start("count"), count.to_bytes(4) + name_and_kind + length.to_bytes(4)

    length = end - start - len(tail)
    body = start, text.ljust(length, b"\0") + tail
    return [head(others + 1, end - start), body, head(others + len(values), length)]


def applied(header: bytes, writes: list[tuple[int, bytes]]) -> bytes:
    changed = bytearray(header)
    for place, data in writes:
        changed[place : place + len(data)] = data
    return bytes(changed)


def _encoded(name: str, value: str | float) -> bytes:
    """An attribute in the classic format: its name, kind, length and value."""
    if isinstance(value, str):
        return _counted(name) + _TEXT.to_bytes(4) + _counted(value)
    return _counted(name) + struct.pack(">iid", _DOUBLE, 1, value)


def _counted(text: str) -> bytes:
    data = text.encode(errors="backslashreplace")
    return len(data).to_bytes(4) + data + bytes(-len(data) % 4)
