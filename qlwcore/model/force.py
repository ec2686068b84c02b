"""The nonlinearity f = a Δu + g on the modes of a grid, without κ and without filters."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations_with_replacement
from typing import Any

import numpy as np

from qlwcore.errors import InputError
from qlwcore.model.terms import Term
from qlwcore.space.grid import AXES, Grid, Points
from qlwcore.space.spectral import Coefficients, Reals

_MATRICES_AT_ONCE = 2**14


@dataclass(frozen=True)
class Force:
    """P^K f^K of Section 2.3: a and g are interpolated, and the product is projected exactly.

    `a_terms` is a itself, or the upper triangle of a matrix by rows.
    """

    a_terms: tuple[Term, ...]
    g_term: Term
    grid: Grid

    @property
    def points(self) -> Points:
        """How many nodes a and g are evaluated at."""
        return self.grid.points

    @property
    def product_points(self) -> Points:
        """How many a is multiplied at."""
        return self.grid.product_points

    def __call__(
        self, u_hat: Coefficients, ut_hat: Coefficients | None = None, time: float = 0
    ) -> Coefficients:
        return self.principal_part(u_hat, time)[0] + self.g_hat(u_hat, ut_hat, time)

    def a_hat(self, u_hat: Coefficients, time: float = 0) -> Coefficients:
        """a^K = I^K a, for a scalar a."""
        (a,) = self.at_nodes(self.a_terms, u_hat, None, time)
        return self.grid.interpolate(a)

    def g_hat(
        self, u_hat: Coefficients, ut_hat: Coefficients | None = None, time: float = 0
    ) -> Coefficients:
        """g^K = I^K g."""
        (g,) = self.at_nodes([self.g_term], u_hat, ut_hat, time)
        return self.grid.interpolate(g)

    def principal_part(self, u_hat: Coefficients, time: float = 0) -> tuple[Coefficients, Reals]:
        """P^K(a^K Δu) or P^K Σ a_ij^K ∂_i ∂_j u; and `a_values` with it."""
        grid, fine = self.grid, self.product_points
        seconds = (grid.values(second, fine) for second in self.seconds(u_hat))
        if len(self.a_terms) == 1:
            a_values = self.a_values(u_hat, time)
            return grid.interpolate(a_values * next(seconds)), a_values
        a = self.at_nodes(self.a_terms, u_hat, None, time)
        product = np.zeros(u_hat.shape[: -grid.dimensions] + fine)
        for a_ij, second in zip(a, seconds, strict=True):
            product += self._as_factor(a_ij) * second
        return grid.interpolate(product), _eigenvalues(a, grid.dimensions)

    def seconds(self, u_hat: Coefficients) -> Iterator[Coefficients]:
        """What each of `a_terms` multiplies: Δu, or ∂_i ∂_j u, which off the diagonal is twice."""
        if len(self.a_terms) == 1:
            return iter([self.grid.laplacian(u_hat)])
        pairs = upper_triangle(self.grid.dimensions)
        return ((1 + (i != j)) * self.grid.derivative(u_hat, i, j) for i, j in pairs)

    def a_values(self, u_hat: Coefficients, time: float = 0) -> Reals:
        """What the guards watch: a^K at the product's points, or a matrix's eigenvalues.

        Those are taken at the nodes, and lie along a new first axis.
        """
        if len(self.a_terms) == 1 and len(affine := self.a_terms[0].line) == 2:
            # a₀ + a₁u is its own interpolant.
            return affine[0] + affine[1] * self.grid.values(u_hat, self.product_points)
        a = self.at_nodes(self.a_terms, u_hat, None, time)
        return _eigenvalues(a, self.grid.dimensions) if a[1:] else self._as_factor(a[0])

    def at_nodes(
        self, terms: Sequence[Term], u_hat: Coefficients, ut_hat: Coefficients | None, time: float
    ) -> list[Reals]:
        names = {name for term in terms for name in term.variables}
        variables = self.arguments(names, u_hat, ut_hat, time, self.points)
        shape = u_hat.shape[: -self.grid.dimensions] + self.points
        return [term.at(variables, shape) for term in terms]

    def arguments(
        self, names: Iterable[str], u_hat: Coefficients, ut_hat: Any, time: float, points: Points
    ) -> dict[str, Any]:
        """The values of the named variables at so many nodes."""
        grid = self.grid

        def values(name: str) -> Any:
            if name == "t":
                return np.float64(time)
            if name in AXES:
                return grid.nodes(points)[AXES.index(name)]
            if name == "ut" and ut_hat is None:
                raise InputError(f"{self.g_term} depends on ut. Pass ut_hat too.")
            if name in ("u", "ut"):
                return grid.values(u_hat if name == "u" else ut_hat, points)
            return grid.values(grid.derivative(u_hat, AXES.index(name[1])), points)

        return {name: values(name) for name in names}

    def _as_factor(self, a: Reals) -> Reals:
        """Interpolates a from the nodes to the product's points."""
        return self.grid.values(self.grid.interpolate(a), self.product_points)


def upper_triangle(dimensions: int) -> list[tuple[int, int]]:
    return list(combinations_with_replacement(range(dimensions), 2))


def _eigenvalues(upper: Sequence[Reals], dimensions: int) -> Reals:
    """NaN where the matrix is not finite. In pieces, since whole matrices take much memory."""
    eigenvalues = np.empty((dimensions, upper[0].size))
    flat = [entry.ravel() for entry in upper]
    for first in range(0, upper[0].size, _MATRICES_AT_ONCE):
        piece = slice(first, first + _MATRICES_AT_ONCE)
        matrix = np.empty((len(flat[0][piece]), dimensions, dimensions))
        for (i, j), entry in zip(upper_triangle(dimensions), flat, strict=True):
            matrix[:, i, j] = matrix[:, j, i] = entry[piece]
        finite = np.isfinite(matrix).all(axis=(1, 2))
        matrix[~finite] = 0
        eigenvalues[:, piece] = np.where(finite, np.linalg.eigvalsh(matrix).T, np.nan)
    return eigenvalues.reshape(dimensions, *upper[0].shape)
