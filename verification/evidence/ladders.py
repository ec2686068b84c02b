"""Evidence for "there is a constant C": the worst ratio along a ladder does not grow."""

import math
from collections.abc import Sequence

import numpy as np

from qlwcore.space.spectral import Reals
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


def power_of_two(least: float) -> int:
    """The next one from `least` on. It may fall short by a hair, since ω is just above K."""
    return 1 << max(math.ceil(math.log2(least) - 0.02), 0)


def stays_bounded(
    name: str, rungs: Sequence[float], ratios: Sequence[float] | Reals, *, accuracy: float = 1e-8
) -> Observation:
    """Holds if the ratios grow no faster than N^0.1 over the upper half of the rungs N.

    It decides nothing if their scatter could change that. `accuracy` is a ratio's relative error.
    """
    if (unfit := _unfit(name, rungs, ratios)) is not None:
        return unfit
    top = _upper_half(len(rungs))
    order = estimate_order(rungs[top], ratios[top], accuracy * np.abs(ratios[top]))
    if order.fitted is None or min(ratios[top]) < 0:
        return undecided(f"{name}: no trend ({order.obstacle or 'a ratio is negative'}).")
    if ACCEPTED_WITHIN - order.spread < order.fitted < CLEAR_GROWTH:
        growth = f"N^({order.fitted:.2f} ± {order.spread:.2f})"
        return undecided(f"{name}: growth like {growth} is too close to call.")
    exponent = Approx(order.fitted, order.uncertainty)
    return at_most(f"{name}: growth exponent", exponent, ACCEPTED_WITHIN).with_values(
        {f"{name}: largest ratio": Approx(max(ratios), relative=accuracy)}
    )


def levels_off(
    name: str, rungs: Sequence[float], values: Sequence[float] | Reals, *, accuracy: float = 1e-8
) -> Observation:
    """Tells a limit from logarithmic growth, which `stays_bounded` cannot.

    Over the upper half of the rungs N, it holds if the values never rise, or if their change per
    unit of log N falls like N^−0.2 or faster. It fails if they rise at every rung and that change
    falls no faster than N^−0.1. Give it the quantity that would grow like log N, not its root.
    """
    if (unfit := _unfit(name, rungs, values)) is not None:
        return unfit
    top, widths = _upper_half(len(rungs) - 1), np.diff(np.log(rungs))
    rises = (np.diff(values) / widths)[top]
    noise = (2 * accuracy * np.abs(values).max() / widths)[top]
    largest = {f"{name}: largest value": Approx(max(values), relative=accuracy)}
    if rises.size >= LEAST_POINTS and (rises <= noise).all():
        return decide(f"{name}: no rise on the upper rungs", True).with_values(largest)
    order = estimate_order(rungs[1:][top], abs(rises), noise)
    if order.fitted is None:
        return undecided(f"{name}: no trend in the increments ({order.obstacle}).")
    falls = order.fitted + order.spread <= -CLEAR_GROWTH
    persists = order.fitted - order.spread >= -ACCEPTED_WITHIN and (rises > 0).all()
    if not (falls or persists):
        trend = f"N^({order.fitted:.2f} ± {order.spread:.2f})"
        return undecided(f"{name}: increments like {trend} are too close to call.")
    exponent = Approx(order.fitted, order.uncertainty)
    return at_most(f"{name}: exponent of the increments", exponent, -CLEAR_GROWTH).with_values(
        largest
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


def _unfit(
    name: str, rungs: Sequence[float], values: Sequence[float] | Reals
) -> Observation | None:
    """The outcome of a ladder from which no trend can be read."""
    if len(rungs) != len(values) or (np.diff(rungs) <= 0).any():
        raise ValueError(f"{name}: a ladder needs rising rungs, and one value for each.")
    if rungs[-1] < LEAST_SPAN * rungs[0]:
        return undecided(f"{name}: the ladder spans less than a factor of {LEAST_SPAN}.")
    if np.isnan(values).any():
        return undecided(f"{name}: a ratio is not a number.")
    if np.isinf(values).any():
        return decide(f"{name}: finite on every rung", False)
    return None


def _upper_half(count: int) -> slice:
    return slice(-max(LEAST_POINTS, (count + 1) // 2), None)
