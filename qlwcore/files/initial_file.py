"""Initial data from a file of any kind: a table, arrays, or an earlier solution."""

from os import PathLike
from pathlib import Path
from typing import Any

from qlwcore.errors import InputError
from qlwcore.files.array_file import SUFFIXES, read_arrays
from qlwcore.files.names import FIELDS
from qlwcore.files.sample_file import read_samples
from qlwcore.files.text import first_bytes
from qlwcore.model.equation import Equation
from qlwcore.model.initial import InitialData
from qlwcore.notices import warn


def read_initial_data(path: str | PathLike[str], equation: Equation, **given: Any) -> InitialData:
    """From a table, a .npy, .npz or .mat file, or the last state of a solution file.

    A field that the file lacks may be `given` as to `InitialData`.
    """
    path = Path(path)
    known = {key.removesuffix("_hat") for key in given}
    wanted = [name for name in FIELDS if name not in known]
    mark = first_bytes(path)
    found: dict[str, Any]
    if mark.startswith(b"CDF") or path.suffix.lower() == ".nc":
        from qlwcore.files.netcdf import last_state

        found = last_state(path, equation)
    elif mark.startswith(b"\x93NUMPY") or path.suffix.lower() in SUFFIXES:
        found = read_arrays(path, equation.lengths, wanted)
    else:
        found = read_samples(path, equation.lengths, wanted)
    in_file = {key.removesuffix("_hat") for key in found}
    if twice := [key for key in given if key.removesuffix("_hat") in in_file]:
        raise InputError(f"{twice[0]} is given here and in {path.name}. Keep one.")
    for name in set(wanted) - in_file:
        part = "array" if path.suffix.lower() in SUFFIXES else "column"
        warn(f"{path.name} has no {part} {name}, so it is taken as 0. Write {name} = 0 to confirm.")
    return InitialData(**found, **given)
