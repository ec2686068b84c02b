"""The paper's model problem, u_tt = u_xx − u + κ (u·u_xx + u_x² + κu³), and its initial data."""

import math
from typing import NamedTuple

import numpy as np

from qlwcore import Equation, State


class Problem(NamedTuple):
    """A run is given up after `budget` evaluations of the nonlinearity."""

    name: str
    kappa: float
    data_scale: float
    end: float
    modes: int = 512
    budget: float = math.inf

    @property
    def equation(self) -> Equation:
        return Equation(kappa=self.kappa, a="u", g="ux^2 + kappa*u^3")

    @property
    def start(self) -> State:
        j = np.arange(self.modes + 1.0)
        return self.data_scale * State(*(1 / np.sqrt(1 + j ** (p + 1 / 50)) for p in (11, 9)))


SMALL = Problem("κ = 1/100, T = 100", kappa=0.01, data_scale=1, end=100)
LARGE = Problem("κ = 1, doubled data, T = 1/4", kappa=1, data_scale=2, end=0.25)
