"""A point (u, u_t) of phase space."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from qlwcore import spectral
from qlwcore.errors import InputError
from qlwcore.spectral import TWO_PI, Coefficients


@dataclass(frozen=True, eq=False)
class State:
    """The coefficients of u and u_t for j = 0..K. States add, subtract and scale."""

    u_hat: Coefficients
    ut_hat: Coefficients

    # Makes a NumPy scalar times a state use __rmul__.
    __array_ufunc__ = None

    def __post_init__(self) -> None:
        for name in ("u_hat", "ut_hat"):
            object.__setattr__(self, name, np.asarray(getattr(self, name), dtype=np.complex128))
        if self.u_hat.shape != self.ut_hat.shape or self.u_hat.ndim == 0:
            raise InputError(
                "u_hat and ut_hat must be arrays of one shape, "
                f"but have the shapes {self.u_hat.shape} and {self.ut_hat.shape}."
            )

    @property
    def modes(self) -> int:
        return spectral.degree(self.u_hat)

    def __add__(self, other: "State") -> "State":
        return State(self.u_hat + other.u_hat, self.ut_hat + other.ut_hat)

    def __sub__(self, other: "State") -> "State":
        return State(self.u_hat - other.u_hat, self.ut_hat - other.ut_hat)

    def __rmul__(self, factor: float) -> "State":
        return State(factor * self.u_hat, factor * self.ut_hat)

    def project(self, modes: int) -> "State":
        """P^K of both fields."""
        return State(spectral.project(self.u_hat, modes), spectral.project(self.ut_hat, modes))

    def norm(self, s: float = 1, length: float = TWO_PI) -> Any:
        """The norm of H^(s+1) × H^s; the theorems measure errors with s = 1."""
        return np.hypot(
            spectral.norm(self.u_hat, s + 1, length), spectral.norm(self.ut_hat, s, length)
        )

    def is_finite(self) -> bool:
        return bool(np.isfinite(self.u_hat).all() and np.isfinite(self.ut_hat).all())


def richardson(coarse: State, fine: State) -> State:
    """Removes the error's term in τ² from two runs with the steps τ and τ/2."""
    return fine + 1 / 3 * (fine - coarse)
