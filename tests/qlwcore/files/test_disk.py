"""What reaches the disk, and when; and the lock."""

import errno
import os
import sys
from types import SimpleNamespace

import pytest

from qlwcore import InputError, solve
from qlwcore.files import disk

both_kinds = pytest.mark.parametrize("name", ["u.nc", "u.csv"])


@pytest.fixture
def folder(tmp_path):
    (folder := tmp_path / "out").mkdir()
    return folder


@pytest.fixture
def synced(folder, monkeypatch):
    """For each sync, the content of the folder's file, or the folder's names."""
    found = []

    def fsync(descriptor):
        (file,) = folder.iterdir()
        is_folder = os.path.samestat(os.fstat(descriptor), folder.stat())
        found.append([file.name] if is_folder else file.read_bytes())

    monkeypatch.setattr(os, "fsync", fsync)
    return found


@both_kinds
def test_the_whole_file_and_its_name_are_synced(problem, folder, synced, name):
    solve(problem(save_every=0.125), engine="numpy", out=folder / name)
    assert [name] in synced and synced[-1] == (folder / name).read_bytes()


@both_kinds
@pytest.mark.parametrize(("seconds_a_save", "syncs"), [(0, 0), (6, 3), (60, 6)])
def test_a_long_run_is_synced_now_and_then(
    problem, folder, synced, monkeypatch, name, seconds_a_save, syncs
):
    counts = []
    clock = SimpleNamespace(monotonic=lambda: seconds_a_save * len(counts))
    monkeypatch.setattr(disk, "time", clock)
    saved = problem(steps=7, save_every="0.25/7")
    solve(saved, engine="numpy", out=folder / name, progress=lambda *_: counts.append(len(synced)))
    assert counts[6] - counts[0] == syncs


def test_a_file_is_synced_before_it_replaces_another(folder, synced):
    disk.write_atomically(folder / "u.png", b"new")
    assert synced == [b"new", ["u.png"]]


@both_kinds
def test_a_failed_sync_is_an_error_unless_there_is_no_syncing(problem, folder, monkeypatch, name):
    def fsync(_):
        raise OSError(number, os.strerror(number))

    monkeypatch.setattr(os, "fsync", fsync)
    number = errno.EINVAL
    assert solve(problem(), engine="numpy", out=folder / name).steps == 8
    number = errno.EIO
    with pytest.raises(OSError, match=f"Cannot write .*{name}: Input/output error"):
        solve(problem(), engine="numpy", out=folder / f"other-{name}")


@pytest.mark.parametrize("asked", [{}, {"steps": None, "tolerance": 1e-3}])
@pytest.mark.parametrize("written", [0, 1024])
def test_a_header_that_a_power_cut_left_as_zeros(problem, folder, asked, written):
    solve(problem(**asked), engine="numpy", out=(out := folder / "u.nc"))
    whole = out.read_bytes()
    out.write_bytes(whole[:written].ljust(3072, b"\0"))
    solve(problem(**asked), engine="numpy", out=out, resume=True)
    assert out.read_bytes() == whole


def test_a_lock_that_fails_on_windows_leaves_the_file_at_its_start(folder, monkeypatch):
    class File(disk.LockedFile):
        def seek(self, place):
            # Not every file system here can seek as far as NTFS.
            places.append(place)

    def locking(*_):
        raise failure

    places, msvcrt = [], SimpleNamespace(locking=locking, LK_NBLCK=2, LK_UNLCK=0)
    monkeypatch.setitem(sys.modules, "msvcrt", msvcrt)
    monkeypatch.setattr(disk, "sys", SimpleNamespace(platform="win32"))
    failure = OSError(errno.EINVAL, "No locks")
    with File(folder / "u.nc", "x"):
        assert places == [2**62, 0]
    failure = PermissionError(errno.EACCES, "Locked")
    with pytest.raises(InputError, match="Another run is writing"):
        File(folder / "u.nc", "r+")
