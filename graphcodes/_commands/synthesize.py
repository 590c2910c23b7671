"""`synthesize`: searching for a code of a given redundancy."""

import os
from collections.abc import Sequence
from contextlib import closing, suppress
from dataclasses import replace
from math import comb
from typing import Any, Unpack, overload

from graphcodes._commands.command import command, take
from graphcodes._commands.design import design
from graphcodes._results.synthesis import SynthesisResult, TemplateResult
from graphcodes.checkers.decide import witness_against
from graphcodes.checkers.run import Run
from graphcodes.checkers.running.pools import Processes
from graphcodes.checkers.synthesis import complete, slopes
from graphcodes.checkers.synthesis.plans import Goal, constructed, with_rank
from graphcodes.checkers.synthesis.random_search import RandomSearch
from graphcodes.codes.algebra.linear import null_space, row_reduce
from graphcodes.codes.base.clock import report, time_limit
from graphcodes.codes.base.errors import (
    MAX_LISTED_NODES,
    MAX_NODES,
    InputError,
    InternalError,
    Undecided,
    one_of,
    reason_for,
    whole_number,
)
from graphcodes.codes.base.files import PathLike, is_stream
from graphcodes.codes.base.options import CodeAndFailures, FieldAndLimits
from graphcodes.codes.base.output import require_writable, staged, write_draft, write_text
from graphcodes.codes.code.code import NodeMap, code_of_rows
from graphcodes.codes.constructions.known import complete_kind
from graphcodes.codes.constructions.stored import Seeds
from graphcodes.codes.fields.finite_field import FiniteField, Symbols
from graphcodes.codes.graphs.kinds import COMPLETE
from graphcodes.codes.loading.load import load_code
from graphcodes.codes.loading.spec import CodeSpec
from graphcodes.codes.loading.writing import json_lines
from graphcodes.proofs.clausal.derive import refutation

METHODS = ("auto", "groups", "sat", "slopes")
MAX_SEARCH_NODES, MAX_SETS = 128, 3_000_000
DEFAULT_TRIES = 10**9
_SAT_DIMENSION = 6  # up to here, auto chooses the complete search


@overload
def synthesize(n: int, **more: Any) -> SynthesisResult: ...
@overload
def synthesize(*, template: Any, **more: Any) -> TemplateResult: ...
@command  # type: ignore[misc]
def synthesize(
    n: int | None = None,
    *,
    template: Any = None,
    least_q: bool = False,
    only: str | None = None,
    redundancy: int | None = None,
    output: PathLike | None = None,
    method: str = "auto",
    seed: int = 0,
    tries: int | None = None,
    scheduler: str | None = None,
    **options: Unpack[CodeAndFailures],
) -> SynthesisResult | TemplateResult:
    """Search for a code of this redundancy, by default the Singleton bound, and verify it.

    A `template` is a file or a list of rows, in which each * or name is an unknown. Then the search
    is for their values, on any graph and for any failures. `least_q` tries one field after another,
    or `only` the prime, odd or even ones, each with its own `tries` and `timeout`.

    >>> synthesize(template=["* * *"] * 3, graph="disks:3+3", least_q=True).q
    4

    Without a template, `graph` is undirected, simple or directed. `method` is one of these:

    - groups, a random search of up to `tries` codes with a symmetry.
    - sat, a complete search. If there is no code, the CNF and a DRAT proof go beside `output`.
    - slopes, which tries C2 with further slopes. There `redundancy` is only an upper limit.
    - auto, which takes a built-in construction if one will do, and else groups or sat.

    >>> found = synthesize(11, rho=3)
    >>> found.outcome, found.code.num_checks
    ('found', 30)
    >>> synthesize(17, rho=3, method="slopes").name
    'slopes:3'
    """
    seed = whole_number("seed", seed, 0)
    tries = None if tries is None else whole_number("tries", tries, 1, 10**18)
    if template is not None:
        given = {key: options.get(key) for key in ("count", "symmetries", "arguments")}
        given |= {"n": n, "redundancy": redundancy, "scheduler": scheduler}
        _refuse(given | {"method": method != "auto"}, "is not for a template")
        return design(template, least_q, only, output, seed, tries, dict(options))
    usual = {"rho", "graph", *FieldAndLimits.__annotations__}
    others = {key: value for key, value in options.items() if key not in usual}
    _refuse(others | {"least_q": least_q, "only": only}, "needs a template (--template)")
    if n is None or (rho := options.get("rho")) is None:
        raise InputError("synthesize needs n and rho, or a template")
    kind, field = complete_kind("synthesize", options.get("graph")), take(CodeSpec, options).field
    run = take(Run, options, scheduler=scheduler)
    return _on_complete_graph(kind, field, n, rho, redundancy, method, seed, tries, output, run)


def _on_complete_graph(
    kind: str,
    field: FiniteField,
    n: int,
    rho: int,
    redundancy: int | None,
    method: str,
    seed: int,
    tries: int | None,
    output: PathLike | None,
    run: Run,
) -> SynthesisResult:
    one_of("method", method, METHODS)
    if method in ("sat", "slopes") and not field.is_binary:
        raise InputError(f"the method {method} searches binary codes only, not {field.name}")
    if method == "slopes":
        if kind != "undirected":
            raise InputError(f"slope codes are defined on the undirected graph only, not on {kind}")
        n = whole_number("n", n, 2, MAX_NODES if output is None else MAX_LISTED_NODES)
        rho = slopes.checked_failures(n, rho)
    else:
        n = whole_number("n for synthesize", n, 2, MAX_SEARCH_NODES)
        rho = whole_number(f"rho at n = {n}", rho, 1, n)
        whole_number("the number of failure sets for synthesize", comb(n, rho), 1, MAX_SETS)
    topology = COMPLETE[kind](n)
    bound = topology.singleton_bound(rho)
    if redundancy is None:
        redundancy = min(rho * n, topology.num_edges) if method == "slopes" else bound
    redundancy = whole_number("redundancy", redundancy, 0, topology.num_edges)
    goal = Goal(topology, field, rho, redundancy, seed)
    require_writable(output)

    result = SynthesisResult(
        n, rho, redundancy, redundancy - bound, goal.seed, "unknown", method, graph=kind, q=field.q
    )
    if redundancy < bound:
        return replace(result, outcome="none", reason=f"the Singleton bound is {bound}")
    try:
        with time_limit(run.timeout), run.connected() as run:
            result = _search(goal, result, tries or DEFAULT_TRIES, output, run)
    except (Undecided, MemoryError) as error:
        return replace(result, reason=reason_for(error))
    if result.code is not None and output is not None:
        write_text(output, json_lines(result.code, _provenance(result)))
        return replace(result, path=os.fspath(output))
    return result


def _refuse(options: dict[str, Any], why: str) -> None:
    for name, value in options.items():
        if value is not None and value is not False:
            raise InputError(f"{name} {why}")


def _provenance(result: SynthesisResult) -> str:
    options = f"--rho {result.rho} --redundancy {result.redundancy} --seed {result.seed}"
    if result.graph != "undirected":
        options += f" --graph {result.graph}"
    if result.q != 2:
        options += f" --q {result.q}"
    if result.method == "slopes":
        options += " --method slopes"
    origin = result.group or result.name or result.method
    return f"graphcodes synthesize {result.n} {options}: {origin}"


def _search(
    goal: Goal, result: SynthesisResult, tries: int, output: PathLike | None, run: Run
) -> SynthesisResult:
    if result.method == "slopes":
        return _by_slopes(result, tries, run)
    if result.method == "auto" and (known := constructed(goal)):
        result = replace(result, method="construction", name=known.name)
        return _found(goal, result, [], known.build().parity_check_matrix(), run)
    dimension = goal.graph.num_edges - goal.redundancy
    refusal = complete.too_big(goal.graph, goal.rho, dimension)
    if result.method == "sat" and refusal:
        raise InputError(f"this is too big for the complete search: {refusal}")
    is_small = goal.field.is_binary and not refusal and dimension <= _SAT_DIMENSION
    if result.method == "sat" or (result.method == "auto" and is_small):
        return _by_sat(goal, replace(result, method="sat"), output, run)
    return _by_groups(goal, replace(result, method="groups"), tries, run)


def _by_slopes(result: SynthesisResult, tries: int, run: Run) -> SynthesisResult:
    best = slopes.best_slopes(
        result.n, result.rho, tries, replace(run, cluster=None), result.redundancy
    )
    if best.code is None or best.rank is None:
        reason = best.reason or "no choice of slopes is left to try"
        return replace(result, outcome="not found", tries=best.tried, reason=reason)
    return replace(
        result,
        outcome="found",
        redundancy=best.rank,
        excess=result.excess - result.redundancy + best.rank,
        tries=best.tried,
        name=best.code,
        _code=load_code(best.code, result.n),
    )


def _by_sat(
    goal: Goal, result: SynthesisResult, output: PathLike | None, run: Run
) -> SynthesisResult:
    graph, dimension = goal.graph, goal.graph.num_edges - goal.redundancy
    report(f"complete search, n = {graph.n}", 0, 1)
    [generator] = Processes(1).ordered(complete.generator_of_model, (graph, goal.rho), [dimension])
    if generator is not None:
        return _found(goal, result, [], null_space(goal.field, generator), run)
    cnf, proof = refutation(graph, goal.rho, dimension)
    paths = [] if output is None or is_stream(output) else [f"{output}.cnf", f"{output}.drat"]
    with staged(*paths, force=bool(paths) and _is_our_formula(paths[0])) as drafts:
        for draft, lines in zip(drafts, (cnf, proof), strict=False):
            write_draft(draft, lines)
    reason = "its formula is unsatisfiable, by a DRAT proof that was replayed"
    return replace(result, outcome="none", proof=tuple(paths), reason=reason)


def _is_our_formula(path: str) -> bool:
    """The user has not named this file, so it may be theirs."""
    with suppress(OSError), open(path, "rb") as file:
        return file.readline(100).startswith(b"c graphcodes formula for the existence")
    return False


def _by_groups(goal: Goal, result: SynthesisResult, tries: int, run: Run) -> SynthesisResult:
    search = RandomSearch(goal, run)
    try:
        with closing(search.candidates(tries)) as candidates:
            generators, group, checks = next(candidates)
        result = _found(goal, replace(result, group=group), generators, checks, run)
    except StopIteration:
        spent = search.effort.total() >= tries
        reason = f"the limit of {tries:,} tries was reached" if spent else "no group is left to try"
        result = replace(result, outcome="not found", reason=reason)
    except Undecided as error:
        result = replace(result, outcome="not found", reason=str(error))
    return replace(result, tries=search.effort.total(), groups=dict(search.effort))


def _found(
    goal: Goal,
    result: SynthesisResult,
    generators: list[list[int]],
    checks: Symbols,
    run: Run,
) -> SynthesisResult:
    """Nothing of the search is believed: the ordinary engine takes every failure set."""
    seeds: Sequence[str] = ()
    if goal.field.is_binary:
        stored = Seeds.of(goal.graph, generators, checks)
        seeds, checks = stored.seeds, stored.checks()
    else:
        checks = row_reduce(goal.field, checks)[0]
    rows = with_rank(goal.field, checks, goal.redundancy)
    code = code_of_rows("synthesized", goal.graph, rows, goal.field)
    witness = witness_against(code, goal.rho, replace(run, symmetry=False, cluster=None))
    if witness or code.rank != goal.redundancy:
        raise InternalError("the search gave a code that the rank engine does not confirm")
    moves = tuple(map(tuple, generators))
    if len(rows) == len(checks):  # checks of single edges have no symmetry, and are not in the name
        code = code.replaced(symmetries=list(map(NodeMap, moves)))
    else:
        result = replace(result, name=None)
    return replace(result, outcome="found", generators=moves, seeds=tuple(seeds), _code=code)
