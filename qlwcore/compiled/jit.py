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
from llvmlite import binding
from numba import types
from numba.core.codegen import get_host_cpu_features
from numpy.typing import NDArray

Integers = NDArray[np.intp]
Floats = NDArray[np.float64]
P = ParamSpec("P")
R = TypeVar("R")

# Without Numba's runtime (_nrt), code that would allocate does not compile.
_OPTIONS: dict[str, Any] = {"_nrt": False, "no_cfunc_wrapper": True, "no_rewrites": True}
_jit: Any = partial(numba.njit, error_model="numpy", **_OPTIONS)
_TYPES = {int: types.intp, Integers: types.intp[::1], Floats: types.float64[::1]}
_SOURCES = sorted(Path(__file__).parent.glob("*.py"))
_CONFIG: Any = numba.config
FEATURES: str = get_host_cpu_features() if _CONFIG.CPU_FEATURES is None else _CONFIG.CPU_FEATURES
_PROCESSOR = _CONFIG.CPU_NAME or binding.get_host_cpu_name(), FEATURES
# Machines that share a folder must not share a file: one may overwrite the other's code.
_DIGEST = hashlib.sha256(repr([_PROCESSOR, *map(Path.read_bytes, _SOURCES)]).encode()).hexdigest()
_LOCK = threading.Lock()


def entry(function: Callable[P, R]) -> Callable[P, R]:
    """Machine code that Python can call with arguments of the annotated types, unchecked."""
    if _CONFIG.DISABLE_JIT:
        raise RuntimeError("NUMBA_DISABLE_JIT is set, and the kernel cannot run as Python")
    hints = get_type_hints(function)
    signature = tuple(_TYPES[hint] for name, hint in hints.items() if name != "return")
    # Numba watches only the file of the function itself, but names the cache after the function.
    renamed = FunctionType(function.__code__, function.__globals__)
    renamed.__qualname__ = f"{function.__name__}_{_DIGEST[:16]}"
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
