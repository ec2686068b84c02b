"""Explicit constants for products in H¹, and the functions that strain them."""

import math
from collections.abc import Callable, Mapping, Sequence

import numpy as np

from qlwcore.space.spectral import Coefficients, bracket, project
from verification.evidence.ladders import levels_off
from verification.evidence.observation import Observation, Plot, all_of, table
from verification.results import Tolerance

EMBEDDING = math.sqrt(math.pi / math.tanh(math.pi))
"""sup|v| ≤ EMBEDDING·‖v‖₁, by Cauchy-Schwarz and Σ⟨j⟩⁻² = π coth π."""

ALGEBRA = math.sqrt(2) * EMBEDDING
"""‖uv‖₁ ≤ ALGEBRA·‖u‖₁‖v‖₁, as ⟨l⟩² Σ_k ⟨k⟩⁻²⟨l − k⟩⁻² stays below 2π coth π."""

MAJORANTS: dict[str, Callable[[float], float]] = {
    "u": lambda r: 1.0,
    "u^2": lambda r: ALGEBRA * r,
    "sin(u)": lambda r: math.cosh(ALGEBRA * r),
    "exp(u) - 1": lambda r: math.exp(ALGEBRA * r),
}
"""For some G, a function Λ of the composition estimates in H¹, from G's power series."""


def cosine(j: int, modes: int) -> Coefficients:
    """cos(jx), padded to `modes`."""
    v_hat = np.zeros(modes + 1, dtype=np.complex128)
    v_hat[j] = 0.5 if j else 1
    return v_hat


def sine(j: int, modes: int) -> Coefficients:
    return -1j * cosine(j, modes)


def spike(degree: int, modes: int, decay: float = 0) -> Coefficients:
    """Σ ⟨j⟩^(−decay) exp(ijx) over |j| ≤ degree: the Dirichlet kernel for decay 0.

    With decay 2s it has the largest maximum among the functions of its degree and H^s norm.
    """
    return project((bracket(degree) ** -decay).astype(np.complex128), modes)


def ripple(N: int, decay: float, modes: int) -> Coefficients:
    """½cos x + N^(−decay) cos Nx, which is bounded in H^decay and in no better space."""
    return cosine(1, modes) / 2 + float(N**-decay) * cosine(N, modes)


def all_level_off(
    title: str, rungs: Sequence[int], ratios: Mapping[str, Sequence[float]], accuracy: float = 1e-8
) -> Observation:
    """Whether each ratio of norms has a limit. At s = ½ its square would grow like log N."""
    limits = (
        levels_off(f"{name}, squared", rungs, np.square(row), accuracy=2 * accuracy)
        for name, row in ratios.items()
    )
    rows = [(name, n, r) for name, row in ratios.items() for n, r in zip(rungs, row, strict=True)]
    plot, tolerance = Plot(x="N", y="ratio", series=("case",)), Tolerance(relative=accuracy)
    return all_of(limits).with_table(
        table("limits", title, ("case", "N", "ratio"), rows, plot=plot, tolerance=tolerance)
    )
