"""Evidence for "there is a constant C": the worst ratio along a ladder does not grow."""

from collections.abc import Sequence

import numpy as np

from qlwcore.spectral import Reals
from verification.evidence.observation import (
    Approx,
    Observation,
    Plot,
    all_of,
    at_most,
    decide,
    table,
    undecided,
)
from verification.evidence.orders import ACCEPTED_WITHIN, LEAST_POINTS, estimate_order
from verification.results import Tolerance

LEAST_SPAN = 64
CLEAR_GROWTH = 0.2
"""A growth exponent between 0.1 and this might be a logarithm or a transient."""


def doubling(first: int, last: int) -> list[int]:
    """first, 2·first, ..., last."""
    return [first << k for k in range((last // first).bit_length())]


def stays_bounded(
    name: str, rungs: Sequence[float], ratios: Sequence[float] | Reals, *, accuracy: float = 1e-8
) -> Observation:
    """Holds if the ratios grow no faster than N^0.1 over the upper half of the rungs N.

    `accuracy` is the relative error of a ratio.
    """
    if rungs[-1] < LEAST_SPAN * rungs[0]:
        return undecided(f"{name}: the ladder spans less than a factor of {LEAST_SPAN}.")
    if np.isnan(ratios).any():
        return undecided(f"{name}: a ratio is not a number.")
    if np.isinf(ratios).any():
        return decide(f"{name}: finite on every rung", False)
    top = max(LEAST_POINTS, (len(rungs) + 1) // 2)
    order = estimate_order(rungs[-top:], ratios[-top:], accuracy * np.array(ratios[-top:]))
    if order.fitted is None:
        return undecided(f"{name}: no trend ({order.obstacle}).")
    if ACCEPTED_WITHIN < order.fitted < CLEAR_GROWTH:
        return undecided(f"{name}: growth like N^{order.fitted:.2f} is too slow to call.")
    growth = Approx(order.fitted, order.uncertainty)
    return at_most(f"{name}: growth exponent", growth, ACCEPTED_WITHIN).with_values(
        {f"{name}: largest ratio": Approx(max(ratios), relative=accuracy)}
    )


def all_stay_bounded(
    title: str,
    rungs: Sequence[float],
    ratios: dict[str, list[float]],
    *,
    rung: str = "N",
    accuracy: float = 1e-8,
) -> Observation:
    """`stays_bounded` for each named case, with one table of all ratios."""
    bounded = all_of(stays_bounded(n, rungs, r, accuracy=accuracy) for n, r in ratios.items())
    rows = [(name, n, r) for name, row in ratios.items() for n, r in zip(rungs, row, strict=True)]
    plot, tolerance = Plot(x=rung, y="ratio", series=("case",)), Tolerance(relative=accuracy)
    return bounded.with_table(
        table("ladder", title, ("case", rung, "ratio"), rows, plot=plot, tolerance=tolerance)
    )
