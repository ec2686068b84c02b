"""The equation u_tt = u_xx − mass·u + κ (a(u) u_xx + g(u, u_x)) and its nonlinearity."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from qlwcore import spectral
from qlwcore.errors import InputError
from qlwcore.formula import Constant, Formula
from qlwcore.spectral import Coefficients, Reals

Function = Callable[..., Any]
"""A `Formula`, or a Python function of NumPy arrays."""


def as_function(given: Function | str | float, variables: tuple[str, ...], name: str) -> Function:
    """A callable as it is; text or a number as a formula in `variables`."""
    if callable(given) and not isinstance(given, Formula):
        return given
    return Formula(str(given), variables, name)


@dataclass(frozen=True, init=False)
class Equation:
    """Periodic in x. The paper has mass = 1, length = 2π and a(0) = g(0, 0) = 0.

    `a` is a formula in u or a callable a(u); `g` is a formula in u and ux or a callable g(u, ux).
    Formulas may also use kappa.

    >>> Equation(kappa="1/100", a="u", g="ux^2 + kappa*u^3").kappa
    0.01
    """

    kappa: Constant
    a: Function
    g: Function
    mass: Constant
    length: Constant

    def __init__(
        self,
        *,
        kappa: float | str,
        a: Function | str | float,
        g: Function | str | float = "0",
        mass: float | str = 1,
        length: float | str = "2*pi",
    ) -> None:
        object.__setattr__(self, "kappa", Constant(kappa, "kappa"))
        object.__setattr__(self, "a", as_function(a, ("u", "kappa"), "a"))
        object.__setattr__(self, "g", as_function(g, ("u", "ux", "kappa"), "g"))
        object.__setattr__(self, "mass", Constant(mass, "mass"))
        object.__setattr__(self, "length", Constant(length, "length"))
        if self.mass < 0:
            raise InputError(f"mass must be 0 or more, not {mass}. Move such a term into g.")
        if self.length <= 0:
            raise InputError(f"length is the period and must be positive, not {length}.")

    def frequencies(self, modes: int) -> Reals:
        """The eigenvalues of Ω = √(mass − ∂ₓ²)."""
        return np.sqrt(self.mass + spectral.wavenumbers(modes, self.length) ** 2)

    def a_at(self, u: Reals) -> Reals:
        return self._pointwise(self.a, u)

    def g_at(self, u: Reals, ux: Reals) -> Reals:
        return self._pointwise(self.g, u, ux)

    def a_hat(self, u_hat: Coefficients) -> Coefficients:
        """a^K(u) = I^K a(u)."""
        return spectral.interpolate(self.a_at(spectral.values(u_hat)))

    def g_hat(self, u_hat: Coefficients) -> Coefficients:
        """g^K(u, u_x) = I^K g(u, u_x)."""
        ux_hat = spectral.derivative(u_hat, 1, self.length)
        return spectral.interpolate(self.g_at(spectral.values(u_hat), spectral.values(ux_hat)))

    def nonlinearity(self, u_hat: Coefficients) -> Coefficients:
        """P^K f^K(u) = P^K(a^K(u) u_xx) + g^K(u, u_x), without filters and without κ."""
        return self.nonlinearity_with(self.a_values(u_hat), u_hat)

    def a_values(self, u_hat: Coefficients) -> Reals:
        """a^K(u) on a grid that is fine enough to multiply it by u_xx without aliasing."""
        return spectral.values(self.a_hat(u_hat), spectral.product_points(spectral.degree(u_hat)))

    def nonlinearity_with(self, a_values: Reals, u_hat: Coefficients) -> Coefficients:
        uxx_hat = spectral.derivative(u_hat, 2, self.length)
        return spectral.multiply_and_project(a_values, uxx_hat) + self.g_hat(u_hat)

    def _pointwise(self, function: Function, *arguments: Reals) -> Reals:
        parameters = (self.kappa,) if isinstance(function, Formula) else ()
        result: Reals = function(*arguments, *parameters)
        shape = arguments[0].shape
        return result if np.shape(result) == shape else np.full(shape, result, dtype=np.float64)
