"""What a Dask worker does with a task: it checks its own source, and hands it to a child process.

In the worker's own threads, solvers would share Z3's global context, could not be stopped, and
would starve the heartbeat. A child also runs the source that is on the disk, which is what the
digest speaks of.
"""

import pickle
import platform
import threading
from functools import lru_cache, partial

from graphcodes.checkers.running.pools import Child
from graphcodes.codes.base.clock import in_thread, time_limit
from graphcodes.codes.base.errors import InputError, Undecided
from graphcodes.codes.base.installation import source_digest

_IDLE_SECONDS = 2  # a child waits this long for another task of the same job

_idle: dict[Child, tuple[str, threading.Timer]] = {}
_idle_lock = threading.Lock()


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
            child.kill()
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

    return bytes(in_thread(partial(child.run, task), require_wanted))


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
        child.kill()
