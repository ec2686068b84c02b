"""Symbols a(x, ξ), their seminorms, and their quantisation Op^τ as matrices."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import scipy.linalg
from numpy.typing import NDArray

from qlwcore.space.spectral import Reals

Matrix = NDArray[Any]
"""Real where the coefficients are, which makes its norm several times cheaper."""


class Profile(NamedTuple):
    """A real function w(ξ) that ranges over [−1, 1], and sup|w′|."""

    function: Callable[[Reals], Reals]
    steepest: float


SINE, TANH = Profile(np.sin, 1), Profile(np.tanh, 1)
JUMP = Profile(np.sign, np.inf)


@dataclass(frozen=True, eq=False)
class Symbol:
    """a(x, ξ) = Σ (fixed_j + varying_j·w(scale·ξ)) e^(ijx), with j = −degree..degree.

    In this form the suprema over ξ in the seminorms are known exactly.
    """

    fixed: NDArray[Any]
    varying: NDArray[Any]
    profile: Profile = SINE
    scale: float = 1.0

    @property
    def degree(self) -> int:
        return len(self.fixed) // 2

    def coefficients(self, xi: Reals) -> Matrix:
        """â_j(ξ), with a column for each ξ."""
        w = self.profile.function(self.scale * xi)
        return np.asarray(self.fixed[:, None] + self.varying[:, None] * w)

    def conjugate(self) -> "Symbol":
        return Symbol(self.fixed[::-1].conj(), self.varying[::-1].conj(), self.profile, self.scale)

    def seminorm(self, sigma: float, xi_derivatives: int, weight: "Weight") -> float:
        """|a|_(σ,0) or |a|_(σ,1)."""
        if xi_derivatives:
            suprema = abs(self.varying) * self.scale * self.profile.steepest
        else:
            suprema = np.maximum(abs(self.fixed + self.varying), abs(self.fixed - self.varying))
        return weight(suprema, sigma)


Weight = Callable[[Reals, float], float]
"""Makes a seminorm of order σ from the numbers sup|â_j|."""


def real_orders(suprema: Reals, sigma: float) -> float:
    """The norm as printed: the largest ℓ² norm of |j|^α·sup|â_j| over the real α in [0, σ].

    Its logarithm is convex in α, so the two ends suffice.
    """
    j = abs(np.arange(len(suprema)) - len(suprema) // 2)
    return max(float(np.linalg.norm(j**alpha * suprema)) for alpha in (0, sigma))


def integer_orders(suprema: Reals, sigma: float) -> float:
    """A misreading, in which α takes integer values only."""
    return real_orders(suprema, math.floor(sigma))


def quantise(a: Symbol, tau: float, modes: int, times: Symbol | None = None) -> Matrix:
    """Op^τ of a, or of a·times, on the modes −n..n: the entry (l, k) is â_(l−k)(τk)."""
    k = np.arange(-modes, modes + 1)
    xi = tau * k.astype(np.float64)
    columns = product(a, times, xi) if times else a.coefficients(xi)
    degree = len(columns) // 2
    j = k[:, None] - k
    return np.where(abs(j) <= degree, columns[(j + degree) % len(columns), k + modes], 0)


def product(a: Symbol, b: Symbol, xi: Reals) -> Matrix:
    """The coefficients of ab, with a column for each ξ."""
    pairs = zip(a.coefficients(xi).T, b.coefficients(xi).T, strict=True)
    return np.array([np.convolve(*pair) for pair in pairs]).T


def operator_norm(matrix: Matrix) -> float:
    gram = matrix.conj().T @ matrix
    largest = scipy.linalg.eigvalsh(gram, subset_by_index=(len(gram) - 1, len(gram) - 1))
    return float(np.sqrt(max(largest[0], 0)))


def adjoint_defect(a: Symbol, tau: float, modes: int) -> float:
    """‖(Op_a)* − Op_ā‖ on the modes −n..n."""
    return operator_norm(quantise(a, tau, modes).conj().T - quantise(a.conjugate(), tau, modes))


def composition_defect(a: Symbol, b: Symbol, tau: float, modes: int) -> float:
    """‖Op_a Op_b − Op_ab‖ on the modes −n..n. The product is formed with room for all of Op_b u."""
    wide = modes + b.degree
    kept = slice(b.degree, b.degree + 2 * modes + 1)
    composed = quantise(a, tau, wide)[kept] @ quantise(b, tau, wide)[:, kept]
    return operator_norm(composed - quantise(a, tau, modes, times=b))
