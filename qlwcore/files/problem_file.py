"""Problems as TOML files."""

import json
from os import PathLike
from pathlib import Path
from typing import Any

from qlwcore.errors import InputError, nearest_name, warn
from qlwcore.files.archives import SUFFIXES
from qlwcore.files.array_file import Hints, read_array
from qlwcore.files.initial_file import read_initial_data
from qlwcore.files.lenient_toml import parse
from qlwcore.files.picks import checked
from qlwcore.files.text import read_lines
from qlwcore.formula import Constant, Formula, Parameters
from qlwcore.methods.filters import Filter, sinc_filter
from qlwcore.methods.splittings import Method
from qlwcore.model.equation import Equation
from qlwcore.model.initial import InitialData
from qlwcore.model.initial.order import order_of_axes
from qlwcore.model.terms import describe
from qlwcore.solver.problem import NAMED_FILTERS, Problem, filter_key
from qlwcore.space.grid import AXES

MAX_MEBIBYTES = 1

_KEYS = {
    "equation": ("kappa", "a", "g", "mass", "length", "speed", "origin"),
    "initial": ("u", "ut", "u_hat", "ut_hat", "file", "variables", "axes", "endpoint"),
    "method": (
        *("filter", "c", "phi", "psi", "modes", "extrapolate"),
        *("tolerance", "method", "collocate"),
    ),
    "time": ("start", "end", "steps", "step", "save_every"),
}
_TABLES = ("parameters", *_KEYS, "ranges")
_HOME = {key: table for table, keys in _KEYS.items() for key in keys}
_DEPTH_OF_LISTS = {"length": 1, "origin": 1, "modes": 1, "axes": 1, "endpoint": 1, "a": 2}
_FILTER_KEYS = {"sinc": ("c",), "custom": ("phi", "psi")}


def read_problem(path: str | PathLike[str], *, tolerance: float | str | None = None) -> Problem:
    """The problem in a TOML file. Files of initial data are looked for relative to it.

    A `tolerance` takes the place of the file's steps, or of its own tolerance.
    """
    path = Path(path)
    lines = read_lines(path, MAX_MEBIBYTES)
    try:
        tables = _tables(parse(lines))
        if tolerance is not None:
            tables["method"]["tolerance"] = tolerance
            tables["time"] = {k: v for k, v in tables["time"].items() if k not in ("steps", "step")}
        return _problem(tables, path.parent)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def as_toml(problem: Problem) -> str:
    """All that decides the solution, as TOML. Arrays appear by hash, and callables by name.

    Resuming compares this text, so a key that is new to a release appears only where it is used.
    """
    equation, filter = problem.equation, problem.filter
    values: dict[str, object] = {
        **{key: getattr(equation, key) for key in _KEYS["equation"]},
        **{field.name: str(field) for field in problem.initial.fields},
        **{
            "modes": problem.modes,
            "extrapolate": problem.extrapolate,
            "tolerance": problem.tolerance,
            "collocate": problem.collocate or None,
        },
        **{"start": float(problem.start) or None, "end": problem.end, "steps": problem.steps},
    }
    if equation.speed == 1.0:
        del values["speed"]
    if problem.method is not Method.TRIGONOMETRIC:
        values["method"] = str(problem.method)
    if names := [name for name, named in NAMED_FILTERS.items() if named == filter]:
        values["filter"] = names[0]
    elif isinstance(filter, Filter):
        values |= {"filter": "custom", "phi": filter.phi, "psi": filter.psi}
    tables: dict[str, dict[str, object]] = {}
    if equation.parameters:
        tables["parameters"] = dict(equation.parameters)
    for table, keys in _KEYS.items():
        tables[table] = {key: values[key] for key in keys if values.get(key) is not None}
    return "\n".join(
        f"[{table}]\n"
        + "".join(f"{k if k.isascii() else _toml(k)} = {_toml(v)}\n" for k, v in entries.items())
        for table, entries in tables.items()
    )


def _toml(value: object) -> str:
    if isinstance(value, tuple):
        return f"[{', '.join(map(_toml, value))}]"
    if isinstance(value, Constant):
        value = value.formula
    return json.dumps(describe(value) if callable(value) else value, ensure_ascii=False)


def _tables(document: dict[str, Any]) -> dict[str, dict[str, Any]]:
    """Every one of `_TABLES`, holding known keys only and their values as text."""
    tables: dict[str, dict[str, Any]] = {table: {} for table in _TABLES}
    for heading, entries in document.items():
        table = heading.lower()
        if table in _HOME and not isinstance(entries, dict):
            raise InputError(f"{heading} belongs under the heading [{_HOME[table]}].")
        if table not in _TABLES or not isinstance(entries, dict):
            advice = nearest_name(table[:40], _TABLES)
            raise InputError(f"{heading[:40]!r} is not a [table]. {advice}")
        for written, value in entries.items():
            key = _key(written, table) if table in _KEYS else written
            if key in tables[table]:
                raise InputError(f"[{table}] has the key {key} twice.")
            depth = _DEPTH_OF_LISTS.get(key, 0) if table in _KEYS else int(table == "ranges")
            is_a_table = (table, key) == ("initial", "variables")
            tables[table][key] = value if is_a_table else _as_text(key, value, depth)
    for key in _KEYS["equation"]:
        # The names a and g are too common to be taken for misplaced keys.
        if key in tables["parameters"].keys() - tables["equation"].keys() - {"a", "g"}:
            raise InputError(f"{key} belongs under [equation], not under [parameters].")
    return tables


def _key(written: str, table: str) -> str:
    key = written.lower().replace("-", "_").replace("κ", "kappa").replace("u_t", "ut")
    if key not in _HOME:
        advice = nearest_name(key[:40], _KEYS[table])
        if table == "equation":
            advice += " Names of your own go under [parameters]."
        raise InputError(f"[{table}] has no key {written[:40]!r}. {advice}")
    if _HOME[key] != table:
        advice = " The speed of waves is called speed." if (key, table) == ("c", "equation") else ""
        raise InputError(f"{key} belongs under [{_HOME[key]}], not under [{table}].{advice}")
    return key


def _as_text(key: str, value: object, depth: int) -> Any:
    if isinstance(value, list) and depth:
        return [_as_text(f"Each entry of {key}", entry, depth - 1) for entry in value]
    if not isinstance(value, str | int):
        raise InputError(f"{key} must be one number or text, not a {type(value).__name__}.")
    return str(value).strip()


def _problem(tables: dict[str, dict[str, Any]], folder: Path) -> Problem:
    method, time = tables["method"], tables["time"]
    if "end" not in time:
        raise InputError("The key end is missing under [time].")
    if not method.keys() & {"modes", "tolerance"}:
        raise InputError("The key modes is missing under [method]. Give it, or a tolerance.")
    equation = Equation(**tables["equation"], parameters=tables["parameters"])
    initial = _initial(tables["initial"], time.pop("start", None), equation, folder)
    return Problem(
        equation,
        initial,
        **{key: method[key] for key in ("modes", "tolerance", "method") if key in method},
        filter=_filter(method, equation.parameters),
        extrapolate=_switch("extrapolate", method.get("extrapolate", "false")),
        collocate=_switch("collocate", method["collocate"]) if "collocate" in method else None,
        ranges=tables["ranges"],
        step_size=time.pop("step", None),
        **time,
    )


def _switch(key: str, text: str) -> bool:
    if (value := text.lower()) not in ("true", "false"):
        raise InputError(f"{key} must be true or false, not {value[:40]!r}.")
    return value == "true"


def _initial(
    given: dict[str, Any], start: str | None, equation: Equation, folder: Path
) -> InitialData:
    def beside(name: str) -> Path:
        return folder / name.replace("\\", "/")

    file, axes = given.pop("file", None), order_of_axes(given.pop("axes", None))
    variables = checked(given.pop("variables", None), AXES[: equation.dimensions])
    endpoint, unused = given.pop("endpoint", None), dict(variables)
    for key, text in given.items():
        if text.lower().endswith(SUFFIXES):
            hints = Hints(axes, variables, endpoint is not None)
            given[key] = read_array(key, beside(text), equation, hints)
            unused = {k: v for k, v in unused.items() if k != key and (file or k not in AXES)}
        elif text.lower().endswith((".csv", ".txt", ".dat")):
            raise InputError(f'To read {text[:200]}, write file = "{text[:200]}", not {key} =.')
    if start is not None:
        given["start"] = Constant(start, "start", equation.parameters)
    if isinstance(endpoint, list):
        given["endpoint"] = [_switch("Each entry of endpoint", each) for each in endpoint]
    elif endpoint is not None:
        given["endpoint"] = _switch("endpoint", endpoint)
    if file is not None:
        return read_initial_data(beside(file), equation, variables=unused, axes=axes, **given)
    if unused:
        raise InputError(f"variables names {', '.join(unused)} in a file. Give it, as file =.")
    return InitialData(**given, axes=axes)


def _filter(method: dict[str, Any], parameters: Parameters) -> Filter | str:
    implied = "sinc" if "c" in method else "custom" if method.keys() & {"phi", "psi"} else "auto"
    name = filter_key(method.get("filter", implied))[:40]
    known = [*NAMED_FILTERS, *_FILTER_KEYS]
    if name not in known:
        raise InputError(f"There is no filter {name!r}. {nearest_name(name, known)}")
    for owner, keys in _FILTER_KEYS.items():
        if owner == name and keys[0] not in method:
            raise InputError(f'filter = "{name}" needs the key {keys[0]} under [method].')
        if owner != name and (unused := [key for key in keys if key in method]):
            warn(f'{unused[0]} is not used: it belongs to filter = "{owner}", not to "{name}".')
    if name == "sinc":
        return sinc_filter(Constant(method["c"], "c", parameters))
    if name != "custom":
        return name
    formulas = [Formula(method[k], ("xi",), k, parameters) for k in ("phi", "psi") if k in method]
    return Filter(*(parameters.written_out(formula.text) for formula in formulas))
