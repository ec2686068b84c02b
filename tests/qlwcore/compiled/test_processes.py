"""What a fresh process loads, and what it finds on disk."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import qlwcore

REAL_RUN = """
from qlwcore import HAIRER_LUBICH, Engine, Equation, State
scheme = Engine.COMPILED(Equation(kappa=0.1, a="sin(u)", g="ux^2"), HAIRER_LUBICH, 3, 0.1)
result = scheme.advance(State([1, 0.1j, 0.01, 0.001], [0, 0.1, 0, 0]), 100).u_hat.tobytes().hex()
"""
# The cache treats this like the real kernel, which takes far longer to compile.
SMALL_KERNEL = """
from qlwcore.compiled.jit import entry
from qlwcore.compiled.rows import LANES

def small(count: int) -> int:
    return count * LANES
"""
SMALL_RUN = "from small import *; print('result', entry(small)(2))"


def launch(code, folder, **variables):
    environment = {**os.environ, "NUMBA_DEBUG_CACHE": "1", **variables}
    command = [sys.executable, "-c", code]
    return subprocess.Popen(command, cwd=folder, env=environment, stdout=subprocess.PIPE, text=True)


def output(process):
    text, _ = process.communicate()
    assert process.returncode == 0
    return text


class Install:
    """A copy of the package, with a home folder of its own."""

    def __init__(self, folder):
        self.folder, self.home = folder / "site", folder / "home"
        skip = shutil.ignore_patterns("__pycache__")
        shutil.copytree(Path(qlwcore.__file__).parent, self.folder / "qlwcore", ignore=skip)
        (self.folder / "small.py").write_text(SMALL_KERNEL)

    def launch(self, **variables):
        home = {"HOME": str(self.home), "XDG_CACHE_HOME": str(self.home)}
        return launch(SMALL_RUN, self.folder, NUMBA_CACHE_DIR="", **home, **variables)

    def hits_the_cache(self):
        text = output(self.launch())
        assert "result 16" in text
        return "data loaded" in text

    def make_read_only(self):
        # A file in the folder's place stops even the superuser.
        (self.folder / "__pycache__").touch()


@pytest.fixture
def install(tmp_path):
    return Install(tmp_path)


@pytest.mark.parametrize("arguments", [["--help"], ["claims"]])
def test_the_compiler_is_not_loaded_until_needed(tmp_path, arguments):
    command = [sys.executable, "-X", "importtime", "-m", "qlwcli", *arguments]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8", check=True)
    imported = {line.rpartition("|")[2].strip() for line in run.stderr.splitlines()}
    assert "qlwcore" in imported and not imported & {"numba", "llvmlite"}


def test_another_process_loads_the_kernel_and_gets_the_same_bits(tmp_path):
    here = {}
    exec(REAL_RUN, here)
    there = output(launch(REAL_RUN + "print(result)", tmp_path))
    assert here["result"] in there and "data loaded" in there and "saved" not in there


@pytest.mark.slow
def test_the_cache_survives_a_race_and_damage_but_not_an_edit(install):
    for process in [install.launch(), install.launch()]:
        assert "result 16" in output(process)
    assert install.hits_the_cache()

    for suffix in ("nbc", "nbi"):
        (damaged,) = install.folder.glob(f"__pycache__/*.{suffix}")
        damaged.write_bytes(damaged.read_bytes()[:100])
        assert not install.hits_the_cache()
        assert install.hits_the_cache()

    with (install.folder / "qlwcore" / "compiled" / "butterflies.py").open("a") as source:
        source.write("# edited\n")
    assert not install.hits_the_cache()


@pytest.mark.slow
def test_another_processor_gets_cache_files_of_its_own(install):
    output(install.launch())
    output(install.launch(NUMBA_CPU_NAME="generic"))
    assert len(list(install.folder.glob("__pycache__/*.nbi"))) == 2
    assert install.hits_the_cache()


@pytest.mark.slow
def test_the_sums_for_narrow_and_wide_registers_give_the_same_bits(tmp_path):
    """2K + 1 = 3·43 takes `any_odd`. Each processor would otherwise test its own choice alone."""
    run = REAL_RUN.replace("3, 0.1)", "64, 0.001)").replace("0, 0])", "0, 0]).project(64)")
    found = []
    for at_once in (1, 3):
        code = f"from qlwcore.compiled import butterflies; butterflies.AT_ONCE = {at_once}{run}"
        cache = str(tmp_path / str(at_once))
        text = output(launch(f"{code}print(result)", tmp_path, NUMBA_CACHE_DIR=cache))
        assert "data saved" in text
        found.append(np.frombuffer(bytes.fromhex(text.split()[-1]), complex))
    assert found[0].all() and np.array_equal(*found)


@pytest.mark.parametrize(
    ("trouble", "variables", "reason"),
    [
        ("", {"NUMBA_DISABLE_JIT": "1"}, "NUMBA_DISABLE_JIT"),
        ("import sys; sys.modules['numba'] = None", {}, "numba"),
        ("import numba, llvmlite.ir as ir; del ir.IRBuilder.shuffle_vector", {}, "Error"),
    ],
)
def test_without_a_compiler_numpy_runs_with_one_warning(tmp_path, trouble, variables, reason):
    code = "import warnings\nseen = []\nwarnings.showwarning = lambda w, *_: seen.append(w)\n"
    code += trouble + REAL_RUN + REAL_RUN + "print(type(scheme).__name__, len(seen), *seen)"
    text = output(launch(code, tmp_path, NUMBA_CACHE_DIR=str(tmp_path), **variables))
    assert "Scheme 1 The compiled engine cannot be used" in text and reason in text
    assert "CompiledScheme" not in text


@pytest.mark.slow
@pytest.mark.skipif(os.name == "nt", reason="the user's cache folder cannot be redirected")
def test_a_read_only_install_caches_in_the_home_folder_or_not_at_all(install):
    install.make_read_only()
    assert not install.hits_the_cache()
    assert install.hits_the_cache()
    shutil.rmtree(install.home)
    install.home.touch()
    assert not install.hits_the_cache()
