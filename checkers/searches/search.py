"""Sweeping a range of n, with every finished result kept on disk."""

import json
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass, replace

from graphcodes.checkers.decide import Decider
from graphcodes.checkers.distance import find_distance
from graphcodes.checkers.engines import rank_engine
from graphcodes.checkers.running.pools import Inline, Processes, batches
from graphcodes.checkers.running.resources import Resources
from graphcodes.checkers.searches.search_rows import FailingOrbit, SearchRow, latest, parse_row
from graphcodes.checkers.symmetry.orbits import estimated_orbits, orbits
from graphcodes.checkers.witness import objection
from graphcodes.codes.clock import time_limit
from graphcodes.codes.code import Code
from graphcodes.codes.coding.erasure import require_erasable
from graphcodes.codes.errors import Undecided, reason_for
from graphcodes.codes.formats.files import PathLike
from graphcodes.codes.formats.journal import open_journal

_INLINE_EDGES = 200_000  # a sweep this small ends before workers would have started

Problem = tuple[Code, int]


@dataclass(frozen=True)
class Options:
    timeout: float | None = None  # for each n
    failing_orbits: bool = False
    threads: int = 1


def sweep(
    sizes: Sequence[int],
    question: Callable[[int], Problem],
    options: Options,
    out: PathLike | None,
    resources: Resources,
) -> tuple[list[SearchRow], int]:
    """A row for each n, and how many of them `out` held already."""
    rows: dict[int, SearchRow] = {}
    with ExitStack() as stack:
        journal, stored = stack.enter_context(open_journal(out, parse_row)) if out else (None, [])
        known = latest(stored)
        for n in sizes if known else ():
            code, rho = question(n)
            row = known.get(_blank(code, rho).key)
            if row and _is_done(row, code, options):
                rows[n] = row
        resumed, todo = len(rows), [n for n in sizes if n not in rows]

        if len(todo) == 1:
            options = replace(options, threads=resources.jobs)
        alone = len(todo) == 1 or resources.jobs == 1 or sum(n * n for n in todo) < _INLINE_EDGES
        pool = resources.cluster or (Inline() if alone else Processes(resources.jobs))
        resources.progress("search", resumed, len(sizes))
        results = stack.enter_context(
            closing(pool.unordered(examine, options, map(question, todo)))
        )
        try:
            for _, row in results:
                if journal:
                    journal.append(json.dumps(row.to_json(), separators=(",", ":")))
                rows[row.n] = row
                resources.progress("search", len(rows), len(sizes))
        except Undecided as error:
            for n in set(todo) - rows.keys():
                rows[n] = replace(_blank(*question(n)), reason=str(error))
    return [rows[n] for n in sizes], resumed


def _blank(code: Code, rho: int) -> SearchRow:
    return SearchRow(code.name, code.fingerprint(), code.n, rho, "unknown", "rank")


def _is_done(row: SearchRow, code: Code, options: Options) -> bool:
    if row.verdict == "unknown" or row.reason or row.rank is None:
        return False
    if options.failing_orbits and row.failing_orbits is None:
        return False
    return row.witness is None or objection(code, row.witness, row.rho) is None


def examine(options: Options, question: Problem) -> SearchRow:
    code, rho = question
    row = _blank(code, rho)
    decider = Decider(code, resources=Resources(options.threads))
    try:
        with time_limit(options.timeout):
            row = replace(row, rank=decider.row_space(rho).rank)
            decision = decider.decide(rho)
            row = replace(row, verdict=decision.verdict, witness=decision.witness)
            if decision.witness:
                distance = find_distance(decider, decision.witness)
                decision = distance.last
                row = replace(row, distance=distance.value, witness=decision.witness or row.witness)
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
    compiled = rank_engine.repays_compiler(code, rho, estimated_orbits(group, rho))
    for batch in batches(orbits(group, rho), rank_engine.batch_size(code, rho)):
        dimensions = rank_engine.hidden_dimensions(code, [o.cover for o in batch], compiled)
        yield from (FailingOrbit(*o, d) for o, d in zip(batch, dimensions, strict=True) if d)
