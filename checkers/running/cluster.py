"""The pool that runs tasks on a Dask cluster. No call to Dask is waited for without a limit.

A worker checks its own source, and hands each task to a child process.
In the worker's own threads, solvers would share Z3's global context, could not be stopped, and
would starve the heartbeat. A child also runs the source that is on the disk, which is what the
digest speaks of.
"""

import logging
import math
import pickle
import platform
import threading
import time
import warnings
from collections import Counter
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from functools import lru_cache, partial
from itertools import islice
from typing import Any
from uuid import uuid4

from graphcodes.checkers.running.pools import Answer, Child, Pool, Shared, Task
from graphcodes.codes.base.clock import checkpoint, in_thread, notice, seconds_left, time_limit
from graphcodes.codes.base.errors import InputError, Undecided
from graphcodes.codes.base.installation import missing_extra, source_digest

_IDLE_SECONDS = 2  # a child waits this long for another task of the same job

_idle: dict[Child, tuple[str, threading.Timer]] = {}
_idle_lock = threading.Lock()
CONNECT_SECONDS = 3
SILENT_SECONDS = 60  # a scheduler that answers no question for this long is lost
GRACE_SECONDS = 5  # for a task to reach a worker and start, beyond its own time limit
MOST_LOST_WORKERS = 100  # then the task itself is the likely cause, as by its memory
_POLL_SECONDS = 0.01

# A task names our function only as text. So the scheduler needs no graphcodes, and a worker that
# lacks it fails in a way that reaches us.
_TASK = (
    "__import__('importlib').import_module('graphcodes.checkers.running.cluster')"
    ".run_task(digest, job, setup, task, seconds)"
)


def run_task(digest: str, job: str, setup: bytes, task: bytes, seconds: float) -> bytes:
    """The pickled pair (whether it succeeded, its result or error). `setup` is (work, shared)."""
    child = None
    try:
        _require_source(digest)
        child = _idle_child(job) or Child(_run_checked, (digest, setup))
        with time_limit(max(seconds, 1e-9)):
            reply = True, _wait_for(child, task)
        _keep(child, job)
        return pickle.dumps(reply)
    except Exception as error:
        if child is not None:
            child.close()
        return pickle.dumps((False, error))


def _require_source(digest: str) -> None:
    if source_digest() != digest:
        raise InputError(
            f"a worker on {platform.node()} has other graphcodes source code (digest "
            f"{source_digest()}, here {digest}); install the same everywhere and restart it"
        )


def _run_checked(shared: tuple[str, bytes], task: bytes) -> bytes:
    """In the child. Nothing of the job is unpickled before the source is known to be the same."""
    digest, setup = shared
    _require_source(digest)
    work, common = _opened(setup)
    return pickle.dumps(work(common, pickle.loads(task)))


_opened = lru_cache(maxsize=1)(pickle.loads)


def _wait_for(child: Child, task: bytes) -> bytes:
    """Dask cannot stop a running task; it only marks it when no client wants it any more."""
    from distributed import get_worker

    worker = get_worker()
    state = worker.state.tasks.get(worker.get_current_task())

    def require_wanted() -> None:
        if getattr(state, "state", None) == "cancelled":
            raise Undecided("cancelled")

    return bytes(in_thread(partial(child, task), require_wanted))


def _idle_child(job: str) -> Child | None:
    with _idle_lock:
        for child, (owner, timer) in _idle.items():
            if owner == job:
                timer.cancel()
                del _idle[child]
                return child
    return None


def _keep(child: Child, job: str) -> None:
    timer = threading.Timer(_IDLE_SECONDS, _retire, [child])
    timer.daemon = True
    with _idle_lock:
        _idle[child] = job, timer
    timer.start()


def _retire(child: Child) -> None:
    with _idle_lock:
        was_idle = _idle.pop(child, None) is not None
    if was_idle:
        child.close()


class _GivenUp(Exception):
    """The scheduler will not run a task again unless it is told to."""


class Cluster(Pool):
    def __init__(self, client: Any, patience: float) -> None:
        """Work is given up when no task has ended for `patience` seconds."""
        self._client, self._patience = client, patience
        self._threads, self._asked, self._answered = -1, -math.inf, math.inf
        self._mismatch = ""
        self._retries: Counter[str] = Counter()

    def unordered(
        self, work: Callable[[Shared, Task], Answer], shared: Shared, tasks: Iterable[Task]
    ) -> Generator[tuple[int, Answer], None, None]:
        client, numbered, job = self._client, enumerate(tasks), uuid4().hex
        pending: dict[Any, int] = {}
        self._answered = time.monotonic()
        try:
            self._look_around()  # before a task can kill a worker that runs another Dask
            # A task, not scattered data: the scheduler can make it again when a worker is lost.
            setup = self._ask(client.submit, bytes, pickle.dumps((work, shared)), key=f"job-{job}")
            common = {"digest": source_digest(), "job": job, "setup": setup}
            while True:
                self._look_around()
                room = 4 * max(1, self._threads) - len(pending)
                for index, task in islice(numbered, max(0, room)):
                    names = {**common, "task": pickle.dumps(task), "seconds": seconds_left() + 1}
                    pending[self._ask(client.submit, eval, _TASK, names, pure=False)] = index
                if not pending:
                    return
                if not (finished := [future for future in pending if future.done()]):
                    time.sleep(_POLL_SECONDS)
                for future in finished:
                    try:
                        result = self._result_of(future)
                    except _GivenUp:
                        self._retry(future)
                        continue
                    self._retries.pop(future.key, None)
                    yield pending.pop(future), result
                    self._answered = time.monotonic()
        finally:
            _briefly(partial(client.cancel, list(pending)))

    def _result_of(self, future: Any) -> Any:
        # If its worker has just died, this waits until another has done the task again.
        reply = in_thread(partial(self._explained, future.result), self._look_around)
        succeeded, value = pickle.loads(reply)
        if not succeeded:
            raise value
        return pickle.loads(value)

    def _retry(self, future: Any) -> None:
        """Dask blames a task for the fourth worker that dies under it. But ours run in a child."""
        self._retries[future.key] += 1
        if self._retries[future.key] > MOST_LOST_WORKERS:
            raise Undecided(f"over {MOST_LOST_WORKERS} workers died under one task")
        self._ask(future.retry)

    def _look_around(self) -> None:
        """Keep to the limits, and count the workers, which come and go."""
        self._require_patience()
        if time.monotonic() < self._asked + 1:
            return
        before, self._threads = self._threads, sum(self._ask(self._client.nthreads).values())
        self._asked = time.monotonic()
        if self._threads != before and self._threads:
            self._compare_versions()
        if before > 0 and not self._threads and self._mismatch:
            raise InputError(f"the workers died, and {self._mismatch}")
        if before and not self._threads:
            notice("the scheduler has no workers; waiting for one")

    def _require_patience(self) -> None:
        checkpoint()
        if time.monotonic() > self._answered + self._patience:
            raise Undecided(
                f"time limit reached: no result from the cluster in {self._patience:g} s"
            )

    def _compare_versions(self) -> None:
        found = _briefly(self._client.get_versions, CONNECT_SECONDS)
        if not found or self._mismatch:
            return
        ours = _release(found["client"])
        others = {"the scheduler": found["scheduler"]}
        others |= {f"the worker {address}": info for address, info in found["workers"].items()}
        for name, info in others.items():
            if _release(info) != ours and not self._mismatch:
                self._mismatch = f"{name} runs {_release(info)}, but this is {ours}"
                notice(f"warning: {self._mismatch}")

    def _ask(self, function: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
        asked = time.monotonic()

        def require_alive() -> None:
            self._require_patience()
            if time.monotonic() > asked + SILENT_SECONDS:
                raise Undecided(f"the scheduler has not answered for {SILENT_SECONDS} s")

        call = partial(function, *arguments, **options)
        return in_thread(partial(self._explained, call), require_alive)

    def _explained(self, call: Callable[[], Any]) -> Any:
        """Our tasks return their errors, so whatever is raised here is the cluster's."""
        from distributed import KilledWorker

        try:
            return call()
        except ImportError as error:
            raise InputError(f"a worker lacks this release of graphcodes: {error}") from None
        except Exception as error:
            if self._mismatch:
                raise InputError(f"the cluster failed, and {self._mismatch}") from None
            if isinstance(error, KilledWorker):
                raise _GivenUp from None
            if isinstance(error, OSError | CancelledError) or self._client.status != "running":
                raise Undecided("the connection to the scheduler was lost") from None
            raise Undecided(f"the cluster failed: {error!r}") from None


def _release(info: Any) -> str:
    packages = info.get("packages", {})
    python = ".".join(str(packages.get("python")).split(".")[:2])
    return f"Dask {packages.get('distributed')} on Python {python}"


def _briefly(call: Callable[[], Any], seconds: float = 0.3) -> Any:
    """For what we can do without: None if it fails or takes longer."""
    with suppress(Exception), time_limit(seconds):
        return in_thread(call)


@contextmanager
def connect(address: str, task_seconds: float | None = None) -> Iterator[Pool]:
    """The cluster at `address`. `task_seconds` is each task's own limit."""
    client = in_thread(partial(_client_of, address))
    try:
        yield Cluster(client, (task_seconds or math.inf) + GRACE_SECONDS)
    finally:
        _briefly(partial(client.close, timeout=CONNECT_SECONDS))


def _client_of(address: str) -> Any:
    try:
        from distributed import Client
        from distributed.comm.addressing import parse_address
        from distributed.comm.registry import get_backend
        from distributed.versions import VersionMismatchWarning
    except ImportError:
        raise missing_extra("a scheduler needs Dask", "dask[distributed]") from None
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    warnings.filterwarnings("ignore", category=VersionMismatchWarning)  # we name those that matter
    try:
        get_backend(parse_address(address)[0])  # a client that fails on this cannot be closed
        return Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except Exception as error:
        hint = "" if isinstance(error, OSError | ValueError) else "; it may run another Dask"
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}{hint}") from None
