"""Errors for ever shorter steps, and the order that they show."""

from collections.abc import Sequence
from dataclasses import dataclass

from verification.evidence.orders import ABOVE_FLOOR, ACCEPTED_WITHIN, Order, finest_order

_FALLING = 0.25
"""The least running order of errors that still tend to 0."""


@dataclass(frozen=True)
class Ladder:
    step_sizes: Sequence[float]
    errors: Sequence[float]
    floors: Sequence[float]

    @property
    def fit(self) -> Order:
        return finest_order(self.step_sizes, self.errors, self.floors)

    @property
    def reaches_floor(self) -> bool:
        return self.errors[-1] <= ABOVE_FLOOR * self.floors[-1]

    @property
    def is_exact(self) -> bool:
        return self.fit.obstacle == "at round-off"

    @property
    def converges(self) -> bool:
        return self.reaches_floor or min(self.fit.running[-2:], default=0) >= _FALLING

    @property
    def order(self) -> float | None:
        """None unless the errors fall, and each running order is close to the fitted one."""
        fitted, running = self.fit.fitted, self.fit.running
        if fitted is None or not self.converges:
            return None
        return fitted if all(abs(p - fitted) <= 2 * ACCEPTED_WITHIN for p in running) else None

    @property
    def is_settled(self) -> bool:
        return self.order is not None and self.fit.spread < ACCEPTED_WITHIN / 10
