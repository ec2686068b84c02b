"""A run into a file, of the kind that its name asks for."""

from pathlib import Path
from typing import NamedTuple

from qlwcore.errors import InputError
from qlwcore.files import disk
from qlwcore.files.resuming import stored_choice
from qlwcore.files.solution_file import SolutionFile
from qlwcore.files.solution_table import SolutionTable
from qlwcore.files.text import first_bytes
from qlwcore.solver.choice import Choice
from qlwcore.solver.engines import Engine
from qlwcore.solver.problem import Problem

FileStore = SolutionFile | SolutionTable

_OTHER_FORMATS = {
    *(".tsv", ".txt", ".json", ".toml", ".yaml", ".xml", ".html", ".xls", ".xlsx", ".ods"),
    *(".npy", ".npz", ".mat", ".pkl", ".pickle", ".h5", ".hdf5", ".zarr", ".parquet", ".feather"),
    *(".vtk", ".vti", ".png", ".pdf", ".svg", ".jpg", ".gif", ".mp4", ".gz", ".zip", ".xz", ".bz2"),
}


class Output(NamedTuple):
    """CSV for .csv, a refusal for the name of another format, and else NetCDF."""

    path: Path
    engine: Engine
    resume: bool

    def open(self, problem: Problem, guards: bool, choice: Choice | None) -> FileStore:
        """Opens the solution file: the existing one when resuming, else a new one."""
        if self._is_table():
            return SolutionTable(self.path, problem)
        return SolutionFile(self.path, problem, self.engine, guards, self.resume, choice)

    def earlier_choice(self, asked: Problem) -> Choice | None:
        """Spares a resumed run its search, and refuses a bad name before one."""
        if not self._is_table():
            return stored_choice(self.path, asked, self.engine, self.resume)
        disk.require_new(self.path)
        return None

    def _is_table(self) -> bool:
        # The first release wrote NetCDF under any name.
        is_netcdf = self.resume and first_bytes(self.path).startswith(b"CDF")
        suffix = "" if is_netcdf else self.path.suffix.lower()
        if suffix in _OTHER_FORMATS:
            raise InputError(
                f"A solution cannot be written as {suffix}. Name a .nc file for NetCDF or a .csv "
                "file for a table. Pictures come from --plot, and JSON from --json."
            )
        if suffix == ".csv" and self.resume:
            raise InputError("A CSV file cannot be resumed. For a run that can, name a .nc file.")
        return suffix == ".csv"
