"""The commands as one program, and its help."""

import inspect
from collections.abc import Callable

import click

import graphcodes
from graphcodes._cli import coding, deciding, evidence, finding, pictures
from graphcodes._cli.code_argument import reads_code
from graphcodes._cli.options import Failed, refuse_spaced_nodes
from graphcodes._cli.parameters import Argument, click_parameter, declared
from graphcodes.codes.base.outcome import BAD_INPUT, OK

Function = Callable[..., int]

GROUPS: dict[str, tuple[Function, ...]] = {
    "Start here": (deciding.verify, deciding.search, evidence.check, evidence.regress),
    "More about a code": (deciding.distance, deciding.rank, pictures.show, pictures.report),
    "More evidence": (
        *(evidence.prove, evidence.export, evidence.theorems, deciding.audit, coding.crosscheck),
    ),
    "Find a code": (finding.table, finding.synthesize),
    "Protect data": (coding.encode, coding.decode),
}


COMMANDS = {each.__name__: each for group in GROUPS.values() for each in group}

_EXAMPLES = """\
graphcodes verify c3 13 --certificate c3.json
graphcodes check c3.json
graphcodes verify parity.csv --graph disks:10+4 --q 256
graphcodes search mine.py:checks 5..20 --rho 2"""
_STATUSES = (
    "Exit status: 0 proved, valid or done; 1 refuted, invalid, undecodable or regressed; "
    "2 bad input; 3 unknown; 4 internal fault."
)


def _summary_and_examples(function: Function) -> tuple[str, str]:
    summary, _, examples = (inspect.getdoc(function) or "").partition("\n\n")
    return summary, examples


def _write_examples(lines: str, formatter: click.HelpFormatter) -> None:
    with formatter.section("Examples"):
        formatter.write("".join(f"  {line}\n" for line in lines.splitlines()))


class Command(click.Command):
    def __init__(self, function: Function) -> None:
        summary, self._examples = _summary_and_examples(function)
        self._own = inspect.signature(function).parameters
        function = reads_code(function) if "code" in self._own else function
        parameters = list(declared(function))
        self._arguments = [each for *_, each in parameters if isinstance(each, Argument)]
        made = [click_parameter(*parameter) for parameter in parameters]
        super().__init__(function.__name__, callback=function, params=made, help=summary)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if any(parameter.annotation == Failed for parameter in self._own.values()):
            refuse_spaced_nodes(args)
        return super().parse_args(ctx, args)

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        own, model, matrix = "Options", "The graph and the field", "If CODE is a file with a matrix"
        arguments = [(argument.metavar, argument.help) for argument in self._arguments]
        sections = {"Arguments": arguments, own: [], model: [], matrix: []}
        for parameter in self.get_params(ctx):
            if isinstance(parameter, click.Option) and (record := parameter.get_help_record(ctx)):
                if parameter.name in ("graph", "q", "modulus"):
                    sections[model].append(record)
                elif parameter.name in (*self._own, "symmetries") or "--help" in parameter.opts:
                    sections[own].append(record)
                else:
                    sections[matrix].append(record)
        for title, rows in sections.items():
            if rows:
                with formatter.section(title):
                    formatter.write_dl(rows)
        _write_examples(self._examples, formatter)


class Program(click.Group):
    """Only the command that is named gets built."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return Command(COMMANDS[cmd_name]) if cmd_name in COMMANDS else None

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        width = max(map(len, COMMANDS))
        for title, group in GROUPS.items():
            with formatter.section(title):
                formatter.write_dl(
                    [(f.__name__.ljust(width), _summary_and_examples(f)[0]) for f in group]
                )
        _write_examples(_EXAMPLES, formatter)


def _root(version: bool) -> None:
    context = click.get_current_context()
    if version or context.invoked_subcommand is None:
        print(f"graphcodes {graphcodes.__version__}" if version else context.get_help())
        context.exit(OK if version else BAD_INPUT)


def build() -> Program:
    return Program(
        "graphcodes",
        help="Prove or refute that a code over graphs survives the failure of any rho nodes.",
        epilog=_STATUSES,
        callback=_root,
        params=[click.Option(["--version"], is_flag=True, help="Print the version.")],
        invoke_without_command=True,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
