"""Which kind of file a name asks for."""

from pathlib import Path

from qlwcore.engines import Engine
from qlwcore.errors import InputError
from qlwcore.files.solution_file import SolutionFile
from qlwcore.files.solution_table import SolutionTable
from qlwcore.files.text import first_bytes
from qlwcore.problem import Problem

_OTHER_FORMATS = {
    *(".tsv", ".txt", ".json", ".toml", ".yaml", ".xml", ".html", ".xls", ".xlsx", ".ods"),
    *(".npy", ".npz", ".mat", ".pkl", ".pickle", ".h5", ".hdf5", ".zarr", ".parquet", ".feather"),
    *(".vtk", ".vti", ".png", ".pdf", ".svg", ".jpg", ".gif", ".mp4", ".gz", ".zip", ".xz", ".bz2"),
}


def open_store(
    path: Path, problem: Problem, engine: Engine, guards: bool, resume: bool
) -> SolutionFile | SolutionTable:
    """CSV for .csv, a refusal for the name of another format, and else NetCDF."""
    # The first release wrote NetCDF under any name.
    suffix = "" if resume and first_bytes(path).startswith(b"CDF") else path.suffix.lower()
    if suffix in _OTHER_FORMATS:
        raise InputError(
            f"A solution cannot be written as {suffix}. Name a .nc file for NetCDF or a .csv file "
            "for a table. Pictures come from --plot, and JSON from --json."
        )
    if suffix != ".csv":
        return SolutionFile(path, problem, engine, guards, resume)
    if resume:
        raise InputError("A CSV file cannot be resumed. For a run that can, name a .nc file.")
    return SolutionTable(path, problem)
