"""The layout of a solution file, and how to read one whatever state it was left in.

In the classic 64-bit-offset format a file is a header and then records of one size. The header's
bytes 4 to 8 count the records. A record is counted only once it is written, so at any moment the
file is a valid one. (NetCDF-4, which is HDF5, gives no such promise.)
"""

import io
import math
import mmap
import zlib
from contextlib import suppress
from importlib import metadata
from typing import Any, BinaryIO, NamedTuple

import numpy as np
import scipy  # It loads scipy.io on first use.

from qlwcore.errors import InputError
from qlwcore.solver.variables import Variable

FORMAT = 1
"""Later releases have added attributes, dimensions and the checksum, and changed nothing."""

COUNT = slice(4, 8)

# The number of global attributes, and the length of that name.
_BEFORE_THE_FIRST_NAME = 8

Record = np.dtype[np.void]


class Contents(NamedTuple):
    """What a solution file holds. Its `states` whole records begin at the byte `offset`.

    `variables` has the dimensions of each variable, and the values of those outside the records.
    Text attributes are decoded.
    """

    attributes: dict[str, Any]
    variables: dict[str, tuple[tuple[str, ...], Any]]
    record: Record
    offset: int
    states: int


def about() -> dict[str, Any]:
    """The attributes that say what a file is."""
    title, version = "Solution of a quasilinear wave equation", _version()
    return {"format": FORMAT, "title": title, "qlw_version": version, "source": f"qlw {version}"}


def layout(variables: dict[str, Variable], attributes: dict[str, Any]) -> tuple[bytes, Record]:
    """The header of a file without records, and the type of a record."""
    saved = {name: v for name, v in variables.items() if v.values is None}
    size = sum(math.prod(v.sizes.values()) * np.dtype(v.kind).itemsize for v in saved.values())
    if size >= 2**31:
        raise InputError(
            f"A saved state would take {size / 2**30:.1f} GiB, and a solution file allows 2. "
            "Use fewer modes."
        )
    record = np.dtype([(name, f">{v.kind}", (*v.sizes.values(),)) for name, v in saved.items()])
    buffer = io.BytesIO()
    with scipy.io.netcdf_file(buffer, "w", version=2) as file:
        _set_attributes(file, attributes)
        file.createDimension("t", None)
        in_order = [*saved.values(), *variables.values()]
        for name, size in {k: n for v in in_order for k, n in v.sizes.items()}.items():
            file.createDimension(name, size)
        for name, each in variables.items():
            variable = file.createVariable(name, f">{each.kind}", each.dimensions)
            # SciPy takes the size of a record from the first one, which is cut off again below.
            variable[0 if name in saved else slice(None)] = 0 if name in saved else each.values
            _set_attributes(variable, each.attributes)
        file.flush()
        header = bytes(buffer.getbuffer()[: -record.itemsize])
    return with_count(header, 0), record


def _set_attributes(owner: Any, attributes: dict[str, Any]) -> None:
    for name, value in attributes.items():
        if isinstance(value, float):
            setattr(owner, name, np.float64(value))  # SciPy would round it to single precision.
        else:
            setattr(owner, name, value.encode() if isinstance(value, str) else value)


def attributes_in(header: bytes) -> dict[str, Any]:
    """The global ones, in their order. Text stays bytes."""
    with _opened(header) as file:
        return dict(file._attributes)


def variables_in(header: bytes) -> dict[str, Variable]:
    """The variables that a header declares, as `layout` takes them."""
    with _opened(header) as file:
        return {
            name: Variable(
                v.data.dtype.str[1:],
                {axis: file.dimensions[axis] for axis in v.dimensions if axis != "t"},
                dict(v._attributes),
                None if v.isrec else v.data,
            )
            for name, v in file.variables.items()
        }


def is_cut_short(file: BinaryIO, header: bytes) -> bool:
    """Whether a file has only a part of such a header, of any release, and then perhaps zeros."""
    file.seek(0)
    start = file.read(len(header) + 1)
    if len(start) > len(header):
        return False
    with suppress(Exception), _opened(start):
        return False
    # The dimensions come first, and the releases agree on them.
    written = with_count(start, 0).rstrip(b"\0")
    dimensions = header[: header.index(b"warnings") - _BEFORE_THE_FIRST_NAME]
    return dimensions.startswith(written[: len(dimensions)])


def _opened(header: bytes) -> Any:
    return scipy.io.netcdf_file(io.BytesIO(with_count(header, 0)), mmap=False)


def with_count(header: bytes, count: int) -> bytes:
    return header[: COUNT.start] + count.to_bytes(4) + header[COUNT.stop :]


def contents(file: BinaryIO) -> Contents | None:
    """What the file holds.

    None unless it has the whole header and the records of a solution file.
    """
    try:
        with mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_COPY) as copy:
            return _contents(copy)
    except Exception:  # SciPy fails in many ways on what is not NetCDF.
        return None


def _contents(copy: Any) -> Contents | None:
    counted, size = int.from_bytes(copy[COUNT]), len(copy)
    # SciPy is to read the header alone, since the last record may be cut short.
    copy[COUNT] = bytes(4)
    file: Any
    with scipy.io.netcdf_file(copy, mmap=False) as file:
        end, stored = copy.tell(), file.variables
        attributes = {
            name: value.decode(errors="replace") if isinstance(value, bytes) else value
            for name, value in file._attributes.items()
        }
        if not all(isinstance(attributes[name], str) for name in ("problem", "engine", "guards")):
            return None
        record = np.dtype(
            [(name, v.data.dtype, v.shape[1:]) for name, v in stored.items() if v.isrec]
        )
        # The header ends with the place of its last variable.
        offset = int.from_bytes(copy[end - 8 : end]) - record.itemsize + record[-1].itemsize
        # Our types need no padding in a record, and no unpacking.
        is_plain = all(
            v.typecode() in "di" and not hasattr(v, "scale_factor") for v in stored.values()
        )
        *_, last = stored.values()
        is_ours = (record.names or ())[:3] == ("t", "step", "outcome") and last.isrec
        if not (file.version_byte == 2 and is_plain and is_ours and offset >= end):
            return None
        count = max(0, min(counted, (size - offset) // record.itemsize))
        variables = {name: (v.dimensions, v.data) for name, v in stored.items()}
        return Contents(attributes, variables, record, offset, count)


def records(file: BinaryIO, record: Record, offset: int, count: int) -> Any:
    """The file's records, which stay on the disk until they are used."""
    return np.asarray(np.memmap(file, record, "r", offset, count))


def checksum(record: Any) -> int:
    """The CRC-32 of all but the last four bytes, which hold it, as a signed number."""
    return int.from_bytes(
        zlib.crc32(record.reshape(1).view(np.uint8)[:-4]).to_bytes(4), signed=True
    )


def as_complex(pairs: Any) -> Any:
    return pairs.view(">c16")[..., 0]


def _version() -> str:
    try:
        return metadata.version("qlw")
    except metadata.PackageNotFoundError:
        return "unknown"
