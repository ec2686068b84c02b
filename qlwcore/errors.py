"""What the library raises and warns about."""

import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from difflib import get_close_matches
from types import FrameType

_RECORD = ContextVar[list[str] | None]("warnings", default=None)


class InputError(ValueError):
    """Input that cannot be used. The message gives the cause and the remedy."""


class QlwWarning(UserWarning):
    """The computation goes on, but its result may not be what the user expects."""


def warn(message: str) -> None:
    """Warns at the caller's line, however deep in the library the cause lies."""
    if (record := _RECORD.get()) is not None and message not in record:
        record.append(message)
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame and frame.f_globals.get("__name__", "").startswith("qlwcore."):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, QlwWarning, stacklevel=level)


@contextmanager
def recorded_warnings() -> Iterator[list[str]]:
    """Yields a list that collects qlw's warnings as they are given. Nested blocks share one."""
    outer = _RECORD.get()
    token = _RECORD.set(record := [] if outer is None else outer)
    try:
        yield record
    finally:
        _RECORD.reset(token)


def nearest_name(name: str, known: Iterable[str]) -> str:
    """A sentence that suggests the known name closest to `name`, or else lists them all."""
    by_lower_case = {candidate.lower(): candidate for candidate in known}
    if close := get_close_matches(name.lower(), by_lower_case, n=1):
        return f"Did you mean {by_lower_case[close[0]]!r}?"
    return f"Choose from: {', '.join(by_lower_case.values())}."
