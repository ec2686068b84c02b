"""What all commands share: exit statuses, options, and where their text goes."""

import json
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, partial
from typing import Annotated, Any

import typer
from rich.console import Console
from rich.progress import Progress

DOES_NOT_HOLD = 1
BAD_INPUT = 2

SECONDS_BETWEEN_LINES = 20

JsonOption = Annotated[bool, typer.Option("--json", help="Print one JSON value.")]
FormalOption = Annotated[
    bool,
    typer.Option(
        "--formal", help="Have Coq check the bounds themselves. For polynomial equations only."
    ),
]
JobsOption = Annotated[
    int | None,
    typer.Option(min=1, metavar="N", help="Number of processes.", show_default="all cores"),
]
SchedulerOption = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Send the work to this Dask cluster.")
]

# Without markup, so that users' text stays text.
stdout = Console(markup=False, highlight=False, emoji=False)
stderr = Console(markup=False, highlight=False, emoji=False, stderr=True)


def say(message: str) -> None:
    """A note, warning or error, on standard error."""
    stderr.print(message, soft_wrap=True)


def print_json(value: Any) -> None:
    print(json.dumps(value, allow_nan=False))


@contextmanager
def progress_bar(description: str) -> Iterator[Callable[[int, int], None]]:
    """Yields a function of (done, total). The bar shows on a terminal only."""
    with progress_bars() as show:
        show(description, 0, 0)
        yield partial(show, description)


@contextmanager
def progress_bars() -> Iterator[Callable[[str, int, int], None]]:
    """Yields a function of (description, done, total), where 0 is a total that is not known.

    Descriptions that agree up to a colon share a bar.
    """
    with Progress(console=stderr, transient=True, disable=not stderr.is_terminal) as progress:
        bar = cache(lambda name: progress.add_task(name, total=None))

        def show(description: str, done: int, total: int) -> None:
            task = bar(description.partition(":")[0])
            progress.update(task, description=description, completed=done, total=total or None)

        yield show


@contextmanager
def progress_bars_or_lines() -> Iterator[Callable[[str, int, int], None]]:
    """Progress bars in a terminal. Without one, a long wait gets a plain line now and then."""
    last_line = time.monotonic()

    def write(description: str, done: int, total: int) -> None:
        nonlocal last_line
        if time.monotonic() - last_line >= SECONDS_BETWEEN_LINES:
            last_line = time.monotonic()
            say(f"{description}, {done / total:.0%}" if total else description)

    with progress_bars() as show:
        yield show if stderr.is_terminal else write
