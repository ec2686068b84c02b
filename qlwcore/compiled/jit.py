"""How the kernel is compiled, and kept on disk for the next process."""

import _thread
import hashlib
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from types import FunctionType
from typing import Any, ParamSpec, TypeVar, cast, get_type_hints

import numba
import numpy as np
from numba import types
from numpy.typing import NDArray

from qlwcore.compiled.lanes import COMPLEX_ROW, REAL_ROW
from qlwcore.compiled.rows import ComplexRow, RealRow
from qlwcore.spectral import Reals

Integers = NDArray[np.intp]
P = ParamSpec("P")
R = TypeVar("R")

# Without Numba's runtime (_nrt), code that would allocate does not compile.
_OPTIONS: dict[str, Any] = {"_nrt": False, "no_cfunc_wrapper": True, "no_rewrites": True}
_jit: Any = partial(numba.njit, error_model="numpy", **_OPTIONS)
_TYPES = {
    bool: types.boolean,
    int: types.intp,
    float: types.float64,
    Integers: types.intp[::1],
    Reals: types.float64[::1],
    RealRow: REAL_ROW,
    ComplexRow: COMPLEX_ROW,
}
_SOURCES = sorted(Path(__file__).parent.glob("*.py"))
_SOURCE_DIGEST = hashlib.sha256(b"".join(map(Path.read_bytes, _SOURCES))).hexdigest()[:16]
_LOCK = threading.Lock()

as_int = cast(Callable[[int], int], np.intp)
"""In compiled code, a constant as a plain integer. A literal gets its own copy of a function."""


def compiled(function: Callable[P, R]) -> Callable[P, R]:
    """A part of the kernel, which only compiled code can call."""
    return cast(Callable[P, R], _jit(function, no_cpython_wrapper=True))


def inlined(function: Callable[P, R]) -> Callable[P, R]:
    """A part that is copied into its caller. Numba compiles the code below each call afresh."""
    return cast(Callable[P, R], _jit(function, inline="always"))


def entry(function: Callable[P, R]) -> Callable[P, R]:
    """Machine code that Python can call with arguments of the annotated types, unchecked."""
    hints = get_type_hints(function)
    signature = tuple(_numba_type(hint) for name, hint in hints.items() if name != "return")
    # Numba watches only the file of the function itself, but names the cache after the function.
    renamed = FunctionType(function.__code__, function.__globals__)
    renamed.__qualname__ = f"{function.__name__}_{_SOURCE_DIGEST}"
    with _LOCK, _no_lost_interrupt():
        dispatcher = _jit(renamed, nogil=True)
        for _ in range(2):
            try:
                dispatcher.enable_caching()
                return cast(Callable[P, R], dispatcher.compile(signature))
            except Exception:
                # Either the cache is damaged, and this empties it, or nothing can be written.
                with suppress(OSError):
                    dispatcher.recompile()
        return cast(Callable[P, R], _jit(renamed, nogil=True).compile(signature))


@contextmanager
def _no_lost_interrupt() -> Iterator[None]:
    """Ctrl-C during a call into LLVM surfaces in a callback, which cannot raise. Send it again."""

    def hook(lost: Any) -> None:
        if lost.exc_type is KeyboardInterrupt:
            threading.Timer(0.01, _thread.interrupt_main).start()
        else:
            usual(lost)

    usual, sys.unraisablehook = sys.unraisablehook, hook
    try:
        yield
    finally:
        sys.unraisablehook = usual


def _numba_type(hint: Any) -> Any:
    if hint in _TYPES:
        return _TYPES[hint]
    fields = [_numba_type(field) for field in get_type_hints(hint).values()]
    return types.BaseTuple.from_types(fields, hint)
