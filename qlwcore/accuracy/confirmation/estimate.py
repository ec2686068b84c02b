"""The parts of a run's error."""

import math
from typing import NamedTuple

from qlwcore.accuracy.content import Content
from qlwcore.accuracy.measures import Measure
from qlwcore.space.spectral import Reals


class Estimate(NamedTuple):
    """The error of a run, in parts.

    Each part is a size in one `measure`. Divided by `scale`, it is a relative error.
    """

    measure: Measure
    content: Content
    largest: float
    """The largest `scale` along the path."""
    gap: float
    """The distance of the two runs, as it was found."""
    shared: float
    """The distance on the modes that both runs have; enlarged, if the steps are hasty."""
    added: float
    """The modes that only the finer run has."""
    unseen: float
    blame: Reals
    """The shares of t and of each direction in `unseen`."""
    round_off: float
    dropped: float = 0
    """The data beyond the modes."""
    residual: float = 0
    filtered: float = 0
    aliased: float = 0
    """The error that the search's own choice to collocate adds, if the user gave the modes."""
    left_out: tuple[Content, ...] = ()
    """Where `dropped` and `residual` lie."""
    resonant: tuple[int, ...] = ()
    """The modes that a run needs before it can tell whether any of the others grow."""
    growth: float = 1
    """The factor by which the solution amplifies a small change; 1 unless it was measured."""

    @property
    def scale(self) -> float:
        return self.measure.scale(self.content)

    @property
    def distance(self) -> float:
        return self.measure.length([self.shared, self.added])

    @property
    def total(self) -> float:
        missed = self.distance, self.dropped, self.residual, self.filtered, self.aliased
        total = self.measure.length(missed) + self.unseen + self.round_off
        return float(total) if math.isfinite(total) else math.inf
