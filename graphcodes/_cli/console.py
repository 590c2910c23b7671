"""Results to standard output; progress and messages to standard error."""

import errno
import json
import os
import shutil
import sys
import time
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from graphcodes._results.result import Result
from graphcodes.codes.base.clock import reporting
from graphcodes.codes.base.errors import GraphCodesWarning
from graphcodes.codes.base.files import descriptor_of
from graphcodes.codes.base.wording import duration, printable

if TYPE_CHECKING:
    from rich.progress import Progress

    from graphcodes._results.code_result import CodeResult

_QUIET_SECONDS = 0.5  # short work shows no bar
_LOG_SECONDS = 30
_SAMPLE_SECONDS = 2  # a shorter run says too little about the pace


class Pace:
    """The clock starts anew with each label, and whenever the count goes back."""

    def __init__(self) -> None:
        self._work: tuple[str, int] | None = None
        self._start, self._first, self._last = 0.0, 0, 0

    def elapsed(self, now: float) -> float:
        return now - self._start

    def time_left(self, label: str, done: int, total: int, now: float) -> str:
        """Empty until there is an estimate.

        >>> pace = Pace()
        >>> [pace.time_left("rank", done, 1000, now) for done, now in ((0, 50), (10, 60))]
        ['', 'about 16 minutes left']
        """
        if (label, total) != self._work or done < self._last:
            self._work, self._start, self._first = (label, total), now, done
        self._last = done
        if self.elapsed(now) < _SAMPLE_SECONDS or done == self._first:
            return ""
        rounds = min((total - done) * 1000 // (done - self._first), 10**18) / 1000
        return f"about {duration(rounds * self.elapsed(now))} left"


class _Bar:
    """A progress bar on a terminal. It clears itself before anything else is printed.

    Elsewhere, such as in the log of a batch job, long work gets a line at doubling intervals.
    """

    def __init__(self) -> None:
        self._display: Progress | None = None
        self._pace = Pace()
        self._next_line = time.monotonic() + _LOG_SECONDS

    def __call__(self, label: str, done: int, total: int) -> None:
        if not total:
            tell(label)
            return
        now = time.monotonic()
        left = self._pace.time_left(label, done, total, now)
        if sys.stderr.isatty():
            display = self._display = self._display or _start_display()
            # Until there is something to measure, the bar pulses and shows no percentage.
            # It is never complete, so that its clock goes on.
            share = 1000 * done // total
            display.tasks[0].total = 1001 if share >= 5 else None
            display.update(display.task_ids[0], description=label, completed=share, left=left)
        elif left and now > self._next_line and self._pace.elapsed(now) > _LOG_SECONDS:
            self._next_line = now + self._pace.elapsed(now)
            tell(f"{label}: {100 * done // total}% done, {left}")

    def clear(self) -> None:
        if self._display is not None:
            self._display.stop()
            self._display = None


def _start_display() -> "Progress":
    from rich import console, progress

    shown_from = time.monotonic() + _QUIET_SECONDS

    class Delayed(progress.Progress):
        def get_renderables(self) -> Iterable[console.RenderableType]:
            return super().get_renderables() if time.monotonic() > shown_from else ()

    terminal = console.Console(stderr=True)
    terminal.width = max(10, terminal.width - 3)  # room for the ^C that a terminal echoes
    display = Delayed(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        progress.TimeElapsedColumn(),
        progress.TextColumn("{task.fields[left]}"),
        console=terminal,
        transient=True,
        redirect_stdout=False,
        refresh_per_second=4,
    )
    display.add_task("", total=None, left="")
    display.start()
    return display


bar = _Bar()


def tell(message: str) -> None:
    bar.clear()
    print(printable(message), file=sys.stderr, flush=True)


def tell_reading(result: "CodeResult", subject: str = "") -> None:
    """Where the output has no place for how the code's file was read."""
    if result.reading:
        tell(f"read {subject + ' ' if subject else ''}as {result.reading}")
    if result.unused:
        tell(f"not used: {result._unused_text}")


_taken: set[int] = set()  # the descriptors that an output file of this command goes to


def output_name(path: str | None) -> str | None:
    """Notes a file that goes to standard output, which the result must then stay out of."""
    if path is not None and (descriptor := descriptor_of(path)) is not None:
        _taken.add(descriptor)
    return path


@contextmanager
def messages() -> Iterator[None]:
    """For one command: the bar shows its progress, and each warning is one line, said once."""
    _taken.clear()
    said, others = set(), warnings.showwarning

    def show(message: Warning | str, category: type[Warning], *more: Any, **named: Any) -> None:
        if category is not GraphCodesWarning:
            others(message, category, *more, **named)
        elif str(message) not in said:
            said.add(str(message))
            tell(f"warning: {message}")

    with warnings.catch_warnings(action="always", category=GraphCodesWarning), reporting(bar):
        warnings.showwarning = show
        yield


def write(pieces: Iterable[str]) -> None:
    bar.clear()
    stream = sys.stderr if 1 in _taken else sys.stdout
    try:
        stream.writelines(pieces)
        stream.flush()
    except OSError as error:
        if os.name == "nt" and error.errno == errno.EINVAL:  # its word for a closed pipe
            raise BrokenPipeError from None
        raise


def write_json(records: Iterable[dict[str, Any]]) -> None:
    write(json.dumps(record) + "\n" for record in records)


def emit(result: Result, as_json: bool, records: Iterable[dict[str, Any]] | None = None) -> int:
    """Print a result and give its exit status. `records` are its JSON lines, if it has several."""
    if as_json:
        write_json([result.to_json()] if records is None else records)
    else:
        width = shutil.get_terminal_size().columns if sys.stdout.isatty() else None
        write([result._text(width) + "\n"])
    return result._status
