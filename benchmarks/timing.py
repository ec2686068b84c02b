"""Timings that survive a busy machine."""

import math
import sys
import time
from collections.abc import Callable, Mapping
from itertools import product
from typing import TypeVar

Key = TypeVar("Key")

# CPU time leaves out other processes, but on Windows it ticks only 64 times a second.
_clock = time.perf_counter if sys.platform == "win32" else time.process_time


def least_times(
    tasks: Mapping[Key, Callable[[], object]],
    rounds: int,
    clock: Callable[[], float] = _clock,
    in_a_row: int = 1,
) -> dict[Key, float]:
    """The least time of each task. They take turns, so that a slow spell hits them all.

    A short task needs several calls `in_a_row` to be warm, and rid of its predecessor's threads.
    """
    least = dict.fromkeys(tasks, math.inf)
    for _ in range(rounds):
        for (key, task), _ in product(tasks.items(), range(in_a_row)):
            start = clock()
            task()
            least[key] = min(least[key], clock() - start)
    return least
