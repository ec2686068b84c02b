"""Hypothesis as an instrument: it searches for the example with the largest ratio."""

import math
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from threading import RLock
from typing import Protocol, TypeVar
from unittest.mock import patch

from hypothesis import HealthCheck, Phase, Verbosity, configuration, given, seed, settings, target
from hypothesis.internal.cache import LRUCache
from hypothesis.internal.conjecture import providers
from hypothesis.internal.constants_ast import Constants
from hypothesis.strategies import SearchStrategy

from verification.evidence.observation import Approx, Observation, at_most, undecided

T = TypeVar("T")

_TURN = RLock()


class _Exceeded(Exception):
    pass


class Effort(Protocol):
    """What a search asks of a `Lab`."""

    seed: int
    shrink: bool

    def pick(self, quick: int, standard: int, thorough: int) -> int: ...


def for_all(
    lab: Effort,
    quantity: str,
    cases: SearchStrategy[T],
    ratio: Callable[[T], float],
    *,
    limit: float = 1.0,
    examples: int = 50,
    first: Sequence[T] = (),
) -> Observation:
    """Holds if no example has ratio(example) > limit. This samples; it never proves.

    `examples` is the number at quick effort. Standard takes 4 times as many, thorough 100 times.
    The cases in `first` are tried before the search, whatever the seed.
    """
    tried: list[float] = []
    failures: list[tuple[T, float]] = []

    def measure(case: T) -> float:
        tried.append(value := float(ratio(case)))
        if not value <= limit:
            failures.append((case, value))
            raise _Exceeded
        return value

    @seed(lab.seed)
    @settings(
        settings.get_profile("default"),
        max_examples=examples * lab.pick(1, 4, 100),
        phases=[Phase.generate, Phase.target, *([Phase.shrink] if lab.shrink else [])],
        deadline=None,
        database=None,
        derandomize=False,
        suppress_health_check=list(HealthCheck),
        report_multiple_bugs=False,
        verbosity=Verbosity.quiet,
    )
    @given(cases)
    def search(case: T) -> None:
        target(measure(case))

    try:
        for case in first:
            measure(case)
        with _isolated():
            search()
    except _Exceeded:
        # Hypothesis runs the simplest failing example last.
        case, value = failures[-1]
        failed = at_most(quantity, Approx(value, relative=1), limit)
        if math.isnan(value):
            failed &= undecided(f"{quantity} is not a number for one example.")
        return replace(failed, counterexample=repr(case))
    # Round-off steers the search, so another machine may find any other value within the limit.
    return at_most(quantity, Approx(max(tried), absolute=limit), limit).with_values(
        {f"{quantity}: examples": Approx(float(len(tried)), relative=1)}
    )


@contextmanager
def _isolated() -> Iterator[None]:
    """Make the examples depend on the seed alone, and leave Hypothesis as the caller had it.

    Hypothesis draws on the constants of whatever modules happen to be imported, and remembers them.
    It has no public switch for that, nor a way to read back its folder. Its state is global, so
    searches take turns.
    """
    with (
        _TURN,
        tempfile.TemporaryDirectory() as folder,
        patch.object(providers, "_get_local_constants", Constants),
        patch.object(providers, "CONSTANTS_CACHE", LRUCache(1024)),
        patch.object(configuration, "__hypothesis_home_directory", Path(folder)),
    ):
        yield
