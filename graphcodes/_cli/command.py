"""A command: its function, its parameters and its help."""

import inspect
import re
from collections.abc import Callable
from typing import Any

import click
from click.core import ParameterSource

from graphcodes._cli.options import FAILED, MATRIX, MODEL, Argument, Option
from graphcodes.codes.base.errors import InputError, brief


class Command(click.Command):
    """The docstring of its function is a summary, and then examples."""

    def __init__(self, function: Callable[..., int], parameters: list[Argument | Option]) -> None:
        summary, _, self._examples = (inspect.getdoc(function) or "").partition("\n\n")
        self._function, self._parameters = function, parameters
        super().__init__(function.__name__, params=list(parameters), help=summary)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """`--failed 0 3 5` would ask about the node 0 alone, and take 3 and 5 for values of n."""
        line = " ".join(word.replace(" ", ",") for word in args)
        spaced = re.search(r"(?:^| )(--failed[ =][0-9,]+(?: [0-9,]+)+)(?: |$)", line)
        if spaced and FAILED in self._parameters:
            raise InputError(
                f"{brief(spaced[1])} could name nodes or values of n. Write a set without spaces, "
                "like --failed 0,3,5, and put N right after the code"
            )
        return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> int:
        given: dict[str, Any] = {}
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
