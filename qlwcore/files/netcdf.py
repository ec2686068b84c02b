"""The layout of a solution file, and how to read one whatever state it was left in.

In the classic 64-bit-offset format a file is a header and then records of one size. The header's
bytes 4 to 8 count the records. A record is counted only once it is written, so at any moment the
file is a valid one. (NetCDF-4, which is HDF5, gives no such promise.)
"""

import io
import math
import mmap
from importlib import metadata
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from scipy.io import netcdf_file

from qlwcore.errors import InputError
from qlwcore.model.equation import Equation
from qlwcore.notices import warn
from qlwcore.solver.outcome import Outcome
from qlwcore.space.grid import Grid

FORMAT = 1
"""Later releases have added attributes and dimensions, and changed nothing."""

COUNT = slice(4, 8)
OUTCOMES = (None, *Outcome)

Record = np.dtype[np.void]


class Contents(NamedTuple):
    """Of a file. Its `states` whole records begin at the byte `offset`."""

    attributes: dict[str, Any]
    lengths: list[float]
    record: Record
    offset: int
    states: int


def layout(grid: Grid, runs: int, settings: dict[str, str | float]) -> tuple[bytes, Record]:
    """The header of a file without records, and the type of a record."""
    space = grid.names
    modes = tuple(f"j{name}" for name in space) if grid.dimensions > 1 else ("j",)
    parts = "real and imaginary part"
    variables = {
        "t": (">f8", (), "time"),
        "step": (">i4", (), "steps taken"),
        "outcome": (">i4", (), "how the run ended"),
        "u": (">f8", space, "u"),
        "ut": (">f8", space, "time derivative of u"),
        "u_hat": (">f8", (*modes, "part"), f"Fourier coefficients of u: {parts}"),
        "ut_hat": (">f8", (*modes, "part"), f"Fourier coefficients of ut: {parts}"),
        "kappa_a": (">f8", ("run", "bound"), "least and greatest kappa*a so far"),
    }
    sizes = dict(zip((*space, *modes), (*grid.points, *grid.shape), strict=True))
    sizes |= {"part": 2, "run": runs, "bound": 2}
    if runs > 1:
        sizes["field"] = 2
        before = "u_hat and ut_hat before extrapolation"
        variables["runs_hat"] = (">f8", ("run", "field", *modes, "part"), before)
    if math.prod(grid.shape) * 16 * (4 if runs > 1 else 1) >= 2**31 or grid.size * 40 >= 2**31:
        raise InputError(f"A state of {grid.size:,} points is too large for a solution file.")
    record = np.dtype(
        [(name, kind, tuple(map(sizes.get, axes))) for name, (kind, axes, _) in variables.items()]
    )

    buffer = io.BytesIO()
    with netcdf_file(buffer, "w", version=2) as file:
        about = {"title": "Solution of a quasilinear wave equation", "qlw_version": _version()}
        described: Any = file
        described.format = FORMAT
        for name, value in {**about, "source": f"qlw {_version()}", **settings}.items():
            setattr(file, name, value.encode() if isinstance(value, str) else np.float64(value))
        for name, size in {"t": None, **sizes}.items():
            file.createDimension(name, size)
        for name, axis, mode, indices in zip(space, grid.axes, modes, grid.indices, strict=True):
            _add(file, name, ">f8", (name,), long_name=name, axis=name.upper())[:] = axis
            _add(file, mode, ">i4", (mode,), long_name=f"mode {mode}")[:] = indices.ravel()
        for name, (kind, axes, long_name) in variables.items():
            # SciPy takes the size of a record from the first one, which is cut off again below.
            _add(file, name, kind, ("t", *axes), long_name=long_name)[0] = 0
        described = file.variables
        described["t"].axis = "T"
        described["outcome"].flag_values = np.arange(len(OUTCOMES), dtype=np.int32)
        described["outcome"].flag_meanings = " ".join(outcome or "running" for outcome in OUTCOMES)
        file.flush()
        header = bytearray(buffer.getbuffer()[: -record.itemsize])
    header[COUNT] = bytes(4)
    return bytes(header), record


def contents(path: Path) -> Contents | None:
    """None unless the file has the whole header of a solution file."""
    with path.open("rb") as raw:
        try:
            with mmap.mmap(raw.fileno(), 0, access=mmap.ACCESS_COPY) as copy:
                return _contents(copy)
        except Exception:  # SciPy fails in many ways on what is not NetCDF.
            return None


def _contents(copy: Any) -> Contents | None:
    counted, size = int.from_bytes(copy[COUNT]), len(copy)
    # SciPy is to read the header alone, since the last record may be cut short.
    copy[COUNT] = bytes(4)
    with netcdf_file(copy, mmap=False) as file:
        stored: Any = file
        end = copy.tell()
        attributes = {
            name: getattr(file, name).decode() for name in ("problem", "engine", "guards")
        }
        record = np.dtype(
            [(name, v.data.dtype, v.shape[1:]) for name, v in stored.variables.items() if v.isrec]
        )
        # The header ends with the place of its last variable.
        offset = int.from_bytes(copy[end - 8 : end]) - record.itemsize + record[-1].itemsize
        axes = [stored.variables[name].data for name in stored.variables["u"].dimensions[1:]]
        lengths = [float(x[-1] - x[0]) * len(x) / (len(x) - 1) for x in axes]
        for name in ("asked", "shortfall"):
            attributes[name] = getattr(file, name, b"").decode()
        attributes["error_estimate"] = getattr(file, "error_estimate", None)
        names = record.names or ()
        if stored.version_byte != 2 or names[:3] != ("t", "step", "outcome") or offset < end:
            return None
        count = max(0, min(counted, (size - offset) // record.itemsize))
        return Contents(attributes | {"format": int(stored.format)}, lengths, record, offset, count)


def records(path: Path, record: Record, offset: int, count: int) -> Any:
    """They stay on the disk until they are used."""
    return np.asarray(np.memmap(path, record, "r", offset, count))


def as_complex(pairs: Any) -> Any:
    return pairs.view(">c16")[..., 0]


def last_state(path: Path, equation: Equation) -> dict[str, Any]:
    """As arguments for `InitialData`."""
    try:
        found = contents(path)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None
    if found is None:
        raise InputError(
            f"{path} is not a solution file as qlw writes them. Save other data as CSV or .npz."
        )
    if found.attributes["format"] > FORMAT:
        raise InputError(f"{path} comes from a later release of qlw. Upgrade to read it.")
    if found.states == 0:
        raise InputError(f"{path} holds no state yet.")
    lengths = equation.lengths
    if len(found.lengths) != len(lengths) or not np.allclose(found.lengths, lengths, 1e-6, 0):
        old, new = (" × ".join(f"{each:g}" for each in box) for box in (found.lengths, lengths))
        raise InputError(f"{path} has the length {old}, and the equation {new}. Make them equal.")
    last = records(path, found.record, found.offset, found.states)[-1]
    if (outcome := OUTCOMES[last["outcome"]]) is not Outcome.FINISHED:
        ending = f"broke down ({outcome})" if outcome else "has not finished"
        warn(f"The run in {path} {ending}. Its last state, at t = {last['t']:g}, is taken.")
    u_hat, ut_hat = (as_complex(last[name]).astype(np.complex128) for name in ("u_hat", "ut_hat"))
    return {"u_hat": u_hat, "ut_hat": ut_hat, "start": float(last["t"])}


def _add(file: Any, name: str, kind: str, axes: tuple[str, ...], **attributes: str) -> Any:
    variable = file.createVariable(name, kind, axes)
    for key, value in attributes.items():
        setattr(variable, key, value)
    return variable


def _version() -> str:
    try:
        return metadata.version("qlw")
    except metadata.PackageNotFoundError:
        return "unknown"
