"""Initial data, and their projection onto the modes −K..K."""

from dataclasses import dataclass

from numpy.typing import ArrayLike

from qlwcore import spectral
from qlwcore.equation import Equation, Function, as_function
from qlwcore.errors import InputError
from qlwcore.initial.fields import Field, ListedModes, ModeFunction, Samples, SpaceFunction
from qlwcore.initial.spectrum import Spectrum
from qlwcore.state import State

__all__ = ["InitialData"]

Given = Function | ArrayLike | Samples | None


@dataclass(frozen=True, init=False)
class InitialData:
    """u and u_t at t = 0, each by its values or by its coefficients; a field left out is zero.

    `u` and `ut` take a formula in x, a callable, or equally spaced samples of [0, length).
    `u_hat` and `ut_hat` take a formula in j, a callable, or the coefficients for j = 0, 1, ...

    >>> InitialData(u="1 + cos(x)").project(Equation(kappa=1, a="u"), 2).u_hat.real.round(12) + 0
    array([1. , 0.5, 0. ])
    """

    fields: tuple[Field, Field]

    def __init__(
        self, *, u: Given = None, ut: Given = None, u_hat: Given = None, ut_hat: Given = None
    ) -> None:
        if all(given is None for given in (u, ut, u_hat, ut_hat)):
            raise InputError("The initial data are empty. Give u, u_hat, ut or ut_hat.")
        object.__setattr__(self, "fields", (_field("u", u, u_hat), _field("ut", ut, ut_hat)))

    def project(self, equation: Equation, modes: int) -> State:
        """P^K of both fields."""
        return projection(self.spectra(equation, modes), modes)

    def spectra(self, equation: Equation, modes: int) -> list[Spectrum]:
        return [field.spectrum(equation, modes) for field in self.fields]


def projection(spectra: list[Spectrum], modes: int) -> State:
    return State(*(spectral.project(spectrum.v_hat, modes) for spectrum in spectra))


def _field(name: str, values: Given, coefficients: Given) -> Field:
    if coefficients is None:
        if isinstance(values, Samples):
            return values
        if values is None or callable(values) or isinstance(values, str | int | float):
            function = as_function(0 if values is None else values, SpaceFunction.VARIABLES, name)
            return SpaceFunction(name, function)
        return Samples.of(name, values)
    if values is not None:
        raise InputError(f"Both {name} and {name}_hat are given. Keep one of them.")
    name += "_hat"
    if callable(coefficients) or isinstance(coefficients, str | int | float):
        return ModeFunction(name, as_function(coefficients, ModeFunction.VARIABLES, name))
    return ListedModes.of(name, coefficients)
