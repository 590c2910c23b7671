"""`synthesize`: searching for a code of a given redundancy."""

import os
from collections import Counter
from collections.abc import Sequence
from contextlib import ExitStack, closing, suppress
from dataclasses import dataclass, field, replace
from math import comb
from typing import Literal

from graphcodes._render.result import Details, Result
from graphcodes.checkers.decide import Decider
from graphcodes.checkers.running.cluster import connect
from graphcodes.checkers.running.pools import Processes, job_count
from graphcodes.checkers.running.resources import Resources
from graphcodes.checkers.synthesis import complete, slopes
from graphcodes.checkers.synthesis.plans import Goal, constructed, with_rank
from graphcodes.checkers.synthesis.random_search import RandomSearch
from graphcodes.codes.algebra.linear import null_space, row_reduce
from graphcodes.codes.base.clock import Progress, silent, time_limit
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
from graphcodes.codes.base.outcome import OK, REFUTED, UNKNOWN
from graphcodes.codes.base.output import require_writable, staged, write_draft, write_text
from graphcodes.codes.base.wording import count
from graphcodes.codes.code.code import Code, code_of_rows
from graphcodes.codes.code.node_maps import NodeMap
from graphcodes.codes.constructions.known import complete_kind
from graphcodes.codes.constructions.stored import Seeds
from graphcodes.codes.fields.finite_field import Symbols, finite_field
from graphcodes.codes.formats.code_json import json_lines
from graphcodes.codes.graphs.kinds import COMPLETE
from graphcodes.codes.loading.load import load_code
from graphcodes.codes.loading.model import Modulus, model_of
from graphcodes.proofs.clausal.derive import refutation

METHODS = ("auto", "groups", "sat", "slopes")
MAX_SEARCH_NODES, MAX_SETS = 128, 3_000_000
DEFAULT_TRIES = 10**9
_SAT_DIMENSION = 6  # up to here, auto chooses the complete search


Outcome = Literal["found", "none", "not found", "unknown"]


@dataclass(frozen=True, repr=False)
class SynthesisResult(Result):
    """`outcome` is `found`, `none` (proved), `not found` (by the random search) or `unknown`.

    A code that was found is `code`, and was written to `path`. If it is a built-in code,
    `name` is its CODE. The `generators` of the `group` take a binary code's `seeds` to all its
    other checks. `groups` has the tries that each group got.
    """

    n: int
    rho: int
    redundancy: int
    excess: int
    seed: int
    outcome: Outcome
    method: str
    path: str | None = None
    group: str | None = None
    generators: tuple[tuple[int, ...], ...] = ()
    seeds: tuple[str, ...] = ()
    tries: int = 0
    groups: dict[str, int] = field(default_factory=dict)
    proof: tuple[str, ...] = ()  # the files of the CNF and of its DRAT proof
    reason: str | None = None
    _code: Code | None = field(default=None, compare=False)
    graph: str = "undirected"
    q: int = 2
    name: str | None = None

    @property
    def code(self) -> Code | None:
        return self._code

    @property
    def _status(self) -> int:
        return {"found": OK, "none": REFUTED}.get(self.outcome, UNKNOWN)

    def _headline(self) -> str:
        code = self._code_in_words()
        if self.outcome == "found":
            return f"FOUND: a {code}"
        if self.outcome == "none":
            return f"NONE: there is no {code}"
        if self.outcome == "unknown":
            return f"UNKNOWN: whether there is a {code}"
        if self.method == "slopes":
            return f"NOT FOUND: a {code}"
        return f"NOT FOUND: a {code}; one may still exist"

    def _code_in_words(self) -> str:
        code = "slope code" if self.method == "slopes" else "code"
        code += finite_field(self.q).qualifier
        if self.graph != "undirected":
            code += f" on the {self.graph} graph"
        code += f" on {self.n} nodes that corrects {count(self.rho, 'failure')} with redundancy"
        if self.method == "slopes" and self.outcome != "found":
            code += " at most"
        return f"{code} {self.redundancy}"

    def _details(self) -> Details:
        details = [("why", self.reason), ("code", self.name), ("group", self.group)]
        if self.outcome == "found":
            unit = finite_field(self.q).unit
            above = f"is {count(self.excess, unit)} above" if self.excess else "meets"
            details.append(("Singleton", f"it {above} the bound"))
            details.append(("verified", f"on all {comb(self.n, self.rho):,} failure sets"))
        if self.method == "groups":
            effort = f"{count(self.tries, 'candidate')} in {count(len(self.groups), 'group')}"
            details.append(("tried", f"{effort}, seed {self.seed}"))
        if self.method == "slopes":
            details.append(("tried", count(self.tries, "candidate")))
        if self.outcome == "not found":
            most = Counter(self.groups).most_common(3)
            details += [("", f"{tries:,} in {group}") for group, tries in most if tries]
        details += [("proof", " and ".join(self.proof)), ("file", self.path)]
        return [(label, text) for label, text in details if text]


def synthesize(
    n: int,
    *,
    rho: int,
    graph: str | None = None,
    q: int | None = None,
    modulus: Modulus = None,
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

    `graph` is undirected, simple or directed, and labels lie in GF(q). `method` is one of these:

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
    one_of("method", method, METHODS)
    kind, field = complete_kind("synthesize", graph), model_of(None, q, modulus).field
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
    goal = Goal(topology, field, rho, redundancy, whole_number("seed", seed, 0))
    tries = whole_number("tries", tries, 1, 10**18)
    require_writable(output)

    result = SynthesisResult(
        n, rho, redundancy, redundancy - bound, goal.seed, "unknown", method, graph=kind, q=field.q
    )
    if redundancy < bound:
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
    if result.graph != "undirected":
        options += f" --graph {result.graph}"
    if result.q != 2:
        options += f" --q {result.q}"
    if result.method == "slopes":
        options += " --method slopes"
    origin = result.group or result.name or result.method
    return f"graphcodes synthesize {result.n} {options}: {origin}"


def _search(
    goal: Goal, asked: SynthesisResult, tries: int, output: PathLike | None, resources: Resources
) -> SynthesisResult:
    if asked.method == "slopes":
        return _by_slopes(asked, tries, resources)
    if asked.method == "auto" and (known := constructed(goal)):
        asked = replace(asked, method="construction", name=known.name)
        return _found(goal, asked, [], known.build().parity_check_matrix(), resources)
    dimension = goal.graph.num_edges - goal.redundancy
    refusal = complete.too_big(goal.graph, goal.rho, dimension)
    if asked.method == "sat" and refusal:
        raise InputError(f"this is too big for the complete search: {refusal}")
    is_small = goal.field.is_binary and not refusal and dimension <= _SAT_DIMENSION
    if asked.method == "sat" or (asked.method == "auto" and is_small):
        return _by_sat(goal, replace(asked, method="sat"), output, resources)
    return _by_groups(goal, replace(asked, method="groups"), tries, resources)


def _by_slopes(asked: SynthesisResult, tries: int, resources: Resources) -> SynthesisResult:
    best = slopes.best_slopes(
        asked.n, asked.rho, tries, replace(resources, cluster=None), asked.redundancy
    )
    if best.code is None or best.rank is None:
        reason = best.reason or "no choice of slopes is left to try"
        return replace(asked, outcome="not found", tries=best.tried, reason=reason)
    return replace(
        asked,
        outcome="found",
        redundancy=best.rank,
        excess=asked.excess - asked.redundancy + best.rank,
        tries=best.tried,
        name=best.code,
        _code=load_code(best.code, asked.n),
    )


def _by_sat(
    goal: Goal, asked: SynthesisResult, output: PathLike | None, resources: Resources
) -> SynthesisResult:
    graph, dimension = goal.graph, goal.graph.num_edges - goal.redundancy
    resources.progress(f"complete search, n = {graph.n}", 0, 1)
    [generator] = Processes(1).ordered(complete.generator_of_model, (graph, goal.rho), [dimension])
    if generator is not None:
        return _found(goal, asked, [], null_space(goal.field, generator), resources)
    cnf, proof = refutation(graph, goal.rho, dimension)
    paths = [] if output is None or is_stream(output) else [f"{output}.cnf", f"{output}.drat"]
    with staged(*paths, force=bool(paths) and _is_our_formula(paths[0])) as drafts:
        for draft, lines in zip(drafts, (cnf, proof), strict=False):
            write_draft(draft, lines)
    reason = "its formula is unsatisfiable, by a DRAT proof that was replayed"
    return replace(asked, outcome="none", proof=tuple(paths), reason=reason)


def _is_our_formula(path: str) -> bool:
    """The user has not named this file, so it may be theirs."""
    with suppress(OSError), open(path, "rb") as file:
        return file.readline(100).startswith(b"c graphcodes formula for the existence")
    return False


def _by_groups(
    goal: Goal, asked: SynthesisResult, tries: int, resources: Resources
) -> SynthesisResult:
    search = RandomSearch(goal, resources)
    try:
        with closing(search.candidates(tries)) as candidates:
            generators, group, checks = next(candidates)
        result = _found(goal, replace(asked, group=group), generators, checks, resources)
    except StopIteration:
        spent = search.effort.total() >= tries
        reason = f"the limit of {tries:,} tries was reached" if spent else "no group is left to try"
        result = replace(asked, outcome="not found", reason=reason)
    except Undecided as error:
        result = replace(asked, outcome="not found", reason=str(error))
    return replace(result, tries=search.effort.total(), groups=dict(search.effort))


def _found(
    goal: Goal,
    asked: SynthesisResult,
    generators: list[list[int]],
    checks: Symbols,
    resources: Resources,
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
    decider = Decider(code, use_symmetry=False, resources=replace(resources, cluster=None))
    if decider.settle(goal.rho) or code.rank != goal.redundancy:
        raise InternalError("the search gave a code that the rank engine does not confirm")
    moves = tuple(map(tuple, generators))
    if len(rows) == len(checks):  # checks of single edges have no symmetry, and are not in the name
        code.symmetries = list(map(NodeMap, moves))
    else:
        asked = replace(asked, name=None)
    return replace(asked, outcome="found", generators=moves, seeds=tuple(seeds), _code=code)
