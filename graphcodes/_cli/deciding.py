"""The commands that decide something about a code."""

from itertools import product
from typing import Annotated

import graphcodes
from graphcodes._cli import options as o
from graphcodes._cli.console import bar, emit, tell, tell_reading, write_json
from graphcodes._cli.parameters import Option
from graphcodes.codes.base.errors import InputError, Undecided
from graphcodes.codes.base.outcome import OK, UNKNOWN, worst


def each_rho(rho: str | None) -> list[int | None]:
    from graphcodes.codes.loading.sizes import parse_rhos

    return [None] if rho is None else list(parse_rhos(rho))


def each_size(code: str, sizes: list[str] | None, rho: int | None) -> list[int | None]:
    """The values of n. For a built-in code, both extremes are checked before any work."""
    from graphcodes.codes.code.code import checked_rho
    from graphcodes.codes.loading.load import is_built_in
    from graphcodes.codes.loading.sizes import parse_sizes

    if not sizes:
        return [None]
    numbers = parse_sizes(sizes)
    if len(numbers) > 1 and is_built_in(code):
        for n in (min(numbers), max(numbers)):
            checked_rho(graphcodes.load_code(code, n), rho or 0)
    return list(numbers)


def each_question(
    code: str, sizes: list[str] | None, rho: str | None
) -> list[tuple[int | None, int | None]]:
    """Each n with each rho."""
    rhos = each_rho(rho)
    return list(product(each_size(code, sizes, max(each or 0 for each in rhos)), rhos))


def verify(
    code: o.Code,
    n: o.Sizes = None,
    rho: o.Rhos = None,
    failed: o.Failed = None,
    plus: o.Plus = 0,
    avoidable: o.Avoidable = False,
    count: o.Count = False,
    engine: o.Engine = "rank",
    encoding: o.Encoding = "split",
    solver: o.Solver = None,
    no_symmetry: o.NoSymmetry = False,
    timeout: o.Timeout = None,
    jobs: o.Jobs = None,
    certificate: Annotated[
        str | None, o.output_file(help="Write evidence for `check`; {n} and {rho} are filled in.")
    ] = None,
    scheduler: o.Scheduler = None,
    json: o.Json = False,
) -> int:
    """Prove or refute that a code survives any rho failed nodes.

    graphcodes verify c3 13 --engine all
    graphcodes verify c3 1019 --certificate c3.json
    graphcodes verify mycode.alist --rho 2
    graphcodes verify raid.csv --graph disks:10+4 --q 256
    graphcodes verify lrc.csv --graph disks:12+4 --q 256 --avoidable --count
    """
    questions, statuses = each_question(code, n, rho), []
    for name, values in zip(("n", "rho"), zip(*questions, strict=True), strict=True):
        if certificate and f"{{{name}}}" not in certificate and len(set(values)) > 1:
            raise InputError(f"with several {name}, the certificate's name needs {{{name}}} in it")
    for size, failures in questions:
        result = graphcodes.verify(
            code,
            size,
            rho=failures,
            failed=failed,
            plus=plus,
            avoidable=avoidable,
            count=count,
            engine=engine,
            encoding=encoding,
            solver=solver,
            symmetry=not no_symmetry,
            timeout=timeout,
            jobs=jobs,
            certificate=certificate,
            scheduler=scheduler,
            progress=bar,
        )
        statuses.append(emit(result, json))
    return worst(statuses)


def rank(
    code: o.Code,
    n: o.Sizes = None,
    rho: o.Rhos = None,
    timeout: o.Timeout = None,
    json: o.Json = False,
) -> int:
    """Compute the rank, and compare it with the Singleton bound.

    graphcodes rank c3 10037
    graphcodes rank c2 2..40 --json
    """
    status = OK
    for size, failures in each_question(code, n, rho):
        try:
            emit(graphcodes.rank(code, size, rho=failures, timeout=timeout), json)
        except Undecided as error:
            status = UNKNOWN
            where = f" at n = {size}" if size else ""
            tell(f"unknown: {code}{where}: {error}")
            if json:
                unknown = dict.fromkeys(("rank", "dimension", "graph", "q"))
                write_json([{"code": str(code), "n": size, **unknown, "reason": str(error)}])
    return status


def distance(
    code: o.Code,
    n: o.Sizes = None,
    engine: o.Engine = "rank",
    encoding: o.Encoding = "split",
    solver: o.Solver = None,
    no_symmetry: o.NoSymmetry = False,
    timeout: o.Timeout = None,
    jobs: o.Jobs = None,
    json: o.Json = False,
) -> int:
    """Compute the minimum distance, with a word of that weight.

    graphcodes distance c3 7 11 13
    graphcodes distance c2 7 --engine enumerate
    """
    statuses = []
    for size in each_size(code, n, None):
        result = graphcodes.distance(
            code,
            size,
            engine=engine,
            encoding=encoding,
            solver=solver,
            symmetry=not no_symmetry,
            timeout=timeout,
            jobs=jobs,
            progress=bar,
        )
        statuses.append(emit(result, json))
    return worst(statuses)


def search(
    code: o.Code,
    n: o.Sizes = None,
    rho: o.Rhos = None,
    failed: o.Failed = None,
    plus: o.Plus = 0,
    avoidable: o.Avoidable = False,
    count: o.Count = False,
    only: o.Only = None,
    out: Annotated[
        str | None,
        o.output_file("--out", "--output", "-o", help="Append results here, and resume from it."),
    ] = None,
    failing_orbits: Annotated[
        bool, Option("--failing-orbits", help="List each failing orbit and its hidden dimension.")
    ] = False,
    distance: Annotated[
        bool, Option("--distance", help="Find the exact distance where the code is proved, too.")
    ] = False,
    engine: o.Engine = "rank",
    encoding: o.Encoding = "split",
    solver: o.Solver = None,
    timeout: o.Timeout = None,
    jobs: o.Jobs = None,
    scheduler: o.Scheduler = None,
    json: o.Json = False,
) -> int:
    """Verify a code at each n of a range, and keep the results.

    graphcodes search c3 2..1000 --out c3.jsonl
    graphcodes search c3 5..50 --only non-primitive --failing-orbits
    graphcodes search my.py:family 5..20 --rho 2,3 --distance --out my.jsonl
    """
    statuses = []
    for failures in each_rho(rho):
        result = graphcodes.search(
            code,
            n or None,
            rho=failures,
            failed=failed,
            plus=plus,
            avoidable=avoidable,
            count=count,
            only=only,
            out=out,
            failing_orbits=failing_orbits,
            timeout=timeout,
            jobs=jobs,
            scheduler=scheduler,
            distance=distance,
            engine=engine,
            encoding=encoding,
            solver=solver,
            progress=bar,
        )
        if json:  # the rows have no place for these
            tell_reading(result)
            for size, why in result.missing.items():
                tell(f"no code at n = {size}: {why}")
        statuses.append(emit(result, json, (row.to_json() for row in result.rows)))
    return worst(statuses)


def audit(
    n: o.RequiredSizes,
    detail: Annotated[bool, Option("--detail", help="List each statement and misprint.")] = False,
    no_symmetry: o.NoSymmetry = False,
    timeout: o.TotalTimeout = None,
    jobs: o.Jobs = None,
    json: o.Json = False,
) -> int:
    """Check each statement of the paper, and each step of its proofs.

    graphcodes audit 13
    graphcodes audit 17 --detail
    graphcodes audit 5..61 --json
    """
    result = graphcodes.audit(
        n, detail=detail, symmetry=not no_symmetry, timeout=timeout, jobs=jobs, progress=bar
    )
    emit(result, json, result.to_json()["rulings"])
    if result.reason:
        tell(f"unknown: {result.reason}")
    return result._status
