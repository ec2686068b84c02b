"""All that turns an equation into a run."""

from dataclasses import dataclass
from typing import Any, Literal

from qlwcore.errors import InputError
from qlwcore.methods.collocation import Collocated
from qlwcore.methods.filters import Filter
from qlwcore.methods.splittings import Method, Splitting
from qlwcore.model.force import Force

MAX_MODES = 2**20
MAX_STEPS = 10**9


@dataclass(frozen=True)
class Discretisation:
    """`modes` has a K for each direction. To `extrapolate` is to add a run with twice the steps."""

    modes: tuple[int, ...]
    steps: int
    method: Method = Method.TRIGONOMETRIC
    filter: Filter | Literal["auto"] = "auto"
    collocate: bool = False
    extrapolate: bool = False

    def __post_init__(self) -> None:
        if not all(1 <= each <= MAX_MODES for each in self.modes):
            raise InputError(f"modes must lie between 1 and {MAX_MODES:,}, not {self.modes}.")
        if not 1 <= self.steps <= MAX_STEPS:
            raise InputError(f"steps must lie between 1 and {MAX_STEPS:,}, not {self.steps}.")
        require_suited(self.method, self.filter, self.extrapolate)

    @property
    def splitting(self) -> Splitting:
        return self.method.splitting

    @property
    def force_type(self) -> type[Force]:
        return Collocated if self.collocate else Force

    @property
    def parts(self) -> dict[str, Any]:
        """The keywords of its `Scheme`."""
        return {"splitting": self.splitting, "force_type": self.force_type}

    @property
    def beyond_the_paper(self) -> list[str]:
        """A clause for each part of its step that the theorems do not cover."""
        other = self.method is not Method.TRIGONOMETRIC
        collocates = ["a and g were taken by collocation"] * self.collocate
        return [f"The method was {self.method}"] * other + collocates


def require_suited(method: Method, filter: Filter | str, extrapolate: bool) -> None:
    splitting = method.splitting
    if (filter != "auto" and not splitting.is_filtered) or (extrapolate and splitting.order != 2):
        raise InputError(f"The method {method} takes no filter and no extrapolation.")
