"""Where work runs on this machine: in this process, or in a pool of processes."""

import os
import signal
from collections.abc import Callable, Collection
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, wait
from threading import Thread
from typing import Any, TypeVar

import loky
import psutil

from verification.results import Environment

T = TypeVar("T")

_WORKER_ENVIRONMENT = {
    # The processes fill the cores.
    "OMP_NUM_THREADS": "1",
    # loky would take a large check for a leak, and replace its process with a warning.
    "LOKY_MAX_MEMORY_LEAK_SIZE": "1e18",
}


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
        """The environments of the other machines that have done work."""
        return []

    def close(self) -> None:
        """Ends running work too, so that Ctrl-C need not wait for it."""


class Processes(Pool):
    """A pool of processes, which replaces itself if one of them dies."""

    def __init__(self, size: int) -> None:
        self.size = size
        self._executor = self._start()

    def submit(self, function: Callable[[], T]) -> Future[Any]:
        future: Future[T]
        try:
            future = self._executor.submit(function)
        except BrokenExecutor:
            self._executor = self._start()
            future = self._executor.submit(function)
        return future

    def close(self) -> None:
        self._executor.shutdown(kill_workers=True)

    def _start(self) -> loky.ProcessPoolExecutor:
        return loky.ProcessPoolExecutor(
            self.size, initializer=_start_worker, initargs=(os.getpid(),), env=_WORKER_ENVIRONMENT
        )


def _start_worker(parent: int) -> None:
    """Makes a worker leave Ctrl-C to its parent, and end when that does."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def follow_parent() -> None:
        try:
            psutil.Process(parent).wait()
        finally:
            os._exit(1)

    Thread(target=follow_parent, daemon=True).start()
