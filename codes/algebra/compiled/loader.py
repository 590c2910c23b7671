"""Calling compiled kernels without importing numba, which takes half a second and 100 MiB.

The machine code comes from the cache, or else from a child process that compiles it. llvmlite
links it into this process, and ctypes calls it with the GIL released.
"""

import ctypes
import hashlib
import json
import os
import subprocess
import threading
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from graphcodes.codes import cache
from graphcodes.codes.clock import POLL_SECONDS, checkpoint
from graphcodes.codes.errors import InternalError, Undecided
from graphcodes.codes.installation import python_command

Entry = Callable[..., int]

_HERE = Path(__file__).parent
_loading = threading.Lock()
_loaded: dict[str, dict[str, Entry]] = {}
_engines: list[Any] = []  # each owns the memory of its machine code


def is_loaded(module: str) -> bool:
    return module in _loaded


def kernel(module: str, name: str) -> Entry:
    """The function `name` from the `ENTRIES` of a module in this folder."""
    while module not in _loaded:
        checkpoint()
        if _loading.acquire(timeout=POLL_SECONDS):
            try:
                _loaded[module] = _loaded.get(module) or _link(_machine_code(module))
            finally:
                _loading.release()
    return _loaded[module][name]


def processor() -> tuple[str, str]:
    """The CPU to compile for and its features: this one, unless numba's variables name another."""
    import llvmlite.binding as llvm

    if name := os.environ.get("NUMBA_CPU_NAME"):
        return name, os.environ.get("NUMBA_CPU_FEATURES", "")
    return llvm.get_host_cpu_name(), llvm.get_host_cpu_features().flatten()


def target_machine() -> Any:
    import llvmlite.binding as llvm

    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    cpu, features = processor()
    target = llvm.Target.from_triple(llvm.get_process_triple())
    return target.create_target_machine(cpu, features, opt=3, codemodel="jitdefault", jit=True)


def _machine_code(module: str) -> bytes:
    import llvmlite.binding as llvm

    digest = hashlib.sha256(repr((llvm.llvm_version_info, llvm.get_process_triple())).encode())
    digest.update(repr(processor()).encode())
    for source in (*sorted(_HERE.glob("*.py")), _HERE.with_name("gf2") / "peeling.py"):
        digest.update(source.read_bytes())
    name = f"{module}-{digest.hexdigest()[:24]}.kernel"
    if (content := cache.read(name)) is None:
        cache.write(name, content := _compile(module))
    return content


def _compile(module: str) -> bytes:
    cpu, features = processor()
    settings = {"NUMBA_CPU_NAME": cpu, "NUMBA_CPU_FEATURES": features, "NUMBA_DISABLE_JIT": "0"}
    statement = f"from {__package__}.build import main; main('{__package__}.{module}')"
    with subprocess.Popen(
        python_command(statement),
        env={**os.environ, **settings, "OPENBLAS_NUM_THREADS": "1"},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
    ) as compiler:
        try:
            content, errors = _output_of(compiler)
        finally:
            compiler.kill()
    if compiler.returncode < 0:
        raise Undecided(f"the compiler's process died (status {compiler.returncode})")
    if compiler.returncode:
        raise InternalError(f"compiling {module} failed: {errors.decode(errors='replace')}")
    return content


def _output_of(process: "subprocess.Popen[bytes]") -> tuple[bytes, bytes]:
    while True:
        try:
            return process.communicate(timeout=POLL_SECONDS)
        except subprocess.TimeoutExpired:
            checkpoint()


def _link(content: bytes) -> dict[str, Entry]:
    import llvmlite.binding as llvm

    header, _, machine_code = content.partition(b"\n")
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), target_machine())
    engine.add_object_file(llvm.ObjectFileRef.from_data(machine_code))
    engine.finalize_object()
    _engines.append(engine)
    entries: dict[str, Entry] = {}
    for name, entry in json.loads(header).items():
        types = [ctypes.c_int64 if kind == "int" else ctypes.c_void_p for kind in entry["kinds"]]
        address = engine.get_function_address(entry["symbol"])
        function = ctypes.CFUNCTYPE(ctypes.c_int64, *types)(address)
        entries[name] = partial(_call, function, entry["kinds"])
    return entries


def _call(function: Entry, kinds: list[str], *arguments: Any) -> int:
    return function(*(_raw(kind, value) for kind, value in zip(kinds, arguments, strict=True)))


def _raw(kind: str, value: Any) -> int:
    if kind == "int":
        return int(value)
    address, dtype = value.ctypes.data, np.int64 if kind == "vector" else kind
    if value.dtype != dtype or not value.flags.c_contiguous or (kind == "vector" and address % 64):
        raise InternalError(f"a kernel got another array where it needs a buffer of {kind}")
    return int(address)
