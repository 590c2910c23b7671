"""Running the program, and what each failure does to the exit status."""

import io
import os
import sys
from contextlib import suppress

import click

from graphcodes._cli.console import bar, messages, tell
from graphcodes._cli.program import build
from graphcodes.codes.base.errors import (
    InputError,
    InternalError,
    Undecided,
    UnsafeCode,
    reason_for,
)
from graphcodes.codes.base.files import one_command
from graphcodes.codes.base.outcome import BAD_INPUT, FAULT, REFUTED, UNKNOWN

INTERRUPTED, PIPE_CLOSED = 130, 141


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
        return _fail(BAD_INPUT, f"error: {error.format_message()} (see --help)")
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


def _fail(status: int, message: str) -> int:
    with suppress(OSError):
        tell(message)
    return status


def _drop_output() -> None:
    """Output that could not be written would fail again at exit."""
    with suppress(OSError, ValueError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
