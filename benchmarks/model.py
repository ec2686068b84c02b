"""The paper's two examples, as the benchmarks run them."""

import math
from typing import NamedTuple

from qlwcore import Equation, InitialData, State
from verification.instruments.problems.model import Model


class Problem(NamedTuple):
    """A run is given up after `budget` evaluations of the nonlinearity."""

    name: str
    model: Model
    end: float
    modes: int = 512
    budget: float = math.inf

    @property
    def equation(self) -> Equation:
        return self.model.equation

    @property
    def start(self) -> State:
        return self.model.start(self.modes)


SMALL = Problem("κ = 1/100, T = 100", Model(kappa=0.01), end=100)
LARGE = Problem("κ = 1, doubled data, T = 1/4", Model(scale=2), end=0.25)


def papers_data(scale: int) -> InitialData:
    return InitialData(
        u_hat=f"{scale}/sqrt(1 + abs(j)^(11 + 1/50))",
        ut_hat=f"{scale}/sqrt(1 + abs(j)^(9 + 1/50))",
    )


def in_a_box(dimensions: int, kappa: float) -> Equation:
    """The model with |∇u|² for u_x², and the period 2π in each direction."""
    slopes = " + ".join(f"u{axis}^2" for axis in "xyz"[:dimensions])
    return Equation(kappa=kappa, a="u", g=f"{slopes} + kappa*u^3", length=["2*pi"] * dimensions)
