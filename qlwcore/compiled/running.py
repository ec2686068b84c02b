"""Calls the kernel, on as many threads as pay, and so that Ctrl-C is answered."""

import os
from concurrent.futures import ThreadPoolExecutor, wait
from functools import cache
from threading import current_thread, main_thread
from typing import Any

import numpy as np

from qlwcore.compiled.jit import entry
from qlwcore.compiled.loop import take_steps
from qlwcore.compiled.program import Code
from qlwcore.compiled.rows import QUIT, Block, Space, allocate

kernel = cache(lambda: entry(take_steps))
"""Loads the machine code on the first call, or compiles it."""

_PIECES_FOR_A_THREAD = 2


def run(code: Code, memory: Block, tables: Block, steps: int, clock: Any, threads: int) -> None:
    """Runs the steps. If there are `threads`, the calling one only waits, and so hears Ctrl-C.

    None of them outlives the call, so a fork finds none.
    """
    shared = tables, memory, *(allocate(code.sizes[space]) for space in (Space.WORK, Space.RANGES))
    tally = memory.numbers.view(np.intp)
    pieces, clock = threads * _PIECES_FOR_A_THREAD if threads > 1 else 1, np.array(clock, float)

    def work() -> None:
        own = allocate(code.sizes[Space.THREAD])
        bases = np.array([0, *(block.address for block in shared), own.address])
        kernel()(*code[:4], bases, tally, own.numbers, steps, clock, pieces)

    if threads == 0 or (threads == 1 and current_thread() is not main_thread()):
        work()
        return
    with ThreadPoolExecutor(threads) as pool:
        try:
            jobs = [pool.submit(work) for _ in range(threads)]
            # On Windows, Ctrl-C does not break a wait.
            while wait(jobs, 0.05).not_done:
                pass
        finally:
            tally[QUIT] = 1
    for job in jobs:
        job.result()


def cores() -> int:
    """OMP_NUM_THREADS, or else every core that the process may use."""
    if (limit := os.environ.get("OMP_NUM_THREADS", "")).isdecimal() and int(limit):
        return int(limit)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
