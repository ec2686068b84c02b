"""How a solution file keeps the ending of its run, whenever the writing stops."""

import errno
import json
import shutil
from contextlib import closing
from itertools import pairwise

import netCDF4
import numpy as np
import pytest
import xarray

from qlwcore import Engine, QlwWarning, read_problem, solve
from qlwcore.files import disk
from qlwcore.files.resuming import stored_choice
from qlwcore.files.solution_file import SolutionFile
from qlwcore.solver.choice import Choice
from qlwcore.solver.outcome import Ending, Outcome
from tests.places import DATA

pytestmark = pytest.mark.filterwarnings("ignore:numpy.ndarray size changed")

INACCURATE = Ending(
    Outcome.INACCURATE, 0.25, "τ is too long.", ('A "doubt"\n about κ.', "Another.")
)
UNCHECKED = Ending(Outcome.FINISHED)
LONG = Ending(Outcome.FINISHED, 1e-3, None, ("Very long. " * 1000,))
SECTOR = 512


def reopened(path, problem, choice=None):
    return closing(SolutionFile(path, problem, Engine.NUMPY, True, True, choice))


def end(path, problem, ending, choice=None):
    with reopened(path, problem, choice) as file:
        file.save(file.position, ending)


def stored_ending(path, problem):
    with reopened(path, problem) as file:
        return file.ending


@pytest.fixture
def saved(problem):
    return problem(modes=8, save_every=0.125)


@pytest.fixture
def positions(saved, tmp_path):
    """The first and the last of a run."""
    found = []
    solve(saved, engine="numpy", out=(path := tmp_path / "first.nc"))
    whole = path.read_bytes()
    for length in (len(whole), len(whole) - 1000):
        path.write_bytes(whole[:length])
        with reopened(path, saved) as file:
            found.insert(0, file.position)
    return found


@pytest.fixture
def out(saved, positions, tmp_path):
    """A file that has its last state, and no ending yet."""
    with reopened(path := tmp_path / "solution.nc", saved) as file:
        for position in positions:
            file.save(position, None)
    return path


@pytest.mark.parametrize("reader", ["netcdf4", "scipy"])
@pytest.mark.parametrize("ending", [INACCURATE, UNCHECKED, LONG], ids=["bad", "unchecked", "long"])
def test_readers_show_the_ending(saved, out, ending, reader):
    running = xarray.load_dataset(out, engine=reader)
    assert stored_ending(out, saved) is None and list(running.outcome) == [0, 0]
    end(out, saved, ending)
    data = xarray.load_dataset(out, engine=reader)
    assert data.attrs.get("u_error") == ending.u_error
    assert data.attrs.get("shortfall") == ending.shortfall
    assert data.attrs["warnings"] == json.dumps(ending.warnings, ensure_ascii=False)
    assert data.outcome.flag_meanings.split()[data.outcome.values[-1]] == ending.outcome
    assert data.attrs["format"] == 1 and np.array_equal(data.u, running.u)
    assert stored_ending(out, saved) == ending
    assert {path.suffix for path in out.parent.iterdir()} == {".nc", ".toml"}


@pytest.mark.parametrize("ending", [INACCURATE, LONG], ids=["short", "long"])
def test_the_arrays_can_be_read_before_the_ending_and_after_it(saved, positions, tmp_path, ending):
    with reopened(tmp_path / "new.nc", saved) as file:
        for position in positions:
            file.save(position, None)
        before = file.arrays()
        file.save(positions[-1], ending)
        after = file.arrays()
    for arrays in (before, after):
        assert list(arrays.times) == [0, 0.25]
        assert np.array_equal(arrays.u_hat, [position.state.u_hat for position in positions])
    # The arrays keep no lock.
    assert stored_ending(tmp_path / "new.nc", saved) == ending


def test_an_ending_stays_until_another_one_comes(saved, out):
    end(out, saved, UNCHECKED)
    unchecked = out.read_bytes()
    end(out, saved, INACCURATE)
    end(out, saved, None)
    assert stored_ending(out, saved) == INACCURATE
    end(out, saved, UNCHECKED)
    assert out.read_bytes() == unchecked


@pytest.mark.filterwarnings("ignore:.*is damaged or edited")
@pytest.mark.parametrize("earlier", [None, Ending(Outcome.FINISHED, 0.01, None, ("Earlier.",))])
def test_a_cut_at_any_moment_leaves_a_valid_file(saved, out, monkeypatch, earlier):
    """Of a write that is not synced yet, any one sector may be all that is done, or be missing."""
    end(out, saved, earlier)
    u, moments, sync = xarray.load_dataset(out).u, [out.read_bytes()], disk.LockedFile.sync
    with monkeypatch.context() as patch:
        patch.setattr(
            disk.LockedFile, "sync", lambda file: (sync(file), moments.append(out.read_bytes()))
        )
        end(out, saved, INACCURATE)
    whole = out.read_bytes()
    assert moments[-1] == whole
    cuts = set(moments)
    for old, new in pairwise(moments):
        for at in range(0, len(new), SECTOR):
            for rest, part in ((old, new), (new, old)):
                cuts.add(rest[:at] + part[at : at + SECTOR] + rest[at + SECTOR :])
    assert len(cuts) > 6
    for cut in cuts:
        out.write_bytes(cut)
        for reader in ("netcdf4", "scipy"):
            assert np.array_equal(xarray.load_dataset(out, engine=reader).u, u)
        assert stored_ending(out, saved) in (None, earlier, INACCURATE)


def test_the_search_keeps_its_own_shortfall(saved, problem, positions, tmp_path):
    asked, path = problem(modes=8, steps=None, tolerance=1e-17), tmp_path / "new.nc"
    choice = Choice(asked, saved, 1e-3, "The tolerance is out of reach.", "final")
    with reopened(path, saved, choice) as file:
        file.save(positions[0], None)
        assert xarray.load_dataset(path).shortfall == choice.shortfall
        file.save(positions[1], INACCURATE)
    assert xarray.load_dataset(path).shortfall == INACCURATE.shortfall
    assert stored_choice(path, asked, Engine.NUMPY, True).shortfall == choice.shortfall


RELEASED = ["110b4f6/formulas", "bd58444/box", "bd58444/extrapolate", "7d01290/steps"]


def end_released(name, path):
    """With the engine that the file names."""
    problem, engine = read_problem(DATA / f"{name}.toml"), xarray.load_dataset(path).engine
    with closing(SolutionFile(path, problem, Engine(engine), True, True, None)) as file:
        found = file.ending
        file.save(file.position, INACCURATE)
    return found


@pytest.mark.parametrize("name", RELEASED)
def test_a_file_of_a_release_gets_an_ending_and_loses_nothing(name, tmp_path):
    path = shutil.copy(DATA / f"{name}.nc", tmp_path / "old.nc")
    with netCDF4.Dataset(path, "r+") as file:
        file.setncatts({"history": "Geprüft", "counts": np.int16([1, 2])})
        file["u"].units = "Pa"
    path.chmod(0o640)
    (link := tmp_path / "link.nc").symlink_to(path)
    old = xarray.load_dataset(path)
    assert end_released(name, link) == (UNCHECKED if old.outcome[-1] else None)
    assert end_released(name, link) == INACCURATE
    new = xarray.load_dataset(path)
    assert new.outcome[-1] == 5 and new.outcome.flag_meanings.endswith("blow-up inaccurate")
    assert list(new.outcome.flag_values) == [0, 1, 2, 3, 4, 5]
    for added in ("warnings", "u_error", "shortfall"):
        del new.attrs[added]
    xarray.testing.assert_identical(
        *(data.drop_vars(["outcome", "checksum"], errors="ignore") for data in (old, new))
    )
    assert link.is_symlink() and path.stat().st_mode & 0o777 == 0o640


def test_without_room_for_a_copy_such_a_file_keeps_the_outcome(tmp_path, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    name = "7d01290/steps"
    path = shutil.copy(DATA / f"{name}.nc", tmp_path / "old.nc")
    with monkeypatch.context() as patch:
        patch.setattr(type(path), "replace", full)
        with pytest.warns(QlwWarning, match="keeps the outcome, inaccurate, but not u_error"):
            end_released(name, path)
    assert list(tmp_path.iterdir()) == [path]
    assert np.array_equal(xarray.load_dataset(path).u, xarray.load_dataset(DATA / f"{name}.nc").u)
    assert end_released(name, path) == Ending(Outcome.INACCURATE)
    assert end_released(name, path) == INACCURATE


def test_an_attribute_that_the_user_adds_stays(saved, out):
    with netCDF4.Dataset(out, "r+") as file:
        file.history = "mine"
    end(out, saved, INACCURATE)
    assert xarray.load_dataset(out).history == "mine" and stored_ending(out, saved) == INACCURATE
