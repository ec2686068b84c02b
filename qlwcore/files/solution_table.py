"""Solutions as tidy CSV: a row for each saved time and each point."""

from itertools import islice, product
from pathlib import Path

from qlwcore.files import disk
from qlwcore.solver.outcome import Ending
from qlwcore.solver.position import Position
from qlwcore.solver.problem import Problem
from qlwcore.solver.saves import Memory, count_saves

_BYTES_IN_A_CELL = 18
_ROWS_AT_ONCE = 2**14


class SolutionTable(Memory):
    """The numbers read back exactly. The coefficients stay in memory, so there is no resuming."""

    position = None
    ending = None

    def __init__(self, path: Path, problem: Problem) -> None:
        grid = problem.grid
        disk.require_new(path)
        disk.require_room(
            path, count_saves(problem), grid.size * (grid.dimensions + 3) * _BYTES_IN_A_CELL
        )
        super().__init__(problem)
        self.path = path
        self.file: disk.LockedFile | None = None

    def close(self) -> None:
        if self.file:
            self.file.close()

    def save(self, position: Position, ending: Ending | None) -> None:
        is_new = position.steps != self.steps
        super().save(position, ending)
        self.file = self.file or disk.LockedFile(self.path, "x")
        sound = self.file.tell()
        try:
            if is_new:
                self._append(self.file, position)
            sound = self.file.tell()
            if ending:
                self.file.sync()
            else:
                self.file.sync_now_and_then()
        except BaseException as error:
            # A number that is cut short would still be read as a number.
            self.file.truncate(sound)
            if isinstance(error, OSError):
                raise OSError(f"Cannot write {self.path}: {error.strerror}.") from error
            raise

    def _append(self, file: disk.LockedFile, position: Position) -> None:
        grid, state, time = self.problem.grid, position.state, self.problem.time_after(self.steps)
        points = product(*([*map(repr, axis.tolist())] for axis in grid.axes))
        u, ut = (map(float, grid.on_axes(v_hat).flat) for v_hat in (state.u_hat, state.ut_hat))
        rows = (
            f"{time!r},{','.join(point)},{u_k!r},{ut_k!r}\n"
            for point, u_k, ut_k in zip(points, u, ut, strict=True)
        )
        header = f"t,{','.join(grid.names)},u,ut\n" if self.count == 1 else ""
        while data := (header + "".join(islice(rows, _ROWS_AT_ONCE))).encode():
            header = ""
            file.write_all(data)
