"""The model problem of the paper's examples: a = u and g = u_x² + κu³, with data in H⁵ × H⁴."""

from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

import numpy as np

from qlwcore import Equation, State
from verification.measuring.system import System

EXPONENTS = (11 + Fraction(1, 50), 9 + Fraction(1, 50))
"""The p in the coefficients 1/√(1 + |j|^p) of u and of u_t."""

A0 = 3.5
"""Bounds κa(u) for κ = 1 and the printed data up to t = 1/4."""

_equation = lru_cache(Equation)


@dataclass(frozen=True)
class Model(System):
    """The data lie just inside H^(5+s) × H^(4+s), and are multiplied by `scale`."""

    kappa: float = 1
    s: float = 0
    scale: float = 1
    g: str = "ux^2 + kappa*u^3"

    @property
    def equation(self) -> Equation:
        return _equation(kappa=self.kappa, a="u", g=self.g)

    def start(self, modes: int) -> State:
        j = np.arange(modes + 1.0)
        u, ut = (1 / np.sqrt(1 + j ** (float(p) + 2 * self.s)) + 0j for p in EXPONENTS)
        return self.scale * State(u, ut)
