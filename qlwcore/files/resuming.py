"""Whether a solution file belongs to a problem, and what its run has settled already."""

import os
import tomllib
from dataclasses import replace
from pathlib import Path

import numpy as np

from qlwcore.errors import InputError, warn
from qlwcore.files import disk, netcdf
from qlwcore.files.netcdf import Contents
from qlwcore.files.problem_file import as_toml
from qlwcore.methods.discretisation import Discretisation
from qlwcore.methods.splittings import Method
from qlwcore.solver.choice import Choice
from qlwcore.solver.engines import Engine
from qlwcore.solver.problem import Problem

_COLLOCATE = "collocate = true"


def as_it_began(path: Path, problem: Problem) -> Problem:
    """The problem with its file's steps, if they are the fewest for a step that was shortened.

    The first three releases took those, whatever `save_every` was.
    """
    shortened = problem.shortened
    if not shortened or shortened.fewest == shortened.taken or not path.is_file():
        return problem
    with disk.LockedFile(path, "r+") as file:
        found = netcdf.contents(file)
    if not found or f"steps = {shortened.fewest}" not in found.attributes["problem"].splitlines():
        return problem
    warn(f"{path} is resumed as it began: with {shortened.fewest} steps.")
    return replace(problem, steps=shortened.fewest)


def has_collocated_matrix(stored: str) -> bool:
    """Whether a stored problem is one that the second and third release ran in that way."""
    lines = stored.splitlines()
    return _COLLOCATE in lines and any(line.startswith("a = [[") for line in lines)


def stored_choice(path: Path, asked: Problem, engine: Engine, resume: bool) -> Choice | None:
    """What the run in the file chose for its tolerance; None if there is yet a search to make."""
    settings = {"asked": as_toml(asked), "engine": f"{engine}"}
    if not is_resumed(path, settings["asked"], resume):
        return None
    with disk.LockedFile(path, "r+") as file:
        found = netcdf.contents(file)
        # The header may be cut short, which shows once there is one to compare it with.
        if found is None and b"CDF\x02".startswith(file.read(4).rstrip(b"\0")):
            return None
    if found and "asked" not in found.attributes:
        raise refusal(path, "its run had a number of steps, not a tolerance")
    stored = require_same(path, found, settings).attributes
    chosen = tomllib.loads(stored["problem"])
    method = chosen["method"]
    modes = tuple(np.ravel(method["modes"]).tolist())
    collocates = method.get("collocate", False) and not has_collocated_matrix(stored["problem"])
    switches = collocates, method["extrapolate"]
    name = Method(method.get("method", Method.TRIGONOMETRIC))
    ran = Discretisation(modes, chosen["time"]["steps"], name, asked.filter, *switches)
    for key, given in asked.given._asdict().items():
        if given is not None and getattr(asked, key) != (used := getattr(ran, key)):
            fault = f"its run has {key} = {used} in place of {given}".lower()
            # An earlier release took a given default for none, and its files still resume.
            if "error_relative_to" in stored:
                raise refusal(path, fault)
            warn(f"{path} is resumed as it began: {fault}.")
    estimate, *u_errors = (
        float(stored[name]) if name in stored else None
        for name in ("error_estimate", "search_u_error", "u_error_of_modes")
    )
    # Before files kept their ending, the only shortfall was the search's.
    shortfall = stored.get("search_shortfall" if "warnings" in stored else "shortfall")
    relative_to = stored.get("error_relative_to")
    return Choice(asked, asked.fixed(ran), estimate, shortfall, relative_to, *u_errors)


def is_resumed(path: Path, problem: str, resume: bool) -> bool:
    """Whether there is a file to continue. If not, the name must be free for a new one."""
    if resume and "<Python callable" in problem:
        raise InputError("Resuming needs formulas: a file cannot tell two callables apart.")
    if not (resume and os.path.lexists(path)):
        remedy = "Choose another name, delete it, or add --resume to continue the run in it."
        disk.require_new(path, remedy)
        return False
    if not path.is_file():
        raise InputError(f"{path} is not a file. Name the file of the earlier run.")
    return True


def require_same(path: Path, found: Contents | None, settings: dict[str, str]) -> Contents:
    if found is None:
        raise refusal(path, "it is not a solution file as qlw writes them")
    if found.attributes.get("format") != netcdf.FORMAT:
        raise refusal(path, "a later release has written it")
    for name, text in settings.items():
        old, new = found.attributes[name].splitlines(), text.splitlines()
        if has_collocated_matrix(found.attributes[name]):
            old.remove(_COLLOCATE)
        # The order in which parameters are listed does not matter.
        if sorted(old) != sorted(new):
            gone = (line for line in old if line not in new and line[:1] not in "[")
            come = (line for line in new if line not in old and line[:1] not in "[")
            was, now = next(gone, "the default"), next(come, "the default")
            other = "another problem, with" if name in ("problem", "asked") else f"{name} ="
            raise refusal(path, f"it comes from {other} {was} in place of {now}")
    return found


def refusal(path: Path, reason: str) -> InputError:
    return InputError(f"Cannot resume {path}: {reason}. It is left as it is.")
