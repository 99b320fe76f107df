"""Reading a file once, although a search asks for its loads with every section."""

from collections.abc import Callable
from functools import lru_cache, wraps
from typing import TypeVar

from designer.tables.sources import Frame, Source, unlabelled

_Read = TypeVar("_Read")


def until_changed(read: Callable[[Source], _Read]) -> Callable[[Source], _Read]:
    """Remember what `read` returns for as long as the file stays as it is."""

    @lru_cache(maxsize=16)
    def remembered(path: Source, _version: tuple[int, ...]) -> _Read:
        return read(path)

    @wraps(read)
    def current(path: Source) -> _Read:
        if isinstance(file := unlabelled(path), Frame):
            return remembered(path, ())
        try:
            status = file.stat()
        except (OSError, ValueError):
            return read(path)  # the reader says what is wrong
        return remembered(path, (status.st_ino, status.st_mtime_ns, status.st_size))

    return current
