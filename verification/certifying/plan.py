"""An approximation with its weights, and the forecast of what the checker will make of them."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from qlwcore.space.spectral import Reals
from verification.certifying.forecast import Survey
from verification.evidence.certificate import Weights

_WIDEST = 0.1
"""A tube is forecast to fail at this radius, in units of min(1, δ)."""
_NEGLIGIBLE, _CAUTION = 1e-3, 1.5
"""The fraction of the tube that hardly counts, and the factor by which ∫λ may be underrated."""
_MOST_GROWTH = 600.0
"""The largest exponent that is used, so that its exponential is still a float."""


@dataclass(frozen=True)
class Plan:
    """One slab or more, with weights. Times are those of the paper's form, from the start."""

    surveys: list[Survey]
    weights: Weights
    first_bounds: Reals
    """The `bounds` at the start."""
    is_limited: bool
    """Whether it has wanted more modes."""
    stops_early: bool
    """Whether its slabs end before the time that they were to reach."""
    is_finest: bool = False
    """Whether a smaller tolerance would gain nothing."""

    @property
    def end(self) -> float:
        return self.surveys[-1].slab.end

    @property
    def speed(self) -> float:
        """The mean of the greatest speed, as far as a proof may get."""
        surveys = self.hopeful
        return sum(s.speed * s.slab.length for s in surveys) / surveys[-1].slab.end

    @property
    def cost(self) -> float:
        """Roughly what checking it costs: its number of coefficients."""
        return sum(survey.slab.coefficients.size for survey in self.hopeful)

    @cached_property
    def exponents(self) -> Reals:
        """∫λ over each slab."""
        return np.array([survey.exponent(self.weights) for survey in self.surveys])

    @cached_property
    def bounds(self) -> Reals:
        """The bounds after each slab, by source: v itself, the data's radius, and each range."""
        bound, bounds = self.first_bounds, []
        for survey, exponent in zip(self.surveys, self.exponents, strict=True):
            gains = [survey.gain(self.weights), 0, *survey.drifts(self.weights)]
            bound = np.fmin((bound + gains) * math.exp(min(exponent, _MOST_GROWTH)), 1e200)
            bounds.append(bound)
        return np.array(bounds)

    @cached_property
    def room(self) -> Reals:
        """The bound that the tube of each slab can hold."""
        widest = (_WIDEST * min(1, s.delta) / s.radius(1, self.weights) for s in self.surveys)
        return np.fromiter(widest, float)

    @cached_property
    def reach(self) -> float:
        """How far a proof is forecast to get."""
        return self.first_above_one(self.bounds.sum(axis=1) / self.room)

    def first_above_one(self, totals: Reals) -> float:
        """When a bound with these values after the slabs passes 1; or else the end."""
        for survey, exponent, total in zip(self.surveys, self.exponents, totals, strict=True):
            if total > 1:
                beyond = min(math.log(total) / (exponent + 1e-300), 1 - 1 / total)
                return float(survey.slab.end - beyond * survey.slab.length)
        return self.end

    def harmless_gain(self, time: float) -> float:
        """An addition to the bound that would hardly count up to then, if the growth goes on so."""
        ends = [0, *(survey.slab.end for survey in self.surveys)]
        exponent = np.interp(time, ends, np.cumsum([0, *self.exponents])) * max(1, time / self.end)
        return float(_NEGLIGIBLE * self.room.min() * math.exp(-_CAUTION * exponent))

    @property
    def hopeful(self) -> list[Survey]:
        return [survey for survey in self.surveys if survey.slab.start <= self.reach]

    @property
    def widths(self) -> list[float]:
        """How much of the tube each range takes; or of what no cut narrows, if that is more."""
        approximation, data, *ranges = (self.bounds / self.room[:, None]).max(axis=0)
        return [float(width / max(1, approximation + data)) for width in ranges]

    @property
    def is_held_back_by_the_ranges(self) -> bool:
        approximation, data, *ranges = self.bounds[len(self.hopeful) - 1]
        return bool(sum(ranges) > approximation + data)
