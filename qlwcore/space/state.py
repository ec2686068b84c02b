"""A point (u, u_t) of phase space."""

from dataclasses import KW_ONLY, dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from qlwcore.errors import InputError
from qlwcore.space import spectral
from qlwcore.space.grid import Grid, Modes, modes_of
from qlwcore.space.spectral import TWO_PI, Coefficients


@dataclass(frozen=True, eq=False)
class State:
    """The coefficients of u and u_t, laid out as in `grid`. States add, subtract and scale.

    A scheme moves `time` on as a fraction, so that it does not drift.
    """

    u_hat: Coefficients
    ut_hat: Coefficients
    _: KW_ONLY
    dimensions: int = 1
    time: Fraction | float = 0
    length: float | tuple[float, ...] = TWO_PI
    """The period: a number in one dimension, and else a tuple."""

    # Makes a NumPy scalar times a state use __rmul__.
    __array_ufunc__ = None

    def __post_init__(self) -> None:
        for name in ("u_hat", "ut_hat"):
            object.__setattr__(self, name, np.asarray(getattr(self, name), dtype=np.complex128))
        if self.u_hat.shape != self.ut_hat.shape or self.u_hat.ndim < self.dimensions:
            raise InputError(
                "u_hat and ut_hat must be arrays of one shape, "
                f"but have the shapes {self.u_hat.shape} and {self.ut_hat.shape}."
            )
        object.__setattr__(self, "length", _periods(self.length, self.dimensions))

    @property
    def modes(self) -> Modes:
        """K: a number in one dimension, and else a tuple."""
        return modes_of(self.u_hat, self.dimensions)

    @property
    def degree(self) -> int:
        """K, for a state in one dimension."""
        return spectral.degree(self.u_hat)

    def with_fields(
        self, u_hat: Coefficients, ut_hat: Coefficients, time: Fraction | None = None
    ) -> "State":
        """Another state in the same space; at the same time, unless one is given."""
        time_ = self.time if time is None else time
        return State(u_hat, ut_hat, dimensions=self.dimensions, time=time_, length=self.length)

    def __add__(self, other: "State") -> "State":
        return self._joined(other, self.u_hat + other.u_hat, self.ut_hat + other.ut_hat)

    def __sub__(self, other: "State") -> "State":
        return self._joined(other, self.u_hat - other.u_hat, self.ut_hat - other.ut_hat)

    def _joined(self, other: "State", u_hat: Coefficients, ut_hat: Coefficients) -> "State":
        """A state that was given no period takes that of the other."""
        has_default = self.length in (TWO_PI, (TWO_PI,) * self.dimensions)
        length = other.length if has_default else self.length
        return State(u_hat, ut_hat, dimensions=self.dimensions, time=self.time, length=length)

    def __rmul__(self, factor: Any) -> "State":
        """Multiplies by a number, or mode by mode by an array."""
        return self.with_fields(factor * self.u_hat, factor * self.ut_hat)

    def project(self, modes: Modes) -> "State":
        """P^K of both fields."""
        grid = Grid.of(modes, (TWO_PI,) * self.dimensions)
        return self.with_fields(grid.project(self.u_hat), grid.project(self.ut_hat))

    def norm(self, s: float = 1, length: float | tuple[float, ...] | None = None) -> Any:
        """The norm of H^(s+1) × H^s, by default for its own period. The theorems have s = 1."""
        length = self.length if length is None else _periods(length, self.dimensions)
        if not isinstance(length, tuple):
            return np.hypot(
                spectral.norm(self.u_hat, s + 1, length), spectral.norm(self.ut_hat, s, length)
            )
        grid = Grid.of(self.modes, length)
        return np.hypot(grid.norm(self.u_hat, s + 1), grid.norm(self.ut_hat, s))

    def is_finite(self) -> bool:
        return bool(np.isfinite(self.u_hat).all() and np.isfinite(self.ut_hat).all())


def _periods(given: Any, dimensions: int) -> Any:
    lengths = tuple(given) if isinstance(given, tuple | list) else (given,) * dimensions
    if len(lengths) != dimensions or any(isinstance(x, str) or not x > 0 for x in lengths):
        raise InputError(
            f"length must be a number above 0, or one for each of the state's {dimensions} "
            f"dimensions, not {given!r}."
        )
    return lengths if dimensions > 1 else lengths[0]


def richardson(coarse: State, fine: State) -> State:
    """Removes the error's term in τ² from two runs with the steps τ and τ/2."""
    return fine + 1 / 3 * (fine - coarse)
