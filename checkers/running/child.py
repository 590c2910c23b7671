"""A worker process that takes tasks over a pipe and dies with its parent."""

import ctypes
import os
import pickle
import signal
import subprocess
import sys
import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from graphcodes.codes.base.errors import Undecided
from graphcodes.codes.base.installation import python_command

_PR_SET_PDEATHSIG = 1


class Child:
    def __init__(self, work: Callable[..., Any], shared: object) -> None:
        self._setup: bytes = pickle.dumps((work, shared))
        self._process = subprocess.Popen(
            python_command(f"from {__name__} import serve; serve({os.getpid()})"),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
        )

    def run(self, task: object) -> Any:
        send, receive = self._process.stdin, self._process.stdout
        assert send and receive
        try:
            send.write(self._setup + pickle.dumps(task))
            send.flush()
            self._setup = b""
            succeeded, value = pickle.load(receive)
        except (OSError, ValueError, EOFError, pickle.UnpicklingError):
            self._process.kill()
            raise Undecided(f"a worker process died (status {self._process.wait()})") from None
        if not succeeded:
            raise value
        return value

    def kill(self) -> None:
        self._process.kill()
        self._process.wait()
        for pipe in filter(None, (self._process.stdin, self._process.stdout)):
            with suppress(OSError):
                pipe.close()


def serve(parent: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl-C, and kills us
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, int(signal.SIGKILL))
        if os.getppid() != parent:
            return
    warnings.showwarning = lambda message, *_, **__: print(f"warning: {message}", file=sys.stderr)
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # a solver's chatter must not reach the pipe
    with suppress(EOFError, BrokenPipeError):
        work, shared = pickle.load(sys.stdin.buffer)
        while True:
            task = pickle.load(sys.stdin.buffer)
            try:
                reply = True, work(shared, task)
            except Exception as error:
                reply = False, error
            pickle.dump(reply, replies)
            replies.flush()
