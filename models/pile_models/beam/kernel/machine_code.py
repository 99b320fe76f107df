"""A kernel as machine code: compiled for this processor on its first call, and kept on disk."""

import contextlib
import ctypes
import hashlib
import struct
import tempfile
import threading
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import llvmlite
import numpy as np
from llvmlite import binding as llvm
from llvmlite import ir

from pile_models.beam.kernel.flow import Table, address_of
from pile_models.beam.kernel.lanes import BUILDER, FEATURES, REAL, WHOLE, Value
from pile_models.machine import announce_compiling, cache_folders, source_digest

_SOURCES = Path(__file__).parent
_ELEMENTS = {np.dtype(np.float64): REAL, np.dtype(np.int64): WHOLE}
_ONE_AT_A_TIME = threading.Lock()


class Kernel:
    """Call it by keyword, with numbers and C-ordered arrays. It gets each as a `Value` or `Table`."""

    def __init__(self, function: Callable[..., None]) -> None:
        self._function = function
        self._loaded: dict[tuple[Any, ...], tuple[Any, Any]] = {}

    def __call__(self, **arguments: Any) -> None:
        words: list[int] = []
        kinds = tuple((name, _pack(value, words)) for name, value in arguments.items())
        if kinds not in self._loaded:
            with _ONE_AT_A_TIME:
                self._loaded[kinds] = self._loaded.get(kinds) or self._load(kinds)
        self._loaded[kinds][0](struct.pack(f"{len(words)}q", *words))

    def _load(self, kinds: tuple[Any, ...]) -> tuple[Any, Any]:
        """The function, which frees Python's lock while it runs, and what owns its memory."""
        llvm.initialize_native_target()
        llvm.initialize_native_asmprinter()
        triple, processor = llvm.get_process_triple(), llvm.get_host_cpu_name()
        machine = llvm.Target.from_triple(triple).create_target_machine(processor, FEATURES, opt=2, jit=True)
        key = repr((source_digest(_SOURCES), llvmlite.__version__, triple, processor, FEATURES, kinds))
        name = f"{self._function.__name__}-{hashlib.sha256(key.encode()).hexdigest()[:16]}.code"
        if (code := _read(name)) is None:
            announce_compiling()
            _keep(name, code := _compiled(self._traced(kinds), machine))
        engine = llvm.create_mcjit_compiler(llvm.parse_assembly(f'target triple = "{triple}"'), machine)
        engine.add_object_file(llvm.ObjectFileRef.from_data(code))
        engine.finalize_object()
        return ctypes.CFUNCTYPE(None, ctypes.c_char_p)(engine.get_function_address("kernel")), engine

    def _traced(self, kinds: tuple[Any, ...]) -> str:
        module = ir.Module()
        function = ir.Function(module, ir.FunctionType(ir.VoidType(), [WHOLE.as_pointer()]), "kernel")
        function.attributes.alignstack = 64  # or the vectors that overflow the registers straddle cache lines
        function.attributes.add("nounwind")  # llvmlite writes the alignment only beside another attribute
        BUILDER.set(builder := ir.IRBuilder(function.append_basic_block()))
        builder.branch(body := function.append_basic_block())  # the first block is left for variables
        builder.position_at_end(body)
        words = (builder.load(builder.gep(function.args[0], [WHOLE(place)]), align=1) for place in range(1000))
        self._function(**{name: _unpack(kind, words) for name, kind in kinds})
        builder.ret_void()
        return str(module)


def _pack(value: Any, words: list[int]) -> Any:
    """Add an argument to the 64-bit words that the kernel reads, and give its kind."""
    if isinstance(value, np.ndarray):
        if not value.flags.c_contiguous:
            raise ValueError("a kernel needs its arrays in C order")
        words += (address_of(value), *value.shape)
        return value.dtype, value.ndim
    words += struct.unpack("q", struct.pack("d", value)) if isinstance(value, float) else (int(value),)
    return float if isinstance(value, float) else int


def _unpack(kind: Any, words: Iterator[Any]) -> Any:
    if kind is int or kind is float:
        return Value(BUILDER.get().bitcast(next(words), WHOLE if kind is int else REAL))
    pointer = BUILDER.get().inttoptr(next(words), _ELEMENTS[kind[0]].as_pointer())
    return Table(pointer, [Value(next(words)) for _ in range(kind[1])])


def _compiled(instructions: str, machine: Any) -> bytes:
    module = llvm.parse_assembly(instructions)
    module.triple, module.data_layout = machine.triple, str(machine.target_data)
    module.verify()
    tuning = llvm.create_pipeline_tuning_options(speed_level=1)
    # Two copies of a loop's body might round differently, and a result would then depend on its batch.
    tuning.loop_unrolling = tuning.loop_vectorization = tuning.loop_interleaving = False
    passes = llvm.create_pass_builder(machine, tuning)
    passes.getModulePassManager().run(module, passes)
    return bytes(machine.emit_object(module))


def _read(name: str) -> bytes | None:
    """A file starts with the digest of its code, so that a damaged one is never run."""
    for folder in cache_folders(_SOURCES):
        with contextlib.suppress(OSError):
            content = (folder / name).read_bytes()
            if hashlib.sha256(content[32:]).digest() == content[:32]:
                return content[32:]
    return None


def _keep(name: str, code: bytes) -> None:
    for folder in cache_folders(_SOURCES):
        with contextlib.suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            with tempfile.TemporaryDirectory(dir=folder) as scratch:
                (partial := Path(scratch) / name).write_bytes(hashlib.sha256(code).digest() + code)
                partial.replace(folder / name)
            return
