"""Writing files without ever losing one."""

import os
import secrets
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from designer.core.errors import InputError


def _beside(path: Path) -> Path:
    return path.with_name(f".{secrets.token_hex(6)}{path.suffix}")


def _same_file(first: Path, second: Path) -> bool:
    if first.exists() and second.exists():
        return first.samefile(second)
    return first.resolve() == second.resolve()


def require_writable(outputs: Iterable[Path | None], inputs: Iterable[Path | None] = ()) -> None:
    """Refuse, before any long computation, an output that cannot be written or would replace another file in use."""
    taken = [path for path in inputs if path is not None]
    for path in outputs:
        if path is None:
            continue
        try:
            if path.is_dir():
                raise InputError(f"{path}: is a folder; give a file name")
            if any(_same_file(path, other) for other in taken):
                raise InputError(f"{path}: this command already reads or writes that file; choose another name")
            if path.exists() and not (path.is_file() and os.access(path, os.W_OK)):
                raise InputError(f"{path}: cannot be written: it is read-only or not an ordinary file")
            probe = _beside(path)
            probe.touch()
            probe.unlink()
        except OSError as error:
            raise InputError(f"{path}: cannot be written: {error.strerror}") from error
        taken.append(path)


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A temporary path to write to, which takes the place of `path` only if the block completes."""
    temporary = _beside(path)
    try:
        yield temporary
        temporary.replace(path)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror or error}") from error
    finally:
        temporary.unlink(missing_ok=True)


def write_text(path: Path, content: str) -> None:
    with replacing(path) as temporary:
        temporary.write_text(content, encoding="utf-8")
