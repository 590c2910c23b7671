"""The commands that decide something about a code."""

from itertools import product
from typing import Any

import graphcodes
from graphcodes._cli import options as o
from graphcodes._cli.console import emit, output_name, tell, tell_reading, write_json
from graphcodes._cli.options import Option, command
from graphcodes._results.result import OK, UNKNOWN, worst
from graphcodes.codes.base.arguments import Arguments, in_order, point_text
from graphcodes.codes.base.errors import InputError, Undecided
from graphcodes.codes.base.files import note_input


def each_rho(options: dict[str, Any]) -> list[int | None]:
    from graphcodes.codes.loading.sizes import parse_rhos

    return list(parse_rhos(options.pop("rho"))) if "rho" in options else [None]


def each_code(code: Any, options: dict[str, Any], rho: int = 0) -> list[dict[str, Any]]:
    """The keywords that choose it. For a built-in code, both extremes are checked at once."""
    from graphcodes._commands.command import take
    from graphcodes.codes.code.code import checked_rho
    from graphcodes.codes.loading.load import load
    from graphcodes.codes.loading.sizes import parse_points
    from graphcodes.codes.loading.spec import CodeSpec

    if not options.keys() & {"n", "arguments"}:
        return [{}]
    points = parse_points(options.pop("n", None), options.pop("arguments", None))
    if len(points) > 1 and CodeSpec(code).is_built_in:
        for n in min(points, key=in_order), max(points, key=in_order):
            checked_rho(load(take(CodeSpec, options, source=code), n), rho)
    return [{"arguments" if isinstance(point, Arguments) else "n": point} for point in points]


def each_question(code: Any, options: dict[str, Any]) -> list[dict[str, Any]]:
    """Each code with each rho. Their keywords are taken out of the options."""
    rhos = each_rho(options)
    codes = each_code(code, options, max(each or 0 for each in rhos))
    return [chosen | {"rho": rho} for chosen, rho in product(codes, rhos)]


def require_a_file_each(path: str, what: str, choices: list[dict[str, Any]]) -> None:
    values = [{**chosen.get("arguments", {}), **chosen} for chosen in choices]
    for name in (name for name in values[0] if name != "arguments"):
        if f"{{{name}}}" not in path and len({each[name] for each in values}) > 1:
            raise InputError(f"with several {name}, the {what}'s name needs {{{name}}} in it")


@command(
    *(o.CODE, o.SIZES, o.RHOS, *o.FAILURES, o.COUNT, *o.ENGINES, o.NO_SYMMETRY, o.TIMEOUT, o.JOBS),
    Option(
        "--certificate FILE",
        "Write evidence for `check`; {n}, {rho} and arguments such as {p} are filled in.",
        output_name,
    ),
    *(o.SCHEDULER, o.JSON, o.SYMMETRIES, *o.CODE_OPTIONS),
)
def verify(code: Any, json: bool = False, **options: Any) -> int:
    """Prove or refute that a code survives any rho failed nodes.

    graphcodes verify c3 13 --engine all
    graphcodes verify c3 1019 --certificate c3.json
    graphcodes verify mycode.alist --rho 2
    graphcodes verify raid.csv --graph disks:10+4 --q 256
    graphcodes verify lrc.csv --graph disks:12+4 --q 256 --avoidable --group groups.txt
    """
    questions, certificate = each_question(code, options), options.get("certificate")
    if certificate:
        require_a_file_each(certificate, "certificate", questions)
    statuses = []
    for question in questions:
        statuses.append(emit(result := graphcodes.verify(code, **question, **options), json))
        if result.certificate:  # two codes of a family may have the same n
            note_input(result.certificate)
    return worst(statuses)


@command(o.CODE, o.SIZES, o.RHOS, o.TIMEOUT, o.JSON, *o.CODE_OPTIONS)
def rank(code: Any, json: bool = False, **options: Any) -> int:
    """Compute the rank, and compare it with the Singleton bound.

    graphcodes rank c3 10037
    graphcodes rank c2 2..40 --json
    """
    status, name = OK, getattr(code, "__name__", code)
    for question in each_question(code, options):
        try:
            emit(graphcodes.rank(code, **question, **options), json)
        except Undecided as error:
            status = UNKNOWN
            n = question.get("n")
            point = question.get("arguments", n)
            tell(f"unknown: {name}{f' at {point_text(point)}' if point else ''}: {error}")
            if json:
                unknown = dict.fromkeys(("rank", "dimension", "graph", "q"))
                write_json([{"code": name, "n": n, **unknown, "reason": str(error)}])
    return status


@command(
    *(o.CODE, o.SIZES, *o.ENGINES, o.NO_SYMMETRY, o.TIMEOUT, o.JOBS, o.JSON, o.SYMMETRIES),
    *o.CODE_OPTIONS,
)
def distance(code: Any, json: bool = False, **options: Any) -> int:
    """Compute the minimum distance, with a word of that weight.

    graphcodes distance c3 7 11 13
    graphcodes distance c2 7 --engine enumerate
    """
    codes = each_code(code, options)
    return worst(emit(graphcodes.distance(code, **each, **options), json) for each in codes)


@command(
    *(o.CODE, o.SIZES, o.RHOS, *o.FAILURES, o.COUNT, o.ONLY),
    Option("--out --output -o out FILE", "Append results here, and resume from it.", output_name),
    Option("--failing-orbits", "List each failing orbit and its hidden dimension."),
    Option("--distance", "Find the exact distance where the code is proved, too."),
    *(*o.ENGINES, o.TIMEOUT, o.JOBS, o.SCHEDULER, o.JSON, o.SYMMETRIES, *o.CODE_OPTIONS),
)
def search(json: bool = False, **options: Any) -> int:
    """Verify a code at each n of a range, and keep the results.

    graphcodes search c3 2..1000 --out c3.jsonl
    graphcodes search c3 5..50 --only non-primitive --failing-orbits
    graphcodes search my.py:family 5..20 --rho 2,3 --distance --out my.jsonl
    graphcodes search evenodd.py:evenodd p=5..31 r=4..8 --only prime --out grid.jsonl
    """
    statuses = []
    for rho in each_rho(options):
        result = graphcodes.search(rho=rho, **options)
        if json:  # the rows have no place for these
            tell_reading(result)
            for size, why in result.missing.items():
                tell(f"no code at {point_text(size)}: {why}")
        statuses.append(emit(result, json, (row.to_json() for row in result.rows)))
    return worst(statuses)


@command(
    *(o.CODE, o.SIZES, o.RHO),
    Option("--samples K", "Codewords from each solver. Default: 2.", type=int),
    o.SEED,
    Option("--sets M", "Try at most M failure sets. Default: by size.", type=int),
    Option("--exhaustive", "Also decode a basis under every failure set."),
    Option("--locate", "Also corrupt nodes, and compare how they are located."),
    *(o.TIMEOUT, o.JOBS, o.JSON, *o.CODE_OPTIONS),
)
def crosscheck(code: Any, json: bool = False, **options: Any) -> int:
    """Check the decoders against solutions from SAT and SMT solvers.

    graphcodes crosscheck c2 11 --exhaustive
    graphcodes crosscheck c3 7 --samples 4 --seed 1
    """
    codes = each_code(code, options, options.get("rho", 0))
    return worst(emit(graphcodes.crosscheck(code, **each, **options), json) for each in codes)


@command(
    o.REQUIRED_SIZES,
    Option("--detail", "List each statement and misprint."),
    *(o.NO_SYMMETRY, o.TOTAL_TIMEOUT, o.JOBS, o.JSON),
)
def audit(json: bool = False, **options: Any) -> int:
    """Check each statement of the paper, and each step of its proofs.

    graphcodes audit 13
    graphcodes audit 17 --detail
    graphcodes audit 5..61 --json
    """
    result = graphcodes.audit(**options)
    emit(result, json, result.to_json()["rulings"])
    if result.reason:
        tell(f"unknown: {result.reason}")
    return result._status
