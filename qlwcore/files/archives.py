"""The named arrays in a file of NumPy, MATLAB, NetCDF or HDF5. Nothing is ever unpickled.

Each library is imported when a file needs it.
"""

from codecs import BOM_UTF16_LE
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from qlwcore.errors import InputError
from qlwcore.files.table import MAX_MEBIBYTES
from qlwcore.files.text import first_bytes, read_lines
from qlwcore.model.initial.names import FIELDS, axes_by_name, listed, placed
from qlwcore.space.grid import AXES

SUFFIXES = (".npy", ".npz", ".mat", ".nc", ".nc4", ".h5", ".hdf5")
MARKS = (b"\x93NUMPY", b"CDF", b"\x89HDF")

_DEFAULT_MARKS: dict[str, float] = {"int16": 1 - 2**15, "uint16": 2**16 - 1, "int32": 1 - 2**31}
_DEFAULT_MARKS |= dict.fromkeys(("float32", "float64"), 15 * 2.0**119)
_TIMES_AS_NUMBERS: Any = {"decode_times": False, "decode_timedelta": False}
_UNNAMED = "__xarray_dataarray_variable__"
_ENGINES = {b"CDF\x01": "scipy", b"CDF\x02": "scipy", b"\x89HDF": "h5netcdf"}

Arrays = dict[str, Any]


class Archive(NamedTuple):
    """The arrays are `is_ordered` if the file names their axes, which then lie as x, y, z."""

    path: Path
    arrays: Arrays
    is_numpys: bool = False
    is_ordered: bool = False


def load(path: Path, dimensions: int) -> Archive:
    with reading(path), path.open("rb") as file:
        mark = first_bytes(path)
        if mark.startswith((b"\x93NUMPY", b"PK")):
            return Archive(path, _from_numpy(np.load(file, allow_pickle=False)), is_numpys=True)
        if mark == b"MATLAB" or path.suffix.lower() == ".mat":
            return Archive(path, _from_matlab(path, file.read(128), dimensions))
        if path.suffix.lower() in (".npy", ".npz"):
            raise ValueError("NumPy's save or savez did not write it")
        return _from_netcdf(path, dimensions)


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
            cause = "it holds Python objects, which are never unpickled. Save arrays of numbers"
        raise InputError(f"Cannot read {path}: {cause.rstrip('.')}.") from None


def open_netcdf(path: Path, **options: Any) -> Any:
    import xarray

    if not (engine := _ENGINES.get(first_bytes(path)[:4])):
        raise ValueError("it is neither classic NetCDF nor NetCDF-4 or HDF5. `nccopy -4` converts")
    # Plain HDF5 has no names for its dimensions.
    options |= {"phony_dims": "sort"} if engine == "h5netcdf" else {}
    try:
        return xarray.open_dataset(path, engine=engine, **_TIMES_AS_NUMBERS, **options)
    except (ValueError, LookupError, OSError, TypeError) as error:
        # SciPy's frames would hold the file open for as long as the error is kept.
        error.__traceback__ = None
        raise ValueError(f"it is damaged or cut short ({error})") from None


def _from_netcdf(path: Path, dimensions: int) -> Archive:
    with open_netcdf(path) as data, open_netcdf(path, mask_and_scale=False) as raw:
        dims = axes_by_name(list(data.dims), data.variables).values()
        arrays = {}
        for name, each in data.load().variables.items():
            if each.dtype.kind in "iuf" and (missing := _missing(raw.variables[name])).any():
                each = each.where(~missing)
            ordered = each.transpose(*dict.fromkeys(dims), ..., missing_dims="ignore")
            arrays["u" if name == _UNNAMED else str(name)] = ordered
    return Archive(path, arrays, is_ordered=len({*dims}) >= dimensions)


def _missing(stored: Any) -> Any:
    """xarray overlooks NetCDF's default mark for a missing value, and the valid range."""
    attrs = {"valid_min": -np.inf, "valid_max": np.inf} | stored.attrs
    least, most = attrs.get("valid_range", (attrs["valid_min"], attrs["valid_max"]))
    mark = np.nan if "_FillValue" in attrs else _DEFAULT_MARKS.get(stored.dtype.name, np.nan)
    return (stored == mark) | (stored < least) | (stored > most)


def _from_numpy(loaded: Any) -> Arrays:
    if not isinstance(loaded, np.ndarray):
        return {name: np.asarray(loaded[name]) for name in loaded}
    names = loaded.dtype.names
    return {name: loaded[name] for name in names} if names else {"": loaded}


def _from_matlab(path: Path, header: bytes, dimensions: int) -> Arrays:
    if header.startswith((b"\x89HDF", b"# Created")):
        raise ValueError("it has a format of Octave's own. Write it with save('-v7', ...)")
    if header.startswith(b"MATLAB 7.3") or b"HDF5" in header:
        import h5py

        with h5py.File(path, "r") as file:
            return _opened(_from_hdf5(file))
    if header.startswith(b"MATLAB") or (b"\0" in header and not header.startswith(BOM_UTF16_LE)):
        from scipy.io import loadmat

        stored = loadmat(str(path), appendmat=False)
        return _opened({name: _from_v7(each) for name, each in stored.items() if name[:2] != "__"})
    return _from_text(path, dimensions)


def _from_v7(stored: Any) -> Any:
    """A struct becomes a dictionary."""
    array = np.asarray(stored)
    names = array.dtype.names if array.size == 1 else None
    return {name: _from_v7(array[name].flat[0]) for name in names} if names else array


def _from_hdf5(node: Any) -> Any:
    """Likewise. MATLAB stores the axes in reverse, and texts and objects as whole numbers."""
    if not hasattr(node, "shape"):
        return {name: _from_hdf5(each) for name, each in node.items() if name[0] != "#"}
    kind = np.bytes_(node.attrs.get("MATLAB_class", "double"))
    if kind == b"char" or node.attrs.keys() & {"MATLAB_empty", "MATLAB_object_decode"}:
        return np.asarray(None)
    array = np.transpose(node[()])
    return array["real"] + 1j * array["imag"] if array.dtype.names == ("real", "imag") else array


def _opened(stored: Arrays) -> Arrays:
    """The arrays, and those of the struct that holds a field, if none lies outside."""
    arrays = {name: np.asarray(each) for name, each in stored.items()}
    structs = {name: _opened(each) for name, each in stored.items() if isinstance(each, dict)}
    holders = [name for name, inner in structs.items() if _has_a_field(inner)]
    if _has_a_field(arrays) or not holders:
        return arrays
    if holders[1:]:
        raise ValueError(f"the structs {listed(holders)} each hold a field. Save one of them")
    return {name: each for name, each in arrays.items() if name != holders[0]} | structs[holders[0]]


def _has_a_field(arrays: Arrays) -> bool:
    return any(placed([name], FIELDS, "")[0] for name, each in arrays.items() if each.size > 1)


def _from_text(path: Path, dimensions: int) -> Arrays:
    """save -ascii keeps no names, and puts its variables one below the other."""
    lines = [line for line in read_lines(path, MAX_MEBIBYTES) if line.strip()[:1] not in "%#"]
    try:
        array = np.loadtxt(lines or ["empty"], comments="%", ndmin=2)
    except ValueError:
        raise ValueError("as text it must be one matrix of numbers. Save it with -v7") from None
    height, width = array.shape
    for parts in (2, 3):
        if width == 1 and height % parts == 0 and _is_even(array[: height // parts, 0]):
            return {"": array.reshape(parts, -1)}
    if dimensions > 1 and width - dimensions in (1, 2) and height > 2 * width:
        return dict(zip([*AXES[:dimensions], *FIELDS], array.T, strict=False))
    if dimensions > 1 and _is_even(array[0]):
        raise ValueError("-ascii has run its coordinates and fields together. Save it with -v7")
    return {"": array}


def _is_even(row: Any) -> bool:
    gaps = np.diff(row)
    return len(gaps) > 2 and bool(np.ptp(gaps) < np.abs(gaps).min() / 100)
