"""An earlier name of `verification.evidence.properties`, kept for claims written with it."""

from verification.evidence.properties import for_all

__all__ = ["for_all"]
