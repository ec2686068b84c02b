"""Solutions as NetCDF files that a killed process or a full disk cannot spoil.

In the classic 64-bit-offset format a file is a header and then records of one size. The header's
bytes 4 to 8 count the records. A record is counted only once it is written, so at any moment the
file is a valid one. (NetCDF-4, which is HDF5, gives no such promise.)
"""

import io
import os
from pathlib import Path
from typing import Any, Self

import numpy as np
from scipy.io import netcdf_file

from qlwcore import spectral
from qlwcore.engines import Engine
from qlwcore.errors import InputError
from qlwcore.files.problem_file import as_toml
from qlwcore.problem import Problem
from qlwcore.scheme import Leg, Span
from qlwcore.solver.outcome import Outcome
from qlwcore.solver.position import Position
from qlwcore.spectral import Coefficients, Reals
from qlwcore.state import State

FORMAT = 1

_COUNT = slice(4, 8)
_OUTCOMES = (None, *Outcome)
_RECORD = {
    "t": (">f8", (), "time"),
    "step": (">i4", (), "steps taken"),
    "outcome": (">i4", (), "how the run ended"),
    "u": (">f8", ("x",), "u"),
    "ut": (">f8", ("x",), "time derivative of u"),
    "u_hat": (">f8", ("j", "part"), "Fourier coefficients of u: real and imaginary part"),
    "ut_hat": (">f8", ("j", "part"), "Fourier coefficients of ut: real and imaginary part"),
    "kappa_a": (">f8", ("run", "bound"), "least and greatest kappa*a(u) so far"),
    "runs_hat": (">f8", ("run", "field", "j", "part"), "u_hat and ut_hat before extrapolation"),
}


class SolutionFile:
    """Nothing is written before the first `save`."""

    def __init__(self, path: Path, problem: Problem, engine: Engine, guards: bool) -> None:
        self.path, self.problem = path, problem
        self.settings = {"problem": as_toml(problem), "engine": f"{engine}", "guards": f"{guards}"}
        self.header, self.record = _layout(problem, self.settings)
        self.file: io.FileIO | None = None
        self.count, self.steps = 0, -1

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self.file:
            self.file.close()

    def require_new(self) -> None:
        if os.path.lexists(self.path):
            raise InputError(
                f"{self.path} exists, and is left as it is. Choose another name, delete it, "
                "or add --resume to continue the run in it."
            )

    def resume(self) -> Position | None:
        """The last saved position; None if the earlier run did not get as far as saving one."""
        if "<Python callable" in self.settings["problem"]:
            raise InputError("Resuming needs formulas: a file cannot tell two callables apart.")
        if not os.path.lexists(self.path):
            return None
        if not self.path.is_file():
            raise InputError(f"{self.path} is not a file. Name the file of the earlier run.")
        with self.path.open("rb") as file:
            found = bytearray(file.read(len(self.header)))
        counted = int.from_bytes(found[_COUNT])
        found[_COUNT] = bytes(len(found[_COUNT]))
        if not self.header.startswith(found):
            raise InputError(
                f"Cannot resume {self.path}: {self._difference()}. It is left as it is."
            )
        self.file = io.FileIO(self.path, "r+")
        whole = (self.path.stat().st_size - len(self.header)) // self.record.itemsize
        self.count = max(0, min(counted, whole))
        if self.count == 0:
            return None
        last = self._records()[-1]
        self.steps = int(last["step"])
        runs = last["runs_hat"] if self.problem.extrapolate else [[last["u_hat"], last["ut_hat"]]]
        return Position(
            tuple(
                Leg(State(*map(_complex, run)), self.steps * n, Span(*seen.tolist()))
                for n, (run, seen) in enumerate(zip(runs, last["kappa_a"], strict=True), start=1)
            )
        )

    def save(self, position: Position, outcome: Outcome | None) -> None:
        index = self.count - (position.steps == self.steps)
        record = self._record_of(position, outcome)
        try:
            if self.count == 0:
                self._write(0, self.header)
            self._write(len(self.header) + index * len(record), record)
            self._write(_COUNT.start, (index + 1).to_bytes(4))
        except OSError as error:
            advice = " The saved states are intact: make room, then add --resume."
            raise OSError(
                f"Cannot write {self.path}: {error.strerror}.{advice if self.file else ''}"
            ) from error
        self.count, self.steps = index + 1, position.steps

    def arrays(self) -> tuple[Reals, Coefficients, Coefficients]:
        """The coefficients stay on disk until they are used."""
        times = bytearray()
        # Read one by one: through the map, they would pull the whole file into memory.
        with io.FileIO(self.path) as file:
            for index in range(self.count):
                file.seek(len(self.header) + index * self.record.itemsize)
                times += file.read(8)
        u_hat, ut_hat = (_complex(self._records()[name]) for name in ("u_hat", "ut_hat"))
        return np.frombuffer(times, ">f8").astype(np.float64), u_hat, ut_hat

    def _records(self) -> Any:
        return np.asarray(np.memmap(self.path, self.record, "r", len(self.header), self.count))

    def _write(self, place: int, data: bytes) -> None:
        self.file = self.file or io.FileIO(self.path, "x")
        self.file.seek(place)
        while data:
            data = data[self.file.write(data) :]

    def _record_of(self, position: Position, outcome: Outcome | None) -> bytes:
        state, record = position.state, np.zeros((), self.record)
        record["t"], record["step"] = self.problem.time_after(position.steps), position.steps
        record["outcome"] = _OUTCOMES.index(outcome)
        record["u"], record["ut"] = spectral.values(state.u_hat), spectral.values(state.ut_hat)
        _complex(record["u_hat"])[:], _complex(record["ut_hat"])[:] = state.u_hat, state.ut_hat
        record["kappa_a"] = [leg.seen for leg in position.legs]
        if self.problem.extrapolate:
            runs = [(leg.state.u_hat, leg.state.ut_hat) for leg in position.legs]
            _complex(record["runs_hat"])[:] = runs
        return record.tobytes()

    def _difference(self) -> str:
        try:
            with self.path.open("rb") as raw, netcdf_file(raw, mmap=True) as file:
                stored = {name: getattr(file, name).decode() for name in self.settings}
        except Exception:  # SciPy fails in many ways on what is not NetCDF.
            return "it is not a solution file of qlw"
        for name, text in self.settings.items():
            for old, new in zip(stored[name].splitlines(), text.splitlines(), strict=False):
                if old != new:
                    other = "another problem, with" if name == "problem" else f"{name} ="
                    return f"it comes from {other} {old} in place of {new}"
        return "another program or another release has written it"


def _complex(pairs: Any) -> Any:
    return pairs.view(">c16")[..., 0]


def _layout(problem: Problem, settings: dict[str, str]) -> tuple[bytes, np.dtype[np.void]]:
    """The header of a file without records, and the type of a record."""
    x = spectral.grid(2 * problem.modes + 1, problem.equation.length)
    sizes = {"x": len(x), "j": problem.modes + 1, "part": 2, "run": 1, "bound": 2}
    variables = dict(_RECORD)
    if problem.extrapolate:
        sizes |= {"run": 2, "field": 2}
    else:
        del variables["runs_hat"]
    record = np.dtype(
        [(name, kind, tuple(map(sizes.get, axes))) for name, (kind, axes, _) in variables.items()]
    )

    buffer = io.BytesIO()
    with netcdf_file(buffer, "w", version=2) as file:
        for name, value in {
            "format": FORMAT,
            **{k: v.encode() for k, v in settings.items()},
        }.items():
            setattr(file, name, value)
        for name, size in {"t": None, **sizes}.items():
            file.createDimension(name, size)
        file.createVariable("x", ">f8", ("x",))[:] = x
        file.createVariable("j", ">i4", ("j",))[:] = np.arange(problem.modes + 1)
        for name, (kind, axes, long_name) in variables.items():
            variable: Any = file.createVariable(name, kind, ("t", *axes))
            # SciPy takes the size of a record from the first one, which is cut off again below.
            variable[0] = 0
            variable.long_name = long_name
        flags: Any = file.variables["outcome"]
        flags.flag_values = np.arange(len(_OUTCOMES), dtype=np.int32)
        flags.flag_meanings = " ".join(outcome or "running" for outcome in _OUTCOMES)
        file.flush()
        header = bytearray(buffer.getvalue()[: -record.itemsize])
    header[_COUNT] = bytes(4)
    return bytes(header), record
