"""The pool that runs tasks on a Dask cluster."""

import logging
import math
import time
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from itertools import islice
from typing import Any
from uuid import uuid4

from graphcodes.checkers.running.pools import Pool, Result, Shared, Task
from graphcodes.checkers.running.progress import Progress
from graphcodes.codes.clock import checkpoint
from graphcodes.codes.errors import InputError, Undecided

CONNECT_SECONDS = 3
_POLL_SECONDS = 0.01


class Cluster(Pool):
    def __init__(self, client: Any, progress: Progress) -> None:
        self._client, self._progress = client, progress

    def unordered(
        self, work: Callable[[Shared, Task], Result], shared: Shared, tasks: Iterable[Task]
    ) -> Generator[tuple[int, Result], None, None]:
        from distributed import KilledWorker

        client, numbered = self._client, enumerate(tasks)
        pending: dict[Any, int] = {}
        try:
            # A task, not scattered data: the scheduler can make it again when a worker is lost.
            common = client.submit(_Parcel(shared).open, key=f"shared-{uuid4().hex}")
            threads, asked = -1, -math.inf
            while True:
                checkpoint()
                if time.monotonic() > asked + 1:  # workers come and go
                    before, threads, asked = (
                        threads,
                        sum(client.nthreads().values()),
                        time.monotonic(),
                    )
                    if before and not threads:
                        self._progress("the scheduler has no workers; waiting for one", 0, 0)
                for index, task in islice(numbered, max(0, 4 * max(1, threads) - len(pending))):
                    pending[client.submit(_run, work, common, _Parcel(task), pure=False)] = index
                if not pending:
                    return
                if not (finished := [future for future in pending if future.done()]):
                    time.sleep(_POLL_SECONDS)
                for future in finished:
                    yield pending.pop(future), future.result()
        except KilledWorker:
            raise Undecided("one task killed several workers in a row") from None
        except (OSError, CancelledError, RuntimeError) as error:
            if isinstance(error, RuntimeError) and client.status == "running":
                raise
            raise Undecided("the connection to the scheduler was lost") from None
        finally:
            with suppress(Exception):
                client.cancel(list(pending))


class _Parcel:
    """Keeps Dask from looking into, and rebuilding, lists and tuples."""

    def __init__(self, content: Any) -> None:
        self._content = content

    def open(self) -> Any:
        return self._content


def _run(work: Callable[[Any, Any], Result], shared: Any, task: _Parcel) -> Result:
    return work(shared, task.open())


@contextmanager
def connect(address: str | None, progress: Progress) -> Iterator[Pool | None]:
    """The cluster at `address`, or None if there is no address."""
    if address is None:
        yield None
        return
    try:
        from distributed import Client
        from distributed.comm.addressing import parse_address
        from distributed.comm.registry import get_backend
    except ImportError:
        raise InputError(
            'a scheduler needs Dask: pip install ".[cluster]" in the checkout'
        ) from None
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    try:
        get_backend(parse_address(address)[0])  # a client that fails on this cannot be closed
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    try:
        yield Cluster(client, progress)
    finally:
        with suppress(Exception):
            client.close(timeout=CONNECT_SECONDS)
