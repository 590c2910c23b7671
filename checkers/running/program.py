"""Running somebody else's program, so that it ends with us however we end."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from typing import IO, NamedTuple

from graphcodes.codes.base.clock import in_thread
from graphcodes.codes.base.files import PathLike

# The guard leads a process group of its own and reads a pipe that only we hold open. When we die,
# even by SIGKILL, the pipe closes, and it kills the group: the program and all that it started.
_GUARD = """
import os, subprocess, sys, threading
program = subprocess.Popen(sys.argv[1:], stdin=subprocess.DEVNULL)
def watch():
    os.read(0, 1)
    os.killpg(0, 9) if hasattr(os, "killpg") else program.kill()
threading.Thread(target=watch, daemon=True).start()
status = program.wait()
os._exit(status if status >= 0 else 255)
"""
KILLED = 255  # the status of a program that a signal ended
_MOST_OUTPUT = 1 << 22


class Ended(NamedTuple):
    status: int
    output: str
    errors: str


def run_program(command: Sequence[str], folder: PathLike | None = None) -> Ended:
    """Wait for it with checkpoints. Of a very long output, only the end is kept."""
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        guarded = [sys.executable, "-I", "-S", "-c", _GUARD, *command]
        with subprocess.Popen(
            guarded,
            cwd=folder,
            stdin=subprocess.PIPE,
            stdout=output,
            stderr=errors,
            start_new_session=True,
        ) as guard:
            status = in_thread(guard.wait)
        return Ended(status if status >= 0 else KILLED, _end_of(output), _end_of(errors))


def _end_of(file: IO[bytes]) -> str:
    file.seek(max(0, file.seek(0, os.SEEK_END) - _MOST_OUTPUT))
    return file.read().decode(errors="replace").replace("\r", "\n")
