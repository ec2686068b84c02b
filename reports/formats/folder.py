"""An output folder in which nothing of the user's is ever overwritten or deleted.

A hidden list in the folder holds the digest of each file that a command wrote. A file is the
command's own only while it has that digest: once edited, it is the user's.
"""

import json
import tempfile
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from hashlib import sha256
from pathlib import Path, PurePosixPath

from qlwcore import InputError
from qlwcore.files.disk import write_atomically

__all__ = ["OutputFolder"]


@dataclass(frozen=True)
class OutputFolder:
    """Call `reserve` before computing and `write` afterwards. Names are like "figures/a.svg"."""

    path: Path
    command: str
    """Each command keeps its own list, and so leaves the files of the others alone."""

    def reserve(self, patterns: Iterable[str]) -> None:
        """Raises InputError unless files that match these glob patterns can be written."""
        patterns = list(patterns)
        self._require_folders(patterns)
        try:
            nearest = next(p for p in (self.path, *self.path.absolute().parents) if p.exists())
            tempfile.TemporaryFile(dir=nearest).close()
        except OSError as error:
            raise InputError(
                f"Cannot write to {self.path} ({error.strerror}). Choose another folder."
            ) from None
        found = {file for pattern in patterns for file in self.path.glob(pattern)}
        self._refuse({file.relative_to(self.path).as_posix() for file in found} - set(self._own()))

    def write(self, files: Mapping[str, bytes], *, keep: Collection[str] = ()) -> None:
        """Writes `files`, and removes the command's earlier files except those in `keep`."""
        self._require_folders(files)
        own, new = self._own(), {name: _digest(content) for name, content in files.items()}
        changed = [name for name in files if self._digest_of(name) != new[name]]
        self._refuse({name for name in changed if self._is_taken(name)} - set(own))
        # Both versions are listed meanwhile, so that a run cut short still knows its files.
        self._record([*own.items(), *new.items()])
        for name in own.keys() - new.keys() - set(keep):
            (self.path / name).unlink()
        for name in changed:
            (self.path / name).parent.mkdir(parents=True, exist_ok=True)
            write_atomically(self.path / name, files[name])
        self._record([*new.items(), *((name, own[name]) for name in keep if name in own)])

    @property
    def _list(self) -> Path:
        return self.path / f".qlw-{self.command}-files.json"

    def _own(self) -> dict[str, str]:
        """The listed files that are unchanged. A lost or damaged list owns nothing."""
        with suppress(OSError, ValueError, LookupError, TypeError):
            listed = json.loads(self._list.read_bytes())["files"]
            return {name: d for name, d in listed if self._digest_of(name) == d and d}
        return {}

    def _record(self, digests: list[tuple[str, str]]) -> None:
        self.path.mkdir(parents=True, exist_ok=True)
        content = json.dumps({"format": 1, "files": sorted(digests)})
        write_atomically(self._list, content.encode())

    def _digest_of(self, name: str) -> str | None:
        """The hash of a file, or None unless `name` is a plain file inside the folder."""
        file = self.path / name
        inside = file.resolve().is_relative_to(self.path.resolve())
        plain = inside and file.is_file() and not file.is_symlink()
        return _digest(file.read_bytes()) if plain else None

    def _is_taken(self, name: str) -> bool:
        return (self.path / name).exists() or (self.path / name).is_symlink()

    def _require_folders(self, names: Iterable[str]) -> None:
        inner = {self.path / p for name in names for p in PurePosixPath(name).parents[:-1]}
        for folder in [*self.path.parents, self.path, *sorted(inner)]:
            if folder in inner and folder.is_symlink():
                raise InputError(f"{folder} is a link. Move it away, or choose another folder.")
            if not folder.is_dir() and (folder.exists() or folder.is_symlink()):
                raise InputError(f"{folder} is a file, and a folder is needed. Choose another.")

    def _refuse(self, foreign: set[str]) -> None:
        if foreign:
            more = f" and {len(foreign) - 1} more" if len(foreign) > 1 else ""
            raise InputError(
                f"{self.path} holds {min(foreign)}{more}, which `qlw {self.command}` did not write "
                "there or which changed since. Nothing of yours is overwritten: "
                "move it away, or choose another folder."
            )


def _digest(content: bytes) -> str:
    return sha256(content).hexdigest()
