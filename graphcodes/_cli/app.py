"""The commands as one program, and what each failure does to the exit status."""

import inspect
import io
import os
import sys
from contextlib import suppress
from typing import Annotated

import typer

import graphcodes
from graphcodes._cli import coding, deciding, evidence, pictures
from graphcodes._cli.code_argument import reads_code
from graphcodes._cli.console import BAD_INPUT, FAULT, OK, UNKNOWN, bar, messages, tell
from graphcodes.codes.errors import InputError, InternalError, Undecided

INTERRUPTED, PIPE_CLOSED = 130, 141

COMMANDS = (
    *(deciding.verify, deciding.rank, deciding.distance),
    *(coding.encode, coding.decode, coding.crosscheck),
    *(evidence.check, evidence.export, evidence.check_model, evidence.prove, evidence.regress),
    *(deciding.search, deciding.discover, deciding.audit, pictures.show, pictures.report),
)


def _examples(lines: str) -> str:
    # \b keeps the lines of a paragraph apart.
    return "\b\nExamples:\n" + "".join(f"  {line}\n" for line in lines.splitlines())


def _root(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    """Prove or refute that a code over graphs survives the failure of any rho nodes."""
    if version or context.invoked_subcommand is None:
        print(f"graphcodes {graphcodes.__version__}" if version else context.get_help())
        raise typer.Exit(OK if version else BAD_INPUT)


def build() -> typer.Typer:
    app = typer.Typer(
        add_completion=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
        epilog=_examples("graphcodes verify c3 13 --engine all\ngraphcodes verify c3 7")
        + "\nExit status: 0 proved, valid or done; 1 refuted, invalid, undecodable or regressed; "
        "2 bad input; 3 unknown; 4 internal fault.",
    )
    app.callback(invoke_without_command=True)(_root)
    for command in COMMANDS:
        summary, _, examples = (inspect.getdoc(command) or "").partition("\n\n")
        app.command(help=summary, short_help=summary, epilog=_examples(examples))(
            reads_code(command) if "code" in inspect.signature(command).parameters else command
        )
    return app


def run(arguments: list[str]) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        # Invoked by hand: Typer's own runner exits with 1, our "refuted", on a closed pipe.
        program = typer.main.get_command(build())
        with messages(), program.make_context("graphcodes", list(arguments)) as context:
            return int(program.invoke(context))
    except typer.Exit as request:
        return request.exit_code
    except KeyboardInterrupt:
        return _fail(INTERRUPTED, "interrupted")
    except BrokenPipeError:
        _drop_output()
        return PIPE_CLOSED
    except InputError as error:
        return _fail(BAD_INPUT, f"error: {error}")
    except OSError as error:
        _drop_output()
        return _fail(BAD_INPUT, f"error: {error}")
    except (Undecided, MemoryError) as error:
        return _fail(
            UNKNOWN, f"unknown: {'out of memory' if isinstance(error, MemoryError) else error}"
        )
    except InternalError as error:
        return _fail(FAULT, f"internal fault, trust no verdict from this run: {error}")
    except (Exception, SystemExit) as error:
        # Typer's usage errors have no public base class in all the versions that we support.
        if hasattr(error, "format_message"):
            return _fail(BAD_INPUT, f"error: {error.format_message()} (see --help)")
        if type(error).__name__ == "Exit" and hasattr(error, "exit_code"):
            return int(error.exit_code)
        bar.clear()
        sys.excepthook(type(error), error, error.__traceback__)
        return _fail(FAULT, "internal fault, trust no verdict from this run")
    finally:
        bar.clear()


def _fail(status: int, message: str) -> int:
    with suppress(OSError):
        tell(message)
    return status


def _drop_output() -> None:
    """Output that could not be written would fail again at exit."""
    with suppress(OSError, ValueError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
