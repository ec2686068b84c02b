"""Initial data from the arrays in a file: which of them is which, and how they lie."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from qlwcore.errors import InputError, warn
from qlwcore.files.archives import Archive, Arrays, load
from qlwcore.files.sample_file import from_columns
from qlwcore.model.equation import Equation
from qlwcore.model.initial.arrays import Samples, numbers, unknown_order
from qlwcore.model.initial.names import FIELDS, in_order, listed, placed
from qlwcore.space.grid import AXES


def read_arrays(
    path: Path, equation: Equation, wanted: Collection[str], order: str | None
) -> dict[str, Samples]:
    """u and ut, as far as the file has them. The problem lacks the `wanted`."""
    archive, axes = load(path, equation.dimensions), AXES[: equation.dimensions]
    if list(archive.arrays) in ([""], ["arr_0"]):
        arrays = _by_position(archive.arrays.popitem()[1], axes, wanted, path)
    else:
        stored = _without_spares(archive.arrays, axes)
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
    return _samples(_filled(arrays, len(axes)), archive, equation, order)


def read_array(key: str, path: Path, equation: Equation, order: str | None) -> Any:
    """The one array of a file, at any coordinates beside it, as `key` for `InitialData`."""
    archive, axes = load(path, equation.dimensions), AXES[: equation.dimensions]
    names = [placed([name], axes, "")[0] for name in archive.arrays]
    names = [name if name in axes and names[1:] and key in FIELDS else key for name in names]
    if names.count(key) != 1 or len({*names}) < len(names):
        raise InputError(
            f'{path} holds {len(names)} arrays. To read them by name, write file = "{path.name}".'
        )
    arrays = dict(zip(map(str, names), archive.arrays.values(), strict=True))
    if key in FIELDS:
        return _samples(arrays, archive, equation, order)[key]
    return _squeezed(arrays[key], equation.dimensions)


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
        name: np.broadcast_to(np.ravel(each), shapes[0]) if shapes and each.size == 1 else each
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


def _real(name: str, array: Any, dimensions: int, path: Path) -> Any:
    """A coordinate keeps its type, which shows how many of its digits are true."""
    if array.dtype.kind not in "biufc":
        raise InputError(f"{path}: {name} must be a full array of numbers.")
    array = _squeezed(array, 1 if name in AXES else dimensions)
    try:
        samples = Samples.of(name, np.asarray(array)).array
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    if name in FIELDS and samples.ndim > dimensions and hasattr(array, "dims"):
        raise InputError(
            f"{path}: {name} has the dimensions {listed(array.dims)}, and the equation has "
            f"{dimensions}. Keep one time only; and if it covers a box, give length as a list."
        )
    return array if name in AXES and array.dtype.kind == "f" else samples


def _may_be_swapped(field: NDArray[Any], lengths: Sequence[float], is_bare: bool) -> bool:
    """Whether x and y could change places unnoticed, and with an effect."""
    if field.shape[:1] == field.shape[1:2]:
        return bool(np.abs(field - field.swapaxes(0, 1)).max() > 1e-12 * np.abs(field).max())
    spacings = [length / size for length, size in zip(lengths, field.shape, strict=False)]
    return is_bare and len(spacings) > 1 and not 0.8 < spacings[0] / spacings[1] < 1.25


def _samples(
    arrays: Arrays, archive: Archive, equation: Equation, order: str | None
) -> dict[str, Samples]:
    """Names and meshes decide the order of the axes. Else `order` does, and else the shapes."""
    path, lengths, names = archive.path, equation.lengths, AXES[: equation.dimensions]
    arrays = {name: _real(name, array, len(names), path) for name, array in arrays.items()}
    coordinates = tuple(arrays[name] for name in names if name in arrays)
    if 0 < len(coordinates) < len(names):
        raise InputError(f"{path} must have all of the coordinates {listed(names)}, or none.")
    if coordinates[1:] and len({each.shape for each in arrays.values()}) == 1:
        columns = {name: np.ravel(array) for name, array in arrays.items()}
        return from_columns(columns, lengths, path, lambda k: f"{path}, entry {k}")
    order = "".join(names) if archive.is_ordered else order
    fields = {name: arrays[name] for name in FIELDS if name in arrays}
    sizes = tuple(each.size for each in coordinates)
    # meshgrid puts y first, and C and NetCDF put x last.
    for other in ("yx",) if len(sizes) == 2 else ("yxz", "zyx") * (len(sizes) > 2):
        shapes = {array.shape for array in fields.values()}
        if not order and shapes == {tuple(sizes[AXES.index(name)] for name in other)} != {sizes}:
            order = other
    ordered = {name: in_order(f"{name} in {path}", v, order) for name, v in fields.items()}
    if coordinates and {array.shape for array in ordered.values()} != {sizes}:
        found = listed([f"{name} {array.shape}" for name, array in arrays.items()])
        raise InputError(f"{path}: the shapes of {found} do not fit each other.")
    doubted = [v.shape for v in fields.values() if _may_be_swapped(v, lengths, not coordinates)]
    if is_doubted := bool(doubted and not order and (coordinates or not archive.is_numpys)):
        warn(unknown_order(f"The samples in {path}", doubted[0], "yxz"[: len(names)]))
    bare = (Samples(n, v, is_ordered=bool(order) or is_doubted) for n, v in ordered.items())
    return {v.name: replace(v, coordinates=coordinates).located(equation, str(path)) for v in bare}
