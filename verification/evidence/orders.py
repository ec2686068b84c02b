"""The one estimator behind every rate in the suite."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from verification.evidence.observation import (
    Approx,
    Observation,
    at_least,
    at_most,
    decide,
    undecided,
)

ACCEPTED_WITHIN = 0.1
LEAST_POINTS = 4
ABOVE_FLOOR = 20
"""An error counts when it is this many times its floor, and so is known to 5%."""


@dataclass(frozen=True)
class Order:
    """The p in error ≈ C·hᵖ. It is negative where the error grows as h shrinks."""

    fitted: float | None
    spread: float = 0.0
    """The standard error of the fitted slope."""
    running: tuple[float, ...] = ()
    """From each pair of neighbouring points."""
    uncertainty: float = 0.0
    """How far errors of the size of the floor can move the fit."""
    obstacle: str | None = None
    """Why there is no fit: "blown up", "at round-off" or "too few points"."""

    @property
    def measured(self) -> Approx | None:
        return None if self.fitted is None else Approx(self.fitted, self.uncertainty)


def estimate_order(sizes: Sequence[float], errors: ArrayLike, floor: ArrayLike = 0.0) -> Order:
    """Fits all points above `floor`, the round-off and reference error. `sizes` are τ or 1/K."""
    h, error = np.asarray(sizes, dtype=float), np.asarray(errors, dtype=float)
    floors = np.broadcast_to(floor, error.shape)
    if not np.isfinite(error).all():
        return Order(None, obstacle="blown up")
    usable = error > ABOVE_FLOOR * floors
    x, y = np.log(h[usable]), np.log(error[usable])
    running = tuple(float(p) for p in np.diff(y) / np.diff(x))
    if x.size < LEAST_POINTS:
        return Order(None, running=running, obstacle="too few points" if x.size else "at round-off")
    x, y = x - x.mean(), y - y.mean()
    weights = x / (x @ x)
    slope = float(weights @ y)
    spread = math.sqrt(np.sum((y - slope * x) ** 2) / (x.size - 2) / (x @ x))
    uncertainty = float(np.abs(weights) @ (floors[usable] / error[usable] + 1e-8))
    return Order(slope, spread, running, uncertainty)


def finest_order(sizes: Sequence[float], errors: ArrayLike, floor: ArrayLike = 0.0) -> Order:
    """`estimate_order` for the last four points above `floor` that follow every blow-up."""
    error = np.asarray(errors, dtype=float)
    floors = np.broadcast_to(floor, error.shape)
    first = max(np.flatnonzero(~np.isfinite(error)) + 1, default=0)
    if first == error.size:
        return Order(None, obstacle="blown up")
    usable = [n for n in range(first, error.size) if error[n] > ABOVE_FLOOR * floors[n]]
    last = usable[-LEAST_POINTS:]
    return estimate_order([sizes[n] for n in last], error[last], floors[last])


def has_order(name: str, order: Order, expected: float, *, or_more: bool = False) -> Observation:
    """Holds within 0.1 of `expected`. Decides nothing if the spread could change that."""
    if order.obstacle == "blown up":
        return decide(f"{name}: every run stays finite", False)
    if order.fitted is None:
        return undecided(f"{name}: no order ({order.obstacle}).")
    miss = expected - order.fitted if or_more else abs(expected - order.fitted)
    if abs(miss - ACCEPTED_WITHIN) < order.spread:
        return undecided(f"{name}: {order.fitted:.3f} ± {order.spread:.3f} is too close to call.")
    fitted = Approx(order.fitted, order.uncertainty)
    if or_more:
        observation = at_least(name, fitted, expected - ACCEPTED_WITHIN)
    else:
        distance = Approx(miss, order.uncertainty)
        observation = at_most(f"{name}: distance from {expected:g}", distance, ACCEPTED_WITHIN)
    return observation.with_values(
        {name: fitted, f"{name}: spread": Approx(order.spread, 2 * order.uncertainty)}
    )
