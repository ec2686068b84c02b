"""Splittings of u_tt = −Ω²u + κf into kicks by κf and drifts, which are the flow for κ = 0."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from itertools import accumulate
from typing import Self

Rule = tuple[tuple[float, float], ...]
"""A Runge-Kutta rule: how far each slope carries the next trial, and its weight in the result."""

MIDPOINT: Rule = ((1 / 2, 0), (0, 1))
CLASSICAL: Rule = ((1 / 2, 1 / 6), (1 / 2, 1 / 3), (1, 1 / 3), (0, 1 / 6))


@dataclass(frozen=True)
class Splitting:
    """`kicks` and `drifts` are in steps. They alternate, and a kick comes first and last.

    If g uses u_t, a kick is no longer exact: `rule` takes it, and the order is `damped_order`.
    Without filters, the step must shrink like 1/K.
    """

    kicks: tuple[float, ...]
    drifts: tuple[float, ...]
    order: int
    rule: Rule
    damped_order: int
    is_filtered: bool = False

    @cached_property
    def times(self) -> tuple[float, ...]:
        """The fraction of the step that has passed after each drift."""
        return (*accumulate(self.drifts[:-1]), 1.0)


def _symmetric(sizes: tuple[float, ...], middle: int) -> tuple[float, ...]:
    """Mirrored about so many equal entries, which bring the sum to 1."""
    return (*sizes, *[(1 - 2 * sum(sizes)) / middle] * middle, *reversed(sizes))


class Method(StrEnum):
    """The splittings by name. The theorems cover the first alone."""

    splitting: Splitting

    def __new__(cls, name: str, splitting: Splitting | None = None) -> Self:
        method = str.__new__(cls, name)
        assert splitting
        method._value_, method.splitting = name, splitting
        return method

    # Strang's.
    TRIGONOMETRIC = "trigonometric", Splitting((1 / 2, 1 / 2), (1,), 2, MIDPOINT, 2, True)

    # The Runge-Kutta-Nyström method with eleven stages in J. Comput. Appl. Math. 142 (2002).
    BLANES_MOAN = "blanes-moan", Splitting(
        kicks=_symmetric((0.0414649985182624, 0.198128671918067, -0.0400061921041533,
                          0.0752539843015807, -0.0115113874206879), middle=2),
        drifts=_symmetric((0.123229775946271, 0.290553797799558, -0.127049212625417,
                           -0.246331761062075, 0.357208872795928), middle=1),
        order=6, rule=CLASSICAL, damped_order=4,
    )  # fmt: skip


STRANG = Method.TRIGONOMETRIC.splitting
