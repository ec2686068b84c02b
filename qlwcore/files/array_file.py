"""Initial data from the arrays in a file: how they lie in the box."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from qlwcore.errors import InputError
from qlwcore.files.archives import Archive, opened
from qlwcore.files.picks import Pick, Variables, by_name, the_one
from qlwcore.files.sample_file import from_columns
from qlwcore.model.equation import Equation
from qlwcore.model.initial.arrays import ListedModes, Samples, numbers, real_numbers
from qlwcore.model.initial.axis import is_even
from qlwcore.model.initial.names import FIELDS, direction, listed, only_counts
from qlwcore.model.initial.order import only_order, possible_orders, spans
from qlwcore.space.grid import AXES


class Dimension(NamedTuple):
    """What a file says of one axis of an array."""

    name: str | None = None
    direction: str | None = None
    coordinate: Any = None


class Array(NamedTuple):
    """`source` says which array of which file it is."""

    values: Any
    dimensions: tuple[Dimension, ...]
    source: str

    @classmethod
    def plain(cls, values: Any, source: str) -> "Array":
        return cls(values, (Dimension(),) * values.ndim, source)

    @property
    def names(self) -> list[str | None]:
        return [each.name for each in self.dimensions]

    def squeezed(self, most: int) -> "Array":
        """MATLAB has no vectors, only matrices of one row or column."""
        if self.values.ndim <= most:
            return self
        sized = zip(self.dimensions, self.values.shape, strict=True)
        kept = tuple(each for each, size in sized if size != 1)
        return self._replace(values=self.values.squeeze(), dimensions=kept)


Arrays = dict[str, Array]


class Hints(NamedTuple):
    """What the problem says of a file: `axes`, `variables`, and whether it has `endpoint`."""

    order: str | None
    variables: Variables
    has_endpoint: bool


def read_arrays(
    path: Path, equation: Equation, wanted: Collection[str], hints: Hints
) -> dict[str, Samples]:
    """u and ut, as far as the file has them. The problem lacks the `wanted`."""
    axes = AXES[: equation.dimensions]
    with opened(path, equation.dimensions) as archive:
        if list(archive.arrays) in ([""], ["arr_0"]) and not hints.variables:
            (name,) = archive.arrays
            arrays = _by_position(_read(Pick.whole(name, archive), archive), axes, wanted, path)
        else:
            picks = by_name(archive, axes, wanted, hints.variables)
            arrays = {key: _read(pick, archive) for key, pick in picks.items()}
        return _samples(arrays, archive, equation, hints)


def read_array(key: str, path: Path, equation: Equation, hints: Hints) -> Samples | ListedModes:
    """The one array of a file, at any coordinates beside it, as `key` for `InitialData`."""
    with opened(path, equation.dimensions) as archive:
        picks = the_one(key, archive, AXES[: equation.dimensions], hints.variables)
        arrays = {name: _read(pick, archive) for name, pick in picks.items()}
        if key in FIELDS:
            return _samples(arrays, archive, equation, hints)[key]
    values, _, source = arrays[key].squeezed(equation.dimensions)
    return ListedModes.of(key, values, f"the coefficients in {source}")


def _read(pick: Pick, archive: Archive) -> Array:
    stored, file = archive.arrays[pick.name], archive.path.name
    source = f"the variable {pick.written} of {file}" if pick.written else file
    values = stored.read(pick.name or "it", pick.entries)
    if not stored.dimensions:
        return Array.plain(values, source)
    dimensions = []
    for name, scale, entry in zip(stored.dimensions, stored.scales, pick.entries, strict=True):
        if not isinstance(entry, slice):
            continue
        own = archive.arrays.get(scale) if scale else None
        axis = direction(name, own.attributes if own else {})
        x = own.read(str(scale), (slice(None),)) if own and len(own.shape) == 1 else None
        if x is None or (only_counts(x) and not axis):
            dimensions.append(Dimension(name, axis))
        else:
            dimensions.append(Dimension(name, axis, x[entry]))
    return Array(values, tuple(dimensions), source)


def _by_position(array: Array, axes: Sequence[str], wanted: Collection[str], path: Path) -> Arrays:
    """Reads an unnamed array: one field, u and ut stacked, or a table of x, u and perhaps ut."""
    array = array.squeezed(len(axes))
    values = array.values
    if values.ndim == len(axes):
        return {"ut" if list(wanted) == ["ut"] else "u": array}
    if values.ndim == len(axes) + 1:
        is_last = values.shape[-1] < values.shape[0]
        stacked, index = (
            (np.moveaxis(values, -1, 0), ":, " * len(axes)) if is_last else (values, "")
        )
        parts = [
            Array.plain(v, f"the part [{index}{k}] of {path.name}") for k, v in enumerate(stacked)
        ]
        if values.ndim == 2 and len(stacked) <= 3 and _is_monotone(stacked[0]):
            return dict(zip(("x", *FIELDS), parts, strict=False))
        if len(stacked) == 2 < min(stacked.shape[1:]):
            return dict(zip(FIELDS, parts, strict=True))
    table = ", or the columns x, u and ut" if len(axes) == 1 else ""
    raise InputError(
        f"{path} has the shape {values.shape}. It must hold u with one axis for each of "
        f"{listed(axes)}, or u and ut stacked{table}. To take a part of it, give an index, as in "
        'variables = {u = "[0]"}.'
    )


def _is_monotone(row: NDArray[Any]) -> bool:
    gaps = np.diff(numbers("x", row).real)
    return bool((gaps > 0).all() or (gaps < 0).all())


def _samples(
    arrays: Arrays, archive: Archive, equation: Equation, hints: Hints
) -> dict[str, Samples]:
    path, axes = archive.path, AXES[: equation.dimensions]
    arrays = {
        name: _real(name, each, len(axes), path) for name, each in _filled(arrays, axes).items()
    }
    fields = {name: arrays[name] for name in FIELDS if name in arrays}
    coordinates = {name: arrays[name] for name in axes if name in arrays}
    if len(coordinates) == len(axes) > 1 and len({v.values.shape for v in arrays.values()}) == 1:
        columns = {name: np.ravel(each.values) for name, each in arrays.items()}
        sources = {name: each.source for name, each in fields.items()}
        return from_columns(columns, equation.lengths, sources, lambda k: f"{path}, entry {k}")
    for name, field in fields.items():
        if field.values.ndim != len(axes):
            raise _other_dimensions(name, field, len(axes))
        if 0 < len(coordinates) < len(axes) and not any(field.names):
            raise InputError(f"{path} must have all of the coordinates {listed(axes)}, or none.")
    found = {
        name: _along(name, field, _vectors_for(field, coordinates, hints.variables), hints.order)
        for name, field in fields.items()
    }
    for samples in found.values():
        if not (samples.coordinates or hints.has_endpoint):
            _require_no_stray_coordinate(samples, archive, equation)
    return found


def _require_no_stray_coordinate(samples: Samples, archive: Archive, equation: Equation) -> None:
    """A vector of another name may put the samples elsewhere than from the origin on."""
    for name, stored in archive.arrays.items():
        is_a_vector = stored.size in samples.array.shape and stored.size in stored.shape
        if not is_a_vector or stored.values.dtype.kind not in "iuf":
            continue
        try:
            x = np.ravel(stored.read(name, Pick.whole(name, archive).entries)).astype(float)
        except ValueError:
            continue
        if np.array_equal(x, samples.array):
            continue
        sides = zip(equation.origins, equation.lengths, strict=True)
        origins = [origin for origin, length in sides if is_even(x) and spans(x, length)]
        if origins and not any(abs(x[0] - each) < (x[1] - x[0]) / 100 for each in origins):
            raise InputError(
                f"{archive.path}: {name} may hold the coordinates of {samples.name}. If so, name "
                f'them, as in variables = {{x = "{name}"}}. If the samples begin at the origin '
                "instead, confirm it by giving endpoint."
            )


def _other_dimensions(name: str, field: Array, dimensions: int) -> InputError:
    names = f" ({', '.join(each or 'unnamed' for each in field.names)})" if any(field.names) else ""
    return InputError(
        f"The equation has {dimensions} of the axes x, y and z, but {field.source} has the shape "
        f"{field.values.shape}{names}. Take one time only, by an index as in "
        f'variables = {{{name} = "{name}[0]"}}; and if it covers a box, give length as a list.'
    )


def _filled(arrays: Arrays, axes: Sequence[str]) -> Arrays:
    """A single number is a constant field, and a sparse mesh stands for a full one."""
    fields = [each for name, each in arrays.items() if name in FIELDS and each.values.size > 1]
    if not fields:
        return arrays
    model, filled = fields[0], dict(arrays)
    for name, each in arrays.items():
        if each.values.size == 1 and name in FIELDS:
            values = np.broadcast_to(np.ravel(each.values), model.values.shape)
            filled[name] = Array(values, model.dimensions, each.source)
        elif each.names != model.names and all(each.names) and {*each.names} == {*model.names}:
            # The same dimensions, in another order.
            values = np.asarray(each.values).transpose([*map(each.names.index, model.names)])
            filled[name] = Array(values, model.dimensions, each.source)
    mesh = {name: filled[name] for name in axes if name in filled}
    with suppress(ValueError):
        shape = np.broadcast_shapes(*(each.values.shape for each in mesh.values()))
        if len(mesh) == len(axes) > 1 and shape == model.values.shape:
            for name, each in mesh.items():
                filled[name] = Array.plain(np.broadcast_to(each.values, shape), each.source)
    return filled


def _real(name: str, array: Array, dimensions: int, path: Path) -> Array:
    """A coordinate keeps its type, which shows how many of its digits are true."""
    if array.values.dtype.kind not in "biufc":
        raise InputError(f"{path}: {name} must be a full array of numbers.")
    array = array.squeezed(1 if name in AXES else dimensions)
    if array.values.ndim > len(AXES):
        raise _other_dimensions(name, array, dimensions)
    try:
        for each in array.dimensions:
            if each.coordinate is not None:
                real_numbers(str(each.name), each.coordinate)
        values = real_numbers(name, np.asarray(array.values))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    if name in AXES and array.values.dtype.kind == "f":
        return array
    return array._replace(values=values, dimensions=array.dimensions or (Dimension(),))


def _vectors_for(field: Array, coordinates: Arrays, variables: Variables) -> Arrays:
    """The vectors that give a field's places: its own coordinates, and then any named x, y or z."""
    own = [each.name for each in field.dimensions if each.coordinate is not None]

    def adds_to_them(x: Array) -> bool:
        dimension = x.names[0]
        if dimension in own:
            return direction(dimension, {}) is None
        return len(own) < len(field.names)

    return {axis: x for axis, x in coordinates.items() if axis in variables or adds_to_them(x)}


def _along(name: str, field: Array, vectors: Arrays, order: str | None) -> Samples:
    """Named dimensions decide the order of the axes. Else `order` does, and else the sizes."""
    values, shape = field.values, field.values.shape
    directions = [each.direction for each in field.dimensions]
    coordinates = [each.coordinate for each in field.dimensions]
    for axis, x in vectors.items():
        if x.names[0] and x.names[0] in field.names:
            directions[field.names.index(x.names[0])] = axis
    orders = possible_orders(field.source, directions, order)
    if vectors:
        orders = [
            each
            for each in orders
            if all(x.values.shape == (shape[each.index(axis)],) for axis, x in vectors.items())
        ]
        if not orders:
            found = [f"{axis} {x.values.shape}" for axis, x in vectors.items()]
            raise InputError(f"The shapes of {listed(found)} do not fit {field.source}, {shape}.")
        orders = [only_order(field.source, values, orders)]
        for axis, x in vectors.items():
            coordinates[orders[0].index(axis)] = x.values
    samples = Samples.along(name, values, coordinates, orders, field.source)
    is_named = bool(vectors) or any(direction(each, {}) for each in field.names)
    return replace(samples, was_bare=not is_named)
