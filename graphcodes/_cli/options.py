"""The arguments and options of the command line.

Each has the name of its keyword in Python, and is passed on only if the user gave it. So the
defaults are those of the library.
"""

import inspect
import os
import re
from collections.abc import Callable
from itertools import pairwise
from typing import Any

import click
from click.core import ParameterSource

from graphcodes._cli.console import output_name
from graphcodes.codes.base.errors import InputError, brief
from graphcodes.codes.loading.user_function import code_named

MODEL, MATRIX = "The graph and the field", "If CODE is a file with a matrix"
Parser = Callable[[Any], Any]


class Argument(click.Argument):
    """A name that ends in ... takes several values, and one in brackets may be left out."""

    def __init__(self, name: str, shown: str, text: str, parse: Parser | None = None, **more: Any):
        self.text, self.parse = text, parse
        many = -1 if "..." in shown else 1
        super().__init__([name], metavar=shown, nargs=many, required=shown[0] != "[", **more)


class Option(click.Option):
    """`usage` is like "--output -o FILE". Without a metavar, it is a flag."""

    def __init__(
        self,
        usage: str,
        text: str,
        parse: Parser | None = None,
        section: str = "Options",
        **more: Any,
    ) -> None:
        self.parse, self.section = parse, section
        *names, last = usage.split()
        if last[0].isupper():
            super().__init__(names, metavar=last, help=text, **more)
        else:
            super().__init__([*names, last], is_flag=True, help=text, **more)


def nodes(text: str) -> list[int]:
    from graphcodes.codes.loading.node_lists import nodes_in  # slow to import

    if (found := nodes_in(text)) is None:
        raise InputError(f"nodes must be listed like 2,5, not {brief(text)}")
    return found


def _symmetries(given: tuple[str, ...]) -> list[Any]:
    """Each --symmetry names a permutation, or a file of them."""
    from graphcodes.codes.loading.node_lists import read_symmetries  # slow to import

    maps = (
        [text] if re.fullmatch(r"[][()0-9,\s]*", text) else read_symmetries(text) for text in given
    )
    return [each for some in maps for each in some]


def _off(_: bool) -> bool:
    return False


def output(text: str, **more: Any) -> Option:
    return Option("--output -o FILE", text, output_name, **more)


def file_format(text: str) -> Option:
    return Option("--format NAME", f"{text} Default: by suffix.")


def timeout(text: str) -> Option:
    return Option("--timeout S", text, type=float)


_BY_NAME = "Or a function's arguments by name, like p=5 r=4."
_FIXED = "Left out if a file or --graph fixes it."
_OWN_RHO = "Default: what a built-in code is made for, or the M of disks:K+M."

CODE = Argument(
    "code", "CODE", "A file, code{{n}}.json, FILE.py:FUNCTION, or one of {names}.", code_named
)
SIZE = Argument("n", "[N]", f"Number of nodes. {_BY_NAME} {_FIXED}", type=int)
SIZES = Argument("n", "[N...]", f"13, several numbers, or 5..100. {_BY_NAME} {_FIXED}", list)
REQUIRED_SIZES = Argument("n", "N...", "13, several numbers, or 5..100.", list)

FIELD = (
    Option("--q Q", "Labels lie in GF(Q). Default: 2, which is bits.", section=MODEL, type=int),
    Option(
        "--modulus F",
        "Of the field, like 0x11B or x^2+1. Default: the Conway polynomial.",
        section=MODEL,
    ),
)
COMPLETE_GRAPH = Option("--graph KIND", "undirected (default), simple or directed.", section=MODEL)
CODE_OPTIONS = (
    Option(
        "--graph KIND",
        "undirected (default), simple, directed, array:RxC, a file of pairs; disks:K+M for K data "
        "and M parity disks, disks:K+MxS with S symbols on each, or disks:NxS.",
        section=MODEL,
    ),
    Option(
        "--place NODES",
        "On disks: the server or zone that holds each column, like 0,0,1,1,2,2.",
        section=MODEL,
    ),
    *FIELD,
    Option(
        "--generator/--parity-check",
        "Whether a matrix's rows are codewords or checks.",
        section=MATRIX,
    ),
    Option(
        "--edge-order NAME",
        "Of its columns: lower (0-0 1-0 1-1) or upper (0-0 0-1 0-2); on disks, disks (disk after "
        "disk) or stripes (symbol s of disk v is column s*N + v).",
        section=MATRIX,
    ),
    Option(
        "loops --no-loops", "It has no columns for loops; they are fixed at zero.", _off, MATRIX
    ),
    Option("--transpose", "Its rows are the edges.", section=MATRIX),
    Option(
        "--entries NAME",
        "How it writes elements: decimal, hex, powers (of x) or polynomials.",
        section=MATRIX,
    ),
    Option(
        "--shape RxC",
        "Its rows and columns, if it is a flat array or a line is in doubt.",
        section=MATRIX,
    ),
)

RHO = Option("--rho R", f"Failed nodes. {_OWN_RHO}", type=int)
RHOS = Option("--rho R", f"Failed nodes: 3, 2,4 or 2..5. {_OWN_RHO}")
REQUIRED_RHOS = Option("--rho R", "Failed nodes: 3, several like 3,5, or 3..5.", required=True)
FAILED = Option(
    "--failed NODES",
    "Only this set of nodes fails, like 0,3,5; or each set in a file. May be repeated.",
    multiple=True,
)
FAILURES = (
    FAILED,
    Option("--plus S", "Any S of the edges that the nodes leave fail too.", type=int),
    Option("--avoidable", "Only failures that some code with the same layout would correct."),
    Option(
        "groups --group COLUMNS",
        "A local group of that layout, like 0..5,12; or each in a file. May be repeated. Without "
        "--rho, the question is maximal recoverability. Default: the zeros of the checks.",
        multiple=True,
    ),
)
COUNT = Option("--count", "Go on after a failure, and count those that fail.")

ENGINES = (
    Option("--engine NAME", "rank (default), sat, smt, enumerate or all."),
    Option("--encoding NAME", "For sat and smt: split (default; a formula per orbit) or oneshot."),
    Option("--solver NAME", "For sat: cryptominisat (default), cadical195, kissat404, ..."),
)
NO_SYMMETRY = Option("symmetry --no-symmetry", "Take every case on its own.", _off)
SYMMETRIES = Option(
    "symmetries --symmetry MAP",
    'A permutation that keeps the code, like "(0 1 2)(3 4)", or a file of them. It is checked, '
    "then used. May be repeated.",
    _symmetries,
    multiple=True,
)
TIMEOUT = timeout("Give up after S seconds for each n.")
TOTAL_TIMEOUT = timeout("Give up after S seconds.")
JOBS = Option("--jobs J", "Cores to use. Default: all.", type=int)
SCHEDULER = Option("--scheduler ADDRESS", "Run on this Dask scheduler.")
ONLY = Option("--only CLASS", "odd, even, composite, prime, primitive or non-primitive n.")
SEED = Option("--seed S", "Seed for the random choices.", type=int)
OUTPUT = output("Write here, not to standard output.")
JSON = Option("--json", "Print one JSON object per line.")


class Command(click.Command):
    """The docstring of its function is a summary, and then examples."""

    def __init__(self, function: Callable[..., int], parameters: list[Argument | Option]) -> None:
        summary, _, self._examples = (inspect.getdoc(function) or "").partition("\n\n")
        self._function, self._parameters = function, parameters
        super().__init__(function.__name__, params=list(parameters), help=summary)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """`--failed 0 3 5` would ask about the node 0 alone, and take 3 and 5 for values of n."""
        line = " ".join(word.replace(" ", ",") for word in args)
        spaced = re.search(
            r"(?:^| )(--(?:failed|group|place)[ =][0-9,.]+(?: [0-9,.]+)+)(?: |$)", line
        )
        if spaced:
            raise InputError(
                f"{brief(spaced[1])} could name nodes or values of n. Write a set without spaces, "
                "like --failed 0,3,5, and put N right after the code"
            )
        return super().parse_args(ctx, self._without_arguments(ctx, args))

    def _without_arguments(self, ctx: click.Context, args: list[str]) -> list[str]:
        """Those of a function, like p=5, may stand wherever a command takes a code."""
        if not any(each.name == "code" for each in self.params):
            return args
        options = (each for each in self.params if isinstance(each, Option) and not each.is_flag)
        with_value, rest = {name for each in options for name in each.opts}, []
        for before, word in pairwise(["", *args]):
            found = re.fullmatch(r"([^\W\d]\w*)=([^{/]*)", word)
            if not found or before in with_value or os.path.exists(word):
                rest.append(word)
            elif ctx.meta.setdefault("arguments", {}).setdefault(found[1], found[2]) != found[2]:
                raise InputError(f"{found[1]} is given twice; list its values like {found[1]}=5,7")
        return rest

    def invoke(self, ctx: click.Context) -> int:
        given = {"arguments": ctx.meta["arguments"]} if "arguments" in ctx.meta else {}
        for parameter in self._parameters:
            value = ctx.params[name := str(parameter.name)]
            if ctx.get_parameter_source(name) is ParameterSource.COMMANDLINE and value != ():
                given[name] = parameter.parse(value) if parameter.parse else value
        if given.keys() >= {"symmetry", "symmetries"}:
            raise InputError("--symmetry and --no-symmetry contradict each other")
        return self._function(**given)

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        from graphcodes.codes.constructions.names import NAMES  # too slow for every start

        sections: dict[str, list[tuple[str, str]]]
        sections = {"Arguments": [], "Options": [], MODEL: [], MATRIX: []}
        for parameter in self.get_params(ctx):
            if isinstance(parameter, Argument):
                name = str(parameter.metavar).strip("[].")
                sections["Arguments"].append((name, parameter.text.format(names=NAMES)))
            elif record := parameter.get_help_record(ctx):
                sections[getattr(parameter, "section", "Options")].append(record)
        for title, rows in sections.items():
            if rows:
                with formatter.section(title):
                    formatter.write_dl(rows)
        write_examples(self._examples, formatter)


def command(*parameters: Argument | Option) -> Callable[[Callable[..., int]], Command]:
    return lambda function: Command(function, list(parameters))


def write_examples(lines: str, formatter: click.HelpFormatter) -> None:
    with formatter.section("Examples"):
        formatter.write("".join(f"  {line}\n" for line in lines.splitlines()))
