"""Initial data, and their projection onto the modes −K..K."""

import copy
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from numpy.typing import ArrayLike

from qlwcore.errors import InputError
from qlwcore.formula import Constant
from qlwcore.frozen import initialise
from qlwcore.model.equation import Equation
from qlwcore.model.initial.arrays import ListedModes, Samples, without_repeated_ends
from qlwcore.model.initial.functions import ModeFunction, SpaceFunction
from qlwcore.model.initial.names import order_of_axes
from qlwcore.model.initial.spectrum import Spectrum
from qlwcore.model.terms import Function
from qlwcore.space.grid import Grid, Modes
from qlwcore.space.state import State

__all__ = ["InitialData"]

Field = SpaceFunction | ModeFunction | Samples | ListedModes
Given = Function | ArrayLike | Samples | None


@dataclass(frozen=True, init=False)
class InitialData:
    """u and u_t at t = `start`, each by its values or by its coefficients; one left out is zero.

    `u` and `ut` take a formula in x, y, z, a callable of them, or equally spaced samples with the
    axes (x, y, z) that begin at the origin. `axes`, such as "zyx", gives them another order; the
    names and coordinates of xarray's arrays are read. `u_hat` and `ut_hat` take a formula in j (or
    in jx, jy, jz), a callable, or an array of coefficients as a `State` holds them.

    >>> InitialData(u="1 + cos(x)").project(Equation(kappa=1, a="u"), 2).u_hat.real.round(12) + 0
    array([1. , 0.5, 0. ])
    """

    fields: tuple[Field, Field]
    start: float

    def __init__(
        self,
        *,
        u: Given = None,
        ut: Given = None,
        u_hat: Given = None,
        ut_hat: Given = None,
        start: float | str = 0,
        axes: str | Sequence[str] | None = None,
    ) -> None:
        if all(given is None for given in (u, ut, u_hat, ut_hat)):
            raise InputError("The initial data are empty. Give u, u_hat, ut or ut_hat.")
        order = order_of_axes(axes)
        fields = {"u": _field("u", u, u_hat, order), "ut": _field("ut", ut, ut_hat, order)}
        samples = [each for each in fields.values() if isinstance(each, Samples)]
        bare = [each for each in samples if not (each.starts or each.coordinates)]
        fields |= {each.name: each for each in without_repeated_ends(bare)}
        initialise(self, fields=tuple(fields.values()), start=float(Constant(start, "start")))

    def within(self, equation: Equation) -> "InitialData":
        """With any coordinates placed in the equation's box.

        Refuses names that the equation does not define, and arrays with other dimensions.
        """
        for field in self.fields:
            field.require_fit(equation)
        placed = copy.copy(self)
        fields = (
            each.located(equation) if isinstance(each, Samples) else each for each in self.fields
        )
        initialise(placed, fields=tuple(fields))
        return placed

    def project(self, equation: Equation, modes: Modes) -> State:
        """P^K of both fields."""
        return projection(self.spectra(equation, modes), modes)

    def spectra(self, equation: Equation, modes: Modes) -> list[Spectrum]:
        return [field.spectrum(equation, modes) for field in self.fields]


def projection(spectra: list[Spectrum], modes: Modes) -> State:
    dimensions = spectra[0].v_hat.ndim
    u_hat, ut_hat = (Grid.of(modes, (1.0,) * dimensions).project(each.v_hat) for each in spectra)
    return State(u_hat, ut_hat, dimensions=dimensions)


def _field(name: str, values: Any, coefficients: Any, order: str | None) -> Field:
    if coefficients is None:
        if isinstance(values, Samples):
            return values
        if values is None or _is_function(values):
            return SpaceFunction.of(name, 0 if values is None else values)
        return Samples.of(name, values, order)
    if values is not None:
        raise InputError(f"Both {name} and {name}_hat are given. Keep one of them.")
    kind = ModeFunction if _is_function(coefficients) else ListedModes
    if kind is ListedModes and order and list(order) != sorted(order):
        raise InputError(f'axes = "{order}" is for samples. {name}_hat must have x first.')
    return kind.of(f"{name}_hat", coefficients)


def _is_function(given: object) -> bool:
    return callable(given) or isinstance(given, str | int | float)
