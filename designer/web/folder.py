"""The one folder that the page may read and write."""

import hashlib
import itertools
import os
import re
import shutil
import threading
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from designer.core.errors import InputError
from designer.core.files import replacing, require_writable
from designer.tables.text import read_bytes

# Nothing that a computer would run, or that Python would import.
INPUT_SUFFIXES = (".toml", ".csv", ".tsv", ".txt", ".dat", ".xlsx", ".xlsm", ".xml", ".ags", ".gef", ".nc")
_UNFIT = re.compile(r'[\x00-\x1f\x7f<>:"/\\|?*\ud800-\udfff]|^[.\s-]|^(?i:con|prn|aux|nul|com\d|lpt\d)\.')
_LONGEST_NAME = 200  # bytes
_saving = threading.Lock()


class ConflictError(InputError):
    """Saving would replace a file that is not the one that was opened."""

    def __init__(self, message: str, found: str | None) -> None:
        super().__init__(message)
        self.found = found  # the hash of what is there


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def plain_name(name: str, suffixes: tuple[str, ...]) -> str:
    if _UNFIT.search(name) or len(name.encode()) > _LONGEST_NAME:
        raise InputError(f"{name}: is not a plain file name")
    if Path(name).suffix.lower() not in suffixes:
        raise InputError(f"{name}: must end in {', '.join(suffixes)}")
    return name


@dataclass(frozen=True)
class WorkFolder:
    """It stands in for a project's folder, so that every file which a project names is found through it."""

    root: Path  # resolved

    def __truediv__(self, name: str) -> Path:
        try:
            # By its spelling first: on Windows, merely resolving a network path would call its host.
            inside = Path(os.path.normpath(self.root / name)).is_relative_to(self.root)
            inside = inside and (self.root / name).resolve().is_relative_to(self.root)
            special = inside and (self.root / name).exists() and not (self.root / name).is_file()
        except (OSError, ValueError, RuntimeError):
            raise InputError(f"{name}: is not a usable file name") from None
        if not inside:
            raise InputError(f"{name}: is outside the folder of this page; copy it there, or drop it on the page")
        if special:
            raise InputError(f"{name}: is not an ordinary file")
        return self.root / name

    def shorten(self, message: str) -> str:
        """With files called by their names in the folder."""
        return message.replace(f"{self.root}{os.sep}", "")

    def names(self, suffix: str) -> list[str]:
        found = (path for path in self.root.glob(f"[!.]*{suffix}") if path.is_file())
        return sorted(path.name for path in found if path.resolve().is_relative_to(self.root))

    def digest_of(self, name: str) -> str | None:
        path = self / name
        return digest(read_bytes(path)) if path.exists() else None

    def _numbered(self, name: str) -> Iterator[Path]:
        path = self.root / name
        yield path
        yield from (path.with_stem(f"{path.stem}-{number}") for number in itertools.count(2))

    def keep(self, name: str, write: Callable[[Path], object]) -> str:
        """Add a file, and give its name. It replaces nothing: other contents under that name get it a number."""
        name = plain_name(name, INPUT_SUFFIXES)
        scratch = self.root / f".{os.urandom(6).hex()}{Path(name).suffix}"
        try:
            write(scratch)
            for path in self._numbered(name):
                if _claim(scratch, path) or (_is_plain(path, scratch) and path.read_bytes() == scratch.read_bytes()):
                    break
            return path.name
        except OSError as error:
            raise InputError(f"{name}: cannot be written: {error.strerror}") from error
        finally:
            scratch.unlink(missing_ok=True)

    def save(self, name: str, content: str, seen: str | None) -> str:
        """Write a project, and give its hash. `seen` is that of the file which it may replace."""
        path, data = (self / plain_name(name, (".toml",))).resolve(), content.encode()
        with _saving:
            if (found := self.digest_of(name)) not in (None, seen):
                cause = "has changed on disk since it was opened" if seen else "already exists"
                raise ConflictError(f"{name}: {cause}", found)
            require_writable([path])
            with replacing(path) as temporary:
                temporary.write_bytes(data)
                if found:
                    shutil.copymode(path, temporary)
        return digest(data)


def _is_plain(path: Path, like: Path) -> bool:
    return not path.is_symlink() and path.is_file() and path.stat().st_size == like.stat().st_size


def _claim(scratch: Path, path: Path) -> bool:
    """Move a file to a name that nothing has."""
    try:
        path.touch(exist_ok=False)
    except FileExistsError:
        return False
    scratch.replace(path)
    return True
