"""`search`: a sweep over n, set against the theorem's hypotheses."""

from collections import Counter
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from math import comb
from typing import Any, Unpack

from graphcodes._render.describe import alternative_to, counts_text
from graphcodes._render.result import CodeResult, Details, about
from graphcodes._render.search_tables import has_arguments
from graphcodes._render.search_text import (
    against_theorem,
    class_of,
    graph_kind_of,
    outcome_text,
    question_text,
    summary,
)
from graphcodes.checkers.engines.choice import engines_for
from graphcodes.checkers.running.cluster import connect
from graphcodes.checkers.running.loading import load_in_time
from graphcodes.checkers.running.pools import job_count
from graphcodes.checkers.running.resources import Resources
from graphcodes.checkers.searches.search import Options, Problem, sweep
from graphcodes.checkers.searches.search_rows import SearchRow
from graphcodes.codes.base.clock import Progress, check_timeout, silent, time_limit
from graphcodes.codes.base.errors import InputError, NoCode, whole_number
from graphcodes.codes.base.files import PathLike
from graphcodes.codes.base.outcome import OK, UNKNOWN
from graphcodes.codes.base.wording import count, node_set
from graphcodes.codes.code.code import Code
from graphcodes.codes.graphs.naming import GraphLike
from graphcodes.codes.loading.asking import Asked, FailedSets, asked
from graphcodes.codes.loading.load import (
    CodeLike,
    is_built_in,
    is_family,
    load_code,
    request_of,
    slopes_of,
    with_model,
    with_symmetries,
)
from graphcodes.codes.loading.model import Modulus
from graphcodes.codes.loading.reading_choices import MatrixOptions
from graphcodes.codes.loading.sizes import Sizes, as_ranges, parse_sizes
from graphcodes.proofs.coverage import require_consistent


@dataclass(frozen=True, repr=False)
class SearchResult(CodeResult):
    """A row for each n; `resumed` of them came from the results file.

    Where the paper has a `theorem` on this code and rho, `failures_inside` lists the refuted n
    that meet its hypotheses, and `successes_outside` the proved n that do not.

    `ok` says only that the search finished. For "all are proved", test the `ok` of each row.
    """

    code: str
    rows: tuple[SearchRow, ...]
    resumed: int
    theorem: str | None
    failures_inside: tuple[int, ...]
    successes_outside: tuple[int, ...]
    alternative: str | None = None  # where a built-in code is refuted, one that works
    missing: dict[int, str] = field(default_factory=dict)  # the n that have no code, and why

    @property
    def _status(self) -> int:
        return UNKNOWN if any(row.reason for row in self.rows) else OK

    @property
    def _ask_instead(self) -> str:
        return 'all(result.rows) for "each is proved", or result.ok for "it finished"'

    def _headline(self) -> str:
        verdicts = Counter(row.verdict for row in self.rows)
        totals = ", ".join(f"{verdicts[v]} {v}" for v in ("proved", "refuted", "unknown"))
        most = max(self.rows, key=lambda row: row.rho)
        question = f"rho = {most.rho}" if most.failures.is_any_nodes else question_text(most)
        variable = "its argument" if has_arguments(self.rows) else "n"
        values = f"{count(len(self.rows), 'value')} of {variable}"
        text = f"{self.code} at {values}: {totals}, for {question}"
        return f"{text}; no code at {len(self.missing)} more" if self.missing else text

    def _lines(self) -> Details:
        """The facts are those of the first code, so the graph is named without its size."""
        lines, kinds = super()._lines(), dict.fromkeys(graph_kind_of(row) for row in self.rows)
        if len(self.rows) > 1:
            lines = [
                (label, ", ".join(kinds) if label == "graph" else text) for label, text in lines
            ]
        return [line for line in lines if line[0] != "argument"]  # each row has its own

    def _missing(self) -> Details:
        if not self.missing:
            return []
        why = next(iter(self.missing.values()))
        variable = "" if has_arguments(self.rows) else "n = "
        return [("no code", f"at {variable}{as_ranges(self.missing)}"), ("", why)]

    def _details(self) -> Details:
        details, width = [], 15 if any(map(class_of, self.rows)) else 0
        shows_both = has_arguments(self.rows)
        for row in self.rows:
            label = f"{row.asked}: n = {row.n}" if shows_both else f"n = {row.n}"
            details.append((label, f"{class_of(row):<{width}}{outcome_text(row)}"))
            if row.sets and (row.failing, row.unavoidable) != (None, None):
                details.append(("", f"  {counts_text(row.sets, row.failing, row.unavoidable)}"))
            elif row.failing_orbits:
                failing = sum(orbit.size for orbit in row.failing_orbits)
                details.append(("", f"  {failing:,} of {comb(row.n, row.rho):,} sets fail"))
            details += [
                ("", f"  {node_set(cover)}: {count(size, 'set')}, hidden dimension {dimension}")
                for cover, size, dimension in row.failing_orbits or ()
            ]
        details += self._missing()
        if self.alternative:
            details.append(("instead", f"{self.alternative} corrects these failures at every n"))
        if self.resumed:
            details.append(("resumed", f"{count(self.resumed, 'row')} came from the results file"))
        return details + summary(
            self.rows, self.theorem, self.failures_inside, self.successes_outside
        )


def search(
    code: CodeLike,
    n: Sizes | None = None,
    *,
    rho: int | None = None,
    only: str | None = None,
    out: PathLike | None = None,
    failing_orbits: bool = False,
    timeout: float | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    distance: bool = False,
    engine: str = "rank",
    encoding: str = "split",
    solver: str | None = None,
    symmetries: Iterable[Any] | None = None,
    graph: GraphLike = None,
    q: int | None = None,
    modulus: Modulus = None,
    progress: Progress = silent,
    failed: FailedSets = None,
    plus: int = 0,
    avoidable: bool = False,
    count: bool = False,
    **matrix_options: Unpack[MatrixOptions],
) -> SearchResult:
    """Rank, verdict and, where refuted, distance and witness, for each n.

    With `distance`, the proved rows get their exact distance too. `only` is odd, even, composite,
    prime, primitive or non-primitive. Rows are appended to `out` as they finish, and the same call
    resumes from it. `timeout` is for each n. Where n is less than rho, all n nodes fail. An n at
    which the family has no code is listed in `missing`. `failed`, `plus`, `avoidable` and `count`
    are as for `verify`.

    >>> found = search("c3", "5..13", only="prime")
    >>> [(row.n, row.verdict) for row in found.rows]
    [(5, 'proved'), (7, 'refuted'), (11, 'proved'), (13, 'proved')]
    """
    check_timeout(timeout)
    failures = asked(failed, plus, avoidable, count)
    if distance or failing_orbits:
        replace(failures, count=False).require_any_nodes("a search for distances or failing orbits")
    code = with_symmetries(with_model(code, graph, q, modulus, matrix_options), symmetries)
    engines, workers = engines_for(engine, encoding, solver), job_count(jobs)
    if not is_family(code) and (n is None or not callable(request_of(code).source)):
        with time_limit(timeout):
            code = load_in_time(code, None)
        n = code.n if n is None else n
    if n is None:
        raise InputError("a search needs the values of n")
    sizes = parse_sizes(n, only)
    rho = None if rho is None else whole_number("rho", rho, 0)
    question = _questions(code, rho, failures, timeout)
    # The largest is built first, so that a size past a limit is refused before any work.
    most = max(*sizes, _first_code(question, sorted(sizes, reverse=True)).n)
    whole_number(f"rho at n = {most}", rho or 0, 0, most)
    first = _first_code(question, sorted(sizes))
    options = Options(timeout, failing_orbits, 1, distance, engine, tuple(engines))
    with connect(scheduler, progress, timeout) as cluster:
        resources = Resources(workers, cluster, progress)
        rows, resumed, missing = sweep(first.name, sizes, question, options, out, resources)
    usual = [row for row in rows if row.failures.is_any_nodes]
    if is_built_in(code):
        for row in usual:
            require_consistent(load_code(code, row.n), row.rho, row.verdict, row.rank)
    refuted = [row.rho for row in usual if row.witness]
    other = alternative_to(first, max(refuted)) if refuted else None
    theorem = against_theorem(slopes_of(code), rows)
    return SearchResult(first.name, tuple(rows), resumed, *theorem, other, missing, **about(first))


def _first_code(question: Callable[[int], Problem], sizes: list[int]) -> Code:
    for n in sizes[:-1]:
        with suppress(NoCode):
            return question(n)[0]
    return question(sizes[-1])[0]


def _questions(
    code: CodeLike, rho: int | None, failures: Asked, timeout: float | None
) -> Callable[[int], Problem]:
    def question(n: int) -> Problem:
        with time_limit(timeout):
            built = load_in_time(code, n)
            return failures.of(built, None if rho is None else min(rho, built.n))

    return question
