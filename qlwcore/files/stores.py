"""Which kind of file a name asks for."""

from pathlib import Path

from qlwcore.errors import InputError
from qlwcore.files import disk
from qlwcore.files.solution_file import SolutionFile, stored_choice
from qlwcore.files.solution_table import SolutionTable
from qlwcore.files.text import first_bytes
from qlwcore.solver.choice import Choice
from qlwcore.solver.engines import Engine
from qlwcore.solver.problem import Problem

_OTHER_FORMATS = {
    *(".tsv", ".txt", ".json", ".toml", ".yaml", ".xml", ".html", ".xls", ".xlsx", ".ods"),
    *(".npy", ".npz", ".mat", ".pkl", ".pickle", ".h5", ".hdf5", ".zarr", ".parquet", ".feather"),
    *(".vtk", ".vti", ".png", ".pdf", ".svg", ".jpg", ".gif", ".mp4", ".gz", ".zip", ".xz", ".bz2"),
}


def open_store(
    path: Path,
    problem: Problem,
    engine: Engine,
    guards: bool,
    resume: bool,
    choice: Choice | None = None,
) -> SolutionFile | SolutionTable:
    """CSV for .csv, a refusal for the name of another format, and else NetCDF."""
    if _is_table(path, resume):
        return SolutionTable(path, problem)
    return SolutionFile(path, problem, engine, guards, resume, choice)


def earlier_choice(path: Path, asked: Problem, engine: Engine, resume: bool) -> Choice | None:
    """Spares a resumed run its search, and refuses a bad name before one."""
    if not _is_table(path, resume):
        return stored_choice(path, asked, engine, resume)
    disk.require_new(path)
    return None


def _is_table(path: Path, resume: bool) -> bool:
    # The first release wrote NetCDF under any name.
    suffix = "" if resume and first_bytes(path).startswith(b"CDF") else path.suffix.lower()
    if suffix in _OTHER_FORMATS:
        raise InputError(
            f"A solution cannot be written as {suffix}. Name a .nc file for NetCDF or a .csv file "
            "for a table. Pictures come from --plot, and JSON from --json."
        )
    if suffix == ".csv" and resume:
        raise InputError("A CSV file cannot be resumed. For a run that can, name a .nc file.")
    return suffix == ".csv"
