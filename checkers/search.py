"""Deciding a task at each n of a range, or for all arguments, with each verdict kept on disk."""

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, closing, suppress
from dataclasses import replace

from graphcodes.checkers import result_file
from graphcodes.checkers.coverage import require_consistent
from graphcodes.checkers.decide import decide
from graphcodes.checkers.readings import require_agreement
from graphcodes.checkers.run import Run, forecast
from graphcodes.checkers.running.pools import Inline, Pool, Processes
from graphcodes.checkers.subject import Subject
from graphcodes.checkers.task import Task, Verdict
from graphcodes.checkers.witness import objection
from graphcodes.codes.base.arguments import Point, in_order
from graphcodes.codes.base.clock import is_reporting, report, time_limit
from graphcodes.codes.base.errors import FunctionRaised, InputError, NoCode, Undecided
from graphcodes.codes.base.files import PathLike
from graphcodes.codes.loading.journal import Journal, open_journal

_INLINE_EDGES = 300_000  # a sweep this small ends before workers would have started
_FORECAST_SECONDS = 3


class Sweep:
    """`rows` has a verdict for each n, of which so many were `resumed`; or `missing` says why not.

    The `largest` task is made first, so that a size past a limit is refused before any work.
    """

    def __init__(self, task_at: Callable[[Point], Task], sizes: Sequence[Point]) -> None:
        self._task_at, self._sizes = task_at, sizes
        self._journal: Journal | None = None
        self._raised: list[Verdict] = []  # that the file has
        self.rows: dict[Point, Verdict] = {}
        self.missing: dict[Point, str] = {}
        self.resumed = 0
        self._made: dict[Point, Task | NoCode] = {}
        for n in sorted(sizes, key=in_order, reverse=True):
            try:
                self.largest = self._made[n] = task_at(n)
                return
            except NoCode as error:
                if n == min(sizes, key=in_order):
                    raise
                self._made[n] = error

    def run(self, run: Run, out: PathLike | None) -> None:
        with ExitStack() as stack:
            run = stack.enter_context(run.connected(run.timeout))
            if out:
                self._journal, stored = stack.enter_context(
                    open_journal(out, result_file.parse_row)
                )
                self._resume(stored, run)
            self._decide(
                [n for n in self._sizes if n not in self.rows and n not in self.missing], run
            )

    def _tasks(self, sizes: Iterable[Point]) -> Iterator[tuple[Task, Verdict]]:
        """Each with its open verdict."""
        for n in sizes:
            try:
                if isinstance(task := self._made.get(n) or self._task_at(n), NoCode):
                    raise task
                yield task, task.open_verdict(fingerprint=result_file.fingerprint_of(task.code))
            except InputError as error:
                row = result_file.no_code(self.largest.code.name, n, str(error))
                if isinstance(error, FunctionRaised) and row not in self._raised:
                    self._store(row)
                if not isinstance(error, NoCode):
                    raise
                self.missing[n] = str(error)

    def _store(self, row: Verdict) -> None:
        if self._journal:
            self._journal.append(json.dumps(result_file.as_row(row), separators=(",", ":")))

    def _resume(self, stored: list[Verdict], run: Run) -> None:
        """Take the stored rows that answer their task in full."""
        known, self._raised = result_file.latest(stored), result_file.still_raised(stored)
        outdated = result_file.outdated(known.values())
        raised = {(row.code, row._point) for row in self._raised}
        seen = {row._point for row in known.values()}
        for task, blank in self._tasks(n for n in self._sizes if n in seen):
            if (row := known.get(blank.key)) and _is_done(row, task, run):
                require_consistent(task.code, row)
                require_agreement(replace(task, distance_if=()), run, row)
                if "proved" in task.distance_if:
                    require_agreement(task, run, row)
                self.rows[row._point] = _about(row, blank)
                # An edit was undone, so this is the latest.
                if row.key in outdated or (row.code, row._point) in raised:
                    self._store(row)
        self.resumed = len(self.rows)

    def _decide(self, todo: list[Point], run: Run) -> None:
        blanks: list[Verdict] = []

        def tasks() -> Iterator[Task]:
            for task, blank in self._tasks(todo):
                blanks.append(blank)
                yield task

        pool = run.cluster or _local_pool(len(todo), self.largest, run.cores)
        if self.largest.open_verdict()._point in todo and (len(todo) > 1 or run.cluster):
            _look_ahead(self.largest, run)
        has_all_cores = len(todo) == 1 or (isinstance(pool, Inline) and run.engine == "rank")
        each = replace(run, jobs=run.cores if has_all_cores else 1, cluster=None)
        report("search", len(self.rows), len(self._sizes))
        try:
            with closing(pool.unordered(_decided, each, tasks())) as verdicts:
                for index, verdict in verdicts:
                    row = self.rows[blanks[index]._point] = _about(verdict, blanks[index])
                    self._store(row)
                    report("search", len(self.rows) + len(self.missing), len(self._sizes))
        except Undecided as error:
            for _, blank in self._tasks(
                n for n in todo if n not in self.rows and n not in self.missing
            ):
                self.rows[blank._point] = replace(blank, engine=run.engine, reason=str(error))


def _decided(run: Run, task: Task) -> Verdict:
    return decide(task, run)


def _about(verdict: Verdict, blank: Verdict) -> Verdict:
    """Neither a file nor a worker knows where the code came from."""
    subject = {name: getattr(blank, name) for name in Subject.__dataclass_fields__}
    return replace(verdict, **subject, fingerprint=blank.fingerprint)


def _local_pool(tasks: int, largest: Task, jobs: int) -> Pool:
    """A single task reports for itself."""
    if tasks == 1 or jobs == 1 or tasks * largest.code.num_edges < _INLINE_EDGES:
        return Inline(reports=tasks == 1)
    return Processes(jobs)


def _look_ahead(task: Task, run: Run) -> None:
    """Workers cannot give notice of a long job."""
    with suppress(InputError, Undecided), time_limit(_FORECAST_SECONDS):  # its turn meets these
        if is_reporting() and replace(run, symmetry=False).is_long(task):
            forecast(task, run)


def _is_done(row: Verdict, task: Task, run: Run) -> bool:
    if row.verdict == "unknown" or row.reason or row.rank is None:
        return False
    if task.failing_orbits and row.failing_orbits is None:
        return False
    if task.failures.count and row.failing is None:
        return False
    if "proved" in task.distance_if and row.distance is None and row.dimension:
        return False
    if row.engine not in (run.engine, "all"):
        return False
    return row.witness is None or objection(task.code, row.witness, task.failures) is None
