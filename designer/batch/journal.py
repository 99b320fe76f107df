"""Finished work, kept in a file that is only ever appended to.

After the header, each line is `CHECKSUM KEY ANSWER`. The key is a hash of everything that the answer depends on, so an
answer to other inputs is never found. A torn or damaged line fails its checksum, and its work is done again.
"""

import os
import re
import zlib
from pathlib import Path

from designer.core.errors import InputError
from designer.core.files import write_text

JOURNAL_FORMAT = 1
_HEADER = "pile-designer batch journal, format"


def _checksum(record: bytes) -> bytes:
    return b"%08x" % zlib.crc32(record)


class Journal:
    """With no path it keeps nothing."""

    def __init__(self, path: Path | None) -> None:
        self.path = path
        self._places: dict[str, int] = {}  # of each line, so that the answers stay on disk
        if path is None:
            return
        try:
            if path.exists() and path.stat().st_size:
                self._index(path)
            else:
                write_text(path, f"{_HEADER} {JOURNAL_FORMAT}\n")
        except OSError as error:
            raise InputError(f"{path}: cannot be read: {error.strerror}") from error

    def _index(self, path: Path) -> None:
        with path.open("rb") as file:
            header = re.fullmatch(rf"{_HEADER} (\d+)\s*".encode(), file.readline(100))
            if not header or int(header[1]) != JOURNAL_FORMAT:
                cause = f"is a journal of format {int(header[1])}" if header else "is not a journal of `batch`"
                raise InputError(f"{path}: {cause}, and was left as it is; name another file with --journal")
            place = file.tell()
            for line in file:
                checksum, _, record = line.rstrip().partition(b" ")
                if record and checksum == _checksum(record):
                    self._places[record.partition(b" ")[0].decode()] = place
                place += len(line)

    def __len__(self) -> int:
        """The number of answers that earlier runs left."""
        return len(self._places)

    def get(self, key: str) -> str | None:
        if self.path is None or key not in self._places:
            return None
        with self.path.open("rb") as file:
            file.seek(self._places[key])
            _, found, answer = file.readline().decode().split(" ", 2)
        return answer if found == key else None

    def add(self, key: str, answer: str) -> None:
        if self.path is None:
            return
        record = f"{key} {answer}".encode()
        try:
            with self.path.open("ab") as file:
                # The line break comes first, so that a torn line cannot swallow this one.
                file.write(b"\n%s %s" % (_checksum(record), record))
                file.flush()
                os.fsync(file.fileno())
        except OSError as error:
            raise InputError(f"{self.path}: cannot be written: {error.strerror}") from error
