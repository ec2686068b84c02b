"""Problems as TOML files."""

import json
import re
import tomllib
from os import PathLike
from pathlib import Path
from typing import Any

from qlwcore.equation import Equation
from qlwcore.errors import InputError, nearest_name
from qlwcore.files.sample_file import read_samples
from qlwcore.files.text import read_lines
from qlwcore.filters import Filter, sinc_filter
from qlwcore.initial import InitialData
from qlwcore.initial.fields import describe
from qlwcore.notices import warn
from qlwcore.problem import NAMED_FILTERS, Problem, filter_key

MAX_MEBIBYTES = 1

_KEYS = {
    "equation": ("kappa", "a", "g", "mass", "length"),
    "initial": ("u", "ut", "u_hat", "ut_hat", "file"),
    "method": ("filter", "c", "phi", "psi", "modes", "extrapolate"),
    "time": ("end", "steps", "step", "save_every"),
}
_HOME = {key: table for table, keys in _KEYS.items() for key in keys}
_REQUIRED = ("kappa", "a", "modes", "end")
_FILTER_KEYS = {"sinc": ("c",), "custom": ("phi", "psi")}


def read_problem(path: str | PathLike[str]) -> Problem:
    """The problem in a TOML file. A sample file is looked for relative to it."""
    path = Path(path)
    lines = read_lines(path, MAX_MEBIBYTES)
    try:
        return _problem(_tables(_parse(lines)), path.parent)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def as_toml(problem: Problem) -> str:
    """All that decides the solution. Arrays appear by their hash, and callables by their name."""
    equation, filter = problem.equation, problem.filter
    values: dict[str, object] = {
        **{key: getattr(equation, key).formula.text for key in ("kappa", "mass", "length")},
        **{"a": describe(equation.a), "g": describe(equation.g)},
        **{field.name: str(field) for field in problem.initial.fields},
        **{"modes": problem.modes, "extrapolate": problem.extrapolate},
        **{"end": problem.end.formula.text, "steps": problem.steps},
    }
    if names := [name for name, named in NAMED_FILTERS.items() if named == filter]:
        values["filter"] = names[0]
    elif isinstance(filter, Filter):
        values |= {"filter": "custom", "phi": describe(filter.phi), "psi": describe(filter.psi)}
    return "\n".join(
        f"[{table}]\n"
        + "".join(
            f"{k} = {json.dumps(values[k], ensure_ascii=False)}\n" for k in keys if k in values
        )
        for table, keys in _KEYS.items()
    )


def _parse(lines: list[str]) -> dict[str, Any]:
    """Decimals stay text, so that they are exact at any precision."""
    try:
        return tomllib.loads("\n".join(map(_quoted, lines)), parse_float=_without_underscores)
    except (ValueError, RecursionError) as error:
        place = re.search(r"at line (\d+)", str(error))
        shown = f"\n    {lines[int(place[1]) - 1][:100]!r}" if place else ""
        raise InputError(f"This is not valid TOML: {error}.{shown}") from None


def _quoted(line: str) -> str:
    """Supplies the quotes that TOML wants around `step = 1/65` and `a = “u”`."""
    key, equals, rest = line.partition("=")
    value = rest.partition("#")[0].strip()
    if not equals or key.strip().lower() not in _HOME or not value or value[0] in "\"'[{":
        return line
    bare = _without_underscores(value.strip("“”„‘’"))
    return f"{key}= {json.dumps(bare, ensure_ascii=False)}"


def _without_underscores(text: str) -> str:
    return re.sub(r"(?<![\w.])[0-9][0-9_.]*", lambda number: number[0].replace("_", ""), text)


def _tables(document: dict[str, Any]) -> dict[str, dict[str, Any]]:
    """Every table of `_KEYS`, holding known keys only and their values as text."""
    tables: dict[str, dict[str, Any]] = {table: {} for table in _KEYS}
    for heading, entries in document.items():
        table = heading.lower()
        if table in _HOME:
            raise InputError(f"{heading} belongs under the heading [{_HOME[table]}].")
        if table not in _KEYS or not isinstance(entries, dict):
            raise InputError(
                f"{heading[:40]!r} is not a [table]. {nearest_name(table[:40], _KEYS)}"
            )
        for written, value in entries.items():
            key = written.lower().replace("-", "_")
            if key not in _HOME:
                advice = nearest_name(key[:40], _KEYS[table])
                raise InputError(f"[{table}] has no key {written[:40]!r}. {advice}")
            if _HOME[key] != table:
                raise InputError(f"{key} belongs under [{_HOME[key]}], not under [{table}].")
            if key in tables[table]:
                raise InputError(f"[{table}] has the key {key} twice.")
            if not isinstance(value, str | int):
                raise InputError(f"{key} must be one number or text, not a {type(value).__name__}.")
            tables[table][key] = str(value).strip()
    for key in _REQUIRED:
        if key not in tables[_HOME[key]]:
            raise InputError(f"The key {key} is missing under [{_HOME[key]}].")
    return tables


def _problem(tables: dict[str, dict[str, Any]], folder: Path) -> Problem:
    equation = Equation(**tables["equation"])
    initial, method, time = tables["initial"], tables["method"], tables["time"]
    if (file := initial.pop("file", None)) is not None:
        samples = read_samples(folder / file.replace("\\", "/"), equation.length)
        if twice := [key for key in initial if key.removesuffix("_hat") in samples]:
            raise InputError(f"{twice[0]} is given here and as a column of {file}. Keep one.")
        initial |= samples
        for name in {"u", "ut"} - {key.removesuffix("_hat") for key in initial}:
            warn(f"{file} has no column {name}, so it is taken as 0. Write {name} = 0 to confirm.")
    extrapolate = method.get("extrapolate", "false").lower()
    if extrapolate not in ("true", "false"):
        raise InputError(f"extrapolate must be true or false, not {extrapolate[:40]!r}.")
    return Problem(
        equation,
        InitialData(**initial),
        modes=method["modes"],
        filter=_filter(method),
        extrapolate=extrapolate == "true",
        step_size=time.pop("step", None),
        **time,
    )


def _filter(method: dict[str, Any]) -> Filter | str:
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
        return sinc_filter(method["c"])
    return Filter(method["phi"], method.get("psi")) if name == "custom" else name
