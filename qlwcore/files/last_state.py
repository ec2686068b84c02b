"""The last state of a solution file, as qlw wrote it or as xarray has saved it again."""

from pathlib import Path
from typing import Any

import numpy as np

from qlwcore.errors import InputError, warn
from qlwcore.files import netcdf
from qlwcore.files.archives import Archive, open_netcdf, opened, reading
from qlwcore.files.text import first_bytes
from qlwcore.model.equation import Equation
from qlwcore.model.initial.arrays import ListedModes, Samples
from qlwcore.model.initial.axis import packing
from qlwcore.model.initial.names import FIELDS
from qlwcore.solver.outcome import Outcome
from qlwcore.solver.variables import OUTCOMES, variables
from qlwcore.space.grid import AXES, Grid

_SETTINGS = {"problem", "engine", "guards"}
_OUR_VARIABLES = variables(Grid.of(1, (1.0,)))
_ENDINGS = {None: "has not finished", Outcome.INACCURATE: "reached its end, but is inaccurate"}


def last_state(path: Path, equation: Equation) -> dict[str, Any] | None:
    """A solution file's last state, as arguments for `InitialData`. None for any other file."""
    if not first_bytes(path).startswith((b"CDF", b"\x89HDF")) or path.suffix.lower() == ".mat":
        return None
    with reading(path):
        data = _last_two(path)
        return None if data is None else _of_the_last(data, equation, path)


def _of_the_last(data: Any, equation: Equation, path: Path) -> dict[str, Any]:
    if not data.t.size:
        raise InputError(f"{path} holds no state yet.")
    last, is_intact = data.isel(t=-1), data.encoding.get("is_intact")
    is_blank = is_intact is False and last.checksum == 0
    if is_blank or any((np.diff(np.ravel(data.get(name, 0))) <= 0).any() for name in ("t", "step")):
        raise InputError(
            f"The last state in {path} is damaged, or out of order. Repair it by --resume, or "
            "leave it out."
        )
    found: dict[str, Any] = {"start": float(last.t)}
    for name in FIELDS:
        if f"{name}_hat" in last:
            v_hat = _coefficients(last, name, equation, path)
            found[f"{name}_hat"] = ListedModes.of_half(f"{name}_hat", v_hat, _source(path))
        elif name in last:
            found[name] = _samples(last, name, path).located(equation)
    outcome = dict(enumerate(OUTCOMES)).get(int(last.get("outcome", 1)))
    # A slice in time has no outcome, and is meant so.
    if outcome is not Outcome.FINISHED and (outcome or is_intact is not None):
        ending = _ENDINGS.get(outcome, f"broke down ({outcome})")
        warn(f"The run in {path} {ending}. Its last state, at t = {float(last.t):g}, is taken.")
    if is_intact is False:
        warn(f"The last state in {path} has changed since it was written, and is taken as it is.")
    return found


def _last_two(path: Path) -> Any:
    """The last two states, as a dataset. xarray alone cannot open a file that ends in mid-record.

    For a file with our layout, `encoding` says whether the last record `is_intact`.
    """
    import xarray

    with path.open("rb") as file:
        if found := netcdf.contents(file):
            rows = netcdf.records(file, found.record, found.offset, found.states)[-2:]
            data = xarray.Dataset(attrs=found.attributes)
            for name, (dims, values) in found.variables.items():
                data[name] = dims, (rows[name] if "t" in dims else values).astype(np.float64)
            unchecked = "checksum" not in data or not found.states
            intact = unchecked or rows[-1]["checksum"] == netcdf.checksum(rows[-1:])
            data.encoding["is_intact"] = bool(intact)
    if not found:
        with opened(path, 1) as archive:
            if not _is_ours(archive):
                return None
        with open_netcdf(path) as data:
            data = data if "t" in data.dims else data.expand_dims("t")
            data = data.isel(t=slice(-2, None)).load()
    if data.attrs.get("format", 0) > netcdf.FORMAT:
        raise InputError(f"{path} comes from a later release of qlw. Upgrade to read it.")
    return data


def _is_ours(archive: Archive) -> bool:
    """A part of our file may have lost the file's attributes, but its variables keep theirs."""
    if "t" in archive.arrays and {*archive.attributes} >= _SETTINGS:
        return True
    as_ours = {
        name: {"long_name": each.attributes.get("long_name"), "axis": each.attributes.get("axis")}
        == {"axis": None, **_OUR_VARIABLES[name].attributes}
        for name, each in archive.arrays.items()
        if name in ("t", "x", "u", "ut", "u_hat", "ut_hat")
    }
    has_a_field = any(is_ours for name, is_ours in as_ours.items() if name not in ("t", "x"))
    return as_ours.get("t", False) and as_ours.get("x", True) and has_a_field


def _source(path: Path) -> str:
    return f"the last state of {path.name}"


def _coefficients(last: Any, name: str, equation: Equation, path: Path) -> Any:
    """The coefficients of a stored field. They must fit its values, if the file has these too."""
    axes = [last[axis] for axis in AXES if axis in last.dims]
    if not axes:
        raise InputError(f"{path} has lost x, which tells its period. Save it with u or with x.")
    lengths = tuple(float(np.ptp(x.values)) * x.size / max(x.size - 1, 1) for x in axes)
    slack = np.array([3 * _precision(x) for x in axes])
    if len(axes) != equation.dimensions or not np.allclose(lengths, equation.lengths, 1e-6, slack):
        old, new = (" × ".join(f"{each:g}" for each in box) for box in (lengths, equation.lengths))
        raise InputError(f"{path} has the length {old}, and the equation {new}. Make them equal.")
    grid = Grid.of(tuple(x.size // 2 for x in axes), lengths, tuple(float(x.min()) for x in axes))
    layout, stored = variables(grid), last[f"{name}_hat"]
    *modes, part = layout["u_hat"].sizes
    pairs = stored.reindex({j: layout[j].values for j in modes}, fill_value=0).transpose(
        *modes, part
    )
    v_hat = np.ascontiguousarray(pairs, np.float64).view(np.complex128)[..., 0]
    if name in last:
        samples = _samples(last.sortby(list(grid.names)), name, path).array
        # The file's x tell the origin and the length only so well, which shifts the phases.
        errors = slack / lengths * (1 + np.abs(grid.origins) / lengths)
        phases = 2 * np.pi * sum(np.abs(j) * e for j, e in zip(grid.indices, errors, strict=True))
        allowed = _precision(last[name]) + _precision(stored) + phases * np.abs(v_hat)
        if not (np.abs(grid.from_axes(samples) - v_hat) <= allowed).all():
            raise InputError(
                f"In the last state of {path}, {name} and {name}_hat disagree. If you have edited "
                "one, remove the other, as xarray's drop_vars does. Otherwise the file is damaged."
            )
    return v_hat


def _samples(last: Any, name: str, path: Path) -> Samples:
    try:
        return Samples.of(name, last[name], source=_source(path))
    except InputError as error:
        raise InputError(f"In the last state of {path}, {error}") from None


def _precision(variable: Any) -> float:
    """The error of its values: from a transform in doubles, and from how they are stored."""
    single = np.finfo(np.float32).eps * (variable.dtype.itemsize < 8)
    return packing(variable) + float((single + 1e-14) * np.abs(variable).max())
