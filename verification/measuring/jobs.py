"""Costly results that several checks share."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

T = TypeVar("T")


@dataclass(frozen=True, init=False)
class Job(Generic[T]):
    """A call of a module-level function with hashable arguments. Equal jobs run once."""

    function: Callable[..., T]
    arguments: tuple[Hashable, ...]

    def __init__(self, function: Callable[..., T], *arguments: Hashable) -> None:
        object.__setattr__(self, "function", function)
        object.__setattr__(self, "arguments", arguments)

    def __call__(self, _: "Shared | None" = None) -> T:
        return self.function(*self.arguments)


@dataclass(frozen=True)
class Done(Generic[T]):
    """The value of a task or a job, or else the exception that it raised."""

    value: T | None = None
    error: Exception | None = None
    seconds: float = 0.0

    def result(self) -> T:
        if self.error is not None:
            raise self.error
        return self.value  # type: ignore[return-value]


class Waiting(BaseException):
    """Stops a task whose jobs are not done. It is no `Exception`, so that no task catches it."""

    def __init__(self, jobs: list[Job[Any]]) -> None:
        self.jobs = jobs


@dataclass
class Shared:
    """The jobs done so far. Outside `Workers`, a missing job is done on the spot."""

    done: dict[Job[Any], Done[Any]] = field(default_factory=dict)
    defer: bool = False

    def gather(self, jobs: Iterable[Job[T]]) -> list[T]:
        jobs = list(jobs)
        missing = [job for job in dict.fromkeys(jobs) if job not in self.done]
        if missing and self.defer:
            raise Waiting(missing)
        self.done.update({job: Done(job()) for job in missing})
        return [self.done[job].result() for job in jobs]
