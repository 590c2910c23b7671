"""The commands that find a code."""

import sys
from typing import Any

import graphcodes
from graphcodes._cli import options as o
from graphcodes._cli.console import emit, tell, write
from graphcodes._cli.deciding import each_rho, require_a_file_each
from graphcodes._cli.options import Argument, Option, command
from graphcodes._results.result import worst
from graphcodes.codes.base.arguments import filled
from graphcodes.codes.base.errors import InputError

_LEGEND = "lower: no code has less redundancy. redundancy: that of the best known code."


@command(
    *(o.REQUIRED_SIZES, o.REQUIRED_RHOS, o.COMPLETE_GRAPH, *o.FIELD),
    Option("--least-q", "List the least q at which an optimal code is known."),
    Option("--compact", "One row for each kind of code."),
    o.file_format("text, json, csv, markdown or latex; png, svg or pdf."),
    *(o.OUTPUT, o.TOTAL_TIMEOUT, o.JSON),
)
def table(json: bool = False, **options: Any) -> int:
    """List the best known code for each n, with the lower bound.

    graphcodes table 4..30 --rho 3
    graphcodes table 4..30 --rho 2..4 --graph directed --q 4
    graphcodes table 4..100 --rho 3 --least-q -o least-q.png
    graphcodes table 4..64 --rho 3,4,5 --compact --format latex
    """
    result = graphcodes.table(**options)
    if json or result.path:
        emit(result, json, result.to_json()["rows"])
    elif "output" not in options:
        write([result.text])
        is_plain = result.format == "text" and not options.keys() & {"compact", "least_q"}
        if is_plain and sys.stdout.isatty():
            tell(_LEGEND)
    if result.reason:
        tell(result._headline() + ("; no file was written" if "output" in options else ""))
    return result._status


@command(
    *(
        Argument("n", "[N...]", "13, several numbers, or 5..100. Not with a template.", list),
        o.RHOS,
    ),
    o.output("The file for the code; {n} and {rho} in it stand for their values."),
    Option("--template FILE", "A matrix in which each * or name is an unknown to be found."),
    Option("--least-q", "With a template: try each field, or --only prime, odd or even ones."),
    *o.FAILURES,
    Option("--redundancy SYMBOLS", "Of the code. Default: the Singleton bound.", type=int),
    Option("--method NAME", "auto (default), groups (random), sat (complete, small n) or slopes."),
    *(o.ONLY, o.SEED, Option("--tries K", "Give up after K candidates. Default: 10^9.", type=int)),
    *(o.TIMEOUT, o.JOBS, o.SCHEDULER, o.JSON, *o.CODE_OPTIONS),
)
def synthesize(json: bool = False, **options: Any) -> int:
    """Search for a code of a given redundancy, or fill in a template.

    graphcodes synthesize 12 --rho 3 -o code.json
    graphcodes synthesize 19 --rho 4 --redundancy 72 --timeout 60 -o code.json
    graphcodes synthesize 9..11 --rho 3 --q 3 -o 'code{n}.json'
    graphcodes synthesize 7..100 --only prime --rho 3 --method slopes
    graphcodes synthesize --template lrc.txt --graph disks:12+4 --avoidable --least-q -o lrc.json
    """
    if "template" in options:
        rhos = each_rho(options)
        require_a_file_each(options.get("output", "{rho}"), "output", [{"rho": r} for r in rhos])
        return worst(emit(graphcodes.synthesize(rho=rho, **options), json) for rho in rhos)
    if not options.keys() >= {"n", "rho"}:
        raise InputError("synthesize needs N and --rho, or --template")
    n, rho = options.pop("n"), options.pop("rho")
    output, questions = options.pop("output", None), _questions(n, options.pop("only", None), rho)
    if output is None and options.get("method") != "slopes":
        raise InputError("synthesize needs a file for the code: --output (-o)")
    paths = [output and filled(output, {"n": s, "rho": r}) for s, r in questions]
    if output is not None and len(set(paths)) < len(paths):
        raise InputError("several codes need a file each: name it like 'code-{n}-{rho}.json'")
    return worst(
        emit(graphcodes.synthesize(size, rho=failures, output=path, **options), json)
        for (size, failures), path in zip(questions, paths, strict=True)
    )


def _questions(n: list[str], only: str | None, rho: str) -> list[tuple[int, int]]:
    """Pairs with rho > n are left out, unless there is no other: then their error is the answer."""
    from graphcodes.codes.loading.sizes import parse_rhos, parse_sizes

    pairs = [(size, failures) for failures in parse_rhos(rho) for size in parse_sizes(n, only)]
    return [(size, failures) for size, failures in pairs if failures <= size] or pairs
