"""`search`: a sweep over n, set against the theorem's hypotheses."""

from dataclasses import replace
from typing import Unpack

from graphcodes._commands.command import command, take
from graphcodes._results.search import SearchResult, SearchRow, against_theorem
from graphcodes.checkers.coverage import working_alternative
from graphcodes.checkers.run import Run
from graphcodes.checkers.running.loading import load_in_time
from graphcodes.checkers.search import Sweep
from graphcodes.checkers.task import FailureSpec, Status, Task
from graphcodes.codes.base.arguments import Point, in_order
from graphcodes.codes.base.clock import time_limit
from graphcodes.codes.base.errors import InputError, whole_number
from graphcodes.codes.base.files import PathLike
from graphcodes.codes.base.options import TaskAndRun
from graphcodes.codes.constructions.slopes import slopes_in
from graphcodes.codes.loading.sizes import Sizes, parse_points
from graphcodes.codes.loading.spec import CodeLike, CodeSpec


@command
def search(
    code: CodeLike,
    n: Sizes | None = None,
    *,
    only: str | None = None,
    out: PathLike | None = None,
    failing_orbits: bool = False,
    distance: bool = False,
    **options: Unpack[TaskAndRun],
) -> SearchResult:
    """Rank, verdict and, where refuted, distance and witness, for each n.

    With `distance`, the proved rows get their exact distance too. `only` is odd, even, composite,
    prime, primitive or non-primitive. Rows are appended to `out` as they finish, and the same call
    resumes from it. `timeout` is for each n. Where n is less than rho, all n nodes fail. An n at
    which the family has no code is listed in `missing`. In place of n, each of a function's
    `arguments` may have many values, as in {"p": "5..31", "r": [2, 3]}; `only` goes by the first.

    >>> found = search("c3", "5..13", only="prime")
    >>> [(row.n, row.verdict) for row in found.rows]
    [(5, 'proved'), (7, 'refuted'), (11, 'proved'), (13, 'proved')]
    """
    spec, run = take(CodeSpec, options, source=code, arguments=None), take(Run, options)
    failures, arguments = take(FailureSpec, options), options.get("arguments")
    if distance or failing_orbits:
        failures.require_any_nodes("a search for distances or failing orbits")
    if arguments is None and not spec.is_family and (n is None or not callable(code)):
        with time_limit(run.timeout):
            only_code = load_in_time(spec)
        spec, n = CodeSpec(only_code), only_code.n if n is None else n
    if n is None and arguments is None:
        raise InputError("a search needs the values of n")
    sizes = parse_points(n, arguments, only)
    rho = None if failures.rho is None else whole_number("rho", failures.rho, 0)
    distance_if: tuple[Status, ...] = ("refuted", "proved") if distance else ("refuted",)

    def task_at(size: Point) -> Task:
        with time_limit(run.timeout):
            built = load_in_time(spec, size)
            task = replace(failures, rho=rho and min(rho, built.n)).task(built)
        return replace(task, distance_if=distance_if, failing_orbits=failing_orbits)

    sweep = Sweep(task_at, sizes)
    largest = sweep.largest.code
    most = max([largest.n, *(size for size in sizes if isinstance(size, int))])
    whole_number(f"rho at n = {most}", rho or 0, 0, most)
    sweep.run(run, out)
    rows = tuple(SearchRow(**vars(sweep.rows[size])) for size in sizes if size in sweep.rows)
    refuted = [row.rho for row in rows if row.witness and row.failures.is_any_nodes]
    theorem, inside, outside = against_theorem(slopes_in(largest), rows)
    return SearchResult.of(
        largest,
        rows=rows,
        resumed=sweep.resumed,
        theorem=theorem,
        failures_inside=inside,
        successes_outside=outside,
        alternative=working_alternative(largest, max(refuted)) if refuted else None,
        missing=dict(sorted(sweep.missing.items(), key=lambda each: in_order(each[0]))),
    )
