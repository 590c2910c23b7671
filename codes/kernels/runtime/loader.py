"""Calling compiled kernels without importing numba, which takes half a second and 100 MiB.

A caller first asks whether to use a module of kernels, and keeps a plain way for the answer no:

    if repays("tree.kernel", seconds_saved):
        kernel("tree.kernel", "walk")(...)

The machine code comes from the cache, or else from a child process that compiles it. llvmlite
links it into this process, and ctypes calls it with the GIL released.
"""

import ctypes
import functools
import json
import os
import threading
import time
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from graphcodes.codes.base import cache
from graphcodes.codes.base.clock import POLL_SECONDS, checkpoint, report, seconds_left
from graphcodes.codes.base.errors import InternalError, Undecided, warn
from graphcodes.codes.kernels.runtime.compiler import (
    NoKernel,
    cache_name,
    compile_in_child,
    start_detached,
    unforked,
)
from graphcodes.codes.kernels.runtime.target import target_machine

Entry = Callable[..., int]

LINK_SECONDS = 0.08  # about what it takes to load kernels from the cache
COMPILE_SECONDS = 6.0  # and to compile them
_WORTH_COMPILING = 0.3  # a kernel that would save this much is compiled in the background
_ASIDE_SECONDS = 60  # within which a compiler in the background is not started again

_loading = threading.Lock()
_loaded: dict[str, dict[str, Entry]] = {}
_missing: dict[str, NoKernel] = {}  # why a module cannot be had; it is not tried again
_left_to_others: set[str] = set()  # the modules that are compiled in the background
_requests: Counter[str] = Counter()
_engines: list[Any] = []  # each owns the memory of its machine code


def _after_fork() -> None:
    """The thread that was waiting for a compiler does not exist in a forked process."""
    global _loading
    _loading = threading.Lock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)


def is_loaded(module: str) -> bool:
    return module in _loaded


def is_missing(module: str | None) -> bool:
    """Whether it turned out that it cannot be had here."""
    return module in _missing


def available(module: str) -> bool:
    """Load a module under `kernels`, compiling it if need be, and say whether that worked.

    The first failure in a process gives a warning with the cause. Only a time limit raises. One
    that is too near for the compiler is better spent without the module.
    """
    if module not in _missing and seconds_left() < COMPILE_SECONDS and needs_compiler(module):
        if module not in _left_to_others:
            _left_to_others.add(module)
            warn(f"the time limit is too short to wait for the compiler{_compile_aside(module)}")
        return False
    return wait_for(module)


def wait_for(module: str) -> bool:
    """`available`, for work whose result would differ without the module, however near a limit."""
    while module not in _loaded and module not in _missing:
        checkpoint()
        if (lock := _loading).acquire(timeout=POLL_SECONDS):
            try:
                if module not in _loaded and module not in _missing:
                    _load(module)
            finally:
                lock.release()
    return module in _loaded


def _compile_aside(module: str) -> str:
    """Have a process that outlives this one fill the cache. Returns the end of a sentence."""
    note = f"{module}.started"
    if not 0 <= time.time() - float(cache.read(note) or 0) < _ASIDE_SECONDS:
        cache.write(note, b"%f" % time.time())
        if not cache.read(note):
            return ", and there is no cache to keep its work"
        start_detached(f"from {__name__} import available; available({module!r})")
    return ". It goes on in the background, so that a later run is faster"


def repays(module: str, seconds_saved: float) -> bool:
    """Whether to use a module that would save a job this much time. If so, it is loaded.

    A job does not wait longer for a kernel than the kernel saves. But a process that has asked k
    times is taken to have k such jobs, so that a long series of short ones gets the kernel too.
    """
    if module in _loaded or module in _missing:
        return module in _loaded
    _requests[module] += 1
    expected = seconds_saved * _requests[module]
    if expected <= LINK_SECONDS:
        return False
    if expected > COMPILE_SECONDS or not needs_compiler(module):
        return available(module)
    if expected > _WORTH_COMPILING:
        _compile_aside(module)
    return False


def needs_compiler(module: str) -> bool:
    try:
        return module not in _loaded and not cache.read(_looked_for(module))
    except Exception:  # `available` meets the same error at once, and reports it
        return False


@functools.cache
def _looked_for(module: str) -> str:
    """Its name in the cache, which takes reading its sources. Loading it reads them afresh."""
    with unforked:
        return cache_name(module)


def kernel(module: str, name: str) -> Entry:
    """The function `name` from the module's `ENTRIES`. Raises `NoKernel` if it cannot be had."""
    if not wait_for(module):
        raise NoKernel(f"this needs compiled code, but {_missing[module]}") from _missing[module]
    return _loaded[module][name]


def _load(module: str) -> None:
    try:
        with unforked:
            _require_executable_memory()
            name = cache_name(module)
        content = cached = cache.read(name)
        if content is None:
            report("compiling kernels, which happens once", 0, 1)
            content = compile_in_child(module)
        with unforked:
            _loaded[module] = _link(content)
        if cached is None:
            cache.write(name, content)
            if cache.read(name) is None:
                warn(f"every run compiles anew, as {cache.folder()} is not private or not writable")
        return
    except NoKernel as error:
        _missing[module] = error
    except Undecided as error:
        raise Undecided(f"{error} while waiting for the compiler{_compile_aside(module)}") from None
    except Exception as error:  # no llvmlite, no sources, no room for another process, ...
        _missing[module] = NoKernel(f"loading it failed ({type(error).__name__}: {error})")
    if len(_missing) == 1:
        warn(f"going on without compiled code, which is slower: {_missing[module]}")


def _require_executable_memory() -> None:
    """LLVM does not notice when the system refuses, and the first call would then crash."""
    import llvmlite.binding as llvm

    try:
        llvm.check_jit_execution()
    except OSError:
        raise NoKernel("this system denies executable memory") from None


def _link(content: bytes) -> dict[str, Entry]:
    import llvmlite.binding as llvm

    header, _, machine_code = content.partition(b"\n")
    described = json.loads(header)
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), target_machine())
    engine.add_object_file(llvm.ObjectFileRef.from_data(machine_code))
    engine.finalize_object()
    _engines.append(engine)
    entries: dict[str, Entry] = {}
    for name, entry in described.items():
        if not (address := engine.get_function_address(entry["symbol"])):
            raise NoKernel(f"the machine code lacks the function {name}")
        function = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_void_p)(address)
        entries[name] = functools.partial(_call, function, entry["kinds"])
    return entries


def _call(function: Entry, kinds: list[Any], *arguments: Any) -> int:
    """The machine code takes one array, with a word for each integer and each buffer."""
    words = list(_words(kinds, arguments))
    return function((ctypes.c_int64 * len(words))(*words))


def _words(kinds: list[Any], values: Sequence[Any]) -> Iterator[int]:
    for kind, value in zip(kinds, values, strict=True):
        if isinstance(kind, list):  # a NamedTuple
            yield from _words(kind, value)
        else:
            yield int(value) if kind == "int" else _address(kind, value)


def _address(kind: str, array: Any) -> int:
    address, dtype = array.ctypes.data, np.int64 if kind == "vector" else kind
    if array.dtype != dtype or not array.flags.c_contiguous or (kind == "vector" and address % 64):
        raise InternalError(f"a kernel got another array where it needs a buffer of {kind}")
    return int(address)
