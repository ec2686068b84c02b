"""The force by collocation: fewer transforms, and all of a fast length. No theorem covers it."""

from dataclasses import dataclass
from functools import cached_property

from scipy.fft import next_fast_len

from qlwcore.model.force import Force
from qlwcore.space.grid import Points
from qlwcore.space.spectral import Coefficients, Reals


def collocation_points(modes: int, dimensions: int = 1) -> int:
    """The next length from 2K + 1 on that the compiled transform takes at full speed.

    On a line it is a multiple of 64, and in a box of 8.

    >>> [collocation_points(modes) for modes in (31, 32, 512)], collocation_points(22, 2)
    ([64, 128, 1152], 48)
    """
    factor = 64 if dimensions == 1 else 8
    return factor * next_fast_len(2 * modes // factor + 1, real=True)


@dataclass(frozen=True)
class Collocated(Force):
    """The whole of a Δu + g is taken at one set of nodes, and its interpolant is projected.

    a must be a scalar. With a matrix, the aliases of a_ij ∂_i ∂_j u make a run grow with K.
    """

    def __post_init__(self) -> None:
        if len(self.a_terms) > 1:
            raise ValueError("A matrix a cannot be collocated.")

    @cached_property
    def points(self) -> Points:
        return tuple(collocation_points(modes, self.grid.dimensions) for modes in self.grid.modes)

    @property
    def product_points(self) -> Points:
        return self.points

    def principal_part(self, u_hat: Coefficients, time: float = 0) -> tuple[Coefficients, Reals]:
        grid, affine = self.grid, self.a_terms[0].line
        if grid.dimensions > 1 or not affine:
            return super().principal_part(u_hat, time)
        # For a = a₀ + a₁u it is (a u_x)_x − a₁u_x², which saves the compiled engine a transform.
        a, ux = self.a_values(u_hat, time), grid.values(grid.derivative(u_hat, 0), self.points)
        flux = grid.derivative(grid.interpolate(a * ux), 0)
        return flux - grid.interpolate(sum(affine[1:]) * ux * ux), a

    def _as_factor(self, a: Reals) -> Reals:
        return a
