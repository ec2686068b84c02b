"""Initial data from a file of any kind: a table, arrays, or an earlier solution."""

from os import PathLike
from pathlib import Path
from typing import Any

from qlwcore.errors import InputError, warn
from qlwcore.files.archives import MARKS, SUFFIXES
from qlwcore.files.array_file import Hints, read_arrays
from qlwcore.files.last_state import last_state
from qlwcore.files.picks import Variables, checked
from qlwcore.files.sample_file import read_samples
from qlwcore.files.text import first_bytes
from qlwcore.model.equation import Equation
from qlwcore.model.initial import InitialData
from qlwcore.model.initial.names import FIELDS
from qlwcore.model.initial.order import order_of_axes
from qlwcore.space.grid import AXES


def read_initial_data(
    path: str | PathLike[str],
    equation: Equation,
    *,
    variables: Variables | None = None,
    **given: Any,
) -> InitialData:
    """The data in a table, in arrays of NumPy, MATLAB, NetCDF or HDF5, or in a solution file.

    `variables` has the file's names for u, ut, x, y or z, such as {"u": "uu[:, 0]"}. A field that
    the file lacks may be `given` as to `InitialData`, and so may `axes` and `endpoint`.
    """
    path, axes = Path(path), order_of_axes(given.get("axes"))
    names = checked(variables, AXES[: equation.dimensions])
    known = {key.removesuffix("_hat") for key in given}
    wanted = [name for name in FIELDS if name not in known]
    has_arrays = first_bytes(path).startswith(MARKS) or path.suffix.lower() in SUFFIXES
    found: dict[str, Any]
    if has_arrays:
        last = None if names else last_state(path, equation)
        hints = Hints(axes, names, given.get("endpoint") is not None)
        found = last or read_arrays(path, equation, wanted, hints)
    else:
        found = read_samples(path, equation.lengths, wanted, names)
    in_file = {key.removesuffix("_hat") for key in found}
    if twice := [key for key in given if key.removesuffix("_hat") in in_file]:
        raise InputError(f"{twice[0]} is given here and in {path.name}. Keep one.")
    data = InitialData(**found, **given).within(equation)
    for name in set(wanted) - in_file:
        part = "array" if has_arrays else "column"
        warn(f"{path.name} has no {part} {name}, so it is taken as 0. Write {name} = 0 to confirm.")
    return data
