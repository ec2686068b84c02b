"""How the kernel is compiled, and kept on disk for the next process."""

import hashlib
from collections.abc import Callable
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
P, R = ParamSpec("P"), TypeVar("R")

# Without Numba's runtime (_nrt), code that would allocate does not compile.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_TYPES = {
    bool: types.boolean,
    int: types.intp,
    float: types.float64,
    Integers: types.intp[::1],
    Reals: types.float64[::1],
    RealRow: REAL_ROW,
    ComplexRow: COMPLEX_ROW,
}


def compiled(function: Callable[P, R]) -> Callable[P, R]:
    """A part of the kernel, which only compiled code can call."""
    return cast(Callable[P, R], numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function))


def inlined(function: Callable[P, R]) -> Callable[P, R]:
    """A part that is too short to be worth a call."""
    options = {"no_cpython_wrapper": True, "forceinline": True, **_OPTIONS}
    return cast(Callable[P, R], numba.njit(**options)(function))


def entry(function: Callable[P, R]) -> Callable[P, R]:
    """Machine code that Python can call with arguments of the annotated types, unchecked."""
    hints = get_type_hints(function)
    signature = tuple(_numba_type(hint) for name, hint in hints.items() if name != "return")
    # Numba watches only the file of the function itself, but names the cache after the function.
    renamed = FunctionType(function.__code__, function.__globals__)
    renamed.__qualname__ = f"{function.__name__}_{_source_digest()}"
    dispatcher = numba.njit(nogil=True, cache=True, **_OPTIONS)(renamed)
    return cast(Callable[P, R], dispatcher.compile(signature))


def _numba_type(hint: Any) -> Any:
    if hint in _TYPES:
        return _TYPES[hint]
    fields = [_numba_type(field) for field in get_type_hints(hint).values()]
    return types.BaseTuple.from_types(fields, hint)


def _source_digest() -> str:
    sources = sorted(Path(__file__).parent.glob("*.py"))
    return hashlib.sha256(b"".join(source.read_bytes() for source in sources)).hexdigest()[:16]
