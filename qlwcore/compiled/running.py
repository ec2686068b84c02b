"""Calls the kernel, on as many threads as pay, and so that Ctrl-C is answered."""

import os
from collections.abc import Callable
from functools import cache
from threading import Thread

import numpy as np

from qlwcore.compiled.jit import entry
from qlwcore.compiled.loop import pause, take_steps
from qlwcore.compiled.program import Code
from qlwcore.compiled.rows import STOP, Block, Space, allocate
from qlwcore.space.spectral import Reals

kernel = cache(lambda: entry(take_steps))
"""Loads the machine code on the first call, or compiles it."""

_PIECES_FOR_A_THREAD = 2


def run(
    code: Code,
    memory: Block,
    tables: Block,
    steps: int = 0,
    clock: tuple[float, float, float] = (0, 0, 0),
    threads: int = 1,
    is_long: bool = False,
) -> None:
    """While a long run lasts, this thread only waits, since it alone sees Ctrl-C."""
    ranges = allocate(code.sizes[Space.RANGES])
    pieces = threads * _PIECES_FOR_A_THREAD if threads > 1 else 1

    def work() -> None:
        own = allocate(code.sizes[Space.THREAD])
        bases = np.array([0, tables.address, memory.address, ranges.address, own.address])
        kernel()(*code[:4], bases, own.numbers, steps, *clock, pieces, pause())

    if threads > 1 or is_long:
        _together(work, threads - (not is_long), not is_long, memory.numbers)
    else:
        work()


def cores() -> int:
    """OMP_NUM_THREADS, or else every core that the process may use."""
    if (limit := os.environ.get("OMP_NUM_THREADS", "")).isdecimal() and int(limit):
        return int(limit)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _together(work: Callable[[], None], count: int, joins_in: bool, tally: Reals) -> None:
    """No thread outlives the call, so a fork finds none."""
    failures: list[Exception] = []

    def help_out() -> None:
        try:
            work()
        except Exception as failure:
            failures.append(failure)

    threads = [Thread(target=help_out, daemon=True) for _ in range(count)]
    try:
        for thread in threads:
            thread.start()
        if joins_in:
            work()
        for thread in threads:
            while thread.is_alive():
                # On Windows, Ctrl-C does not break a wait.
                thread.join(0.05)
    finally:
        # After Ctrl-C. The end of a step may clear the flag, so it is raised until it is seen.
        for thread in threads:
            while thread.is_alive():
                tally[STOP] = 1
                thread.join(0.001)
    if failures:
        raise failures[0]
