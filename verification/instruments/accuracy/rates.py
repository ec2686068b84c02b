"""Orders in τ that hold for all K at once, with their tables."""

from collections.abc import Iterable, Mapping

import numpy as np

from qlwcore import sinc_filter
from verification.evidence.observation import Approx, Observation, Plot, all_of, table
from verification.evidence.orders import has_order
from verification.framework.lab import Lab
from verification.instruments.accuracy.examples import FAR_APART
from verification.measuring.errors import Errors
from verification.measuring.runs import Integrates


def with_sinc_filters(lab: Lab, widths: Iterable[int]) -> dict[str, Integrates]:
    """The method on trial with the filter of each width, by name."""
    return lab.methods({f"c = {c}": sinc_filter(c) for c in widths})


def has_uniform_order(
    errors: Mapping[str, Errors], expected: float, space: str = "H² × H¹", *, or_more: bool = False
) -> Observation:
    """Observes whether, in each named case, the largest error over K has the order `expected`."""
    rows = []
    for name, case in errors.items():
        worst, floor = case.values.max(axis=0), case.floor.max(axis=0)
        # What lies that far above the error of another K has grown from round-off.
        doubts = np.where(worst > FAR_APART * case.values.min(axis=0), worst, floor)
        with np.errstate(all="ignore"):
            orders = np.diff(np.log(worst)) / np.diff(np.log(case.step_sizes))
        for tau, error, doubt, least, order in zip(
            case.step_sizes, worst, doubts, floor, [np.nan, *orders], strict=True
        ):
            running = Approx(order, 4 * doubt / error if doubt < error else abs(order))
            rows.append((name, tau, Approx(error, doubt), running, Approx(least, relative=1)))
    return all_of(
        has_order(f"order, {name}", case.uniform_order(), expected, or_more=or_more)
        for name, case in errors.items()
    ).with_table(
        table(
            "errors",
            f"The largest error in {space} over K",
            ("case", "τ", "error", "running order", "error of the reference"),
            rows,
            plot=Plot(x="τ", y="error", series=("case",), slope=expected),
        )
    )
