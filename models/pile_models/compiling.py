"""How kernels are compiled by numba. The beam has its own way, in `beam.kernel`."""

import contextlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from pile_models.machine import announce_compiling, private_folder, source_digest

Function = TypeVar("Function", bound=Callable[..., Any])

# No fast-math, so a sample gives the same bits in any lane.
_OPTIONS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True, "no_rewrites": True}


class _Notice(event.Listener):
    """Logs why the first run waits. A kernel that is loaded from the cache raises no event."""

    def __init__(self, kernel: Any) -> None:
        self.kernel = kernel

    def on_start(self, started: Any) -> None:
        if started.data["dispatcher"] is self.kernel:
            announce_compiling()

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


def _cached(kernel: Any, function: Function) -> Function:
    """Keep the compiled code on disk, if any folder can be written."""
    # Numba notices a change to the entry's own file only; the name, which keys the cache, covers the others.
    function.__qualname__ += f"_{source_digest(Path(function.__code__.co_filename).parent)}"
    try:
        kernel.enable_caching()
    except RuntimeError:  # neither the install nor the home folder can be written
        configured = numba.config.CACHE_DIR  # type: ignore[attr-defined]
        with contextlib.suppress(OSError, RuntimeError):
            numba.config.CACHE_DIR = str(private_folder())  # type: ignore[attr-defined]
            kernel.enable_caching()
        numba.config.CACHE_DIR = configured  # type: ignore[attr-defined]
    return announced(cast(Function, kernel))
