"""The commands that find a code."""

import sys
from typing import Annotated

import graphcodes
from graphcodes._cli import options as o
from graphcodes._cli.console import bar, emit, tell, write
from graphcodes._cli.parameters import Option
from graphcodes.codes.base.errors import InputError
from graphcodes.codes.base.outcome import worst

_LEGEND = "lower: no code has less redundancy. redundancy: that of the best known code."

Rhos = Annotated[str, Option(metavar="R", help="Failed nodes: 3, several like 3,5, or 3..5.")]
Kind = Annotated[
    str | None, Option(metavar="KIND", help="undirected (default), simple or directed.")
]


def table(
    n: o.RequiredSizes,
    rho: Rhos,
    graph: Kind = None,
    q: o.Order = None,
    modulus: o.Modulus = None,
    least_q: Annotated[
        bool, Option("--least-q", help="List the least q at which an optimal code is known.")
    ] = False,
    compact: Annotated[bool, Option("--compact", help="One row for each kind of code.")] = False,
    format: Annotated[
        str | None,
        Option(
            metavar="NAME",
            help="text, json, csv, markdown or latex; png, svg or pdf. Default: by suffix.",
        ),
    ] = None,
    output: o.OptionalOutput = None,
    timeout: o.TotalTimeout = None,
    json: o.Json = False,
) -> int:
    """List the best known code for each n, with the lower bound.

    graphcodes table 4..30 --rho 3
    graphcodes table 4..30 --rho 2..4 --graph directed --q 4
    graphcodes table 4..100 --rho 3 --least-q -o least-q.png
    graphcodes table 4..64 --rho 3,4,5 --compact --format latex
    """
    result = graphcodes.table(
        n,
        rho=rho,
        graph=graph,
        q=q,
        modulus=modulus,
        least_q=least_q,
        compact=compact,
        output=output,
        format=format,
        timeout=timeout,
        progress=bar,
    )
    if json or result.path:
        emit(result, json, result.to_json()["rows"])
    elif output is None:
        write([result.text])
        if result.format == "text" and sys.stdout.isatty() and not (compact or least_q):
            tell(_LEGEND)
    if result.reason:
        note = "" if output is None else "; no file was written"
        tell(result._headline() + note)
    return result._status


def synthesize(
    n: o.RequiredSizes,
    rho: Rhos,
    output: Annotated[
        str | None,
        o.output_file(
            "--output",
            "-o",
            help="The file for the code; {n} and {rho} in it stand for their values.",
        ),
    ] = None,
    graph: Kind = None,
    q: o.Order = None,
    modulus: o.Modulus = None,
    redundancy: Annotated[
        int | None, Option(metavar="SYMBOLS", help="Of the code. Default: the Singleton bound.")
    ] = None,
    method: Annotated[
        str,
        Option(
            metavar="NAME", help="auto, groups (random), sat (complete, for small n) or slopes."
        ),
    ] = "auto",
    only: o.Only = None,
    seed: o.Seed = 0,
    tries: Annotated[int, Option(metavar="K", help="Give up after K candidates.")] = 10**9,
    timeout: o.Timeout = None,
    jobs: o.Jobs = None,
    scheduler: o.Scheduler = None,
    json: o.Json = False,
) -> int:
    """Search for a code of a given redundancy, or a slope code.

    graphcodes synthesize 12 --rho 3 -o code.json
    graphcodes synthesize 19 --rho 4 --redundancy 72 --timeout 60 -o code.json
    graphcodes synthesize 9..11 --rho 3 --q 3 -o 'code{n}.json'
    graphcodes synthesize 7..100 --only prime --rho 3 --method slopes
    """
    if output is None and method != "slopes":
        raise InputError("synthesize needs a file for the code: --output (-o)")
    questions = _questions(n, only, rho)
    paths = [
        output and output.replace("{n}", str(s)).replace("{rho}", str(r)) for s, r in questions
    ]
    if output is not None and len(set(paths)) < len(paths):
        raise InputError("several codes need a file each: name it like 'code-{n}-{rho}.json'")
    statuses = []
    for (size, failures), path in zip(questions, paths, strict=True):
        result = graphcodes.synthesize(
            size,
            rho=failures,
            graph=graph,
            q=q,
            modulus=modulus,
            redundancy=redundancy,
            output=path,
            method=method,
            seed=seed or 0,
            tries=tries,
            timeout=timeout,
            jobs=jobs,
            scheduler=scheduler,
            progress=bar,
        )
        statuses.append(emit(result, json))
    return worst(statuses)


def _questions(n: list[str], only: str | None, rho: str) -> list[tuple[int, int]]:
    """Pairs with rho > n are left out, unless there is no other: then their error is the answer."""
    from graphcodes.codes.loading.sizes import parse_rhos, parse_sizes

    pairs = [(size, failures) for failures in parse_rhos(rho) for size in parse_sizes(n, only)]
    return [(size, failures) for size, failures in pairs if failures <= size] or pairs
