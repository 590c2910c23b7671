"""Getting the machine code of a module of kernels from a child process, and naming it."""

import base64
import hashlib
import os
import re
import subprocess
import threading
import time
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

from graphcodes.codes.base.clock import POLL_SECONDS, checkpoint
from graphcodes.codes.base.errors import Undecided
from graphcodes.codes.base.installation import python_command
from graphcodes.codes.kernels.runtime.target import processor

_HERE = Path(__file__).absolute().parent
_MOST_SECONDS = 600
_IMPORT = re.compile(rb"(?:from|import) graphcodes\.codes\.([\w.]+)(?: import (\([^)]*\)|.*))?")
_ANSWER = re.compile(rb"<kernel ([0-9a-f]{64}) ([\w+/=]+)>")

unforked = threading.RLock()
"""A fork waits for this lock. It guards short steps that must not be copied half done."""

if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=unforked.acquire, after_in_parent=unforked.release, after_in_child=unforked.release
    )


class NoKernel(Undecided):
    """A kernel cannot be had here. Work that has no other way ends as undecided."""


def sources(module: str) -> list[Path]:
    """The files that decide a module's machine code: its own, `build.py`, and all they import."""
    found = [_HERE.parent / module.partition(".")[0] / "kernel.py", _HERE / "build.py"]
    for file in found:  # the list grows as it is read
        for package, names in _IMPORT.findall(file.read_bytes()):
            folder = _HERE.parents[1].joinpath(*package.decode().split("."))
            inside = (folder / f"{name}.py" for name in re.findall(r"\w+", names.decode()))
            for path in (folder.with_suffix(".py"), folder / "__init__.py", *inside):
                if path not in found and path.is_file():
                    found.append(path)
    return found


def cache_name(module: str) -> str:
    """A file name that changes with the sources, the CPU, and the versions of LLVM and numba."""
    import llvmlite.binding as llvm

    setting = llvm.llvm_version_info, llvm.get_process_triple(), processor()
    digest = hashlib.sha256(repr(setting).encode())
    # Importing numba, or even importlib.metadata, takes longer than most jobs.
    if not ((numba := find_spec("numba")) and numba.origin):
        raise NoKernel("numba is not installed")
    for source in (Path(numba.origin).with_name("_version.py"), *sources(module)):
        digest.update(source.read_bytes())
    return f"{module}-{digest.hexdigest()[:24]}.kernel"


def compile_in_child(module: str) -> bytes:
    """What `build.build` makes of the module. The user's settings for numba do not reach it."""
    # numba would also read settings from a file in the current folder.
    statement = (
        f"import os; sys.path[:] = map(os.path.abspath, sys.path); os.chdir({str(_HERE)!r}); "
        f"from {__package__}.build import main; main('graphcodes.codes.kernels.{module}')"
    )
    environment = {key: value for key, value in os.environ.items() if not key.startswith("NUMBA_")}
    environment["NUMBA_OPT"] = "0"  # `build.py` optimizes once; numba would for every function
    with unforked:  # a forked process would hold the pipes open
        environment["NUMBA_CPU_NAME"], environment["NUMBA_CPU_FEATURES"] = processor()
        child = subprocess.Popen(
            python_command(statement),
            env={**environment, "OPENBLAS_NUM_THREADS": "1"},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
        )
    with child:
        try:
            output, errors = _output_of(child)
        finally:
            child.kill()
    if child.returncode:
        last = errors.decode(errors="replace").strip().rpartition("\n")[2][:200]
        error = NoKernel(f"the compiler ended with status {child.returncode}: {last}".rstrip(": "))
        error.add_note(errors.decode(errors="replace"))
        raise error
    # Anything in the child may print, so the answer is marked and has a checksum.
    for checksum, text in _ANSWER.findall(output):
        if hashlib.sha256(text).hexdigest().encode() == checksum:
            return base64.b64decode(text)
    raise NoKernel("the compiler gave no whole answer")


def start_detached(statement: str) -> None:
    """Run Python that holds none of this process's pipes, and that nobody waits for."""
    with suppress(OSError), unforked:
        child = subprocess.Popen(
            python_command(statement),
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )
        threading.Thread(target=child.wait, daemon=True).start()


def _output_of(child: "subprocess.Popen[bytes]") -> tuple[bytes, bytes]:
    started = time.monotonic()
    while time.monotonic() < started + _MOST_SECONDS:
        try:
            return child.communicate(timeout=POLL_SECONDS)
        except subprocess.TimeoutExpired:
            checkpoint()
    raise NoKernel(f"the compiler did not answer in {_MOST_SECONDS} s")
