"""Formulas typed by users: parsed once, then evaluated in floats, mpmath, balls or symbols."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Self

import numpy as np

from qlwcore.errors import InputError
from qlwcore.formula.floats import FLOATS
from qlwcore.formula.parser import RESERVED, Definitions, parse
from qlwcore.formula.program import NOT_SMOOTH, Arithmetic, Program, run
from qlwcore.formula.tokens import tokens

__all__ = ["NO_PARAMETERS", "Constant", "Formula", "Parameters"]

_VARIABLES = ("u", "ux", "uy", "uz", "ut", "x", "y", "z", "t", "kappa", "length")


class Parameters(Mapping[str, "Constant"]):
    """Named numbers. Each may be a formula in those before it. Capitals count; γ is gamma.

    >>> parameters = Parameters({"L": 20, "k": "2*pi/L"})
    >>> parameters.written_out("sin(k*x)")
    'sin((2*pi/(20))*x)'
    """

    def __init__(self, given: Mapping[str, float | str] | None = None) -> None:
        if not isinstance(given, Mapping | None):
            raise InputError('parameters must map names to numbers, as {"gamma": 0.1} does.')
        self._constants: dict[str, Constant] = {}
        for written, value in (given or {}).items():
            name = self._new_name(str(written))
            self._constants[name] = Constant(value, f"the parameter {name}", self)

    def __getitem__(self, name: str) -> "Constant":
        return self._constants[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._constants)

    def __len__(self) -> int:
        return len(self._constants)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Parameters):
            return dict(self.definitions) == dict(other.definitions)
        return self._constants == other

    def __hash__(self) -> int:
        return hash(frozenset(self._constants))

    def __or__(self, changes: Mapping[str, float | str]) -> "Parameters":
        return Parameters({**self, **changes})

    def __repr__(self) -> str:
        return repr(self._constants)

    @property
    def definitions(self) -> Definitions:
        return tuple((name, value.formula.program) for name, value in self._constants.items())

    def written_out(self, text: str) -> str:
        """`text` with each parameter replaced by its formula."""
        for token in reversed(list(tokens(text)) if self else []):
            if token.kind == "name" and token.cased in self:
                text = f"{text[: token.place]}({self[token.cased].formula}){text[token.stop :]}"
        return text

    def _new_name(self, written: str) -> str:
        token, *rest = tokens(written)
        if token.kind != "name" or len(rest) != 1:
            raise InputError(
                f"{written[:40]!r} cannot name a parameter. Use letters, digits and _, "
                "and begin with a letter."
            )
        if token.cased.islower() and token.text in (*_VARIABLES, *RESERVED):
            raise InputError(
                f"{written} has a meaning in formulas already. Give the parameter another name."
            )
        if token.cased in self:
            raise InputError(f"The parameter {token.cased} is given twice.")
        return token.cased


NO_PARAMETERS = Parameters()


@dataclass(frozen=True)
class Formula:
    """A function of `variables`, called with them in that order. Errors call it `name`.

    The `parameters` are written out in `program`, so an arithmetic never meets them.

    >>> float(Formula("−u² + 2^-1", ("u",))(3.0))
    -8.5
    """

    text: str
    variables: tuple[str, ...]
    name: str = field(default="the formula", compare=False)
    parameters: Parameters = field(default=NO_PARAMETERS, repr=False)
    program: Program = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        program = parse(self.text, self.variables, self.name, self.parameters.definitions)
        object.__setattr__(self, "program", program)

    def __call__(self, *arguments: Any) -> Any:
        """The values in double precision; NaN or infinity outside the formula's domain."""
        arrays = [np.asarray(argument) * 1.0 for argument in arguments]
        values = self.at(dict(zip(self.variables, arrays, strict=True)))
        shape = np.broadcast(*arrays).shape
        return values if np.shape(values) == shape else np.full(shape, values)

    def __str__(self) -> str:
        return self.text

    def at(self, variables: Mapping[str, Any]) -> Any:
        """The values, from NumPy floats or arrays for the variables that are `used`.

        The result has the shape that those broadcast to, and may be one of them.
        """
        with np.errstate(all="ignore"):
            return self.evaluate(FLOATS, variables)

    def evaluate(self, arithmetic: Arithmetic, variables: Mapping[str, Any]) -> Any:
        """The value in another arithmetic."""
        return run(self.program, arithmetic, variables)

    @cached_property
    def used(self) -> frozenset[str]:
        """The variables that occur in it."""
        return frozenset(text for kind, text in self.program if kind == "variable")

    def uses(self, variable: str) -> bool:
        return variable in self.used

    @property
    def looks_smooth(self) -> bool:
        """Whether it is free of functions with a kink or a jump. A root may still have one."""
        return not any(text in NOT_SMOOTH for _, text in self.program)


class Constant(float):
    """A float that remembers how it was written, so that 0.1 or 2*pi stays exact in mpmath.

    A plain float is read as its shortest decimal. `formula` has the `parameters` written out.
    A Constant of a Constant reads the text as it was `typed` again, if it gets all its parameters.

    >>> Constant("1/100"), Constant("1/100").formula.text
    (0.01, '1/100')
    """

    formula: Formula
    typed: str

    def __new__(
        cls, value: float | str, name: str = "the number", parameters: Parameters = NO_PARAMETERS
    ) -> Self:
        typed = text = value.typed if isinstance(value, Constant) else str(value)
        if isinstance(value, Constant) and not value._is_defined_by(parameters):
            text = value.formula.text
        formula = Formula(text, (), name, parameters)
        if parameters:
            formula = Formula(parameters.written_out(text), (), name)
        constant = super().__new__(cls, formula.at({}))
        constant.formula, constant.typed = formula, typed
        return constant

    def __reduce__(self) -> tuple[type[Self], tuple[str, str], dict[str, str]]:
        return type(self), (self.formula.text, self.formula.name), {"typed": self.typed}

    def _is_defined_by(self, parameters: Parameters) -> bool:
        if self.typed == self.formula.text:
            return True
        names = (token for token in tokens(self.typed) if token.kind == "name")
        return all(
            name.cased in parameters or (name.text in RESERVED and name.cased.islower())
            for name in names
        )
