"""The commands that find a code."""

import sys
from typing import Annotated

import graphcodes
from graphcodes._cli import options as o
from graphcodes._cli.console import OK, REFUTED, UNKNOWN, bar, emit, tell, worst, write
from graphcodes._cli.parameters import Argument, Option

_LEGEND = (
    "lower: no code has less redundancy, by the lower evidence. "
    "redundancy: that of the best known code, by the evidence."
)


def table(
    n: o.RequiredSizes,
    rho: Annotated[str, Option(metavar="R", help="Failed nodes; several like 3,4,5.")],
    compact: Annotated[bool, Option("--compact", help="One row for each kind of code.")] = False,
    format: Annotated[
        str | None,
        Option(
            metavar="NAME",
            help="text, json, csv, markdown or latex; png, svg or pdf. Default: by suffix.",
        ),
    ] = None,
    output: o.OptionalOutput = None,
    json: o.Json = False,
) -> int:
    """List the best known code for each n, with the proved lower bound.

    graphcodes table 4..30 --rho 3
    graphcodes table 4..64 --rho 3,4,5 --compact --format latex
    """
    rhos = o.node_list("--rho", rho) or ()
    result = graphcodes.table(
        n, rho=rhos, compact=compact, output=output, format=format, progress=bar
    )
    if output is None and not json:
        write([result.text])
        if result.format == "text" and sys.stdout.isatty():
            tell(_LEGEND)
    else:
        emit(result, json, result.to_json()["rows"])
    return OK


def synthesize(
    n: Annotated[int, Argument(metavar="N", help="Number of nodes.")],
    rho: Annotated[int, Option(metavar="R", help="Failed nodes.")],
    output: o.Output,
    redundancy: Annotated[
        int | None, Option(metavar="BITS", help="Of the code. Default: the Singleton bound.")
    ] = None,
    method: Annotated[
        str, Option(metavar="NAME", help="auto, groups (random) or sat (complete, for small n).")
    ] = "auto",
    seed: o.Seed = 0,
    tries: Annotated[int, Option(metavar="K", help="Give up after K random candidates.")] = 10**9,
    timeout: o.TotalTimeout = None,
    jobs: o.Jobs = None,
    scheduler: o.Scheduler = None,
    json: o.Json = False,
) -> int:
    """Search for a code that meets the Singleton bound, or has a given redundancy.

    graphcodes synthesize 12 --rho 3 -o code.json
    graphcodes synthesize 19 --rho 4 --redundancy 72 --timeout 60 -o code.json
    """
    result = graphcodes.synthesize(
        n,
        rho=rho,
        redundancy=redundancy,
        output=output,
        method=method,
        seed=seed or 0,
        tries=tries,
        timeout=timeout,
        jobs=jobs,
        scheduler=scheduler,
        progress=bar,
    )
    emit(result, json)
    return {"found": OK, "none": REFUTED}.get(result.outcome, UNKNOWN)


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
