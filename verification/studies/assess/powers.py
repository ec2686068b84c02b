"""The powers of τ in the results of runs whose step is halved again and again.

They are told apart on the states, and not on the norms of the errors, where a small term is lost.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from qlwcore.space.spectral import Coefficients, Reals
from verification.evidence.orders import ABOVE_FLOOR, ACCEPTED_WITHIN
from verification.studies.assess.ladder import Ladder

_MOST_POWERS = 4
_SAME_DIRECTION = 0.1
"""Relative. Two estimates of one term must agree so well."""
_PLATEAU = 0.25
"""Running orders that are so close to p show that τᵖ leads there."""


class LowerTerm(NamedTuple):
    """The error is about coefficient · τ^order, plus a term of the order of `rest`."""

    order: int
    coefficient: float
    rest: Ladder


class Limit(NamedTuple):
    vector: Coefficients
    error: float


@dataclass(frozen=True, eq=False)
class Halvings:
    """A row of `vectors` for each step size. Errors are their Euclidean distances."""

    step_sizes: Reals
    vectors: Coefficients
    floors: Reals

    def without(self, powers: Iterable[int]) -> "Halvings":
        """Removes these powers of τ by Richardson's rule. A row stands for its shortest step."""
        vectors, floors = self.vectors, self.floors
        for p in powers:
            vectors = (2**p * vectors[1:] - vectors[:-1]) / (2**p - 1)
            floors = (2**p * floors[1:] + floors[:-1]) / (2**p - 1)
        return Halvings(self.step_sizes[self.floors.size - floors.size :], vectors, floors)

    @cached_property
    def changes(self) -> Ladder:
        """From each run to the next. They have the method's order, whatever its limit is."""
        sizes = np.linalg.norm(np.diff(self.vectors, axis=0), axis=1)
        return Ladder(self.step_sizes[1:].tolist(), sizes.tolist(), self.floors[1:].tolist())

    @cached_property
    def lower_term(self) -> LowerTerm | None:
        """The lowest power of τ, if a higher one leads for steps of an ordinary size."""
        seen = self.changes.fit.fitted
        for q in range(1, math.floor((seen or 0) + ACCEPTED_WITHIN) + 1):
            rest = self.without([q])
            leading = rest.changes.order or self.changes.order
            if leading is None or (p := round(leading)) <= q:
                continue
            if q >= (seen or 0) - ACCEPTED_WITHIN and not self._has_plateau(p):
                continue
            if coefficient := self._coefficient(q, p):
                # Back from the changes without τ^q to the size of the term in τ^p.
                scale = (2**q - 1) / ((2**p - 2**q) * (2**p - 1))
                found = rest.changes
                errors, floors = (np.multiply(scale, x) for x in (found.errors, found.floors))
                return LowerTerm(q, coefficient, Ladder(found.step_sizes, [*errors], [*floors]))
        return None

    @cached_property
    def limit(self) -> Limit:
        """The limit of the runs for τ → 0. It takes at least two runs."""
        term = self.lower_term
        seen = (term.rest if term else self.changes).fit.running
        choices: list[list[int]] = [[]]
        if seen and (p := round(seen[-1])) > 0:
            choices += ([term.order, *powers] if term else powers for powers in _powers_from(p))
        tables = (self.without(set(powers)) for powers in choices)
        limits = (
            Limit(each.vectors[-1], each.changes.errors[-1] + each.floors[-1])
            for each in tables
            if each.floors.size > 1
        )
        return min(limits, key=lambda limit: limit.error)

    def _has_plateau(self, p: int) -> bool:
        errors = np.array(self.changes.errors)
        with np.errstate(all="ignore"):
            close = np.abs(np.log2(errors[:-1] / errors[1:]) - p) < _PLATEAU
        return any(first and second for first, second in pairwise(close))

    def _coefficient(self, q: int, p: int) -> float | None:
        """The coefficient of τ^q, if only that exceeds round-off once other powers are gone."""
        others = [power for power in range(1, p) if power != q]
        for higher, lower in product(_powers_from(p), ([], others)):
            left = self.without(powers := [*lower, *higher])
            changes, sizes = np.diff(left.vectors, axis=0), np.array(left.changes.errors)
            usable = np.flatnonzero(sizes > ABOVE_FLOOR * left.floors[1:])
            if not usable.size or not (last := usable[-1]):
                continue
            miss = np.linalg.norm(changes[last - 1] - 2**q * changes[last])
            if miss <= _SAME_DIRECTION * sizes[last - 1]:
                kept = math.prod(abs(2**power - 2**q) / (2**power - 1) for power in powers)
                return float(sizes[last] / (kept * (2**q - 1) * left.step_sizes[last + 1] ** q))
        return None


def _powers_from(p: int) -> Iterator[list[int]]:
    """A symmetric method has every second power only."""
    for count, stride in product(range(1, _MOST_POWERS + 1), (1, 2)):
        yield [p + stride * n for n in range(count)]
