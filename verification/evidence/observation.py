"""What a check returns: an outcome, and the numbers behind it."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import reduce
from typing import Any, Literal

import numpy as np

from verification.results import CellTolerance, Margin, Outcome, Plot, Table, Tolerance, Value

__all__ = [
    "Approx",
    "Observation",
    "Plot",
    "all_of",
    "at_least",
    "at_most",
    "decide",
    "table",
    "undecided",
]

WELL_CONDITIONED = Tolerance(relative=1.5e-8)
"""The tolerance of a plain float: two runs must share half of its digits."""


@dataclass(frozen=True)
class Approx:
    """A number that is less reproducible than a plain float, and by how much."""

    value: float
    absolute: float = 0.0
    relative: float = WELL_CONDITIONED.relative


@dataclass(frozen=True)
class Observation:
    """`a & b` fails if either fails, and holds only if both hold."""

    outcome: Outcome
    margins: tuple[Margin, ...] = ()
    values: Mapping[str, Any] = field(default_factory=dict)
    tables: tuple[Table, ...] = ()
    notes: tuple[str, ...] = ()
    counterexample: str | None = None

    def __and__(self, other: "Observation") -> "Observation":
        if shared := self.values.keys() & other.values.keys():
            raise ValueError(f"Two values share the name {shared.pop()!r}.")
        precedence = (Outcome.FAILS, Outcome.INCONCLUSIVE, Outcome.HOLDS)
        return Observation(
            min(self.outcome, other.outcome, key=precedence.index),
            self.margins + other.margins,
            {**self.values, **other.values},
            self.tables + other.tables,
            tuple(dict.fromkeys(self.notes + other.notes)),
            self.counterexample or other.counterexample,
        )

    def __bool__(self) -> bool:
        raise TypeError("An observation has three outcomes; combine observations with &.")

    def with_values(self, values: Mapping[str, Any]) -> "Observation":
        return self & Observation(Outcome.HOLDS, values=values)

    def with_table(self, table: Table) -> "Observation":
        return replace(self, tables=(*self.tables, table))

    def with_note(self, note: str) -> "Observation":
        return replace(self, notes=(*self.notes, note))


def decide(statement: str, holds: bool | np.bool_ | None) -> Observation:
    """The outcome of a decision; None means that it could not be made."""
    if holds is None:
        return Observation(Outcome.INCONCLUSIVE, values={statement: None})
    if not isinstance(holds, bool | np.bool_):
        raise TypeError(f"A decision is True, False or None, not {holds!r}.")
    return Observation(Outcome.HOLDS if holds else Outcome.FAILS, values={statement: bool(holds)})


def undecided(reason: str) -> Observation:
    return Observation(Outcome.INCONCLUSIVE, notes=(reason,))


def at_most(quantity: str, observed: float | Approx, limit: float) -> Observation:
    """Holds if observed ≤ limit. NaN decides nothing."""
    return _compare(quantity, observed, "≤", limit)


def at_least(quantity: str, observed: float | Approx, limit: float) -> Observation:
    """Holds if observed ≥ limit. NaN decides nothing."""
    return _compare(quantity, observed, "≥", limit)


def all_of(observations: Iterable[Observation]) -> Observation:
    """Raises TypeError if there are none: nothing holds for lack of cases."""
    return reduce(Observation.__and__, observations)


def table(
    id: str,
    title: str,
    columns: Sequence[str],
    rows: Iterable[Sequence[Any]],
    *,
    plot: Plot | None = None,
    tolerance: Tolerance = WELL_CONDITIONED,
) -> Table:
    """A table for the report. An `Approx` cell brings its own tolerance."""
    cells = [dict(zip(columns, row, strict=True)) for row in rows]
    return Table(
        id=id,
        title=title,
        columns=tuple(columns),
        rows=tuple(tuple(map(plain, row.values())) for row in cells),
        tolerance=tolerance,
        cell_tolerances=tuple(
            CellTolerance(row=index, column=column, tolerance=tolerance_of(cell))
            for index, row in enumerate(cells)
            for column, cell in row.items()
            if isinstance(cell, Approx) and plain(cell) is not None
        ),
        plot=plot,
    )


def plain(value: Any) -> Value:
    """A value as results.json holds it."""
    value = value.value if isinstance(value, Approx) else value
    value = value.item() if isinstance(value, np.generic) else value
    if value is None or isinstance(value, bool | int | str):
        return value
    return float(value) if math.isfinite(value) else None


def tolerance_of(value: Any) -> Tolerance:
    if isinstance(value, Approx) and plain(value) is not None:
        return Tolerance(relative=value.relative, absolute=value.absolute)
    return WELL_CONDITIONED


def _compare(
    quantity: str, observed: float | Approx, relation: Literal["≤", "≥"], limit: float
) -> Observation:
    number = float(observed.value if isinstance(observed, Approx) else observed)
    margin = Margin(
        quantity=quantity,
        observed=number if math.isfinite(number) else None,
        relation=relation,
        limit=float(limit),
        tolerance=tolerance_of(observed),
    )
    if math.isnan(number):
        return Observation(Outcome.INCONCLUSIVE, (margin,))
    holds = number <= limit if relation == "≤" else number >= limit
    return Observation(Outcome.HOLDS if holds else Outcome.FAILS, (margin,))
