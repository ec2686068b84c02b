"""An array in a file with what the file says of it. Its values are read only if they are used."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

Index = tuple[int | slice, ...]

# NetCDF fills what was never written with these.
_DEFAULT_MARKS: dict[str, float] = {"int16": 1 - 2**15, "uint16": 2**16 - 1, "int32": 1 - 2**31}
_DEFAULT_MARKS |= dict.fromkeys(("float32", "float64"), 15 * 2.0**119)
_CODING = ("scale_factor", "add_offset", "_FillValue", "missing_value", "_Unsigned")
_RANGE = ("valid_range", "valid_min", "valid_max")

ATTRIBUTES = (*_CODING, *_RANGE, "standard_name", "long_name", "axis", "coordinates", "bounds")
"""The attributes of a stored variable that a reader heeds."""


@dataclass(frozen=True, eq=False)
class Stored:
    """`values` has a `shape` and takes an index, as an array on disk does.

    For each axis, `dimensions` has its name and `scales` the name of its own coordinate in the
    file, or None. Both are empty if the file does not describe any axis.
    """

    values: Any
    dimensions: tuple[str | None, ...] = ()
    scales: tuple[str | None, ...] = ()
    attributes: Mapping[str, Any] = field(default_factory=dict)
    fault: str | None = None
    """Why it cannot be read."""

    @property
    def shape(self) -> tuple[int, ...]:
        # An empty dataset of HDF5 has no shape.
        return (0,) if self.values.shape is None else tuple(self.values.shape)

    @property
    def size(self) -> int:
        return int(np.prod(self.shape))

    def read(self, name: str, index: Index) -> Any:
        """The values at an entry for each axis. If they were packed, their `encoding` says how."""
        if self.fault:
            raise ValueError(f"{name} {self.fault}")
        # HDF5 takes no slice that runs backwards.
        on_disk = tuple(slice(None) if isinstance(each, slice) else each for each in index)
        slices: Any = (*(each for each in index if isinstance(each, slice)), ...)
        raw = np.asarray(self.values[on_disk])[slices]
        if raw.dtype.kind not in "iuf" or not (self.dimensions or self.attributes):
            return raw
        return _decoded(name, raw.astype(raw.dtype.newbyteorder("=")), self.attributes)


def _decoded(name: str, raw: Any, attributes: Mapping[str, Any]) -> Any:
    """The values, with NaN where one is missing.

    xarray overlooks the default mark for that, and the valid range.
    """
    import xarray

    coding = {key: attributes[key] for key in _CODING if key in attributes}
    is_unsigned = raw.dtype.kind == "i" and str(coding.get("_Unsigned")).lower() == "true"
    if is_unsigned:
        coding["_Unsigned"] = "true"
    dims = [f"axis {number}" for number in range(raw.ndim)]
    values: Any = xarray.decode_cf(xarray.Dataset({"v": (dims, raw, coding)})).variables["v"]

    def meant(numbers: Any) -> Any:
        if is_unsigned and np.asarray(numbers).dtype.kind == "i":
            return np.asarray(numbers).astype(f"u{raw.itemsize}")
        return numbers

    if "_FillValue" not in coding and (unset := meant(raw) == _default_mark(raw)).any():
        values = values.where(~unset)
    bounds = attributes.get("valid_min", -np.inf), attributes.get("valid_max", np.inf)
    least, most = map(meant, attributes.get("valid_range", bounds))
    if (outside := ((meant(raw) < least) | (meant(raw) > most)) & ~np.isnan(values.values)).any():
        where = np.unravel_index(outside.argmax(), raw.shape)
        raise ValueError(
            f"{name}[{', '.join(map(str, where))}] is stored as {meant(raw)[where]:g}, outside its "
            f"valid range from {least:g} to {most:g}, which says that it is missing"
        )
    return values


def _default_mark(raw: Any) -> float:
    return _DEFAULT_MARKS.get(raw.dtype.name, np.nan)
