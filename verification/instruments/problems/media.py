"""Coefficients κa(u) that fill a given range, as the hypotheses of Lemma 4.8 allow."""

from dataclasses import dataclass

import numpy as np
import scipy.optimize
from hypothesis import strategies as st

from qlwcore import Equation
from qlwcore.space.spectral import Coefficients, values
from verification.instruments.strategies import Shape


@dataclass(frozen=True)
class Medium:
    """A recipe for κ, an increasing polynomial a, and a function of degree `degree`."""

    kappa: float
    cubic: bool
    shape: Shape
    degree: int

    @property
    def equation(self) -> Equation:
        return Equation(kappa=self.kappa, a="u + u^3" if self.cubic else "u")

    def filling(self, least: float, greatest: float) -> Coefficients:
        """The shape, shifted and scaled so that κa of it runs from `least` to `greatest`."""
        equation = self.equation

        def excess(u: float, target: float) -> float:
            return float(self.kappa * equation.a_at(np.array(u)) - target)

        reach = max(99, 1 + greatest / abs(self.kappa))
        start, end = (scipy.optimize.brentq(excess, -reach, reach, (y,)) for y in (least, greatest))
        w_hat = self.shape.function(self.degree, 0)
        w = values(w_hat, 4096)
        w_hat[0] -= w.min()
        u_hat: Coefficients = (end - start) / np.ptp(w) * w_hat
        u_hat[0] += start
        return u_hat


def media() -> st.SearchStrategy[Medium]:
    """Media with both signs of κ, a = u or u + u³, and degrees up to 3."""
    shapes = st.builds(
        Shape, st.sampled_from(("smooth", "rough")), st.just(1), st.integers(0, 9999)
    )
    kappas = st.sampled_from((1, -1, 0.25, -2))
    return st.builds(Medium, kappas, st.booleans(), shapes, st.integers(1, 3))
