"""What is known of a field's coefficients, and how smooth they make it look."""

import math
from typing import NamedTuple

import numpy as np

from qlwcore.space.spectral import Coefficients

# Well above the round-off in a function's values, so that decay can be seen below it.
_NEGLIGIBLE = 1e-11


class Spectrum(NamedTuple):
    """A field's known coefficients, and why the theorems may not cover that field."""

    v_hat: Coefficients
    flaw: str | None = None


def smoothness(v_hat: Coefficients) -> float:
    """An estimate of the supremum of s with v in H^s.

    The L² norm of the octave 2^m ≤ j < 2^(m+1) then falls like 2^(−ms). The rate is read where
    the octaves sink below notice, or else where the given coefficients end.
    """
    size, count = np.abs(v_hat), len(v_hat).bit_length() - 1
    size = size[: 2**count] / (size.max() or 1)
    octaves = np.sqrt(np.add.reduceat(size * size, [2**m for m in range(count)])).tolist()
    visible = [m for m, norm in enumerate(octaves[:-1]) if norm > _NEGLIGIBLE]
    if not visible or octaves[visible[-1] + 1] == 0:
        return math.inf
    m = visible[-1]
    # A sum from j = n on is close to the integral from n − ½.
    return math.log(octaves[m] / octaves[m + 1]) / math.log((2 ** (m + 1) - 0.5) / (2**m - 0.5))


def roughness(v_hat: Coefficients, name: str, label: str) -> str | None:
    """A sentence if the field `name` is clearly outside the theorems' H⁵ × H⁴."""
    return _rougher(smoothness(v_hat), 0.05, name, label)


def roughness_in_a_box(v_hat: Coefficients, name: str, label: str) -> str | None:
    """Says why a field in a box seems rough, or None. It compares three high bands of each axis."""
    power, rates = np.abs(v_hat / np.abs(v_hat).max()) ** 2, []
    for axis, size in enumerate(v_hat.shape):
        along = np.moveaxis(power, axis, 0).reshape(size, -1).sum(axis=1)
        top = size if axis == v_hat.ndim - 1 else size // 2
        edges = [round(0.2 * top * 1.5**n) for n in range(4)]
        bands = np.add.reduceat(along, edges)[:3]
        if bands.min() > _NEGLIGIBLE**2:
            lower, upper = -np.diff(np.log(bands)) / (2 * math.log(1.5))
            # The decay of a narrow, smooth pulse is slow too, but it quickens.
            if upper < 1.3 * lower + 0.3:
                rates.append(lower)
    return _rougher(min(rates, default=math.inf), 0.5, name, label)


def _rougher(found: float, margin: float, name: str, label: str) -> str | None:
    needed, space = (4, "H⁴") if name.startswith("ut") else (5, "H⁵")
    if found > needed - margin:
        return None
    return (
        f"{label} appears to be rougher than {space}: its coefficients decay like those of a "
        f"function in H^s for s < {found:.1f} only. The theorems do not cover it; expect a "
        "lower order."
    )


def not_periodic(label: str, first: float, last: float, direction: str | None = None) -> str:
    return (
        f"{label} is not periodic{f' in {direction}' if direction else ''}: it starts the period "
        f"at {first:.6g} and ends it at {last:.6g}. The jump makes the solution oscillate, and the "
        "theorems do not cover it."
    )


def not_real(name: str, label: str, j: str) -> str:
    return (
        f"{label} gives a complex function: at j = {j} it lacks the symmetry "
        f"{name}(-j) = conjugate of {name}(j). In a formula, write abs(j) for j."
    )
