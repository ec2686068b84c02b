"""The datasets of an HDF5 file, and so of NetCDF-4, with the names of their axes."""

import errno
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from qlwcore.files.stored import ATTRIBUTES, Stored

# How NetCDF-4 stores a dimension without a coordinate, and another variable of that name.
_NO_COORDINATE, _RENAMED = "This is a netCDF dimension but not a netCDF variable", "_nc4_non_coord_"


def is_hdf5(path: Path) -> bool:
    """Whether the file has the mark of HDF5, which may stand behind a block of the user's."""
    import h5py

    return bool(h5py.is_hdf5(path))


def open_hdf5(path: Path) -> Any:
    import h5py

    try:
        return h5py.File(path, "r")
    except OSError as error:
        if error.errno in (errno.EAGAIN, errno.EWOULDBLOCK) or "already open" in str(error):
            raise ValueError("it is locked by a program that has it open. Close it there") from None
        if error.errno:
            raise
        raise ValueError(f"it is damaged or cut short ({error})") from None


def datasets(file: Any) -> dict[str, Stored]:
    """The file's datasets by their paths, such as tasks/u."""
    found = {path: each for path, each in _walk(file, "", ()) if _has_values(each)}
    return {path.replace(_RENAMED, ""): _stored(each) for path, each in found.items()}


def _walk(group: Any, prefix: str, above: tuple[Any, ...]) -> Iterator[tuple[str, Any]]:
    """Links may lead nowhere, or in a circle."""
    for name in group:
        node = group.get(name)
        if hasattr(node, "shape"):
            yield prefix + name, node
        elif hasattr(node, "items") and node not in (*above, group):
            yield from _walk(node, f"{prefix}{name}/", (*above, group))


def _has_values(dataset: Any) -> bool:
    return not str(_plain(dataset.attrs.get("NAME", ""))).startswith(_NO_COORDINATE)


def _stored(dataset: Any) -> Stored:
    attributes = {key: _plain(dataset.attrs[key]) for key in ATTRIBUTES if key in dataset.attrs}
    if dataset.is_scale and dataset.ndim == 1:
        return Stored(dataset, (_name(dataset),), (dataset.name[1:],), attributes)
    names, scales = [], []
    for axis in dataset.dims if dataset.shape else ():
        scale = axis[0] if len(axis) else None
        names.append(axis.label or (None if scale is None else _name(scale)))
        scales.append(scale.name[1:] if scale is not None and _has_values(scale) else None)
    if not any(names):
        return Stored(dataset, attributes=attributes)
    return Stored(dataset, tuple(names), tuple(scales), attributes)


def _name(scale: Any) -> str:
    given = _plain(scale.attrs.get("NAME", "")) if _has_values(scale) else ""
    return str(given or scale.name.rpartition("/")[2])


def _plain(attribute: Any) -> Any:
    """NetCDF-4 stores a number as an array of one, and a text as bytes."""
    value = np.ravel(attribute)[0] if np.size(attribute) == 1 else attribute
    return value.decode(errors="replace") if isinstance(value, bytes) else value
