"""The writes to a solution file, in an order that leaves a valid file wherever they stop."""

import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from qlwcore.errors import InputError, warn
from qlwcore.files import disk, ending_attributes, netcdf
from qlwcore.files.netcdf import COUNT, Contents
from qlwcore.solver.outcome import Ending, Outcome
from qlwcore.solver.variables import OUTCOMES, Variable, flags

_BYTES_AT_ONCE = 2**22


class RecordFile:
    """A header, `count` records of the type `record`, and at last an `ending`.

    The file is created by the first `append`, unless `reopen` has found one.
    """

    def __init__(
        self,
        path: Path,
        variables: dict[str, Variable],
        attributes: dict[str, Any],
        search_shortfall: str | None,
    ) -> None:
        self.path, self._search_shortfall = path, search_shortfall
        self.header, self.record = self._layout(variables, attributes, None)
        self.file: disk.LockedFile | None = None
        self.count = 0
        self.ending: Ending | None = None
        self._has_header = self._is_running = False

    def close(self) -> None:
        if self.file:
            self.file.close()

    def reopen(self) -> disk.LockedFile:
        self.close()
        self.file = disk.LockedFile(self.path, "r+")
        return self.file

    def adopt(self, found: Contents) -> None:
        """Go on with the header that the file has, in place of a new one."""
        self.header, self.record = self._opened.read_at(0, found.offset), found.record
        self._has_header = True

    def read(self, row: int) -> Any:
        data = self._opened.read_at(self._place(row), self.record.itemsize)
        return np.frombuffer(data, self.record).reshape(())

    def times(self) -> Any:
        """Read one by one: through a map, they would pull the whole file into memory."""
        kind = self.record["t"]
        each = (self._opened.read_at(self._place(row), kind.itemsize) for row in range(self.count))
        return np.frombuffer(b"".join(each), kind).astype(np.float64)

    def mapped(self) -> Any:
        """All records. They stay on the disk until they are used, and outlive `close`."""
        return netcdf.records(self._opened, self.record, len(self.header), self.count)

    def append(self, record: Any) -> None:
        self._set_running()
        self._write(self._place(self.count), record.reshape(1).view(np.uint8).data)
        self._write(COUNT.start, (self.count + 1).to_bytes(4))
        self.count += 1
        self._opened.sync_now_and_then()

    def end(self, ending: Ending) -> None:
        """The outcome goes last, so that a file that has one has all the rest."""
        self._set_running()
        if not self._set_attributes(ending):
            self._copy_with_room(ending)
        self._set_outcome(ending.outcome)
        self.ending, self._is_running = ending, False

    def _set_running(self) -> None:
        """Write a new file's header, or drop a resumed file's damaged records and its ending."""
        if self._is_running:
            return
        if self._has_header:
            self._write(COUNT.start, self.count.to_bytes(4))
            self._opened.sync()
            if self.ending:
                self._set_outcome(None)
            self._set_attributes(None)
        else:
            self._write(0, self.header)
            self._opened.sync()
        self.ending, self._has_header, self._is_running = None, True, True

    def _set_outcome(self, outcome: Outcome | None) -> None:
        """Writes the outcome into the last record, whose state stays untouched."""
        record = self.read(self.count - 1).copy()
        record["outcome"] = OUTCOMES.index(outcome)
        changed = ["outcome"]
        if "checksum" in record.dtype.names:
            record["checksum"] = netcdf.checksum(record)
            changed.append("checksum")
        for name in changed:
            _, within = record.dtype.fields[name]
            self._write(self._place(self.count - 1) + within, record[name].tobytes())
        self._opened.sync()

    def _set_attributes(self, ending: Ending | None) -> bool:
        """Write an ending's attributes into the header, and say whether it had room for them."""
        values = ending_attributes.of(ending, self._search_shortfall)
        writes = ending_attributes.changes(self.header, values)
        for place, data in writes or []:
            self._write(place, data)
            self._opened.sync()
            self.header = ending_attributes.applied(self.header, [(place, data)])
        return writes is not None

    def _copy_with_room(self, ending: Ending) -> None:
        """Replace the file by a copy whose header has the ending, and all that it had before.

        The first three releases kept no room for an ending, and a very long one needs more.
        """
        variables = netcdf.variables_in(self.header)
        variables["outcome"].attributes.update(flags())
        header, _ = self._layout(variables, netcdf.attributes_in(self.header), ending)
        try:
            disk.require_room(self.path, self.count, self.record.itemsize)
            disk.write_atomically(self.path.resolve(), self._pieces(header))
        except (InputError, OSError):
            warn(
                f"{self.path} keeps the outcome, {ending.outcome}, but not u_error or the "
                "warnings. They need a copy of the file beside it, which could not be written. "
                "Make room, then add --resume."
            )
        # The name now stands for the copy, or still for the original.
        if found := netcdf.contents(self.reopen()):
            self.adopt(found)

    def _pieces(self, header: bytes) -> Iterator[bytes]:
        """The whole file, with another header."""
        yield netcdf.with_count(header, self.count)
        end = self._place(self.count)
        for place in range(self._place(0), end, _BYTES_AT_ONCE):
            yield self._opened.read_at(place, min(_BYTES_AT_ONCE, end - place))
        if os.name == "nt":
            self.close()  # Windows replaces no open file.

    def _layout(
        self, variables: dict[str, Variable], attributes: dict[str, Any], ending: Ending | None
    ) -> tuple[bytes, netcdf.Record]:
        """A header with these attributes, with those of the ending, and with room to spare."""
        values = ending_attributes.of(ending, self._search_shortfall)
        kept = {
            name: value
            for name, value in (attributes | {"search_shortfall": self._search_shortfall}).items()
            if value is not None and name not in ending_attributes.NAMES
        }
        header, record = netcdf.layout(variables, ending_attributes.room_for(values) | kept)
        writes = ending_attributes.changes(header, values) or []
        return ending_attributes.applied(header, writes), record

    @property
    def _opened(self) -> disk.LockedFile:
        self.file = self.file or disk.LockedFile(self.path, "x+")
        return self.file

    def _place(self, row: int) -> int:
        return len(self.header) + row * self.record.itemsize

    def _write(self, place: int, data: bytes | memoryview) -> None:
        self._opened.seek(place)
        self._opened.write_all(data)
