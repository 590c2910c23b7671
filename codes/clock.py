"""Time limits and cancellation. Every long loop calls `checkpoint`."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from graphcodes.codes.errors import InputError, Undecided, brief

POLL_SECONDS = 0.05  # the longest that a wait goes without a checkpoint


@dataclass
class Deadline:
    at: float
    reason: str

    def expire(self) -> None:
        """Stop the threads that work under this deadline, at their next checkpoint."""
        self.at = -math.inf


_DEADLINES: ContextVar[tuple[Deadline, ...]] = ContextVar("deadlines", default=())


def check_timeout(seconds: float | None) -> None:
    if seconds is not None and not (isinstance(seconds, int | float) and seconds > 0):
        raise InputError(f"timeout must be a positive number of seconds, not {brief(seconds)}")


@contextmanager
def time_limit(seconds: float | None) -> Iterator[Deadline]:
    """Make `checkpoint` raise `Undecided` after `seconds`. Limits nest."""
    check_timeout(seconds)
    if seconds is None:
        deadline = Deadline(math.inf, "cancelled")
    else:
        deadline = Deadline(time.monotonic() + seconds, f"time limit of {seconds:g} s reached")
    token = _DEADLINES.set((*_DEADLINES.get(), deadline))
    try:
        yield deadline
    finally:
        _DEADLINES.reset(token)


def checkpoint() -> None:
    for deadline in _DEADLINES.get():
        if time.monotonic() > deadline.at:
            raise Undecided(deadline.reason)
