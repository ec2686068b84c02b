"""Warnings that point at the caller's line, however deep in the library they arise."""

import sys
import warnings
from types import FrameType

from qlwcore.errors import QlwWarning


def warn(message: str) -> None:
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame and frame.f_globals.get("__name__", "").startswith("qlwcore."):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, QlwWarning, stacklevel=level)
