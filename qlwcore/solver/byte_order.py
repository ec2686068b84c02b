"""NetCDF holds big-endian numbers, which pandas and Numba refuse."""

import tempfile
from typing import Any

import numpy as np
from numpy.typing import NDArray

_MOST_BYTES_IN_MEMORY = 2**28


class NativeOnUse:
    """An attribute whose array takes the machine's byte order when it is first read.

    Until then an array that maps a file stays on the disk.
    """

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __set__(self, instance: object, array: NDArray[Any]) -> None:
        vars(instance)[self.name] = array

    def __get__(self, instance: object, owner: type) -> Any:
        if instance is None:
            return self
        if not (array := vars(instance)[self.name]).dtype.isnative:
            array = vars(instance)[self.name] = _native(array)
        return array


def _native(array: NDArray[Any]) -> NDArray[Any]:
    """A large array goes to a temporary file, since it need not fit in memory."""
    kind = array.dtype.newbyteorder("=")
    if array.nbytes <= _MOST_BYTES_IN_MEMORY:
        return array.astype(kind)
    with tempfile.TemporaryFile() as file:
        for row in array:
            file.write(row.astype(kind).tobytes())
        file.flush()
        return np.asarray(np.memmap(file, kind, "r", shape=array.shape))
