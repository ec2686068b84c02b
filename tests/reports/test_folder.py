import json
import sys
from hashlib import sha256

import pytest

from qlwcore import InputError
from reports.formats import folder as folder_module
from reports.formats.folder import OutputFolder


@pytest.fixture
def folder(tmp_path):
    return OutputFolder(tmp_path / "new" / "out", "verify")


def visible(folder):
    files = (path for path in folder.path.rglob("[!.]*") if path.is_file())
    return {path.relative_to(folder.path).as_posix(): path.read_bytes() for path in files}


def test_reserving_creates_nothing(folder, tmp_path):
    folder.reserve(["index.html", "figures/*.svg"])
    assert not list(tmp_path.iterdir())


def test_a_rerun_replaces_its_own_files_and_only_those(folder):
    folder.write({"index.html": b"1", "figures/stale.svg": b"1", "results.json": b"1"})
    (folder.path / "figures/mine.svg").write_bytes(b"mine")
    folder.reserve(["index.html", "figures/s*.svg"])
    folder.write({"index.html": b"2"}, keep=["results.json"])
    assert visible(folder) == {
        "index.html": b"2",
        "figures/mine.svg": b"mine",
        "results.json": b"1",
    }
    folder.write({"results.json": b"3"})
    assert visible(folder) == {"figures/mine.svg": b"mine", "results.json": b"3"}


def test_an_edited_file_is_the_users(folder):
    folder.write({"index.html": b"1", "report.md": b"1"})
    (folder.path / "report.md").write_bytes(b"my notes")
    with pytest.raises(InputError, match=r"report\.md"):
        folder.reserve(["report.md"])
    with pytest.raises(InputError, match=r"report\.md"):
        folder.write({"index.html": b"2", "report.md": b"2"})
    assert visible(folder) == {"index.html": b"1", "report.md": b"my notes"}
    folder.write({})
    assert visible(folder) == {"report.md": b"my notes"}


def test_another_commands_files_are_left_alone(folder):
    OutputFolder(folder.path, "converge").write({"index.html": b"theirs"})
    with pytest.raises(InputError, match=r"index\.html"):
        folder.write({"index.html": b"ours"})


def test_a_file_in_the_place_of_a_folder_is_refused(tmp_path):
    (tmp_path / "tables").write_text("mine")
    for path in tmp_path, tmp_path / "tables", tmp_path / "tables" / "deeper":
        with pytest.raises(InputError, match="tables is a file"):
            OutputFolder(path, "verify").reserve(["tables/*.csv"])


@pytest.mark.skipif(sys.platform == "win32", reason="Links need a privilege on Windows.")
def test_a_link_is_never_replaced(folder, tmp_path):
    folder.write({})
    (folder.path / "index.html").symlink_to(tmp_path / "nowhere")
    with pytest.raises(InputError, match=r"index\.html"):
        folder.write({"index.html": b"1"})


def test_a_list_cannot_reach_outside_its_folder(folder):
    folder.write({})
    (outside := folder.path.parent / "thesis.tex").write_bytes(b"mine")
    listed = {"format": 1, "files": [["../thesis.tex", sha256(b"mine").hexdigest()]]}
    next(folder.path.iterdir()).write_text(json.dumps(listed))
    folder.write({})
    assert outside.exists()


def test_a_write_that_was_cut_short_can_be_repeated(folder, monkeypatch):
    folder.write({"a": b"1", "b": b"1"})
    write = folder_module.write_atomically

    def fail_at_b(path, content):
        if path.name == "b":
            raise OSError("The disk is full.")
        write(path, content)

    with monkeypatch.context() as patch, pytest.raises(OSError, match="full"):
        patch.setattr(folder_module, "write_atomically", fail_at_b)
        folder.write({"a": b"2", "b": b"2"})
    folder.write({"a": b"3", "b": b"3"})
    assert visible(folder) == {"a": b"3", "b": b"3"}
