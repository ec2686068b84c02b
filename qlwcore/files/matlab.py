"""The arrays in a file of MATLAB or Octave. Those of a struct have names such as run.u."""

from codecs import BOM_UTF16_LE
from pathlib import Path
from typing import Any

import numpy as np

from qlwcore.files.hdf5 import open_hdf5
from qlwcore.files.table import MAX_MEBIBYTES
from qlwcore.files.text import read_lines
from qlwcore.model.initial.axis import is_even
from qlwcore.model.initial.names import FIELDS
from qlwcore.space.grid import AXES

Arrays = dict[str, Any]


def from_matlab(path: Path, header: bytes, dimensions: int) -> Arrays:
    if header.startswith((b"\x89HDF", b"# Created")):
        raise ValueError("it has a format of Octave's own. Write it with save('-v7', ...)")
    if header.startswith(b"MATLAB 7.3") or b"HDF5" in header:
        with open_hdf5(path) as file:
            return _flat(_from_hdf5(file))
    if header.startswith(b"MATLAB") or (b"\0" in header and not header.startswith(BOM_UTF16_LE)):
        from scipy.io import loadmat

        stored = loadmat(str(path), appendmat=False)
        return _flat({name: _from_v7(each) for name, each in stored.items() if name[:2] != "__"})
    return _from_text(path, dimensions)


def _from_v7(stored: Any) -> Any:
    """A struct becomes a dictionary."""
    array = np.asarray(stored)
    names = array.dtype.names if array.size == 1 else None
    return {name: _from_v7(array[name].flat[0]) for name in names} if names else array


def _from_hdf5(node: Any) -> Any:
    """Reads a node of a MATLAB 7.3 file, which has its axes in reverse and texts as integers."""
    if not hasattr(node, "shape"):
        return {name: _from_hdf5(each) for name, each in node.items() if name[0] != "#"}
    kind = np.bytes_(node.attrs.get("MATLAB_class", "double"))
    if kind == b"char" or node.attrs.keys() & {"MATLAB_empty", "MATLAB_object_decode"}:
        return np.asarray(None)
    array = np.transpose(node[()])
    return array["real"] + 1j * array["imag"] if array.dtype.names == ("real", "imag") else array


def _flat(struct: Arrays, prefix: str = "") -> Arrays:
    arrays: Arrays = {}
    for name, each in struct.items():
        is_struct = isinstance(each, dict)
        arrays |= _flat(each, f"{prefix}{name}.") if is_struct else {prefix + name: each}
    return arrays


def _from_text(path: Path, dimensions: int) -> Arrays:
    """save -ascii keeps no names, and puts its variables one below the other."""
    lines = [line for line in read_lines(path, MAX_MEBIBYTES) if line.strip()[:1] not in "%#"]
    try:
        array = np.loadtxt(lines or ["empty"], comments="%", ndmin=2)
    except ValueError:
        raise ValueError("as text it must be one matrix of numbers. Save it with -v7") from None
    height, width = array.shape
    for parts in (2, 3):
        if width == 1 and height % parts == 0 and is_even(array[: height // parts, 0]):
            return {"": array.reshape(parts, -1)}
    if dimensions > 1 and width - dimensions in (1, 2) and height > 2 * width:
        return dict(zip([*AXES[:dimensions], *FIELDS], array.T, strict=False))
    if dimensions > 1 and is_even(array[0]):
        raise ValueError("-ascii has run its coordinates and fields together. Save it with -v7")
    return {"": array}
