"""u or u_t as a function of the place, or its coefficients as a function of the mode."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from qlwcore.errors import InputError
from qlwcore.formula import Formula
from qlwcore.formula.floats import FLOATS
from qlwcore.formula.parser import check_syntax
from qlwcore.model.equation import Equation
from qlwcore.model.initial import quadrature
from qlwcore.model.initial.arrays import LARGEST
from qlwcore.model.initial.periodicity import survey
from qlwcore.model.initial.spectrum import Spectrum, not_real, roughness
from qlwcore.model.terms import Function, Given, describe, misplaced_argument
from qlwcore.space.grid import AXES, Grid, Modes
from qlwcore.space.spectral import Reals

_FEWEST_MODES, _MOST_MODES, _PROBE_STRIDE = 2**10, 2**16, 47
_MOST_POINTS_OF_A_BOX = 2**22


@dataclass(frozen=True)
class _FunctionField:
    name: str
    function: Function | str

    @classmethod
    def of(cls, name: str, given: Given) -> Self:
        """A formula may use any name for now: the equation will say which ones exist."""
        if isinstance(given, Formula):
            given = given.parameters.written_out(given.text)
        if callable(given):
            return cls(name, given)
        check_syntax(str(given), (*cls.variables(1), "kappa", "length"), name)
        return cls(name, str(given))

    def __str__(self) -> str:
        return self.function if isinstance(self.function, str) else describe(self.function)

    @property
    def label(self) -> str:
        return f"{self.name} = {self}"

    @staticmethod
    def variables(dimensions: int) -> tuple[str, ...]:
        raise NotImplementedError

    def within(self, equation: Equation) -> Function:
        """The function, with the variables and the parameters that `equation` gives it."""
        if not isinstance(self.function, str):
            taken = self.variables(equation.dimensions)[: equation.dimensions]
            if misplaced_argument(self.function, taken, taken):
                raise InputError(
                    f"{self.label} gets its arguments in the order ({', '.join(taken)}), and names "
                    "them in another. Write them in that order."
                )
            return self.function
        numbers = ("kappa", "length") if equation.dimensions == 1 else ("kappa",)
        variables = (*self.variables(equation.dimensions), *numbers)
        return Formula(self.function, variables, self.name, equation.parameters)

    def require_fit(self, equation: Equation) -> None:
        self.within(equation)

    def _call(self, function: Function, known: dict[str, Any], *arguments: Reals) -> Any:
        """A callable gets the `arguments`, as full arrays; a formula gets what is `known`."""
        shape = np.broadcast(*arguments).shape
        if isinstance(function, Formula):
            values = function.at(known)
            return values if np.shape(values) == shape else np.broadcast_to(values, shape)
        try:
            with np.errstate(all="ignore"):
                values = np.asarray(function(*(np.broadcast_to(a, shape) + 0 for a in arguments)))
        except (TypeError, ValueError) as error:
            taken = ", ".join(self.variables(len(arguments))[: len(arguments)])
            raise InputError(
                f"{self.label} must take NumPy arrays ({taken}), but: {error}. Write np.sin for "
                "math.sin and np.where for an if, or give a formula as text."
            ) from error
        if values.shape not in ((), shape) or values.dtype.kind not in "biufc":
            raise InputError(f"{self.label} must return a number for each entry of an array.")
        return np.broadcast_to(values, shape)


class SpaceFunction(_FunctionField):
    """A function on the box, or on [origin, origin + length)."""

    @staticmethod
    def variables(dimensions: int) -> tuple[str, ...]:
        return AXES[:dimensions]

    def spectrum(self, equation: Equation, modes: Modes) -> Spectrum:
        function, grid = self.within(equation), equation.grid(modes)
        anywhere = partial(self._anywhere, function, equation)
        inside = partial(self._inside, function, equation)
        if isinstance(function, Formula) and function.used.isdisjoint(AXES):
            value = inside(*np.ix_(*([origin] for origin in grid.origins)))
            return Spectrum(value.astype(np.complex128))
        edges = survey(inside, anywhere, grid, self.label, equation.origin is None)
        rule = quadrature.on_a_line if grid.dimensions == 1 else quadrature.on_a_box
        try:
            found = rule(inside, grid, self.name, self.label, edges.jump)
        except InputError as error:
            raise InputError(f"{error} {edges.flaw or ''}".strip()) from error.__cause__
        return Spectrum(found.v_hat, edges.flaw or found.flaw)

    def _anywhere(self, function: Function, equation: Equation, *place: Reals) -> Any:
        known = _numbers(equation) | dict(zip(AXES, place, strict=False))
        return self._call(function, known, *place)

    def _inside(self, function: Function, equation: Equation, *place: Reals) -> Reals:
        values = self._anywhere(function, equation, *place)
        good = np.abs(values) < LARGEST
        if values.dtype.kind == "c":
            good &= values.imag == 0
        if good.all():
            return np.array(values.real, dtype=np.float64)
        bad = {
            axis: np.broadcast_to(at, good.shape).flat[good.argmin()]
            for axis, at in zip(AXES, place, strict=False)
        }
        where = ", ".join(f"{axis} = {at:g}" for axis, at in bad.items())
        if _overflows(function, _numbers(equation) | bad):
            raise InputError(
                f"{self.label} has no value at {where}: a part of it overflows, beyond 1e308. "
                "Write it in another way, such as sech(x/2)^2/4 for exp(x)/(1 + exp(x))^2."
            )
        _require_below_the_limit(values.flat[good.argmin()], self.label, where)
        sides = zip(equation.origins, equation.lengths, strict=True)
        box = " × ".join(f"[{origin:g}, {origin + length:g}]" for origin, length in sides)
        raise InputError(
            f"{self.label} has no finite real value at {where}. It must have one on all of {box}."
        )


class ModeFunction(_FunctionField):
    """The coefficients as a function of j, or of jx, jy, jz and their Euclidean norm j.

    In a formula, i is the imaginary unit.
    """

    @staticmethod
    def variables(dimensions: int) -> tuple[str, ...]:
        components = [f"j{axis}" for axis in AXES[:dimensions]] if dimensions > 1 else []
        return (*components, "j", "i")

    def spectrum(self, equation: Equation, modes: Modes) -> Spectrum:
        function, grid = self.within(equation), equation.grid(modes)
        at = partial(self._at, function, equation)
        if grid.dimensions == 1:
            v_hat = _as_far_as_it_matters(at, grid.modes[0])
        else:
            has_room = grid.size * 2**grid.dimensions <= _MOST_POINTS_OF_A_BOX
            # To show what is dropped, with four times the memory at most.
            factor = 4 ** (has_room / grid.dimensions)
            wider = equation.grid(tuple(round(factor * each) for each in grid.modes))
            v_hat = at(*(indices * 1.0 for indices in wider.indices))
        v_hat, finite = v_hat.astype(np.complex128), np.abs(v_hat) < LARGEST
        if not finite.all():
            if (bad := grid.project(~finite) != 0).any():
                value = grid.project(v_hat).flat[bad.argmax()]
                _require_below_the_limit(value, self.label, f"j = {_first(bad, grid)}")
                raise InputError(
                    f"{self.label} has no finite value at j = {_first(bad, grid)}. "
                    f"It must have one for every j up to modes = {modes}, as 1/(1 + j^6) has."
                )
            v_hat[~finite] = 0
        if not _is_real_and_even(function):
            used, mirrored = grid.project(v_hat), at(*(-1.0 * j for j in grid.indices))
            symmetric = np.abs(mirrored.conj() - used) <= 1e-13 * np.abs(used).max()
            if not symmetric.all():
                raise InputError(not_real(self.name, self.label, _first(~symmetric, grid)))
        v_hat.flat[0] = v_hat.flat[0].real
        flaw = roughness(v_hat, self.name, self.label) if grid.dimensions == 1 else None
        return Spectrum(v_hat, flaw)

    def _at(self, function: Function, equation: Equation, *j: Any) -> NDArray[Any]:
        norm = [np.sqrt(sum(each * each for each in j))] if j[1:] else []
        known = dict(zip(self.variables(len(j)), (*j, *norm, np.complex128(1j)), strict=True))
        return np.asarray(self._call(function, known | _numbers(equation), *j))


def _as_far_as_it_matters(at: Callable[..., NDArray[Any]], modes: int) -> NDArray[Any]:
    """The coefficients up to j = 65,535, or fewer if they die out and a sample shows no rise."""
    count = max(_FEWEST_MODES, 2 ** (2 * modes - 1).bit_length())
    if count < _MOST_MODES:
        probes = np.arange(float(count), _MOST_MODES, _PROBE_STRIDE)
        v_hat = at(np.concatenate([np.arange(float(count)), probes]))
        size = np.abs(v_hat)
        is_falling = (size[count:] <= size[count - 1 : -1]).all()
        if is_falling and size[count // 2 : count].max() < 1e-11 * size.max():
            return v_hat[:count]
    return at(np.arange(float(max(_MOST_MODES, modes + 1))))


def _is_real_and_even(function: Function) -> bool:
    """True if it is so by its form: no i, and each j in abs(j) or in an even power."""
    return (
        isinstance(function, Formula)
        and all(
            after == ("unary", "abs")
            or (after.kind == "integer_power" and int(after.text) % 2 == 0)
            for step, after in pairwise((*function.program, function.program[0]))
            if step.kind == "variable" and step.text[0] == "j"
        )
        and not function.uses("i")
    )


def _numbers(equation: Equation) -> dict[str, Any]:
    return {"kappa": np.float64(equation.kappa), "length": np.float64(equation.lengths[0])}


def _require_below_the_limit(value: complex, label: str, where: str) -> None:
    if LARGEST <= abs(value) < np.inf:
        raise InputError(
            f"{label} has the size {abs(value):.3g} at {where}, and initial data must stay below "
            "1e300. Choose larger units."
        )


def _overflows(function: Function, variables: dict[str, Any]) -> bool:
    try:
        with np.errstate(all="ignore", over="raise"):
            if isinstance(function, Formula):
                function.evaluate(FLOATS, variables)
    except FloatingPointError:
        return True
    return False


def _first(chosen: Any, grid: Grid) -> str:
    j = [str(np.broadcast_to(each, grid.shape).flat[chosen.argmax()]) for each in grid.indices]
    return f"({', '.join(j)})" if j[1:] else j[0]
