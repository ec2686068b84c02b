"""What a file that a run writes needs of the disk: a free name, room, and a single writer."""

import io
import os
import shutil
import sys
from contextlib import suppress
from pathlib import Path

from qlwcore.errors import InputError


def require_new(path: Path, remedy: str = "Choose another name, or delete it.") -> None:
    if os.path.lexists(path):
        raise InputError(f"{path} exists, and is left as it is. {remedy}")
    if not path.parent.is_dir():
        raise InputError(f"There is no folder {path.parent}. Create it, or choose another name.")
    if not os.access(path.parent, os.W_OK):
        raise InputError(f"Cannot write {path}: its folder is read-only. Choose another.")


def write_atomically(path: Path, content: bytes) -> None:
    """Whenever the program stops, `path` holds its old content or the new one, complete."""
    draft = path.with_name(f".qlw-{os.urandom(4).hex()}.part")
    try:
        draft.write_bytes(content)
        draft.replace(path)
    except OSError as error:
        raise OSError(f"Cannot write {path}: {error.strerror}.") from error
    finally:
        with suppress(OSError):
            draft.unlink()


def require_room(path: Path, saves: int, each: int) -> None:
    """For so many more states, of `each` bytes."""
    free = shutil.disk_usage(path.parent).free
    # Some network file systems report nothing but zeros.
    if saves * each > free and shutil.disk_usage(path.parent).total:
        raise InputError(
            f"{saves:,} saved states would take {_size(saves * each)} in {path}, and the disk has "
            f"{_size(free)} free. Raise save_every, or choose another disk."
        )


def open_alone(path: Path, mode: str) -> io.FileIO:
    """The lock ends with the file or with the process, so none is ever left behind.

    On CIFS it is mandatory, so meanwhile the file can be read through this handle only.
    """
    file = io.FileIO(path, mode)
    try:
        _lock(file)
    except (BlockingIOError, PermissionError):
        file.close()
        raise InputError(
            f"Another run is writing {path}, which is left as it is. Wait for that run, or stop it."
        ) from None
    except OSError:
        pass  # The file system has no locks.
    return file


def write_all(file: io.FileIO, data: bytes | memoryview) -> None:
    while data:
        data = data[file.write(data) :]


def _lock(file: io.FileIO) -> None:
    if sys.platform == "win32":
        import msvcrt

        # A lock here keeps readers out too, so it is put on a byte that no file reaches.
        file.seek(2**62)
        msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        file.seek(0)
    else:
        import fcntl

        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)


def _size(count: float) -> str:
    for unit in ("bytes", "KiB", "MiB", "GiB"):
        if count < 1024:
            return f"{count:.4g} {unit}"
        count /= 1024
    return f"{count:,.1f} TiB"
