"""The operator 𝓛 of Section 4.4 as a banded matrix on the modes −K..K, in floats."""

from typing import Any

import numpy as np
import scipy.linalg
import scipy.sparse

from qlwcore import Scheme
from qlwcore.space.spectral import Coefficients, degree, project
from verification.evidence.roundoff import EPSILON

Matrix = Any
"""A sparse array."""


def two_sided(v_hat: Any) -> Any:
    """Extends the modes 0..K of a real function to the modes −K..K."""
    return np.concatenate([v_hat[:0:-1].conj(), v_hat])


def operator(scheme: Scheme, u_hat: Coefficients, band: int) -> Matrix:
    """𝓛(Φu) = κΦa cos(τΩ)Φ − ¼κ²Φa sin²(τΩ)Φ²aΦ, where a = a(Φu) has degree `band`.

    The modes beyond K are missing between the two factors a, as they are in the discrete energy.
    """
    equation, size = scheme.equation, 2 * scheme.degree + 1
    kappa_a = equation.kappa * scheme.f.a_hat(scheme.phi * project(u_hat, scheme.degree))
    offsets = list(range(band, -band - 1, -1))
    a = scipy.sparse.diags_array(
        two_sided(kappa_a[: band + 1]), offsets=offsets, shape=(size, size)
    )
    phi, cos = two_sided(scheme.phi), two_sided(scheme.rotation[0])
    filtered = _diagonal(phi) @ a @ _diagonal(phi)
    return filtered @ _diagonal(cos) - filtered @ _diagonal(1 - cos**2) @ filtered / 4


def form(matrix: Matrix, v_hat: Coefficients) -> float:
    """⟨𝓛v, v⟩₀ for a real v."""
    v = two_sided(v_hat)
    return float(np.vdot(v, matrix @ v).real)


def section(scheme: Scheme, u_hat: Coefficients, a_degree: int = 1) -> Matrix:
    """The Hermitian part of I + 𝓛(Φu) for a polynomial a, on the modes that miss no term."""
    band = a_degree * degree(u_hat)
    inner = operator(scheme, u_hat, band).tocsr()[band:-band, band:-band]
    return scipy.sparse.eye_array(inner.shape[0]) + (inner + inner.conj().T) / 2


def lowest_eigenvalue(matrix: Matrix) -> float:
    """The lowest eigenvalue, by bisection on whether Cholesky's method succeeds.

    The cost is linear in the size.
    """
    rows, columns = matrix.nonzero()
    diagonals = range(int(np.max(rows - columns)) + 1)
    bands = np.array([np.pad(matrix.diagonal(-k), (0, k)) for k in diagonals])
    size = 2 * np.abs(bands).max(axis=1).sum()
    lower, upper = -size, size
    while upper - lower > 4 * EPSILON * size:
        shifted, middle = bands.copy(), (lower + upper) / 2
        shifted[0] -= middle
        try:
            scipy.linalg.cholesky_banded(shifted, lower=True, check_finite=False)
            lower = middle
        except np.linalg.LinAlgError:
            upper = middle
    return float(lower)


def _diagonal(entries: Any) -> Matrix:
    return scipy.sparse.diags_array(entries)
