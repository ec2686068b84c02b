"""A Dask cluster as a pool."""

import logging
from collections.abc import Callable, Collection
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, wait
from functools import partial
from typing import Any, TypeVar

from qlwcore import InputError
from verification.results import Environment
from verification.running.environment import environment
from verification.running.executors import Pool

__all__ = ["Cluster", "ClusterLost"]

T = TypeVar("T")

_CONNECT_SECONDS = 10
_POLL_SECONDS = 0.5
_LOGS = ("distributed.client", "tornado.application")


class ClusterLost(ConnectionError):
    """The cluster is gone. That stops the run, since it says nothing about the work under way."""

    def __init__(self) -> None:
        super().__init__(
            "The Dask scheduler went away or cancelled the work. "
            "Start it again, or run without --scheduler."
        )


class Cluster(Pool):
    def __init__(self, address: str) -> None:
        self._client = _connect(address)
        self._executor = self._client.get_executor(pure=False)
        self._environments: dict[str, Environment] = {}
        self.size = max(2, sum(self._client.nthreads().values()))
        self._connection = self._client.scheduler_comm
        # The client logs tracebacks when its scheduler goes away. ClusterLost says it in a line.
        self._levels = {log: log.level for log in map(logging.getLogger, _LOGS)}
        for log in self._levels:
            log.setLevel(logging.CRITICAL)

    def submit(self, function: Callable[[], T]) -> Future[Any]:
        try:
            future: Future[Any] = self._executor.submit(partial(_with_environment, function))
        except Exception:
            self._require_scheduler()
            raise
        return future

    def first_finished(self, futures: Collection[Future[Any]]) -> Future[Any]:
        # What is submitted while the connection breaks never finishes.
        while not (done := wait(futures, _POLL_SECONDS, FIRST_COMPLETED).done):
            self._require_scheduler()
        self._require_scheduler()
        future = done.pop()
        if future.cancelled() or isinstance(future.exception(), CancelledError):
            raise ClusterLost
        return future

    def result(self, future: Future[Any]) -> Any:
        value, made_by = future.result()
        self._environments[made_by.model_dump_json()] = made_by
        return value

    def environments(self) -> list[Environment]:
        return [self._environments[key] for key in sorted(self._environments)]

    def close(self) -> None:
        try:
            self._client.close()
        finally:
            for log, level in self._levels.items():
                log.setLevel(level)

    def _require_scheduler(self) -> None:
        """A new connection is no help: the work went with the old one."""
        if self._client.status != "running" or self._client.scheduler_comm is not self._connection:
            raise ClusterLost


def _with_environment(function: Callable[[], T]) -> tuple[T, Environment]:
    """Asked with each piece of work, because workers may join and leave during a run."""
    return function(), environment()


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "--scheduler needs Dask. Install qlw with its dask extra: pip install '.[dask]'."
        ) from None
    # A client that fails must be closed too. Left to the collector, it can block the next one.
    client = Client.__new__(Client)
    try:
        _start(client, address)
    except InputError:
        client.close()
        raise
    return client


def _start(client: Any, address: str) -> None:
    try:
        client.__init__(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"No Dask scheduler answers at {address!r} ({error}). "
            "Give its address as tcp://HOST:PORT."
        ) from None
    try:
        client.wait_for_workers(1, timeout=_CONNECT_SECONDS)
    except TimeoutError:
        raise InputError(
            f"The Dask scheduler at {address!r} has no worker. Start one with `dask worker`."
        ) from None
    try:
        client.run(environment)
    except Exception as error:  # Dask wraps the worker's ImportError in a plain Exception.
        raise InputError(
            f"A worker at {address!r} cannot load qlw ({error}). "
            "Install this release of qlw on every machine."
        ) from None
