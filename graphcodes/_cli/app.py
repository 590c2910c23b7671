"""The commands as one program, and what each failure does to the exit status."""

import io
import os
import sys
from contextlib import suppress
from itertools import pairwise

import click

import graphcodes
from graphcodes._cli import coding, deciding, evidence, finding
from graphcodes._cli.console import bar, messages, tell
from graphcodes._cli.options import write_examples
from graphcodes._results.result import BAD_INPUT, FAULT, OK, REFUTED, UNKNOWN
from graphcodes.codes.base.errors import (
    InputError,
    InternalError,
    Undecided,
    UnsafeCode,
    reason_for,
)
from graphcodes.codes.base.files import one_command
from graphcodes.codes.base.options import AmbiguousReading, as_flags

INTERRUPTED, PIPE_CLOSED = 130, 141
GROUPS = {
    "Start here": (deciding.verify, deciding.search, evidence.check, evidence.regress),
    "More about a code": (deciding.distance, deciding.rank, evidence.show, evidence.report),
    "More evidence": (
        *(evidence.prove, evidence.export, evidence.theorems, deciding.audit, deciding.crosscheck),
    ),
    "Find a code": (finding.table, finding.synthesize),
    "Protect data": (coding.encode, coding.decode),
}
_EXAMPLES = """\
graphcodes verify c3 13 --certificate c3.json
graphcodes check c3.json
graphcodes verify parity.csv --graph disks:10+4 --q 256
graphcodes search mine.py:checks 5..20 --rho 2"""
_STATUSES = (
    "Exit status: 0 proved, valid or done; 1 refuted, invalid, undecodable or regressed; "
    "2 bad input; 3 unknown; 4 internal fault."
)


class Program(click.Group):
    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        width = max(map(len, self.commands))
        for title, group in GROUPS.items():
            with formatter.section(title):
                formatter.write_dl([(f"{each.name:{width}}", str(each.help)) for each in group])
        write_examples(_EXAMPLES, formatter)


def _root(version: bool) -> None:
    context = click.get_current_context()
    if version or context.invoked_subcommand is None:
        print(f"graphcodes {graphcodes.__version__}" if version else context.get_help())
        context.exit(OK if version else BAD_INPUT)


def build() -> Program:
    return Program(
        "graphcodes",
        [each for group in GROUPS.values() for each in group],
        help="Prove or refute that a code over graphs survives the failure of any rho nodes.",
        epilog=_STATUSES,
        callback=_root,
        params=[click.Option(["--version"], is_flag=True, help="Print the version.")],
        invoke_without_command=True,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )


def run(arguments: list[str]) -> int:
    _print_anything()
    try:
        # Invoked by hand: Click's own runner exits with 1, our "refuted", on a closed pipe.
        program = build()
        arguments = expanded(arguments) if os.name == "nt" else list(arguments)
        with messages(), one_command(), program.make_context("graphcodes", arguments) as context:
            return int(program.invoke(context))
    except click.exceptions.Exit as request:
        return request.exit_code
    except click.UsageError as error:
        _clear_reports(arguments)
        return _fail(BAD_INPUT, f"error: {error.format_message()} (see --help)")
    except KeyboardInterrupt:
        return _fail(INTERRUPTED, "interrupted")
    except BrokenPipeError:
        _drop_output()
        return PIPE_CLOSED
    except AmbiguousReading as error:
        first, *others = error.lines(as_flags)
        return _fail(BAD_INPUT, f"error: {first}", *others)
    except InputError as error:
        return _fail(BAD_INPUT, f"error: {error}")
    except OSError as error:
        _drop_output()
        return _fail(BAD_INPUT, f"error: {error}")
    except UnsafeCode as error:
        return _fail(REFUTED, f"refuted: {error}")
    except (Undecided, MemoryError) as error:
        return _fail(UNKNOWN, f"unknown: {reason_for(error)}")
    except InternalError as error:
        return _fail(FAULT, f"internal fault, trust no verdict from this run: {error}")
    except (Exception, SystemExit) as error:
        bar.clear()
        sys.excepthook(type(error), error, error.__traceback__)
        return _fail(FAULT, "internal fault, trust no verdict from this run")
    finally:
        bar.clear()


def _clear_reports(arguments: list[str]) -> None:
    """An old JUnit report must not pass for that of a run which never started."""
    words = [part for argument in arguments for part in argument.split("=", 1)]
    for option, path in pairwise(words):
        if option == "--junit":
            from graphcodes._commands.regress import clear_report  # slow to import

            with suppress(InputError):
                clear_report(path)


def _print_anything() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def expanded(arguments: list[str]) -> list[str]:
    """With * and ? filled in, which the shells of Windows leave to the program.

    Brackets stay text, as they do there. So does a pattern that fits no file.
    """
    from glob import glob

    found = []
    for argument in arguments:
        is_pattern = "*" in argument or "?" in argument
        found += (is_pattern and sorted(glob(argument.replace("[", "[[]")))) or [argument]
    return found


def _fail(status: int, *lines: str) -> int:
    with suppress(OSError):
        for line in lines:
            tell(line)
    return status


def _drop_output() -> None:
    """Output that could not be written would fail again at exit."""
    with suppress(OSError, ValueError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
