"""Where work runs: in this process, in a pool of processes, or on a Dask cluster."""

import multiprocessing
import os
import signal
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Executor, Future, ProcessPoolExecutor
from threading import Thread
from typing import Any, TypeVar

from qlwcore import InputError

T = TypeVar("T")

_CONNECT_SECONDS = 10


class Pool:
    """`size` pieces of work can run at once. A pool whose process died replaces itself."""

    def __init__(self, jobs: int | None, scheduler: str | None) -> None:
        self._client = _connect(scheduler) if scheduler else None
        self._others = set(multiprocessing.active_children())
        self._executor: Executor | None
        if self._client:
            self.size = max(2, sum(self._client.nthreads().values()))
            self._executor = self._client.get_executor(pure=False)
        else:
            self.size = jobs or _cores()
            self._executor = self._processes() if self.size > 1 else None

    def submit(self, function: Callable[[], T]) -> Future[T]:
        if self._executor is None:
            future: Future[T] = Future()
            future.set_result(function())
            return future
        try:
            return self._executor.submit(function)
        except BrokenExecutor:
            self._executor = self._processes()
            return self._executor.submit(function)

    def close(self) -> None:
        """Ends running work too, so that Ctrl-C need not wait for it."""
        if self._client:
            self._client.close()
        elif self._executor:
            for process in set(multiprocessing.active_children()) - self._others:
                process.terminate()
            self._executor.shutdown(cancel_futures=True)

    def _processes(self) -> Executor:
        return ProcessPoolExecutor(self.size, multiprocessing.get_context("spawn"), _start_worker)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _start_worker() -> None:
    """Leave Ctrl-C to the parent, and do not outlive it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    Thread(target=follow_parent, daemon=True).start()


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "--scheduler needs Dask. Install qlw with its dask extra: pip install '.[dask]'."
        ) from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"No Dask scheduler answers at {address!r} ({error}). "
            "Give its address as tcp://HOST:PORT."
        ) from None
    try:
        client.wait_for_workers(1, timeout=_CONNECT_SECONDS)
    except TimeoutError:
        client.close()
        raise InputError(
            f"The Dask scheduler at {address!r} has no worker. Start one with `dask worker`."
        ) from None
    return client
