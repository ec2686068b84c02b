"""mpmath's precision is one global setting. A computation that sets it gets its own context."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

import mpmath

_CURRENT: ContextVar[Any] = ContextVar("mpmath", default=mpmath.mp)


class _Current:
    def __getattr__(self, name: str) -> Any:
        return getattr(_CURRENT.get(), name)


mp: Any = _Current()
"""`mpmath.mp`, except inside `own_precision`."""


@contextmanager
def own_precision(digits: int) -> Iterator[None]:
    """No other thread can change it, or is changed by it. Results leave through `released`."""
    context = mpmath.MPContext()
    context.dps = digits
    token = _CURRENT.set(context)
    try:
        yield
    finally:
        _CURRENT.reset(token)


def released(number: Any) -> Any:
    """The same number, unrounded, as one of the surrounding context."""
    return mp.make_mpc(number._mpc_) if hasattr(number, "_mpc_") else mp.make_mpf(number._mpf_)
