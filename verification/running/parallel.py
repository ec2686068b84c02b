"""Tasks spread over processes or a Dask cluster, with the jobs that they share done once.

A task is a function of a `Shared`. When it asks for jobs that are not done, it is stopped, the jobs
are queued, and it starts again with their results. So no worker ever waits for another, and what a
task returns cannot depend on where or when it ran.
"""

import time
from collections import deque
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from concurrent.futures import BrokenExecutor, Future
from dataclasses import dataclass, field
from functools import cache, partial
from threading import RLock
from typing import Any, TypeVar

import scipy.linalg  # noqa: F401  # Loads SciPy's BLAS, so that _thread_pools finds it.
from loky import cpu_count
from threadpoolctl import ThreadpoolController

from verification.measuring.jobs import Done, Job, Shared, Waiting
from verification.results import Environment
from verification.running.cluster import Cluster
from verification.running.executors import Pool, Processes

T = TypeVar("T")
Key = TypeVar("Key", bound=Hashable)


# mpmath, Arb and Z3 keep global state, and a Dask worker may have several threads.
_ONE_AT_A_TIME = RLock()

# Finding the libraries takes longer than many jobs do.
_thread_pools = cache(ThreadpoolController)


def _attempt(function: Callable[[Shared], T], shared: Shared) -> Done[T] | list[Job[Any]]:
    # One BLAS thread: the processes fill the cores, and sums keep their order.
    with _ONE_AT_A_TIME, _thread_pools().limit(limits=1):
        start = time.perf_counter()
        try:
            return Done(function(shared), seconds=time.perf_counter() - start)
        except Waiting as waiting:
            return waiting.jobs
        except Exception as error:
            return Done(error=error, seconds=time.perf_counter() - start)


@dataclass(eq=False)
class _Work:
    key: Any
    function: Callable[[Shared], Any]
    needs: list[Job[Any]] = field(default_factory=list)
    missing: set[Job[Any]] = field(default_factory=set)
    """The jobs that this work needs and that are not done."""
    suspect: bool = False
    """Whether it was running when a process died. It then gets a second try on its own."""


class Workers:
    """`with Workers(jobs=2) as workers:`. None means all cores; `scheduler` is a Dask address.

    `progress` is called with the numbers of finished and of known pieces of work.
    """

    def __init__(
        self,
        jobs: int | None = None,
        scheduler: str | None = None,
        progress: Callable[[int, int], None] | None = None,
    ) -> None:
        self.jobs, self._progress = jobs or cpu_count(), progress
        self._pool = (
            Cluster(scheduler) if scheduler else Processes(self.jobs) if self.jobs > 1 else Pool()
        )
        self._done: dict[Job[Any], Done[Any]] = {}
        self._finished = 0

    def __enter__(self) -> "Workers":
        return self

    def __exit__(self, *_: object) -> None:
        self._pool.close()

    def environments(self) -> list[Environment]:
        """The environments of the cluster's workers that have done work so far, each once."""
        return self._pool.environments()

    def gather(self, jobs: Iterable[Job[T]]) -> list[T]:
        """The results of `jobs`, in their order."""
        jobs = list(jobs)
        self._done.update(self.run({job: job for job in jobs if job not in self._done}))
        return [self._done[job].result() for job in jobs]

    def run(self, tasks: Mapping[Key, Callable[[Shared], T]]) -> Iterator[tuple[Key, Done[T]]]:
        """Each task's key and result, as they finish. A task's seconds include its jobs'."""
        ready = deque(_Work(key, function) for key, function in tasks.items())
        running: dict[Future[Any], _Work] = {}
        waiting: list[_Work] = []
        queued: dict[Job[Any], _Work] = {}
        while ready or running:
            while ready and self._has_room(ready[0], list(running.values())):
                work = ready.popleft()
                shared = Shared({job: self._done[job] for job in work.needs}, defer=True)
                running[self._pool.submit(partial(_attempt, work.function, shared))] = work
            future = self._pool.first_finished(running)
            work = running.pop(future)
            match self._result(future, work):
                case None:
                    ready.appendleft(work)
                case list(jobs):
                    work.needs += jobs
                    work.missing = {job for job in jobs if job not in self._done}
                    waiting.append(work)
                    for job in jobs:
                        if job not in self._done and job not in queued:
                            queued[job] = _Work(job, job)
                            ready.append(queued[job])
                case Done() as done:
                    self._finished += 1
                    if queued.get(work.key) is work:
                        self._done[work.key], finished = done, {work.key}
                        for other in waiting:
                            other.missing -= finished
                    else:
                        seconds = done.seconds + sum(self._done[job].seconds for job in work.needs)
                        yield work.key, Done(done.value, done.error, seconds)
            for work in [w for w in waiting if not w.missing]:
                waiting.remove(work)
                ready.appendleft(work)
            if self._progress:
                left = len(ready) + len(running) + len(waiting)
                self._progress(self._finished, self._finished + left)

    def _has_room(self, work: _Work, running: list[_Work]) -> bool:
        alone = any(other.suspect for other in [work, *running])
        return len(running) < (1 if alone else self._pool.size)

    def _result(self, future: Future[Any], work: _Work) -> Done[Any] | list[Job[Any]] | None:
        """What `_attempt` returned, or None for another try."""
        try:
            attempt: Done[Any] | list[Job[Any]] = self._pool.result(future)
        except BrokenExecutor:
            if work.suspect:
                return Done(error=RuntimeError("The process that ran it died, twice."))
            work.suspect = True
            return None
        except Exception as error:
            return Done(error=error)
        work.suspect = False
        return attempt
