"""Where work runs on this machine: in this process, or in a pool of processes."""

import multiprocessing
import os
import signal
import sys
from collections.abc import Callable, Collection
from concurrent.futures import (
    FIRST_COMPLETED,
    BrokenExecutor,
    Executor,
    Future,
    ProcessPoolExecutor,
    wait,
)
from multiprocessing.context import SpawnContext
from multiprocessing.process import BaseProcess
from threading import Thread
from typing import Any, TypeVar

from verification.results import Environment

T = TypeVar("T")

_MOST_ON_WINDOWS = 61
"""ProcessPoolExecutor refuses more."""


class Pool:
    """`size` pieces of work can run at once. This pool is the calling process itself."""

    size = 1

    def submit(self, function: Callable[[], T]) -> Future[Any]:
        future: Future[T] = Future()
        future.set_result(function())
        return future

    def first_finished(self, futures: Collection[Future[Any]]) -> Future[Any]:
        return wait(futures, return_when=FIRST_COMPLETED).done.pop()

    def result(self, future: Future[Any]) -> Any:
        return future.result()

    def environments(self) -> list[Environment]:
        """Those of the other machines that have done work."""
        return []

    def close(self) -> None:
        """Ends running work too, so that Ctrl-C need not wait for it."""


class Processes(Pool):
    """If one of its processes dies, the pool replaces itself."""

    def __init__(self, size: int) -> None:
        self.size = min(size, _MOST_ON_WINDOWS) if sys.platform == "win32" else size
        self._context = _RecordingContext()
        self._executor = self._start()

    def submit(self, function: Callable[[], T]) -> Future[Any]:
        try:
            return self._executor.submit(function)
        except BrokenExecutor:
            self._executor = self._start()
            return self._executor.submit(function)

    def close(self) -> None:
        for process in self._context.processes:
            if process.is_alive():
                process.terminate()
        self._executor.shutdown(cancel_futures=True)

    def _start(self) -> Executor:
        return ProcessPoolExecutor(self.size, self._context, _start_worker)


class _RecordingContext(SpawnContext):
    """Tells the pool's processes from the caller's other children."""

    def __init__(self) -> None:
        self.processes: list[BaseProcess] = []

    def Process(self, *arguments: Any, **options: Any) -> BaseProcess:  # type: ignore[override]
        self.processes.append(SpawnContext.Process(*arguments, **options))
        return self.processes[-1]


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _start_worker() -> None:
    """Use one core, leave Ctrl-C to the parent, and do not outlive it."""
    os.environ["OMP_NUM_THREADS"] = "1"
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    Thread(target=follow_parent, daemon=True).start()
