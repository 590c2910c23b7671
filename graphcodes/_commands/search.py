"""`search`: a sweep over n, set against the theorem's hypotheses."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any

from graphcodes._results.describe import alternative_to
from graphcodes._results.result import about
from graphcodes._results.search import SearchResult, against_theorem
from graphcodes.checkers.engines.choice import engines_for
from graphcodes.checkers.running.cluster import connect
from graphcodes.checkers.running.loading import load_in_time
from graphcodes.checkers.running.pools import job_count
from graphcodes.checkers.running.progress import Progress, silent
from graphcodes.checkers.running.resources import Resources
from graphcodes.checkers.searches.search import Options, Problem, sweep
from graphcodes.codes.clock import check_timeout, time_limit
from graphcodes.codes.code import Code, checked_rho
from graphcodes.codes.errors import InputError, NoCode, whole_number
from graphcodes.codes.formats.files import PathLike
from graphcodes.codes.formats.load import (
    CodeLike,
    is_built_in,
    is_family,
    load_code,
    slopes_of,
    with_model,
    with_symmetries,
)
from graphcodes.codes.graphs.naming import GraphLike
from graphcodes.codes.model import Modulus
from graphcodes.codes.sizes import Sizes, parse_sizes
from graphcodes.proofs.coverage import require_consistent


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
) -> SearchResult:
    """Rank, verdict and, where refuted, distance and witness, for each n.

    With `distance`, the proved rows get their exact distance too. `only` is odd, even, composite,
    prime, primitive or non-primitive. Rows are appended to `out` as they finish, and the same call
    resumes from it. `timeout` is for each n. Where n is less than rho, all n nodes fail. An n at
    which the family has no code is listed in `missing`.

    >>> found = search("c3", "5..13", only="prime")
    >>> [(row.n, row.verdict) for row in found.rows]
    [(5, 'proved'), (7, 'refuted'), (11, 'proved'), (13, 'proved')]
    """
    check_timeout(timeout)
    code = with_symmetries(with_model(code, graph, q, modulus), symmetries)
    engines, workers = engines_for(engine, encoding, solver), job_count(jobs)
    if not is_family(code):
        with time_limit(timeout):
            code = load_in_time(code, None)
        n = code.n if n is None else n
    if n is None:
        raise InputError("a search needs the values of n")
    sizes = parse_sizes(n, only)
    if rho is not None:
        whole_number(f"rho at n = {max(sizes)}", rho, 0, max(sizes))
    question = _questions(code, rho, timeout)
    _first_code(
        question, sorted(sizes, reverse=True)
    )  # refuses a size past a limit before any work
    first = _first_code(question, sorted(sizes))
    options = Options(timeout, failing_orbits, 1, distance, engine, tuple(engines))
    with connect(scheduler, progress, timeout) as cluster:
        resources = Resources(workers, cluster, progress)
        rows, resumed, missing = sweep(sizes, question, options, out, resources)
    for row in rows if is_built_in(code) else ():
        require_consistent(load_code(code, row.n), row.rho, row.verdict, row.rank)
    refuted = [row.rho for row in rows if row.witness]
    other = alternative_to(first, max(refuted)) if refuted else None
    theorem = against_theorem(slopes_of(code), rows)
    return SearchResult(first.name, tuple(rows), resumed, *theorem, other, missing, **about(first))


def _first_code(question: Callable[[int], Problem], sizes: list[int]) -> Code:
    for n in sizes[:-1]:
        with suppress(NoCode):
            return question(n)[0]
    return question(sizes[-1])[0]


def _questions(code: CodeLike, rho: int | None, timeout: float | None) -> Callable[[int], Problem]:
    def question(n: int) -> Problem:
        with time_limit(timeout):
            built = load_in_time(code, n)
        return built, checked_rho(built, None if rho is None else min(rho, n))

    return question
