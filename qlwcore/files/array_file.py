"""Initial data from the arrays of NumPy and MATLAB. Nothing is ever unpickled."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from qlwcore.errors import InputError
from qlwcore.files.axis import fit_axis
from qlwcore.files.names import FIELDS, listed, placed
from qlwcore.files.sample_file import from_columns, on_axes
from qlwcore.model.initial.arrays import Samples, numbers
from qlwcore.notices import warn
from qlwcore.space.grid import AXES

SUFFIXES = (".npy", ".npz", ".mat")

Arrays = dict[str, NDArray[Any]]


def read_arrays(
    path: Path, lengths: Sequence[float], wanted: Collection[str] = FIELDS
) -> dict[str, Samples]:
    """u and ut, as far as the file has them. The problem lacks the `wanted`."""
    stored, axes = _load(path), AXES[: len(lengths)]
    if list(stored) in ([""], ["arr_0"]):
        arrays = _by_position(stored.popitem()[1], axes, wanted, path)
    else:
        stored = _without_spares(stored, axes)
        names = placed(list(stored), [*axes, *wanted], str(path))
        arrays = {name: each for name, each in zip(names, stored.values(), strict=True) if name}
        others = [written for written, name in zip(stored, names, strict=True) if not name]
        if arrays.keys().isdisjoint(FIELDS):
            raise InputError(
                f"{path} holds {listed(list(stored) or ['nothing'])[:200]}. "
                f"Name its arrays u and ut, and {listed(axes)} if it has the coordinates."
            )
        if others := [name for name in others if stored[name].size > 1]:
            read = listed([*axes, *FIELDS])
            warn(f"{path}: only the arrays {read} are read, not {', '.join(others)[:200]}.")
    arrays = _filled(arrays, len(axes))
    arrays = {name: _real(name, array, len(axes), path) for name, array in arrays.items()}
    return _samples(arrays, lengths, path)


def read_array(path: Path, dimensions: int) -> NDArray[Any]:
    """The one array of a file."""
    stored = _load(path)
    if len(stored) != 1:
        raise InputError(
            f'{path} holds {len(stored)} arrays. To read them by name, write file = "{path.name}".'
        )
    return _squeezed(stored.popitem()[1], dimensions)


def _load(path: Path) -> Arrays:
    try:
        with path.open("rb") as file:
            mark = file.read(10)
            file.seek(0)
            if mark.startswith((b"\x93NUMPY", b"PK")):
                return _from_numpy(np.load(file, allow_pickle=False))
            if path.suffix.lower() != ".mat":
                raise ValueError("NumPy's save or savez did not write it")
            if mark == b"MATLAB 7.3" or mark.startswith((b"\x89HDF", b"# Created")):
                raise ValueError("its format is HDF5 or text. Write it with save(..., '-v7')")
            from scipy.io import loadmat

            stored = loadmat(str(path), appendmat=False)
            return {name: np.asarray(each) for name, each in stored.items() if name[:2] != "__"}
    except MemoryError:
        raise InputError(f"Cannot read {path}: its arrays do not fit in memory.") from None
    except Exception as error:  # NumPy, SciPy and zlib fail in many ways on a damaged file.
        cause = getattr(error, "strerror", None) or str(error)
        if "allow_pickle" in cause:
            cause = "it holds Python objects, which are never unpickled. Save arrays of numbers"
        raise InputError(f"Cannot read {path}: {cause.rstrip('.')}.") from None


def _from_numpy(loaded: Any) -> Arrays:
    if not isinstance(loaded, np.ndarray):
        return {name: np.asarray(loaded[name]) for name in loaded}
    names = loaded.dtype.names
    return {name: loaded[name] for name in names} if names else {"": loaded}


def _without_spares(stored: Arrays, axes: Sequence[str]) -> Arrays:
    """A saved workspace has parameters, such as a speed v, and vectors x beside meshes X."""
    if all(array.size == 1 for array in stored.values()):
        return stored
    kept = {name: array for name, array in stored.items() if array.size > 1 or name in FIELDS}
    for axis in axes:
        rivals = [name for name in kept if placed([name], axes, "") == [axis]]
        for name in rivals:
            if kept[name].size < max(stored[rival].size for rival in rivals):
                del kept[name]
    return kept


def _filled(arrays: Arrays, dimensions: int) -> Arrays:
    """A single number is a constant field, and a sparse mesh stands for a full one."""
    shapes = [each.shape for name, each in arrays.items() if name in FIELDS and each.size > 1]
    mesh = [each.shape for name, each in arrays.items() if name in AXES]
    with suppress(ValueError):
        if len(mesh) == dimensions > 1 and np.broadcast_shapes(*mesh) in shapes:
            arrays = dict(zip(arrays, np.broadcast_arrays(*arrays.values()), strict=True))
    return {
        name: np.broadcast_to(each.ravel(), shapes[0]) if shapes and each.size == 1 else each
        for name, each in arrays.items()
    }


def _by_position(
    array: NDArray[Any], axes: Sequence[str], wanted: Collection[str], path: Path
) -> Arrays:
    """One field; u and ut, stacked; or a table of x, u and perhaps ut, by rows or by columns."""
    array = _squeezed(array, len(axes))
    if array.ndim == len(axes):
        return {"ut" if list(wanted) == ["ut"] else "u": array}
    if array.ndim == len(axes) + 1:
        stacked = np.moveaxis(array, -1, 0) if array.shape[-1] < array.shape[0] else array
        if array.ndim == 2 and len(stacked) <= 3 and _is_monotone(stacked[0]):
            return dict(zip(("x", *FIELDS), stacked, strict=False))
        if len(stacked) == 2 < min(stacked.shape[1:]):
            return dict(zip(FIELDS, stacked, strict=True))
    table = ", or the columns x, u and ut" if len(axes) == 1 else ""
    raise InputError(
        f"{path} has the shape {array.shape}. It must hold u with one axis for each of "
        f"{listed(axes)}, or u and ut stacked{table}."
    )


def _is_monotone(row: NDArray[Any]) -> bool:
    gaps = np.diff(numbers("x", row).real)
    return bool((gaps > 0).all() or (gaps < 0).all())


def _squeezed(array: NDArray[Any], dimensions: int) -> NDArray[Any]:
    """MATLAB has no vectors, only matrices of one row or column."""
    return array.squeeze() if array.ndim > dimensions else array


def _real(name: str, array: NDArray[Any], dimensions: int, path: Path) -> NDArray[Any]:
    if array.dtype.kind not in "biufc":
        raise InputError(f"{path}: {name} must be a full array of numbers.")
    array = _squeezed(array, 1 if name in AXES else dimensions)
    try:
        samples = Samples.of(name, array).array
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    # A coordinate in single precision must show how few of its digits are true.
    is_single = name in AXES and array.dtype.kind == "f" and array.itemsize <= 4
    return np.char.mod("%.6g", samples) if is_single else samples


def _may_be_swapped(field: NDArray[Any]) -> bool:
    """Whether x and y could change places unnoticed, and with an effect."""
    is_square = field.shape[:1] == field.shape[1:2]
    return is_square and np.abs(field - field.swapaxes(0, 1)).max() > 1e-12 * np.abs(field).max()


def _samples(arrays: Arrays, lengths: Sequence[float], path: Path) -> dict[str, Samples]:
    names = AXES[: len(lengths)]
    fields = {name: array for name, array in arrays.items() if name in FIELDS}
    coordinates = [arrays[name] for name in names if name in arrays]
    shapes = {array.shape for array in fields.values()}
    sizes = tuple(each.size for each in coordinates)
    if len(coordinates) == len(names):
        is_mesh = len({each.shape for each in arrays.values()}) == 1
        if is_mesh:
            columns = {name: array.ravel() for name, array in arrays.items()}
            return from_columns(columns, lengths, path, lambda k: f"{path}, entry {k}")
        # meshgrid puts y first, unless it is told otherwise.
        swapped = (*sizes[1::-1], *sizes[2:])
        if shapes == {swapped} != {sizes}:
            fields = {name: array.swapaxes(0, 1) for name, array in fields.items()}
        elif shapes != {sizes}:
            found = listed([f"{name} {array.shape}" for name, array in arrays.items()])
            raise InputError(f"{path}: the shapes of {found} do not fit each other.")
    elif coordinates:
        raise InputError(f"{path} must have all of the coordinates {listed(names)}, or none.")
    if (coordinates or path.suffix.lower() == ".mat") and any(
        map(_may_be_swapped, fields.values())
    ):
        warn(
            f'{path}: the first axis is taken as x, as ndgrid and indexing="ij" have it. A plain '
            "meshgrid has y first. Save its matrices as x and y, and either order is read."
        )
    if not coordinates:
        return {name: Samples(name, array) for name, array in fields.items()}
    axes = [
        fit_axis(name, [*map(str, each.ravel())], length, lambda k: f"{path}, entry {k}")
        for name, each, length in zip(names, coordinates, lengths, strict=True)
    ]
    return {name: on_axes(name, array, axes, path) for name, array in fields.items()}
