"""NetCDF holds big-endian numbers, which pandas and Numba refuse."""

import tempfile
from typing import Any

import numpy as np
from numpy.typing import NDArray

_MOST_BYTES_IN_MEMORY = 2**28


def native(array: NDArray[Any]) -> NDArray[Any]:
    """A large array goes to a temporary file, since it need not fit in memory."""
    if array.dtype.isnative:
        return array
    kind = array.dtype.newbyteorder("=")
    if array.nbytes <= _MOST_BYTES_IN_MEMORY:
        return array.astype(kind)
    with tempfile.TemporaryFile() as file:
        for row in array:
            file.write(row.astype(kind).tobytes())
        file.flush()
        return np.asarray(np.memmap(file, kind, "r", shape=array.shape))
