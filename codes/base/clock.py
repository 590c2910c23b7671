"""Time limits and cancellation. Every long loop calls `checkpoint`."""

import math
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar, copy_context
from dataclasses import dataclass
from queue import Empty, SimpleQueue
from typing import TypeVar

from graphcodes.codes.base.errors import InputError, Undecided, brief

POLL_SECONDS = 0.05  # the longest that a wait goes without a checkpoint


Value = TypeVar("Value")
Progress = Callable[[str, int, int], None]
"""Called with a label, the amount done and the total. A total of 0 makes the label a notice."""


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
    if isinstance(seconds, int) and seconds > sys.float_info.max:
        raise InputError(f"timeout must be a number of seconds, not {brief(seconds)}")


@contextmanager
def time_limit(seconds: float | None) -> Iterator[Deadline]:
    """Make `checkpoint` raise `Undecided` after `seconds`. Limits nest."""
    check_timeout(seconds)
    if seconds is None:
        deadline = Deadline(math.inf, "cancelled")
    else:
        deadline = Deadline(time.monotonic() + seconds, f"time limit of {seconds:g} s reached")
    with under(deadline):
        yield deadline


@contextmanager
def under(deadline: Deadline) -> Iterator[None]:
    """Go on under a limit that was set earlier."""
    token = _DEADLINES.set((*_DEADLINES.get(), deadline))
    try:
        yield
    finally:
        _DEADLINES.reset(token)


def checkpoint() -> None:
    for deadline in _DEADLINES.get():
        if time.monotonic() > deadline.at:
            raise Undecided(deadline.reason)


def seconds_left() -> float:
    """Until the nearest time limit; infinite if there is none."""
    return min((deadline.at for deadline in _DEADLINES.get()), default=math.inf) - time.monotonic()


def in_thread(call: Callable[[], Value], meanwhile: Callable[[], None] = lambda: None) -> Value:
    """Wait for a call that may block, with checkpoints. At a limit the call is left behind."""
    outcome: SimpleQueue[tuple[Value] | BaseException] = SimpleQueue()

    def attempt() -> None:
        try:
            outcome.put((call(),))
        except BaseException as error:
            outcome.put(error)

    threading.Thread(target=copy_context().run, args=(attempt,), daemon=True).start()
    while True:
        with suppress(Empty):
            result = outcome.get(timeout=POLL_SECONDS)
            break
        checkpoint()
        meanwhile()
    if isinstance(result, BaseException):
        raise result
    return result[0]


def silent(label: str, done: int, total: int) -> None:
    """The progress of a caller who does not ask for any."""
