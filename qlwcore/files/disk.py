"""What a file that a run writes needs of the disk: a free name, room, one writer, and syncs."""

import errno
import io
import os
import shutil
import sys
import time
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from qlwcore.errors import InputError

_SECONDS_BETWEEN_SYNCS = 10
# On Windows a lock keeps readers out too, so it is put on a byte that no file reaches.
_LOCKED_BYTE = 2**62


def require_new(path: Path, remedy: str = "Choose another name, or delete it.") -> None:
    if os.path.lexists(path):
        raise InputError(f"{path} exists, and is left as it is. {remedy}")
    if not path.parent.is_dir():
        raise InputError(f"There is no folder {path.parent}. Create it, or choose another name.")
    if not os.access(path.parent, os.W_OK):
        raise InputError(f"Cannot write {path}: its folder is read-only. Choose another.")


def write_atomically(path: Path, content: bytes | Iterable[bytes]) -> None:
    """Whenever the program or the power stops, `path` holds its old content or all of the new."""
    draft = path.with_name(f".qlw-{os.urandom(4).hex()}.part")
    try:
        with draft.open("xb") as file:
            file.writelines([content] if isinstance(content, bytes) else content)
            file.flush()
            _sync(file.fileno())
        with suppress(OSError):
            shutil.copymode(path, draft)
        draft.replace(path)
        _sync_folder(path.parent)
    except OSError as error:
        raise OSError(f"Cannot write {path}: {error.strerror}.") from error
    finally:
        with suppress(OSError):
            draft.unlink()


def require_room(path: Path, saves: int, each: int) -> None:
    """Refuses to save so many more states, of `each` bytes, if the disk has no room for them."""
    free = shutil.disk_usage(path.parent).free
    # Some network file systems report nothing but zeros.
    if saves * each > free and shutil.disk_usage(path.parent).total:
        raise InputError(
            f"{saves:,} saved states would take {_size(saves * each)} in {path}, and the disk has "
            f"{_size(free)} free. Raise save_every, or choose another disk."
        )


class LockedFile(io.FileIO):
    """A file that no other run writes meanwhile. The lock ends with `close` or with the process.

    On CIFS it is mandatory, so meanwhile the file can be read through this handle only.
    """

    def __init__(self, path: Path, mode: str) -> None:
        self._is_locked = False
        super().__init__(path, mode)
        self._folder = path.resolve().parent
        self._synced_at: float | None = None
        try:
            _set_lock(self, True)
        except (BlockingIOError, PermissionError):
            self.close()
            raise InputError(
                f"Another run is writing {path}, which is left as it is. "
                "Wait for that run, or stop it."
            ) from None
        except OSError:
            return  # The file system has no locks.
        self._is_locked = True

    def close(self) -> None:
        # A map of the file into memory would keep the lock for as long as it lives.
        if self._is_locked:
            self._is_locked = False
            with suppress(OSError):
                _set_lock(self, False)
        super().close()

    def read_at(self, place: int, size: int) -> bytes:
        self.seek(place)
        return self.read(size)

    def write_all(self, data: bytes | memoryview) -> None:
        while data:
            data = data[self.write(data) :]

    def sync(self) -> None:
        """Makes what is written, and the file's entry in its folder, survive a power cut."""
        _sync(self.fileno())
        if self._synced_at is None:
            _sync_folder(self._folder)
        self._synced_at = time.monotonic()

    def sync_now_and_then(self) -> None:
        if self._synced_at is None or time.monotonic() - self._synced_at >= _SECONDS_BETWEEN_SYNCS:
            self.sync()


def _set_lock(file: io.FileIO, is_held: bool) -> None:
    if sys.platform == "win32":
        import msvcrt

        try:
            file.seek(_LOCKED_BYTE)
            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK if is_held else msvcrt.LK_UNLCK, 1)
        finally:
            file.seek(0)
    else:
        import fcntl

        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB if is_held else fcntl.LOCK_UN)


def _sync(descriptor: int) -> None:
    try:
        os.fsync(descriptor)
    except OSError as error:
        # Some file systems cannot sync. Any other error means that data were lost.
        if error.errno not in (errno.EINVAL, errno.ENOTSUP, errno.ENOSYS):
            raise


def _sync_folder(folder: Path) -> None:
    # Windows opens no folder, and no system one that may not be listed.
    with suppress(PermissionError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            _sync(descriptor)
        finally:
            os.close(descriptor)


def _size(count: float) -> str:
    for unit in ("bytes", "KiB", "MiB", "GiB"):
        if count < 1024:
            return f"{count:.4g} {unit}"
        count /= 1024
    return f"{count:,.1f} TiB"
