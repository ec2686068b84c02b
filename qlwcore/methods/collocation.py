"""The nonlinearity by collocation, on a line: fewer transforms, and all of a fast length.

The paper interpolates a and g at 2K + 1 nodes, and projects the product a^K u_xx exactly. Here the
whole of a u_xx + g is taken at one set of nodes. No theorem of the paper covers that.
"""

import numpy as np
from scipy.fft import next_fast_len

from qlwcore.compiled.translation import line
from qlwcore.formula import Formula
from qlwcore.model.equation import Equation
from qlwcore.space.grid import Grid, Points
from qlwcore.space.spectral import Coefficients, Reals

_FASTEST_FACTOR = 64


def collocation_points(modes: int) -> int:
    """The next length from 2K + 1 on that the compiled transform takes at full speed.

    >>> [collocation_points(modes) for modes in (31, 32, 512)]
    [64, 128, 1152]
    """
    return _FASTEST_FACTOR * next_fast_len(2 * modes // _FASTEST_FACTOR + 1, real=True)


class Collocated(Equation):
    """The same equation, with this discretisation in place of the paper's."""

    def __init__(self, equation: Equation) -> None:
        vars(self).update(vars(equation))

    def node_points(self, grid: Grid) -> Points:
        return (collocation_points(*grid.modes),)

    def principal_part(self, u_hat: Coefficients, time: float = 0) -> tuple[Coefficients, Reals]:
        grid, a = self.grid_of(u_hat), self.a_values(u_hat, time)
        points = self.node_points(grid)
        if not (affine := isinstance(self.a, Formula) and line(self.a, self.kappa)):
            return grid.interpolate(a * grid.values(grid.laplacian(u_hat), points)), a
        # For a = a₀ + a₁u it is (a u_x)_x − a₁u_x², which saves the compiled engine a transform.
        ux, slope = grid.values(grid.derivative(u_hat, 0), points), np.sum(affine[1:])
        return grid.derivative(grid.interpolate(a * ux), 0) - slope * grid.interpolate(ux**2), a

    def a_values(self, u_hat: Coefficients, time: float = 0) -> Reals:
        return self.at_nodes(self.a_terms, u_hat, None, time)[0]
