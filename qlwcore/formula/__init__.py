"""Formulas typed by users: parsed once, then evaluated in floats, mpmath, balls or symbols."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np

from qlwcore.formula.floats import FLOATS
from qlwcore.formula.parser import parse
from qlwcore.formula.program import Arithmetic, Program, run

__all__ = ["Constant", "Formula"]


@dataclass(frozen=True)
class Formula:
    """A function of `variables`, called with them in that order. Errors call it `name`.

    >>> float(Formula("−u² + 2^-1", ("u",))(3.0))
    -8.5
    """

    text: str
    variables: tuple[str, ...]
    name: str = field(default="the formula", compare=False)
    program: Program = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "program", parse(self.text, self.variables, self.name))

    def __call__(self, *arguments: Any) -> Any:
        """The values in double precision; NaN or infinity outside the formula's domain."""
        arrays = [np.asarray(argument) * 1.0 for argument in arguments]
        with np.errstate(all="ignore"):
            values = self.evaluate(FLOATS, dict(zip(self.variables, arrays, strict=True)))
        shape = np.broadcast(*arrays).shape
        return values if np.shape(values) == shape else np.full(shape, values)

    def __str__(self) -> str:
        return self.text

    def evaluate(self, arithmetic: Arithmetic, variables: Mapping[str, Any]) -> Any:
        """The value in another arithmetic."""
        return run(self.program, arithmetic, variables)

    def uses(self, variable: str) -> bool:
        return ("variable", variable) in self.program


class Constant(float):
    """A float that remembers how it was written, so that 0.1 or 2*pi stays exact in mpmath.

    A plain float is read as its shortest decimal.

    >>> Constant("1/100"), Constant("1/100").formula.text
    (0.01, '1/100')
    """

    formula: Formula

    def __new__(cls, value: float | str, name: str = "the number") -> Self:
        written = value.formula.text if isinstance(value, Constant) else str(value)
        formula = Formula(written, (), name)
        constant = super().__new__(cls, formula())
        constant.formula = formula
        return constant

    def __reduce__(self) -> tuple[type[Self], tuple[str, str]]:
        return type(self), (self.formula.text, self.formula.name)
