"""Runs a user's Python file, and points into it when something there goes wrong.

The file becomes a submodule of this one, and its name spells its path. So a worker process finds
it when it unpickles one of its functions, and a user's random.py hides no other module.
"""

import os
import sys
import traceback
from collections.abc import Callable
from contextlib import redirect_stdout
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from pathlib import Path
from types import ModuleType
from unittest.mock import patch

from qlwcore import InputError

__path__: list[str] = []


def run_file(path: Path) -> ModuleType:
    """Afresh, as an import would, with its neighbours importable. What it prints goes to stderr."""
    if not path.is_file():
        raise InputError(f"There is no file {path}. Give the path of a Python file.")
    name, folder = f"{__name__}.{os.fsencode(path).hex()}", path.resolve().parent
    sys.modules.pop(name, None)
    try:
        return import_module(name)
    except SyntaxError as error:
        line = line_of(error.filename or str(path), error.lineno or 1, error.text)
        raise InputError(f"{path} is not valid Python: {error.msg}.\n{line}") from None
    except (Exception, SystemExit) as error:
        place = deepest(error, lambda file: Path(file).resolve().parent == folder)
        raise InputError(f"Running {path} raised {described(error)}\n{place or ''}") from None


def described(error: BaseException) -> str:
    return f"{type(error).__name__}: {error}".rstrip(":. ") + "."


def deepest(error: BaseException, is_theirs: Callable[[str], bool]) -> str | None:
    """The last line of the traceback that lies in one of the user's files."""
    frames = [f for f in traceback.extract_tb(error.__traceback__) if is_theirs(f.filename)]
    return line_of(frames[-1].filename, frames[-1].lineno or 1, frames[-1].line) if frames else None


def line_of(file: str, number: int, text: str | None) -> str:
    text = (text or "").strip()
    return f"  {file}, line {number}" + (f": {text}" if text else "")


class _Files(MetaPathFinder, Loader):
    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        parent, _dot, spelt = name.rpartition(".")
        if parent != __name__ or spelt.strip("0123456789abcdef"):
            return None
        return ModuleSpec(name, self, origin=os.fsdecode(bytes.fromhex(spelt)))

    def exec_module(self, module: ModuleType) -> None:
        assert module.__spec__ and module.__spec__.origin
        module.__file__ = module.__spec__.origin
        path = Path(module.__file__)
        if (folder := str(path.resolve().parent)) not in sys.path:
            sys.path.append(folder)
        with redirect_stdout(sys.stderr), patch.object(sys, "argv", [str(path)]):
            exec(compile(path.read_bytes(), path, "exec", dont_inherit=True), vars(module))


sys.meta_path.append(_Files())
