"""The filter functions φ and ψ₁ of a trigonometric integrator."""

from dataclasses import dataclass, field
from typing import Any

from qlwcore.errors import InputError
from qlwcore.formula import Constant, Formula
from qlwcore.formula.floats import sinc
from qlwcore.frozen import initialise
from qlwcore.model.terms import Function, as_function, require_arrays


@dataclass(frozen=True, init=False)
class Filter:
    """φ and ψ₁, as formulas in xi or as callables. Without `psi`, ψ₁ = sinc·φ (Assumption 2).

    >>> str(Filter("exp(-xi^2)").psi)
    'sinc(xi)*(exp(-xi^2))'
    """

    phi: Function
    psi: Function
    name: str = field(compare=False)

    def __init__(
        self,
        phi: Function | str | float,
        psi: Function | str | float | None = None,
        *,
        name: str = "custom",
    ) -> None:
        phi = as_function(phi, ("xi",), "phi")
        if psi is None:
            psi = f"sinc(xi)*({phi})" if isinstance(phi, Formula) else _TimesSinc(phi)
        initialise(self, phi=phi, psi=as_function(psi, ("xi",), "psi"), name=name)
        require_arrays(self.phi, "phi", 1)
        require_arrays(self.psi, "psi", 1)


@dataclass(frozen=True)
class _TimesSinc:
    phi: Function

    def __call__(self, xi: Any) -> Any:
        return sinc(xi) * self.phi(xi)


def sinc_filter(c: float | str) -> Filter:
    """The paper's new method: φ(ξ) = sinc(cξ) and ψ₁ = sinc·φ."""
    width = Constant(c, "c")
    if width < 0:
        raise InputError(f"c must be 0 or more, not {c}.")
    return Filter(f"sinc(({width.formula})*xi)", name=f"sinc c={width:g}")


IMPULSE = Filter(1, 1, name="impulse")
HAIRER_LUBICH = Filter(1, name="hairer-lubich")
GRIMM_HOCHBRUCK = Filter("sinc(xi)", name="grimm-hochbruck")
