"""`synthesize`: searching for a code of a given redundancy."""

import os
from contextlib import ExitStack, closing
from dataclasses import replace
from math import comb

from graphcodes._results.synthesize import SynthesisResult
from graphcodes.checkers.decide import Decider
from graphcodes.checkers.running.cluster import connect
from graphcodes.checkers.running.pools import Processes, job_count
from graphcodes.checkers.running.progress import Progress, silent
from graphcodes.checkers.running.resources import Resources
from graphcodes.checkers.synthesis import complete
from graphcodes.checkers.synthesis.constructed import constructed, rows_as_bits, with_rank
from graphcodes.checkers.synthesis.plans import Goal
from graphcodes.checkers.synthesis.random_search import RandomSearch
from graphcodes.codes.algebra.rank import row_space
from graphcodes.codes.clock import time_limit
from graphcodes.codes.constructions.listed import code_of_rows
from graphcodes.codes.constructions.optimal import Seeds
from graphcodes.codes.errors import (
    InputError,
    InternalError,
    Undecided,
    one_of,
    reason_for,
    whole_number,
)
from graphcodes.codes.formats.bit_matrix import BitMatrix
from graphcodes.codes.formats.code_json import json_lines
from graphcodes.codes.formats.files import PathLike
from graphcodes.codes.formats.matrix import Reading, code_of
from graphcodes.codes.formats.output import require_writable, staged, write_draft, write_text
from graphcodes.codes.formats.streams import is_stream
from graphcodes.codes.graphs.edges import Bytes, num_edges, num_erased
from graphcodes.proofs.clausal.no_code import refutation

METHODS = ("auto", "groups", "sat")
MAX_SEARCH_NODES, MAX_SETS = 128, 3_000_000
DEFAULT_TRIES = 10**9
_SAT_DIMENSION = 6  # up to here, auto chooses the complete search


def synthesize(
    n: int,
    *,
    rho: int,
    redundancy: int | None = None,
    output: PathLike | None = None,
    method: str = "auto",
    seed: int = 0,
    tries: int = DEFAULT_TRIES,
    timeout: float | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress = silent,
) -> SynthesisResult:
    """Search for a code of this redundancy, by default the Singleton bound, and verify it.

    `method` is groups for a random search of up to `tries` codes with a symmetry, or sat for a
    complete one. If that shows that there is none, its CNF and DRAT proof go beside `output`.

    >>> found = synthesize(11, rho=3)
    >>> found.outcome, found.code.num_checks
    ('found', 30)
    """
    n = whole_number("n for synthesize", n, 2, MAX_SEARCH_NODES)
    rho = whole_number(f"rho at n = {n}", rho, 1, n)
    whole_number("the number of failure sets for synthesize", comb(n, rho), 1, MAX_SETS)
    bound = num_erased(n, rho)
    bits = whole_number("redundancy", bound if redundancy is None else redundancy, 0, num_edges(n))
    goal = Goal(n, rho, bits, whole_number("seed", seed, 0))
    one_of("method", method, METHODS)
    tries = whole_number("tries", tries, 1, 10**18)
    require_writable(output)

    result = SynthesisResult(n, rho, bits, bits - bound, goal.seed, "unknown", method)
    if bits < bound:
        return replace(result, outcome="none", reason=f"the Singleton bound is {bound}")
    with time_limit(timeout), ExitStack() as stack:
        try:
            cluster = stack.enter_context(connect(scheduler, progress))
            resources = Resources(job_count(jobs), cluster, progress)
            result = _search(goal, result, tries, output, resources)
        except (Undecided, MemoryError) as error:
            return replace(result, reason=reason_for(error))
    if result.code is not None and output is not None:
        write_text(output, json_lines(result.code, _provenance(result)))
        return replace(result, path=os.fspath(output))
    return result


def _provenance(result: SynthesisResult) -> str:
    options = f"--rho {result.rho} --redundancy {result.redundancy} --seed {result.seed}"
    return f"graphcodes synthesize {result.n} {options}: {result.group or result.method}"


def _search(
    goal: Goal, asked: SynthesisResult, tries: int, output: PathLike | None, resources: Resources
) -> SynthesisResult:
    n, rho, dimension = goal.n, goal.rho, num_edges(goal.n) - goal.redundancy
    if asked.method == "auto" and (checks := constructed(goal)) is not None:
        return _found(replace(asked, method="construction"), [], checks, resources)
    refusal = complete.too_big(n, rho, dimension)
    if asked.method == "sat" and refusal:
        raise InputError(f"this is too big for the complete search: {refusal}")
    if asked.method == "groups" or (
        asked.method == "auto" and (refusal or dimension > _SAT_DIMENSION)
    ):
        return _by_groups(goal, replace(asked, method="groups"), tries, resources)

    asked = replace(asked, method="sat")
    resources.progress(f"complete search, n = {n}", 0, 1)
    [generator] = Processes(1).ordered(complete.generator_of_model, (n, rho), [dimension])
    if generator is not None:
        spanned = code_of(BitMatrix(generator), "synthesized", Reading(generator=True))
        return _found(asked, [], rows_as_bits(spanned), resources)
    cnf, proof = refutation(n, rho, dimension)
    paths = [] if output is None or is_stream(output) else [f"{output}.cnf", f"{output}.drat"]
    with staged(*paths) as drafts:
        for draft, lines in zip(drafts, (cnf, proof), strict=False):
            write_draft(draft, lines)
    reason = "its formula is unsatisfiable, by a DRAT proof that was replayed"
    return replace(asked, outcome="none", proof=tuple(paths), reason=reason)


def _by_groups(
    goal: Goal, asked: SynthesisResult, tries: int, resources: Resources
) -> SynthesisResult:
    search = RandomSearch(goal, resources)
    try:
        with closing(search.candidates(tries)) as candidates:
            generators, group, checks = next(candidates)
        result = _found(replace(asked, group=group), generators, checks, resources)
    except StopIteration:
        spent = search.effort.total() >= tries
        reason = f"the limit of {tries:,} tries was reached" if spent else "no group is left to try"
        result = replace(asked, outcome="not found", reason=reason)
    except Undecided as error:
        result = replace(asked, outcome="not found", reason=str(error))
    return replace(result, tries=search.effort.total(), groups=dict(search.effort))


def _found(
    asked: SynthesisResult, generators: list[list[int]], checks: Bytes, resources: Resources
) -> SynthesisResult:
    """Nothing of the search is believed: the ordinary engine takes every failure set."""
    seeds = Seeds.of(asked.n, generators, checks)
    code = code_of_rows("synthesized", asked.n, with_rank(seeds.checks(), asked.redundancy))
    decider = Decider(code, use_symmetry=False, resources=replace(resources, cluster=None))
    if decider.settle(asked.rho) or row_space(code).rank != asked.redundancy:
        raise InternalError("the search gave a code that the rank engine does not confirm")
    moves = tuple(map(tuple, generators))
    return replace(asked, outcome="found", generators=moves, seeds=tuple(seeds.seeds), _code=code)
