"""An earlier name of `verification.evidence.algebra`, kept for claims written with it."""

from verification.evidence.algebra import follows, vanishes

__all__ = ["follows", "vanishes"]
