"""The ranges that make a family of a problem. A certificate holds for all of it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

from qlwcore.errors import InputError, nearest_name
from qlwcore.formula import Constant
from qlwcore.formula.tokens import tokens
from qlwcore.model.equation import Equation, Number, is_list

GivenRanges = Mapping[str, Number | Sequence[Number]]


@dataclass(frozen=True)
class Ranges:
    """The ends of the range of kappa or of parameters, by name; and a distance from the data.

    >>> Ranges.of({"κ": [0.9, 1.1], "data": 1e-4}, Equation(kappa=1)).given
    {'kappa': (0.9, 1.1), 'data': 0.0001}
    """

    intervals: tuple[tuple[str, tuple[Constant, Constant]], ...] = ()
    data: Constant | None = None

    @classmethod
    def of(cls, given: "GivenRanges | Ranges", equation: Equation) -> Self:
        """Each range must hold the value that the equation has."""
        if isinstance(given, Ranges):
            given = given.given
        if not isinstance(given, Mapping):
            raise InputError('ranges must map names to ranges, as {"kappa": [0.9, 1.1]} does.')
        values = {"kappa": equation.kappa, **equation.parameters}
        found: dict[str, Any] = {}
        for written, value in given.items():
            name = _name(str(written), [*values, "data"])
            if name in found:
                raise InputError(f"The range of {name} is given twice.")
            if name == "data":
                found[name] = _distance(value, equation)
            else:
                found[name] = _interval(name, value, values[name], equation)
        data = found.pop("data", None)
        return cls(tuple(found.items()), data)

    @property
    def given(self) -> dict[str, Any]:
        """The ranges as the dictionary that `of` takes."""
        data = {} if self.data is None else {"data": self.data}
        return {**dict(self.intervals), **data}


def _name(written: str, known: list[str]) -> str:
    token, *rest = tokens(written)
    if len(rest) == 1 and token.cased in known:
        return token.cased
    if len(rest) == 1 and token.text in ("kappa", "data"):
        return token.text
    raise InputError(
        f"{written[:40]!r} cannot have a range: only kappa, the data and the names under "
        f"[parameters] can. {nearest_name(written[:40], known)}"
    )


def _interval(name: str, ends: Any, value: float, equation: Equation) -> tuple[Constant, Constant]:
    if not is_list(ends) or len(ends) != 2:
        raise InputError(f"The range of {name} must be a list of two numbers, [least, greatest].")
    low, high = (Constant(end, f"the range of {name}", equation.parameters) for end in ends)
    if low > high:
        raise InputError(f"The range of {name} must have its lower end first, not {low} > {high}.")
    if not low <= value <= high:
        raise InputError(
            f"{name} = {value} lies outside its range [{low}, {high}]. "
            "The run takes that value, so it must lie inside."
        )
    return low, high


def _distance(value: Any, equation: Equation) -> Constant:
    if "data" in equation.parameters:
        raise InputError(
            "The range called data is a distance from the initial data. "
            "Give the parameter data another name."
        )
    if is_list(value):
        raise InputError("The range of the data must be one number: a distance in H² × H¹.")
    distance = Constant(value, "the range of the data", equation.parameters)
    if distance < 0:
        raise InputError(f"The range of the data is a distance, and cannot be {distance}.")
    return distance
