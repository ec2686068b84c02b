"""Solutions as NetCDF files that a killed process, a full disk or a power cut cannot spoil."""

from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from qlwcore.errors import warn
from qlwcore.files import disk, ending_attributes, netcdf
from qlwcore.files.netcdf import Contents, as_complex
from qlwcore.files.problem_file import as_toml
from qlwcore.files.record_file import RecordFile
from qlwcore.files.resuming import has_collocated_matrix, is_resumed, refusal, require_same
from qlwcore.methods.contract import Leg, Span
from qlwcore.solver.choice import Choice
from qlwcore.solver.engines import Engine
from qlwcore.solver.outcome import Ending
from qlwcore.solver.position import Position
from qlwcore.solver.problem import Problem
from qlwcore.solver.saves import Saved, count_saves
from qlwcore.solver.variables import OUTCOMES, variables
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
        choice: Choice | None,
    ) -> None:
        self.path, self.problem = path, problem
        self.settings = {"problem": as_toml(problem), "engine": f"{engine}", "guards": f"{guards}"}
        attributes: dict[str, Any] = netcdf.about() | self.settings
        if choice:
            attributes["asked"] = as_toml(choice.asked)
            attributes["error_estimate"] = choice.error_estimate
            attributes["error_relative_to"] = choice.relative_to
            attributes["search_u_error"] = choice.u_error
            attributes["u_error_of_modes"] = choice.u_error_of_modes
        stored = variables(problem.grid, 1 + problem.extrapolate)
        self.records = RecordFile(path, stored, attributes, choice.shortfall if choice else None)
        self.steps = -1
        self.position: Position | None = None
        try:
            if is_resumed(path, self.settings["problem"], resume):
                self._reopen()
            saves_left = count_saves(problem, max(self.steps, 0)) - (self.records.count > 0)
            disk.require_room(path, saves_left, self.records.record.itemsize)
        except BaseException:
            self.close()
            raise

    @property
    def ending(self) -> Ending | None:
        """How the run ended, or None if it has not. The first three releases wrote no `u_error`."""
        return self.records.ending

    def close(self) -> None:
        self.records.close()

    def save(self, position: Position, ending: Ending | None) -> None:
        try:
            if position.steps != self.steps:
                self.records.append(self._record_of(position))
                self.steps = position.steps
            if ending and ending != self.ending:
                self.records.end(ending)
        except OSError as error:
            advice = " The saved states are intact: make room, then add --resume."
            raise OSError(
                f"Cannot write {self.path}: {error.strerror}.{advice if self.records.file else ''}"
            ) from error

    def arrays(self) -> Saved:
        """The coefficients stay on disk, in its byte order, until they are used."""
        rows = self.records.mapped()
        u_hat, ut_hat = (as_complex(rows[name]) for name in ("u_hat", "ut_hat"))
        return Saved(self.records.times(), u_hat, ut_hat, rows["step"], rows["kappa_a"])

    def _reopen(self) -> None:
        records = self.records
        found = netcdf.contents(file := records.reopen())
        if found is None and netcdf.is_cut_short(file, records.header):
            return
        found = require_same(self.path, found, self.settings)
        # The first releases wrote no checksum.
        unchecked = np.dtype([field for field in records.record.descr if field[0] != "checksum"])
        if found.record not in (records.record, unchecked):
            raise refusal(self.path, "another program has written it")
        if found.states:
            records.adopt(found)
            self._find_position(found)
        if self.steps > 0 and has_collocated_matrix(found.attributes["problem"]):
            warn(
                f"The states in {self.path} come from collocating a matrix a, which is not stable "
                "in K. They are kept, and further steps project it. For the corrected result, "
                "solve into a new file."
            )

    def _find_position(self, found: Contents) -> None:
        """Finds where to resume: before the first damaged record, even if later ones are sound."""
        records = self.records
        for row in range(found.states):
            if not self._is_sound(record := records.read(row)):
                fault = f"state {row + 1} of its {found.states} is damaged or edited"
                warn(f"In {self.path}, {fault}. It and all later ones are computed again.")
                return
            self.position = self._position_of(record)
            records.count, self.steps = row + 1, self.position.steps
        if outcome := dict(enumerate(OUTCOMES)).get(int(record["outcome"])):
            records.ending = ending_attributes.ending(outcome, found.attributes)

    def _is_sound(self, record: Any) -> bool:
        """Whether a record can follow `position`.

        Without a checksum, its parts must fit each other.
        """
        problem, before = self.problem, self.position
        if not self.steps < record["step"] <= (problem.steps if before else 0):
            return False
        if "checksum" in record.dtype.names:
            return bool(record["checksum"] == netcdf.checksum(record))
        if not (record["u_hat"].any() or record["ut_hat"].any()):
            initial = partial(problem.initial.project, problem.equation, problem.grid.modes)
            if (state := before.state if before else initial()).u_hat.any() or state.ut_hat.any():
                return False
        with np.errstate(all="ignore"):
            again = self._record_of(position := self._position_of(record))
            seen, earlier = position.seen, (before or position).seen
            return seen.lowest <= earlier.lowest <= earlier.highest <= seen.highest and all(
                np.abs(record[name] - again[name]).max() <= 1e-12 * np.abs(again[name]).max()
                for name in ("t", "u", "ut", "u_hat", "ut_hat")
            )

    def _position_of(self, record: Any) -> Position:
        problem, steps, time = self.problem, int(record["step"]), float(record["t"])
        runs = record["runs_hat"] if problem.extrapolate else [[record["u_hat"], record["ut_hat"]]]
        length = problem.equation.length
        states = [
            State(
                *map(as_complex, run), dimensions=problem.grid.dimensions, time=time, length=length
            )
            for run in runs
        ]
        spans = [Span(*seen) for seen in record["kappa_a"].tolist()]
        pairs = enumerate(zip(states, spans, strict=True), start=1)
        return Position(tuple(Leg(state, steps * n, span) for n, (state, span) in pairs))

    def _record_of(self, position: Position) -> Any:
        state, grid = position.state, self.problem.grid
        record: Any = np.zeros((), self.records.record)
        record["t"], record["step"] = self.problem.time_after(position.steps), position.steps
        for name, v_hat in {"u": state.u_hat, "ut": state.ut_hat}.items():
            record[name] = grid.on_axes(v_hat)
            as_complex(record[f"{name}_hat"])[:] = v_hat
        record["kappa_a"] = [leg.seen for leg in position.legs]
        if self.problem.extrapolate:
            for run, leg in zip(as_complex(record["runs_hat"]), position.legs, strict=True):
                run[0], run[1] = leg.state.u_hat, leg.state.ut_hat
        if "checksum" in record.dtype.names:
            record["checksum"] = netcdf.checksum(record)
        return record
