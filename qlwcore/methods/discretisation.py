"""All that turns an equation into a run."""

import math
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
    def forces(self) -> int:
        """How often the run evaluates the force."""
        return self.steps * len(self.splitting.drifts) * (3 if self.extrapolate else 1)

    @property
    def points(self) -> int:
        return math.prod(2 * modes + 1 for modes in self.modes)

    def order(self, is_damped: bool) -> int:
        """The order of convergence for smooth solutions. An equation `is_damped` if g uses u_t."""
        if not is_damped:
            return self.splitting.order + 2 * self.extrapolate
        # The rule in such a kick is not symmetric, so extrapolation gains one order only.
        return self.splitting.damped_order + self.extrapolate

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
        parts = [] if self.method is Method.TRIGONOMETRIC else [f"the method is {self.method}"]
        return [*parts, "a and g are taken by collocation"] if self.collocate else parts


def require_suited(method: Method, filter: Filter | str, extrapolate: bool) -> None:
    splitting = method.splitting
    if (filter != "auto" and not splitting.is_filtered) or (extrapolate and splitting.order != 2):
        raise InputError(f"The method {method} takes no filter and no extrapolation.")
