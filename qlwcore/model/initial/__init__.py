"""Initial data, and their projection onto the modes −K..K."""

import copy
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from numpy.typing import ArrayLike

from qlwcore.errors import InputError
from qlwcore.formula import Constant
from qlwcore.frozen import initialise
from qlwcore.model.equation import Equation
from qlwcore.model.initial.arrays import ListedModes, Samples, without_right_ends
from qlwcore.model.initial.endpoint import Endpoint
from qlwcore.model.initial.functions import ModeFunction, SpaceFunction
from qlwcore.model.initial.order import order_of_axes
from qlwcore.model.initial.spectrum import Spectrum
from qlwcore.model.terms import Function
from qlwcore.space.grid import Grid, Modes
from qlwcore.space.spectral import TWO_PI
from qlwcore.space.state import State

__all__ = ["InitialData"]

Field = SpaceFunction | ModeFunction | Samples | ListedModes
Given = Function | ArrayLike | Samples | ListedModes | None


@dataclass(frozen=True, init=False)
class InitialData:
    """u and u_t at t = `start`, each by its values or by its coefficients; one left out is zero.

    `u` and `ut` take a formula in x, y, z, a callable of them, or equally spaced samples with the
    axes (x, y, z) that begin at the origin. `axes`, such as "zyx", gives their order, and
    `endpoint` says whether the last lies at the period's right end; each is required where the
    samples cannot show it. The names and coordinates of xarray's arrays are read. `u_hat` and
    `ut_hat` take a formula in j (or in jx, jy, jz), a callable, or an array of coefficients as a
    `State` holds them.

    >>> InitialData(u="1 + cos(x)").project(Equation(kappa=1, a="u"), 2).u_hat.real.round(12) + 0
    array([1. , 0.5, 0. ])
    """

    fields: tuple[Field, Field]
    start: Constant
    sources: tuple[str, str] = field(compare=False, repr=False)
    """For u and for ut, a short phrase that says where it came from."""

    def __init__(
        self,
        *,
        u: Given = None,
        ut: Given = None,
        u_hat: Given = None,
        ut_hat: Given = None,
        start: float | str = 0,
        axes: str | Sequence[str] | None = None,
        endpoint: Endpoint = None,
    ) -> None:
        if all(given is None for given in (u, ut, u_hat, ut_hat)):
            raise InputError("The initial data are empty. Give u, u_hat, ut or ut_hat.")
        order = order_of_axes(axes)
        fields = {"u": _field("u", u, u_hat, order), "ut": _field("ut", ut, ut_hat, order)}
        pairs = zip(fields.values(), [(u, u_hat), (ut, ut_hat)], strict=True)
        sources = tuple(_source(each, any(v is not None for v in pair)) for each, pair in pairs)
        samples = [each for each in fields.values() if isinstance(each, Samples)]
        fields |= {each.name: each for each in without_right_ends(samples, endpoint)}
        start = Constant(start, "start")
        initialise(self, fields=tuple(fields.values()), start=start, sources=sources)

    def within(self, equation: Equation) -> "InitialData":
        """The data, with any coordinates placed in the equation's box.

        Refuses names that the equation does not define, and arrays with other dimensions.
        """
        for each in self.fields:
            each.require_fit(equation)
        placed = copy.copy(self)
        fields = (
            each.located(equation) if isinstance(each, Samples) else each for each in self.fields
        )
        initialise(placed, fields=tuple(fields))
        return placed

    def project(self, equation: Equation, modes: Modes) -> State:
        """P^K of both fields."""
        return projection(self.spectra(equation, modes), modes, equation.length)

    def spectra(self, equation: Equation, modes: Modes) -> list[Spectrum]:
        return [each.spectrum(equation, modes) for each in self.fields]


def projection(
    spectra: list[Spectrum], modes: Modes, length: float | tuple[float, ...] = TWO_PI
) -> State:
    dimensions = spectra[0].v_hat.ndim
    u_hat, ut_hat = (Grid.of(modes, (1.0,) * dimensions).project(each.v_hat) for each in spectra)
    return State(u_hat, ut_hat, dimensions=dimensions, length=length)


def _field(name: str, values: Any, coefficients: Any, order: str | None) -> Field:
    if coefficients is None:
        if isinstance(values, Samples):
            return values
        if values is None or _is_function(values):
            return SpaceFunction.of(name, 0 if values is None else values)
        return Samples.of(name, values, order)
    if values is not None:
        raise InputError(f"Both {name} and {name}_hat are given. Keep one of them.")
    if _is_function(coefficients):
        return ModeFunction.of(f"{name}_hat", coefficients)
    if order and list(order) != sorted(order):
        raise InputError(f'axes = "{order}" is for samples. {name}_hat must have x first.')
    if isinstance(coefficients, ListedModes):
        return coefficients
    return ListedModes.of(f"{name}_hat", coefficients)


def _source(found: Field, is_given: bool) -> str:
    if isinstance(found, Samples | ListedModes):
        kind = "samples" if isinstance(found, Samples) else "coefficients"
        return found.source or f"{' × '.join(map(str, found.array.shape))} {kind}"
    if isinstance(found, ModeFunction):
        return f"the coefficients {found}"
    return str(found) if is_given else "0, since it is not given"


def _is_function(given: object) -> bool:
    return callable(given) or isinstance(given, str | int | float)
