"""Running tasks side by side, in a way that a time limit or Ctrl-C can always end.

The caller only ever waits on a queue. Threads are daemons and processes are killed, which the
standard executors offer neither of.
"""

import ctypes
import math
import os
import pickle
import signal
import subprocess
import sys
import tempfile
import warnings
from abc import ABC, abstractmethod
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, ExitStack, closing, nullcontext, suppress
from contextvars import copy_context
from functools import partial
from itertools import islice
from queue import Empty, SimpleQueue
from threading import Thread
from typing import IO, Any, NamedTuple, TypeVar

from graphcodes.codes.base.clock import (
    POLL_SECONDS,
    checkpoint,
    in_thread,
    reporting,
    seconds_left,
    time_limit,
)
from graphcodes.codes.base.errors import Undecided, whole_number
from graphcodes.codes.base.files import PathLike
from graphcodes.codes.base.installation import python_command

_PR_SET_PDEATHSIG = 1
MAX_JOBS = 1024

Shared = TypeVar("Shared")
Task = TypeVar("Task")
Answer = TypeVar("Answer")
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


class Child:
    def __init__(self, work: Callable[..., Any], shared: object) -> None:
        self._setup: bytes = pickle.dumps((work, shared))
        self._process = subprocess.Popen(
            python_command(f"from {__name__} import serve; serve({os.getpid()})"),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
        )

    def __call__(self, task: object) -> Any:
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

    def close(self) -> None:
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


def job_count(jobs: int | None) -> int:
    """By default, one job for each core that this process may use."""
    if jobs is not None:
        return whole_number("jobs", jobs, 1, MAX_JOBS)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Pool(ABC):
    @abstractmethod
    def unordered(
        self, work: Callable[[Shared, Task], Answer], shared: Shared, tasks: Iterable[Task]
    ) -> Generator[tuple[int, Answer], None, None]:
        """Yield (k, work(shared, task k)) as each ends. Closing the generator stops the rest."""

    def ordered(
        self, work: Callable[[Shared, Task], Answer], shared: Shared, tasks: Iterable[Task]
    ) -> Generator[Answer, None, None]:
        """The results in the order of the tasks, so that no outcome depends on timing."""
        early: dict[int, Answer] = {}
        due = 0
        with closing(self.unordered(work, shared, tasks)) as results:
            for index, result in results:
                early[index] = result
                while due in early:
                    yield early.pop(due)
                    due += 1


class Inline(Pool):
    """In the caller's thread, for work that is short or has checkpoints of its own.

    As in every pool, the tasks are silent, unless this one `reports`.
    """

    def __init__(self, reports: bool = False) -> None:
        self._reports = reports

    def unordered(
        self, work: Callable[[Shared, Task], Answer], shared: Shared, tasks: Iterable[Task]
    ) -> Generator[tuple[int, Answer], None, None]:
        for index, task in enumerate(tasks):
            checkpoint()
            with nullcontext() if self._reports else reporting(None):
                answer = work(shared, task)
            yield index, answer


class Threads(Pool):
    """For work that releases the GIL."""

    def __init__(self, jobs: int) -> None:
        self.jobs = jobs

    def unordered(
        self, work: Callable[[Shared, Task], Answer], shared: Shared, tasks: Iterable[Task]
    ) -> Generator[tuple[int, Answer], None, None]:
        todo: SimpleQueue[tuple[int, Task] | None] = SimpleQueue()
        done: SimpleQueue[tuple[int, Answer] | BaseException] = SimpleQueue()

        def serve(run: Callable[[Task], Answer]) -> None:
            try:
                while job := todo.get():
                    checkpoint()
                    done.put((job[0], run(job[1])))
            except BaseException as error:
                done.put(error)

        with time_limit(None) as cancellation, reporting(None):
            context = copy_context()
        numbered, pending, workers = enumerate(tasks), 0, 0
        with ExitStack() as ending:
            ending.callback(cancellation.expire)
            while True:
                for job in islice(numbered, 2 * self.jobs - pending):
                    todo.put(job)
                    pending += 1
                    if workers < self.jobs:
                        run = ending.enter_context(self._worker(work, shared))
                        ending.callback(todo.put, None)
                        Thread(target=context.copy().run, args=(serve, run), daemon=True).start()
                        workers += 1
                if not pending:
                    return
                checkpoint()
                try:
                    outcome = done.get(timeout=POLL_SECONDS)
                except Empty:
                    continue
                if isinstance(outcome, BaseException):
                    raise outcome
                pending -= 1
                yield outcome

    def _worker(self, work: Callable[..., Any], shared: object) -> AbstractContextManager[Any]:
        """What one thread calls with each of its tasks."""
        return nullcontext(partial(work, shared))


class Processes(Threads):
    """For solvers that cannot be interrupted, and for Python that holds the GIL."""

    def _worker(self, work: Callable[..., Any], shared: object) -> AbstractContextManager[Any]:
        return closing(Child(work, shared))


def in_time(call: Callable[[], Answer]) -> Answer:
    """Make a time limit hold for a call without checkpoints: under one, it runs in a child."""
    if seconds_left() == math.inf:
        return call()
    results: list[Answer] = list(Processes(1).ordered(_call, None, [call]))
    return results[0]


def _call(_: None, call: Callable[[], Any]) -> Any:
    return call()


def batches(stream: Iterator[Task], largest: int) -> Iterator[list[Task]]:
    """Small at first, since a code that fails mostly fails early."""
    size = 1
    while batch := list(islice(stream, size)):
        yield batch
        size = min(4 * size, largest)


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
