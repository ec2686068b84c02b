"""The experiment behind the paper's two figures: errors over τ, for several methods and K."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from qlwcore import Filter
from verification.evidence.observation import Approx, Observation, at_least, at_most, table
from verification.evidence.orders import has_order
from verification.framework.lab import Lab
from verification.instruments.problems.model import Model
from verification.measuring.errors import Errors
from verification.results import Table

ON_TOP_OF_EACH_OTHER = 1.1
FAR_APART = 100
"""Factors between the errors for different K."""

_OVERFLOW = 1e12


def sweep(
    lab: Lab,
    model: Model,
    filters: Sequence[Filter],
    modes: Sequence[int],
    end: float,
    steps: Sequence[int],
) -> dict[str, Errors]:
    runs = [(end, n) for n in steps]
    return {filter.name: lab.errors(lab.method(filter), model, modes, runs) for filter in filters}


def has_order_two(name: str, errors: Errors, largest_step: float) -> Observation:
    """Order 2 for the largest error over K, fitted to the steps up to `largest_step`."""
    first = sum(tau > largest_step for tau in errors.step_sizes)
    fine = replace(
        errors,
        step_sizes=errors.step_sizes[first:],
        values=errors.values[:, first:],
        floor=errors.floor[:, first:],
    )
    return has_order(f"order, {name}", fine.uniform_order(), 2)


def is_uniform(name: str, errors: Errors) -> Observation:
    return at_most(f"{name}: largest factor between two K", _spread(errors), ON_TOP_OF_EACH_OTHER)


def is_not_uniform(name: str, errors: Errors) -> Observation:
    return at_least(f"{name}: largest factor between two K", _spread(errors), FAR_APART)


def _spread(errors: Errors) -> Approx:
    values = errors.values.clip(max=_OVERFLOW)
    factor = float((values.max(axis=0) / values.min(axis=0)).max())
    # What exceeds 1 may have grown from round-off.
    return Approx(factor, factor - 1 + 2 * float((errors.floor / values).max()))


def error_table(id: str, title: str, sweep: Mapping[str, Errors], end: float, size: float) -> Table:
    """A run has blown up if its error exceeds `size`. Beyond 1e12 no number is given."""
    rows = []
    for name, errors in sweep.items():
        for i, K in enumerate(errors.modes):
            for n, tau in enumerate(errors.step_sizes):
                error, best = errors.values[i, n], errors.values[:, n].min()
                # What a larger K adds to the error may have grown from round-off.
                doubt = errors.floor[i, n] + (error if error > size else error - best)
                shown = Approx(error, doubt) if error < _OVERFLOW else None
                rows.append((name, K, round(end / tau), tau, shown, bool(error > size)))
    return table(id, title, ("method", "K", "steps", "τ", "error", "blown up"), rows)
