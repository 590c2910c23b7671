"""Time limits, cancellation and progress. Every long loop calls `checkpoint`.

All three belong to the call that is under way, so no function passes them on.
"""

import math
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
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


@dataclass
class Budget:
    """A limit in estimated seconds. Unlike the clock, it ends work at the same step in any run."""

    seconds: float
    spent: float = 0.0


class OverBudget(Exception):
    pass


_DEADLINES: ContextVar[tuple[Deadline, ...]] = ContextVar("deadlines", default=())
_BUDGET: ContextVar[Budget | None] = ContextVar("budget", default=None)
_PROGRESS: ContextVar[Progress | None] = ContextVar("progress", default=None)


@contextmanager
def _setting(variable: ContextVar[Value], value: Value) -> Iterator[None]:
    token = variable.set(value)
    try:
        yield
    finally:
        variable.reset(token)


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


def under(deadline: Deadline) -> AbstractContextManager[None]:
    """Go on under a limit that was set earlier."""
    return _setting(_DEADLINES, (*_DEADLINES.get(), deadline))


def checkpoint() -> None:
    for deadline in _DEADLINES.get():
        if time.monotonic() > deadline.at:
            raise Undecided(deadline.reason)


def within(budget: Budget) -> AbstractContextManager[None]:
    return _setting(_BUDGET, budget)


def spend(seconds: float) -> None:
    """A checkpoint after work of about so many seconds, in a search that nothing else bounds."""
    checkpoint()
    if budget := _BUDGET.get():
        budget.spent += seconds
        if budget.spent > budget.seconds:
            raise OverBudget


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


def reporting(progress: Progress | None) -> AbstractContextManager[None]:
    """With None, the work within is silent, as a part of something that reports for itself."""
    return _setting(_PROGRESS, progress)


def is_reporting() -> bool:
    return _PROGRESS.get() is not None


def report(label: str, done: int, total: int) -> None:
    if progress := _PROGRESS.get():
        progress(label, done, total)


def notice(text: str) -> None:
    report(text, 0, 0)
