"""Real periodic functions, held as their Fourier coefficients for j = 0..K.

v(x) = Σ v̂_j exp(2πijx / length) over j = −K..K, with v̂_{−j} the conjugate of v̂_j.
The modes lie along the last axis; leading axes hold several functions at once.
"""

from functools import lru_cache
from typing import Any

import numpy as np
import scipy.fft
from numpy.typing import NDArray

Coefficients = NDArray[np.complex128]
Reals = NDArray[np.float64]

TWO_PI = 2 * np.pi


def degree(v_hat: Coefficients) -> int:
    """K."""
    return int(v_hat.shape[-1]) - 1


def wavenumbers(modes: int, length: float = TWO_PI) -> Reals:
    """2πj / length for j = 0..K."""
    return np.arange(modes + 1.0) * (TWO_PI / length)


def bracket(modes: int, length: float = TWO_PI) -> Reals:
    """The Sobolev weights ⟨j⟩ = √(1 + j²), with j scaled to the period."""
    return np.sqrt(1 + wavenumbers(modes, length) ** 2)


def grid(points: int, length: float = TWO_PI) -> Reals:
    """Equally spaced points of [0, length)."""
    return np.arange(float(points)) * (length / points)


def project(v_hat: Coefficients, modes: int) -> Coefficients:
    """P^K v: drops the modes beyond K, or pads with zeros up to K."""
    projected = np.zeros((*v_hat.shape[:-1], modes + 1), dtype=np.complex128)
    kept = min(modes, degree(v_hat)) + 1
    projected[..., :kept] = v_hat[..., :kept]
    return projected


def values(v_hat: Coefficients, points: int | None = None) -> Reals:
    """v on `grid(points)`; 2K + 1 points by default, and no fewer."""
    least = 2 * degree(v_hat) + 1
    if points is not None and points < least:
        raise ValueError(f"The modes need at least {least} points, not {points}.")
    # Both are pocketfft. NumPy's call is quicker, and SciPy keeps the plans of long transforms.
    if least >= 2000:
        return scipy.fft.irfft(v_hat, points or least, norm="forward")
    # Only NumPy's would warn of the values of a run that has blown up.
    with np.errstate(all="ignore"):
        return np.fft.irfft(v_hat, points or least, norm="forward")


def interpolate(samples: Reals) -> Coefficients:
    """The trigonometric polynomial through `samples`: I^K for 2K + 1 of them.

    For an even number, the highest mode is split equally between ±j.
    """
    v_hat = scipy.fft.rfft(samples, norm="forward")
    if samples.shape[-1] % 2 == 0:
        v_hat[..., -1] /= 2
    return v_hat


def derivative(v_hat: Coefficients, order: int = 1, length: float = TWO_PI) -> Coefficients:
    """∂ₓ^order v."""
    return 1j**order * wavenumbers(degree(v_hat), length) ** order * v_hat


def product_points(modes: int) -> int:
    """A fast FFT length on which a product of degree 2K does not alias into the modes −K..K.

    It is a multiple of 8, because the compiled engine works on eight points at a time.
    """
    return 8 * scipy.fft.next_fast_len(3 * modes // 8 + 1, real=True)


def projected_product(v_hat: Coefficients, w_hat: Coefficients) -> Coefficients:
    """P^K(vw) for v and w of degree K, free of aliasing."""
    modes = max(degree(v_hat), degree(w_hat))
    points = product_points(modes)
    return project(interpolate(values(v_hat, points) * values(w_hat, points)), modes)


def inner(v_hat: Coefficients, w_hat: Coefficients, s: float = 0, length: float = TWO_PI) -> Any:
    """⟨v, w⟩_s = Σ ⟨j⟩^(2s) conj(v̂_j) ŵ_j over j = −K..K: a float for each pair of functions."""
    terms = _weights(degree(v_hat), s, length) * (v_hat.conj() * w_hat).real
    return terms[..., 0] + 2 * terms[..., 1:].sum(axis=-1)


@lru_cache(maxsize=16)
def _weights(modes: int, s: float, length: float) -> Reals:
    return bracket(modes, length) ** (2 * s)


def norm(v_hat: Coefficients, s: float = 0, length: float = TWO_PI) -> Any:
    """‖v‖_s: a float for each function."""
    sizes = _weights(degree(v_hat), s / 2, length) * np.abs(v_hat)
    sizes[..., 1:] *= np.sqrt(2)
    return root_sum_square(sizes)


def root_sum_square(sizes: Reals) -> Any:
    """The ℓ² norm along the last axis, scaled by a power of 2 so that no square overflows."""
    _, exponent = np.frexp(sizes.max(axis=-1, initial=0))
    scaled = np.ldexp(sizes, -exponent[..., None])
    return np.ldexp(np.sqrt((scaled * scaled).sum(axis=-1)), exponent)
