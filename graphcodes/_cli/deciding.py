"""The commands that decide something about a code."""

from typing import TYPE_CHECKING, Annotated

from typer import Option

import graphcodes
from graphcodes._cli import options as o
from graphcodes._cli.console import OK, REFUTED, UNKNOWN, VERDICT_STATUS, bar, emit, worst
from graphcodes.codes.errors import InputError

if TYPE_CHECKING:
    from collections.abc import Iterator


def each_code(code: str, sizes: list[str] | None, rho: int | None) -> "Iterator[graphcodes.Code]":
    """The code at each n. What is wrong with the least or greatest n is refused before any work."""
    from graphcodes.codes.code import checked_rho
    from graphcodes.codes.sizes import parse_sizes

    values: list[int | None] = [None]
    if sizes:
        values = list(numbers := parse_sizes(sizes))
        for n in {min(numbers), max(numbers)} if len(numbers) > 1 else ():
            checked_rho(graphcodes.load_code(code, n), rho or 0)
    return (graphcodes.load_code(code, n) for n in values)


def verify(
    code: o.Code,
    n: o.Sizes = None,
    rho: o.Rho = None,
    engine: o.Engine = "rank",
    encoding: o.Encoding = "split",
    solver: o.Solver = None,
    no_symmetry: o.NoSymmetry = False,
    timeout: o.Timeout = None,
    jobs: o.Jobs = None,
    certificate: Annotated[
        str | None, Option(metavar="FILE", help="Write evidence for `check`; {n} stands for n.")
    ] = None,
    scheduler: o.Scheduler = None,
    json: o.Json = False,
) -> int:
    """Prove or refute that a code corrects every failure of rho nodes.

    graphcodes verify c3 13 --engine all
    graphcodes verify c3 1019 --certificate c3.json
    graphcodes verify mycode.alist --rho 2
    """
    from graphcodes.codes.sizes import parse_sizes

    if certificate and "{n}" not in certificate and n and len(parse_sizes(n)) > 1:
        raise InputError("with several n, the name of the certificate needs {n} in it")
    statuses = []
    for built in each_code(code, n, rho):
        result = graphcodes.verify(
            built,
            rho=rho,
            engine=engine,
            encoding=encoding,
            solver=solver,
            symmetry=not no_symmetry,
            timeout=timeout,
            jobs=jobs,
            certificate=certificate and certificate.replace("{n}", str(built.n)),
            scheduler=scheduler,
            progress=bar,
        )
        emit(result, json)
        statuses.append(VERDICT_STATUS[result.verdict])
    return worst(statuses)


def rank(code: o.Code, n: o.Sizes = None, rho: o.Rho = None, json: o.Json = False) -> int:
    """Compute the exact rank, the dimension and the excess over the Singleton bound.

    graphcodes rank c3 10037
    graphcodes rank c2 2..40 --json
    """
    for built in each_code(code, n, rho):
        emit(graphcodes.rank(built, rho=rho), json)
    return OK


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
    """Compute the exact minimum distance, with a codeword of that weight.

    graphcodes distance c3 7 11 13
    graphcodes distance c2 7 --engine enumerate
    """
    statuses = []
    for built in each_code(code, n, None):
        result = graphcodes.distance(
            built,
            engine=engine,
            encoding=encoding,
            solver=solver,
            symmetry=not no_symmetry,
            timeout=timeout,
            jobs=jobs,
            progress=bar,
        )
        emit(result, json)
        statuses.append(OK if result.known else UNKNOWN)
    return worst(statuses)


def search(
    code: o.Code,
    n: o.Sizes = None,
    rho: o.Rho = None,
    only: o.Only = None,
    out: Annotated[
        str | None,
        Option("--out", "-o", metavar="FILE", help="Append results here, and resume from it."),
    ] = None,
    failing_orbits: Annotated[
        bool, Option("--failing-orbits", help="List each failing orbit and its hidden dimension.")
    ] = False,
    timeout: o.Timeout = None,
    jobs: o.Jobs = None,
    scheduler: o.Scheduler = None,
    json: o.Json = False,
) -> int:
    """Sweep a range of n for counterexamples.

    graphcodes search c3 2..1000 --out c3.jsonl
    graphcodes search c3 5..50 --only non-primitive --failing-orbits
    """
    result = graphcodes.search(
        code,
        n or None,
        rho=rho,
        only=only,
        out=out,
        failing_orbits=failing_orbits,
        timeout=timeout,
        jobs=jobs,
        scheduler=scheduler,
        progress=bar,
    )
    emit(result, json, (row.to_json() for row in result.rows))
    return UNKNOWN if any(row.reason for row in result.rows) else OK


def discover(
    n: o.RequiredSizes,
    rho: Annotated[int, Option(metavar="R", help="Failed nodes.")],
    only: o.Only = None,
    candidates: Annotated[
        int, Option(metavar="K", help="Try at most K codes for each n.")
    ] = 100_000,
    timeout: o.Timeout = None,
    jobs: o.Jobs = None,
    json: o.Json = False,
) -> int:
    """Search the slope families for a code that corrects rho failures.

    graphcodes discover 7..100 --only prime --rho 3
    graphcodes discover 13 --rho 5
    """
    from graphcodes.codes.sizes import parse_sizes

    statuses = []
    for size in parse_sizes(n, only):
        result = graphcodes.discover(
            size, rho=rho, candidates=candidates, timeout=timeout, jobs=jobs, progress=bar
        )
        emit(result, json)
        statuses.append(OK if result.code else UNKNOWN if result.reason else REFUTED)
    return worst(statuses)


def audit(
    n: o.RequiredSizes, no_symmetry: o.NoSymmetry = False, jobs: o.Jobs = None, json: o.Json = False
) -> int:
    """Check each statement of the paper, and each step of its proofs.

    graphcodes audit 13
    graphcodes audit 5..61 --json
    """
    result = graphcodes.audit(n, symmetry=not no_symmetry, jobs=jobs, progress=bar)
    emit(result, json, result.to_json()["rulings"])
    return OK
