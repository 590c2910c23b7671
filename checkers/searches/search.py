"""Sweeping a range of n, with every finished result kept on disk."""

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, closing, suppress
from dataclasses import dataclass, replace

from graphcodes.checkers.decide import Decider
from graphcodes.checkers.distance import find_distance
from graphcodes.checkers.engines import hidden
from graphcodes.checkers.engines.engine import Engine
from graphcodes.checkers.running.pools import Inline, Pool, Processes, batches
from graphcodes.checkers.running.resources import Resources
from graphcodes.checkers.searches.search_rows import (
    FailingOrbit,
    Raised,
    SearchRow,
    latest,
    outdated,
    parse_row,
    still_raised,
)
from graphcodes.checkers.symmetry.orbits import estimated_orbits, orbits
from graphcodes.checkers.witness import objection
from graphcodes.codes.base.clock import Progress, silent, time_limit
from graphcodes.codes.base.errors import (
    FunctionRaised,
    InputError,
    NoCode,
    Undecided,
    reason_for,
    require_erasable,
)
from graphcodes.codes.base.files import PathLike
from graphcodes.codes.code.code import Code
from graphcodes.codes.formats.journal import Journal, open_journal
from graphcodes.codes.graphs.failures import Failures

_INLINE_EDGES = 200_000  # a sweep this small ends before workers would have started
_FORECAST_SECONDS = 3

Problem = tuple[Code, Failures]


@dataclass(frozen=True)
class Options:
    timeout: float | None = None  # for each n
    failing_orbits: bool = False
    threads: int = 1
    distance: bool = False  # also where the verdict is `proved`
    engine: str = "rank"
    engines: tuple[Engine, ...] = ()  # those that the name `engine` stands for
    progress: Progress = silent  # within one n


def sweep(
    name: str,
    sizes: Sequence[int],
    question: Callable[[int], Problem],
    options: Options,
    out: PathLike | None,
    resources: Resources,
) -> tuple[list[SearchRow], int, dict[int, str]]:
    """A row for each n; how many of them `out` held already; and why the other n have no code."""
    rows: dict[int, SearchRow] = {}
    missing: dict[int, str] = {}

    def problems(wanted: Iterable[int]) -> Iterator[Problem]:
        for n in wanted:
            try:
                yield question(n)
            except InputError as error:
                raised = Raised(name, n, str(error))
                if journal and isinstance(error, FunctionRaised) and raised not in noted:
                    journal.append(_line(raised))
                    noted.append(raised)
                if not isinstance(error, NoCode):
                    raise
                missing[n] = str(error)

    with ExitStack() as stack:
        journal, stored = stack.enter_context(open_journal(out, parse_row)) if out else (None, [])
        noted = still_raised(stored)
        if stored:
            rows = _resumed(stored, problems(sizes), options, journal)
        resumed, todo = len(rows), [n for n in sizes if n not in rows]
        options = _announced(todo, question, options, resources)
        pool = resources.cluster or _local_pool(todo, resources.jobs)
        resources.progress("search", resumed, len(sizes))
        results = stack.enter_context(closing(pool.unordered(examine, options, problems(todo))))
        try:
            for _, row in results:
                if journal:
                    journal.append(_line(row))
                rows[row.asked] = row
                resources.progress("search", len(rows) + len(missing), len(sizes))
        except Undecided as error:
            for code, failures in problems(set(todo) - rows.keys()):
                row = replace(_blank(code, failures, options), reason=str(error))
                rows[row.asked] = row
    return [rows[n] for n in sizes if n in rows], resumed, dict(sorted(missing.items()))


def _announced(
    todo: list[int], question: Callable[[int], Problem], options: Options, resources: Resources
) -> Options:
    """A single n gets all cores, and reports for itself. Workers cannot, so this looks ahead."""
    if len(todo) == 1:
        options = replace(options, threads=resources.jobs)
        if not resources.cluster:
            return replace(options, progress=resources.progress)
    if todo and resources.progress is not silent:
        with suppress(InputError, Undecided), time_limit(_FORECAST_SECONDS):  # its turn meets these
            code, failures = question(max(todo))
            if Decider(code, list(options.engines), False, resources).is_long(failures):
                Decider(code, list(options.engines), True, resources).forecast(failures)
    return options


def _resumed(
    stored: list[SearchRow | Raised],
    problems: Iterable[Problem],
    options: Options,
    journal: Journal | None,
) -> dict[int, SearchRow]:
    """By n, the stored rows that answer their question in full."""
    rows, known = {}, latest(stored)
    replaced = outdated(known.values())
    raised = {(each.code, each.argument) for each in still_raised(stored)}
    for code, failures in problems:
        row = known.get(_blank(code, failures, options).key)
        if row is not None and _is_done(row, code, failures, options):
            rows[row.asked] = row
            # An edit was undone, so this is the latest.
            if journal and (row.key in replaced or (row.code, row.asked) in raised):
                journal.append(_line(row))
    return rows


def _local_pool(sizes: list[int], jobs: int) -> Pool:
    is_small = sum(n * n for n in sizes) < _INLINE_EDGES
    return Inline() if len(sizes) == 1 or jobs == 1 or is_small else Processes(jobs)


def _line(row: SearchRow | Raised) -> str:
    return json.dumps(row.to_json(), separators=(",", ":"))


def _blank(code: Code, failures: Failures, options: Options) -> SearchRow:
    return SearchRow(
        code=code.name,
        fingerprint=code.fingerprint(),
        n=code.n,
        rho=failures.rho,
        verdict="unknown",
        engine=options.engine,
        graph=code.graph.name,
        q=code.q,
        modulus=code.field.modulus,
        edges=code.num_edges,
        argument=code.argument,
        failed=failures.named,
        plus=failures.plus,
        avoidable=failures.avoidable,
    )


def _is_done(row: SearchRow, code: Code, failures: Failures, options: Options) -> bool:
    if row.verdict == "unknown" or row.reason or row.rank is None:
        return False
    if options.failing_orbits and row.failing_orbits is None:
        return False
    if failures.count and row.failing is None:
        return False
    if options.distance and row.distance is None and row.rank < row.edges:
        return False
    if row.engine not in (options.engine, "all"):
        return False
    return row.witness is None or objection(code, row.witness, failures) is None


def examine(options: Options, question: Problem) -> SearchRow:
    code, failures = question
    rho = failures.rho
    row = _blank(code, failures, options)
    decider = Decider(
        code, list(options.engines), resources=Resources(options.threads, None, options.progress)
    )
    try:
        with time_limit(options.timeout):
            row = replace(row, rank=decider.row_space(failures).rank)
            if failures.is_any_nodes:
                row = replace(row, bound=code.graph.known_bound(rho))
            decision = decider.decide(failures)
            counts = decision.counts(failures, code.graph)
            row = replace(row, verdict=decision.verdict, witness=decision.witness, **counts)
            if decision.reason or not failures.is_any_nodes:
                return replace(row, reason=decision.reason)
            if decision.witness:
                distance = find_distance(decider, decision.witness)
                decision = distance.last
                row = replace(row, distance=distance.value, witness=decision.witness or row.witness)
            elif options.distance and decision.verdict == "proved":
                distance = find_distance(decider, at_least=rho + 1)
                decision, row = distance.last, replace(row, distance=distance.value)
            if decision.reason:
                return replace(row, reason=decision.reason)
            if options.failing_orbits:
                failing = tuple(_failing_orbits(decider, rho)) if row.witness else ()
                row = replace(row, failing_orbits=failing)
    except (Undecided, MemoryError) as error:
        return replace(row, reason=reason_for(error))
    return row


def _failing_orbits(decider: Decider, rho: int) -> Iterator[FailingOrbit]:
    code, group = decider.code, decider.symmetry.group
    require_erasable(code.graph.most_erased(rho))
    compiled = hidden.repays_compiler(code, rho, estimated_orbits(group, rho))
    for batch in batches(orbits(group, rho), hidden.batch_size(code, rho)):
        dimensions = hidden.hidden_dimensions(code, [o.cover for o in batch], compiled)
        yield from (FailingOrbit(*o, d) for o, d in zip(batch, dimensions, strict=True) if d)
