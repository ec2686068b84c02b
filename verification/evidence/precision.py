"""Arb's precision, which is one setting for the whole process."""

from collections.abc import Iterator
from contextlib import contextmanager
from threading import RLock

from flint import ctx

_TURN = RLock()


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """Threads take turns, since each would else restore what another had set."""
    with _TURN, ctx.workprec(bits):
        yield
