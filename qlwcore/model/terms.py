"""The functions a and g as users give them: formulas, or Python callables of arrays."""

import inspect
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from qlwcore.errors import InputError
from qlwcore.formula import NO_PARAMETERS, Formula, Parameters
from qlwcore.formula.lines import Line, line
from qlwcore.space.spectral import Reals

Function = Callable[..., Any]
"""A `Formula`, or a Python function of NumPy arrays."""

Given = Function | str | float

_FOR_NUMBERS_ONLY = ("to Python scalars", "truth value of an array", "cannot create mpf")
_PLACE_AND_TIME = ("x", "y", "z", "t")
_SPELLINGS = {f"u_{axis}": f"u{axis}" for axis in "xyzt"} | dict.fromkeys(
    ("udot", "u_dot", "dudt"), "ut"
)


def as_function(
    given: Given, variables: tuple[str, ...], name: str, parameters: Parameters = NO_PARAMETERS
) -> Function:
    """A callable as it is; text or a number as a formula in `variables`."""
    if callable(given) and not isinstance(given, Formula):
        return given
    if isinstance(given, Formula) and not parameters:
        parameters = given.parameters
    return Formula(str(given), variables, name, parameters)


def describe(function: Function) -> str:
    if isinstance(function, Formula):
        return function.text
    return f"<Python callable {getattr(function, '__name__', type(function).__name__)}>"


def called(function: Function, name: str, /, *arrays: Any, **named: Any) -> Any:
    """Explains the failure of a callable that works on single numbers only, as `math.sin` does."""
    try:
        return function(*arrays, **named)
    except (TypeError, ValueError) as error:
        if not any(words in str(error) for words in _FOR_NUMBERS_ONLY):
            raise
        raise InputError(
            f"{name} = {describe(function)} must accept NumPy arrays, but: {error}. "
            "Write np.sin for math.sin and np.where for an if, or give a formula as text."
        ) from None


def require_arrays(function: Function, name: str, arguments: int) -> None:
    """Tries a built-in function at once. Others may count their calls or need the true grid."""
    if inspect.isbuiltin(function):
        called(function, name, *[np.array([0.25, 0.5])] * arguments)


class Term(NamedTuple):
    """g, a or an entry of a. It depends on `variables`, which a callable may take as `keywords`."""

    name: str
    function: Function
    kappa: float
    variables: tuple[str, ...]
    keywords: tuple[str, ...] = ()

    @classmethod
    def of(
        cls,
        given: Given,
        name: str,
        usual: tuple[str, ...],
        further: tuple[str, ...],
        kappa: float,
        parameters: Parameters,
    ) -> "Term":
        """A callable gets the `usual` variables in order, unless its arguments name others."""
        function = as_function(given, (*usual, "kappa", *further), name, parameters)
        if isinstance(function, Formula):
            return cls(name, function, kappa, tuple(filter(function.uses, (*usual, *further))))
        if isinstance(function, np.ufunc) and function.nin == 1:
            # It would take a second argument for the place of its result.
            return cls(name, function, kappa, ("u",))
        named = _named_variables(function, name, usual, further)
        require_arrays(function, name, len(usual))
        return cls(name, function, kappa, _meant(named) or usual, named)

    def __str__(self) -> str:
        return f"{self.name} = {describe(self.function)}"

    @property
    def line(self) -> Line:
        return line(self.function, self.kappa) if isinstance(self.function, Formula) else ()

    def at(self, variables: Mapping[str, Any], shape: tuple[int, ...]) -> Reals:
        values: Reals = self._at(variables)
        return values if np.shape(values) == shape else np.full(shape, values, dtype=np.float64)

    def _at(self, variables: Mapping[str, Any]) -> Any:
        if isinstance(self.function, Formula):
            return self.function.at({"kappa": np.float64(self.kappa), **variables})
        arrays = [variables[name] for name in self.variables]
        if self.keywords:
            return called(self.function, self.name, **dict(zip(self.keywords, arrays, strict=True)))
        return called(self.function, self.name, *arrays)


def misplaced_argument(
    function: Function, given: Sequence[str], variables: Collection[str]
) -> tuple[str, str] | None:
    """An argument with the name of one of the `variables`, and the other one that it is `given`."""
    try:
        arguments = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return None
    for argument, gets in zip(arguments, given, strict=False):
        meant = _SPELLINGS.get(argument.name, argument.name)
        if argument.kind is argument.POSITIONAL_OR_KEYWORD and gets != meant and meant in variables:
            return argument.name, gets
    return None


def _meant(arguments: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(_SPELLINGS.get(each, each) for each in arguments)


def _named_variables(
    function: Function, name: str, usual: tuple[str, ...], further: tuple[str, ...]
) -> tuple[str, ...]:
    try:
        signature = inspect.signature(function)
    except (TypeError, ValueError):
        return ()
    required = [
        each
        for each in signature.parameters.values()
        if each.default is each.empty and each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
    ]
    written = tuple(each.name for each in required if each.kind is not each.POSITIONAL_ONLY)
    names = _meant(written)
    try:
        takes_the_usual = bool(signature.bind(*usual))
    except TypeError:
        takes_the_usual = False
    misplaced = misplaced_argument(function, usual, {*usual, *further, *_PLACE_AND_TIME})
    # These names say nothing: NumPy's, as in np.sinc, and the x, y of any function of two numbers.
    is_numpys = str(getattr(function, "__module__", "")).startswith("numpy")
    if takes_the_usual and (is_numpys or (written == ("x", "y") and "y" not in further)):
        return ()
    # In a = lambda x: x**2, x may be the place, or just the name of the one argument, u.
    if takes_the_usual and misplaced and usual == ("u",) and misplaced[0] in _PLACE_AND_TIME:
        argument = misplaced[0]
        raise InputError(
            f"Cannot tell whether {name} = {describe(function)} is a function of u or of "
            f"{argument}. Write `lambda u:` for u, and `lambda *, {argument}:` for {argument}."
        )
    # By position, the k of g = lambda u, k=2: ... would get ux.
    fills_a_default = bool(written) and any(
        each.default is not each.empty and _meant((each.name,)) != (variable,)
        for each, variable in zip(signature.parameters.values(), usual, strict=False)
    )
    is_usual = takes_the_usual and names == usual[: len(names)] and not fills_a_default
    if not is_usual and 0 < len(names) == len(required) and set(names) <= {*usual, *further}:
        return written
    if not takes_the_usual or misplaced or fills_a_default:
        raise InputError(
            f"{name} = {describe(function)} must take ({', '.join(usual)}), or arguments that are "
            f"named from {', '.join((*usual, *further))}; it takes {signature}."
        )
    return ()
