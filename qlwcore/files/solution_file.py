"""Solutions as NetCDF files that a killed process or a full disk cannot spoil."""

import io
import os
import tomllib
from pathlib import Path
from typing import Any, Self

import numpy as np

from qlwcore.errors import InputError
from qlwcore.files import disk, netcdf
from qlwcore.files.netcdf import COUNT, OUTCOMES, Contents, as_complex
from qlwcore.files.problem_file import as_toml
from qlwcore.methods.discretisation import Discretisation
from qlwcore.methods.scheme import Leg, Span
from qlwcore.methods.splittings import Method
from qlwcore.solver.choice import Choice
from qlwcore.solver.engines import Engine
from qlwcore.solver.outcome import Outcome
from qlwcore.solver.position import Position
from qlwcore.solver.problem import Problem
from qlwcore.solver.saves import count_saves
from qlwcore.space.spectral import Coefficients, Reals
from qlwcore.space.state import State


class SolutionFile:
    """Nothing is written before the first `save`. `position` is where a resumed run stands."""

    def __init__(
        self,
        path: Path,
        problem: Problem,
        engine: Engine,
        guards: bool,
        resume: bool,
        choice: Choice | None = None,
    ) -> None:
        self.path, self.problem = path, problem
        self.settings = {"problem": as_toml(problem), "engine": f"{engine}", "guards": f"{guards}"}
        attributes: dict[str, Any] = {**self.settings}
        if choice:
            attributes["asked"] = as_toml(choice.asked)
            attributes |= {"error_estimate": choice.error_estimate, "shortfall": choice.shortfall}
        attributes = {name: value for name, value in attributes.items() if value is not None}
        self.header, self.record = netcdf.layout(problem.grid, 1 + problem.extrapolate, attributes)
        self.file: io.FileIO | None = None
        self.offset, self.count, self.steps = len(self.header), 0, -1
        self.position: Position | None = None
        self.resume = resume

    def __enter__(self) -> Self:
        try:
            if _is_resumed(self.path, self.settings["problem"], self.resume):
                self._reopen()
            disk.require_room(self.path, self._saves_left(), self.record.itemsize)
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        if self.file:
            self.file.close()

    def save(self, position: Position, outcome: Outcome | None) -> None:
        index = self.count - (position.steps == self.steps)
        record = self._record_of(position, outcome)
        try:
            if self.count == 0:
                self._write(0, self.header)
            self._write(self.offset + index * len(record), record)
            self._write(COUNT.start, (index + 1).to_bytes(4))
        except OSError as error:
            advice = " The saved states are intact: make room, then add --resume."
            raise OSError(
                f"Cannot write {self.path}: {error.strerror}.{advice if self.file else ''}"
            ) from error
        self.count, self.steps = index + 1, position.steps

    def arrays(self) -> tuple[Reals, Coefficients, Coefficients]:
        """The coefficients stay on disk, in its byte order, until they are used."""
        times = bytearray()
        # Read one by one: through the map, they would pull the whole file into memory.
        with io.FileIO(self.path) as file:
            for index in range(self.count):
                file.seek(self.offset + index * self.record.itemsize)
                times += file.read(8)
        records = netcdf.records(self.path, self.record, self.offset, self.count)
        u_hat, ut_hat = (as_complex(records[name]) for name in ("u_hat", "ut_hat"))
        return np.frombuffer(times, ">f8").astype(np.float64), u_hat, ut_hat

    def _reopen(self) -> None:
        self.file = disk.open_alone(self.path, "r+")
        found, start = netcdf.contents(self.path), bytearray(self.file.read(len(self.header)))
        start[COUNT] = bytes(len(start[COUNT]))
        if found is None and len(start) < len(self.header) and self.header.startswith(start):
            return
        found = _require_same(self.path, found, self.settings)
        if found.record != self.record:
            raise _refusal(self.path, "another program has written it")
        if found.states:
            self.offset, self.count = found.offset, found.states
            self.position = self._last_position()
            self.steps = self.position.steps

    def _last_position(self) -> Position:
        problem = self.problem
        last = netcdf.records(self.path, self.record, self.offset, self.count)[-1]
        steps, dimensions = int(last["step"]), problem.grid.dimensions
        runs = last["runs_hat"] if problem.extrapolate else [[last["u_hat"], last["ut_hat"]]]
        states = [
            State(*map(as_complex, run), dimensions=dimensions, time=float(last["t"]))
            for run in runs
        ]
        spans = [Span(*seen) for seen in last["kappa_a"].tolist()]
        pairs = enumerate(zip(states, spans, strict=True), start=1)
        return Position(tuple(Leg(state, steps * n, span) for n, (state, span) in pairs))

    def _saves_left(self) -> int:
        return count_saves(self.problem, max(self.steps, 0)) - (self.count > 0)

    def _write(self, place: int, data: bytes | memoryview) -> None:
        self.file = self.file or disk.open_alone(self.path, "x")
        self.file.seek(place)
        while data:
            data = data[self.file.write(data) :]

    def _record_of(self, position: Position, outcome: Outcome | None) -> memoryview:
        state, grid = position.state, self.problem.grid
        buffer = np.zeros(self.record.itemsize, np.uint8)
        record = buffer.view(self.record).reshape(())
        record["t"], record["step"] = self.problem.time_after(position.steps), position.steps
        record["outcome"] = OUTCOMES.index(outcome)
        for name, v_hat in {"u": state.u_hat, "ut": state.ut_hat}.items():
            record[name] = grid.on_axes(v_hat)
            as_complex(record[f"{name}_hat"])[:] = v_hat
        record["kappa_a"] = [leg.seen for leg in position.legs]
        if self.problem.extrapolate:
            for run, leg in zip(as_complex(record["runs_hat"]), position.legs, strict=True):
                run[0], run[1] = leg.state.u_hat, leg.state.ut_hat
        return buffer.data


def stored_choice(path: Path, asked: Problem, engine: Engine, resume: bool) -> Choice | None:
    """What the run in the file chose for its tolerance; None if there is yet a search to make."""
    settings = {"asked": as_toml(asked), "engine": f"{engine}"}
    if not _is_resumed(path, settings["asked"], resume):
        return None
    with disk.open_alone(path, "r+") as file:
        found = netcdf.contents(path)
        # The header may be cut short, which shows once there is one to compare it with.
        if found is None and b"CDF\x02".startswith(file.read(4)):
            return None
    if found and not found.attributes["asked"]:
        raise _refusal(path, "its run had a number of steps, not a tolerance")
    stored = _require_same(path, found, settings).attributes
    chosen = tomllib.loads(stored["problem"])
    method, estimate = chosen["method"], stored["error_estimate"]
    modes = tuple(np.ravel(method["modes"]).tolist())
    switches = method.get("collocate", False), method["extrapolate"]
    name = Method(method.get("method", Method.TRIGONOMETRIC))
    problem = asked.fixed(
        Discretisation(modes, chosen["time"]["steps"], name, asked.filter, *switches)
    )
    error_estimate = None if estimate is None else float(estimate)
    return Choice(asked, problem, error_estimate, stored["shortfall"] or None)


def _is_resumed(path: Path, problem: str, resume: bool) -> bool:
    """Otherwise the file must be a new one."""
    if resume and "<Python callable" in problem:
        raise InputError("Resuming needs formulas: a file cannot tell two callables apart.")
    if not (resume and os.path.lexists(path)):
        remedy = "Choose another name, delete it, or add --resume to continue the run in it."
        disk.require_new(path, remedy)
        return False
    if not path.is_file():
        raise InputError(f"{path} is not a file. Name the file of the earlier run.")
    return True


def _require_same(path: Path, found: Contents | None, settings: dict[str, str]) -> Contents:
    if found is None:
        raise _refusal(path, "it is not a solution file of qlw")
    if found.attributes["format"] != netcdf.FORMAT:
        raise _refusal(path, "a later release has written it")
    for name, text in settings.items():
        old, new = found.attributes[name].splitlines(), text.splitlines()
        # The order in which parameters are listed does not matter.
        if sorted(old) != sorted(new):
            gone = (line for line in old if line not in new and line[:1] not in "[")
            come = (line for line in new if line not in old and line[:1] not in "[")
            was, now = next(gone, "the default"), next(come, "the default")
            other = "another problem, with" if name in ("problem", "asked") else f"{name} ="
            raise _refusal(path, f"it comes from {other} {was} in place of {now}")
    return found


def _refusal(path: Path, reason: str) -> InputError:
    return InputError(f"Cannot resume {path}: {reason}. It is left as it is.")
