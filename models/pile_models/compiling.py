"""How the kernels are compiled, and where the compiled code is kept."""

import contextlib
import hashlib
import logging
import os
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event

Function = TypeVar("Function", bound=Callable[..., Any])

# No fast-math, so a sample gives the same bits in any lane.
_OPTIONS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True, "no_rewrites": True}
# Constants that kernels of other folders compile in.
_SHARED_SOURCES = ("problem.py", "springs/curves.py")


class _Notice(event.Listener):
    """Logs why the first run waits. A kernel that is loaded from the cache raises no event."""

    def __init__(self, kernel: Any) -> None:
        self.kernel = kernel

    def on_start(self, started: Any) -> None:
        if started.data["dispatcher"] is self.kernel:
            logging.getLogger("pile_models").info(
                "Compiling for this computer. That is done once, and takes some seconds."
            )

    def on_end(self, ended: Any) -> None:
        pass


def announced(kernel: Function) -> Function:
    event.register("numba:compile", _Notice(kernel))
    return kernel


def inner(function: Function) -> Function:
    """Compile a function that only other kernels call."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, forceinline=True, _nrt=False, **_OPTIONS)(function))


def entry(function: Function) -> Function:
    """Compile a function that Python calls and that allocates nothing, so it needs no reference counts."""
    return _cached(numba.njit(_nrt=False, **_OPTIONS)(function), function)


def allocating_entry(function: Function) -> Function:
    """Compile a function that Python calls and that makes arrays."""
    return _cached(numba.njit(**_OPTIONS)(function), function)


def thread_count() -> int:
    """How many cores the kernels may use: all, or as many as the environment variable NUMBA_NUM_THREADS allows."""
    allowed = os.environ.get("NUMBA_NUM_THREADS", "")
    return int(allowed) if allowed.isdecimal() else numba.config.NUMBA_DEFAULT_NUM_THREADS  # type: ignore[attr-defined]


def _cached(kernel: Any, function: Function) -> Function:
    """Keep the compiled code on disk, if any folder can be written."""
    # Numba notices a change to the entry's own file only; the name, which keys the cache, covers the others.
    function.__qualname__ += f"_{_source_digest(Path(function.__code__.co_filename).parent)}"
    try:
        kernel.enable_caching()
    except RuntimeError:  # neither the install nor the home folder can be written
        configured = numba.config.CACHE_DIR  # type: ignore[attr-defined]
        with contextlib.suppress(OSError, RuntimeError):
            numba.config.CACHE_DIR = str(_private_folder())  # type: ignore[attr-defined]
            kernel.enable_caching()
        numba.config.CACHE_DIR = configured  # type: ignore[attr-defined]
    return announced(cast(Function, kernel))


@cache
def _source_digest(folder: Path) -> str:
    sources = [*sorted(folder.glob("*.py")), *(Path(__file__).parent / name for name in _SHARED_SOURCES)]
    return hashlib.sha256(b"".join(source.read_bytes() for source in sources)).hexdigest()[:12]


def _private_folder() -> Path:
    """A temporary folder that only this user can write: whatever is cached there is later run."""
    user = os.getuid() if hasattr(os, "getuid") else None  # Windows gives each user their own temporary folder
    folder = Path(tempfile.gettempdir()) / f"pile-designer-kernels-{user}"
    folder.mkdir(mode=0o700, exist_ok=True)
    status = folder.lstat()
    if user is not None and (status.st_uid != user or status.st_mode & 0o022):
        raise PermissionError(f"{folder} can be written by someone else")
    return folder
