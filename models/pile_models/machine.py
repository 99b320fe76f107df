"""What compiled code needs to know of this computer: its cores, and where the code may be kept."""

import contextlib
import hashlib
import logging
import os
import tempfile
from collections.abc import Iterator
from functools import cache
from pathlib import Path

# Constants that kernels of other folders compile in.
_SHARED_SOURCES = ("problem.py", "springs/curves.py")


def thread_count() -> int:
    """How many cores the kernels may use: all, or as many as the environment variable NUMBA_NUM_THREADS allows."""
    if (allowed := os.environ.get("NUMBA_NUM_THREADS", "")).isdecimal():
        return int(allowed)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def announce_compiling() -> None:
    logging.getLogger("pile_models").info("Compiling for this computer. That is done once, and takes a moment.")


@cache
def source_digest(folder: Path) -> str:
    sources = [*sorted(folder.glob("*.py")), *(Path(__file__).parent / name for name in _SHARED_SOURCES)]
    return hashlib.sha256(b"".join(source.read_bytes() for source in sources)).hexdigest()[:12]


def private_folder() -> Path:
    """A temporary folder that only this user can write: whatever is cached there is later run."""
    user = os.getuid() if hasattr(os, "getuid") else None  # Windows gives each user their own temporary folder
    folder = Path(tempfile.gettempdir()) / f"pile-designer-kernels-{user}"
    folder.mkdir(mode=0o700, exist_ok=True)
    status = folder.lstat()
    if user is not None and (status.st_uid != user or status.st_mode & 0o022):
        raise PermissionError(f"{folder} can be written by someone else")
    return folder


def cache_folders(sources: Path) -> Iterator[Path]:
    """Where code compiled from a folder of sources may be kept, best first. They need not exist."""
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        yield Path(chosen)
    else:
        yield sources / "__pycache__"
        with contextlib.suppress(RuntimeError):  # there is no home
            own = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or Path.home() / ".cache"
            yield Path(own) / "pile-designer"
    with contextlib.suppress(OSError):
        yield private_folder()
