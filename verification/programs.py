"""Runs a user's Python file, and points into it when something there goes wrong."""

import sys
import traceback
from collections.abc import Callable
from contextlib import redirect_stdout
from pathlib import Path
from types import ModuleType
from unittest.mock import patch

from qlwcore import InputError


def run_file(path: Path) -> ModuleType:
    """As an import would, with the file's neighbours importable. What it prints goes to stderr."""
    if path.is_dir():
        raise InputError(f"{path} is a folder, and a Python file is needed.")
    source, folder = path.read_bytes(), path.resolve().parent
    # Under its own name, a user's random.py would take the place of the standard library's.
    module = ModuleType(f"_qlw_user_{path.stem.replace('.', '_')}")
    module.__file__, sys.modules[module.__name__] = str(path), module
    if str(folder) not in sys.path:
        sys.path.append(str(folder))
    try:
        with redirect_stdout(sys.stderr), patch.object(sys, "argv", [str(path)]):
            exec(compile(source, path, "exec", dont_inherit=True), vars(module))
    except SyntaxError as error:
        place = line_of(error.filename or str(path), error.lineno or 1, error.text)
        raise InputError(f"{path} is not valid Python: {error.msg}.\n{place}") from None
    except (Exception, SystemExit) as error:
        place = deepest(error, lambda file: Path(file).resolve().parent == folder)
        raise InputError(f"Running {path} raised {described(error)}\n{place}") from None
    return module


def described(error: BaseException) -> str:
    return f"{type(error).__name__}: {error}".rstrip(":. ") + "."


def deepest(error: BaseException, is_theirs: Callable[[str], bool]) -> str | None:
    """The last line of the traceback that lies in one of the user's files."""
    frames = [f for f in traceback.extract_tb(error.__traceback__) if is_theirs(f.filename)]
    return line_of(frames[-1].filename, frames[-1].lineno or 1, frames[-1].line) if frames else None


def line_of(file: str, number: int, text: str | None) -> str:
    text = (text or "").strip()
    return f"  {file}, line {number}" + (f": {text}" if text else "")
