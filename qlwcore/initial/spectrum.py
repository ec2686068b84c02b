"""What is known of a field's coefficients, and how smooth they make it look."""

import math
from typing import NamedTuple

import numpy as np

from qlwcore.spectral import Coefficients

# Well above the round-off in a function's values, so that decay can be seen below it.
_NEGLIGIBLE = 1e-11


class Spectrum(NamedTuple):
    """As many coefficients as are known, and why the theorems may not cover the field."""

    v_hat: Coefficients
    flaw: str | None = None


def smoothness(v_hat: Coefficients) -> float:
    """An estimate of the supremum of s with v in H^s.

    The L² norm of the octave 2^m ≤ j < 2^(m+1) then falls like 2^(−ms). The rate is read where
    the octaves sink below notice, or else where the given coefficients end.
    """
    size = np.abs(v_hat) / (np.abs(v_hat).max() or 1)
    octaves = [np.linalg.norm(size[2**m : 2 ** (m + 1)]) for m in range(int(math.log2(len(size))))]
    visible = [m for m, norm in enumerate(octaves[:-1]) if norm > _NEGLIGIBLE]
    if not visible or octaves[visible[-1] + 1] == 0:
        return math.inf
    m = visible[-1]
    # A sum from j = n on is close to the integral from n − ½.
    return math.log(octaves[m] / octaves[m + 1]) / math.log((2 ** (m + 1) - 0.5) / (2**m - 0.5))


def roughness(v_hat: Coefficients, name: str, label: str) -> str | None:
    """A sentence if the field `name` is clearly outside the theorems' H⁵ × H⁴."""
    needed, space = (4, "H⁴") if name.startswith("ut") else (5, "H⁵")
    if (found := smoothness(v_hat)) > needed - 0.05:
        return None
    return (
        f"{label} appears to be rougher than {space}: its coefficients decay like those of a "
        f"function in H^s for s < {found:.1f} only. The theorems do not cover it; expect a "
        "lower order."
    )
