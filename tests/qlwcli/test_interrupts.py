"""Ctrl-C before a command has begun."""

import subprocess
import sys

import pytest

from qlwcli import main

STARTS = {
    "qlw": "from qlwcli import main; main()",
    "python -m qlwcli": "import runpy; runpy.run_module('qlwcli', run_name='__main__')",
}
# As some libraries do, it swallows whatever goes wrong in an import.
CTRL_C_IN_AN_IMPORT = """
import signal, sys

class Finder:
    def find_spec(name, *_):
        if name == "numpy":
            try:
                signal.raise_signal(signal.SIGINT)
            except BaseException:
                pass

sys.meta_path.insert(0, Finder)
"""


@pytest.mark.parametrize("start", STARTS.values(), ids=STARTS)
def test_ctrl_c_during_the_imports(start):
    command = [sys.executable, "-c", CTRL_C_IN_AN_IMPORT + start, "solve", "--help"]
    done = subprocess.run(command, capture_output=True, encoding="utf-8")
    assert (done.returncode, done.stdout, done.stderr) == (130, "", "")


def test_ctrl_c_that_a_later_import_turns_into_another_error(monkeypatch):
    def run():
        raise ImportError("initialization failed") from cause

    monkeypatch.setattr("qlwcli.app.run", run)
    cause = KeyboardInterrupt()
    with pytest.raises(SystemExit, match="130"):
        main()
    cause = None
    with pytest.raises(ImportError):
        main()
