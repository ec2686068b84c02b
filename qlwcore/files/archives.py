"""The named arrays in a file of NumPy, MATLAB, NetCDF or HDF5. Nothing is ever unpickled.

Each library is imported when a file needs it.
"""

import warnings
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from qlwcore.errors import InputError
from qlwcore.files.hdf5 import datasets, is_hdf5, open_hdf5
from qlwcore.files.matlab import from_matlab
from qlwcore.files.stored import ATTRIBUTES, Stored
from qlwcore.files.text import first_bytes

SUFFIXES = (".npy", ".npz", ".mat", ".nc", ".nc4", ".h5", ".hdf5")
MARKS = (b"\x93NUMPY", b"CDF", b"\x89HDF")

_CLASSIC = (b"CDF\x01", b"CDF\x02")
_TIMES_AS_NUMBERS: Any = {"decode_times": False, "decode_timedelta": False}
_PICKLED = "holds Python objects, which are never unpickled. Save arrays of numbers"


class Archive(NamedTuple):
    """The names of the file's own `attributes` tell who wrote it."""

    path: Path
    arrays: dict[str, Stored]
    attributes: Collection[str] = ()
    has_structs: bool = False


@contextmanager
def opened(path: Path, dimensions: int) -> Iterator[Archive]:
    with reading(path), path.open("rb") as file:
        mark = first_bytes(path)
        if mark.startswith((b"\x93NUMPY", b"PK")):
            yield Archive(path, _from_numpy(np.load(file, allow_pickle=False)))
        elif mark == b"MATLAB" or path.suffix.lower() == ".mat":
            arrays = from_matlab(path, file.read(128), dimensions)
            yield Archive(path, {name: Stored(v) for name, v in arrays.items()}, has_structs=True)
        elif path.suffix.lower() in (".npy", ".npz"):
            raise ValueError("NumPy's save or savez did not write it")
        elif mark.startswith(_CLASSIC):
            with open_netcdf(path, decode_cf=False) as data:
                yield Archive(path, _from_xarray(data), data.attrs)
        elif is_hdf5(path):
            with open_hdf5(path) as data:
                yield Archive(path, datasets(data), [*data.attrs])
        else:
            raise ValueError(
                "it is neither classic NetCDF nor NetCDF-4 or HDF5. `nccopy -4` converts"
            )


@contextmanager
def reading(path: Path) -> Iterator[None]:
    """The libraries fail in many ways on a damaged file."""
    try:
        yield
    except (InputError, Warning):
        raise
    except MemoryError:
        raise InputError(f"Cannot read {path}: its arrays do not fit in memory.") from None
    except Exception as error:
        cause = getattr(error, "strerror", None) or str(error)
        if "allow_pickle" in cause:
            cause = f"it {_PICKLED}"
        raise InputError(f"Cannot read {path}: {cause.rstrip('.')}.") from None


def open_netcdf(path: Path, **options: Any) -> Any:
    import xarray

    engine = "scipy" if first_bytes(path).startswith(_CLASSIC) else "h5netcdf"
    try:
        # xarray remarks on every variable, and most of them are not used.
        with warnings.catch_warnings(action="ignore"):
            return xarray.open_dataset(path, engine=engine, **_TIMES_AS_NUMBERS, **options)
    except (ValueError, LookupError, OSError, TypeError) as error:
        # SciPy's frames would hold the file open for as long as the error is kept.
        error.__traceback__ = None
        raise ValueError(f"it is damaged or cut short ({error})") from None


def _from_xarray(data: Any) -> dict[str, Stored]:
    own = {name for name, each in data.variables.items() if each.dims == (name,)}
    return {
        name: Stored(
            each,
            each.dims,
            tuple(dim if dim in own else None for dim in each.dims),
            {key: each.attrs[key] for key in ATTRIBUTES if key in each.attrs},
        )
        for name, each in data.variables.items()
    }


def _from_numpy(loaded: Any) -> dict[str, Stored]:
    if not isinstance(loaded, np.ndarray):
        return {name: _member(loaded, name) for name in loaded}
    names = loaded.dtype.names
    return {name: Stored(loaded[name]) for name in names} if names else {"": Stored(loaded)}


def _member(loaded: Any, name: str) -> Stored:
    """Objects beside the arrays, such as a dictionary of settings, do no harm."""
    try:
        return Stored(np.asarray(loaded[name]))
    except ValueError as error:
        if "allow_pickle" not in str(error):
            raise
        return Stored(np.asarray(None), fault=_PICKLED)
