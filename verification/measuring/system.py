"""What is solved, and how far two states are apart."""

import math
from abc import ABC, abstractmethod

import numpy as np

from qlwcore import Equation, State
from qlwcore.space.grid import Modes


class System(ABC):
    """An equation with its initial data: one system of ordinary equations for each K.

    It must be hashable, since runs are shared as jobs.
    """

    level: int = 1
    """Errors are measured in H^(level+1) × H^level."""

    @property
    @abstractmethod
    def equation(self) -> Equation: ...

    @abstractmethod
    def start(self, K: int, /) -> State:
        """The data, with the modes for K."""

    def modes(self, K: int) -> Modes:
        return K

    def frequency(self, K: int) -> float:
        """The highest ω."""
        return float(self.equation.frequencies(self.modes(K)).max())


def norm(state: State, level: int = 1) -> float:
    """The norm of H^(level+1) × H^level. It is infinite after a blow-up."""
    with np.errstate(all="ignore"):
        size = float(state.norm(level))
    return size if math.isfinite(size) else math.inf


def distance(state: State | None, other: State, level: int = 1) -> float:
    """The `norm` of the difference, with the modes that only one has. None is a run that broke."""
    if state is None:
        return math.inf
    modes = max(state.modes, other.modes)
    with np.errstate(all="ignore"):
        return norm(state.project(modes) - other.project(modes), level)
