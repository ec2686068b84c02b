"""An earlier name of `verification.evidence.roundoff`, kept for claims written with it."""

from verification.evidence.roundoff import EPSILON, fft_roundoff, force_size, run_roundoff

__all__ = ["EPSILON", "fft_roundoff", "force_size", "run_roundoff"]
