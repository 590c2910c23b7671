"""The files of a command: each is named in what goes wrong with it, and no input is replaced."""

import os
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from typing import IO

from graphcodes.codes.base.errors import InputError, brief

PathLike = str | os.PathLike[str]


_inputs: ContextVar[list[os.stat_result] | None] = ContextVar("inputs", default=None)


@contextmanager
def one_command(earlier: Iterable[os.stat_result] = ()) -> Iterator[None]:
    """Within it, every file that was read counts as an input. Also a decorator."""
    outer = _inputs.get()
    token = _inputs.set([*earlier] if outer is None else outer)
    try:
        yield
    finally:
        _inputs.reset(token)


def inputs_so_far() -> tuple[os.stat_result, ...]:
    return tuple(_inputs.get() or ())


def note_input(file: PathLike | int) -> None:
    if (inputs := _inputs.get()) is not None:
        with suppress(OSError):
            inputs.append(os.stat(file))


def is_input(path: PathLike) -> bool:
    """Under any of its names."""
    if not os.path.exists(path):
        return False
    status = os.stat(path)
    return any(os.path.samestat(status, each) for each in inputs_so_far())


def _require_name(path: PathLike) -> None:
    if "\0" in os.fspath(path):
        raise InputError(f"a file's name cannot hold a NUL character: {brief(os.fspath(path))}")


@contextmanager
def reading(path: PathLike) -> Iterator[None]:
    """Note the file as an input, and put its name on whatever goes wrong."""
    _require_name(path)
    note_input(path)
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror or error}") from None
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


@contextmanager
def writing(path: PathLike) -> Iterator[None]:
    _require_name(path)
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror or error}") from None


def descriptor_of(path: str | os.PathLike[str]) -> int | None:
    """The open descriptor that a name such as `-`, /dev/stdout or /dev/fd/3 stands for."""
    name = os.fspath(path)
    if name == "-":
        return 1
    if "\0" in name:
        return None
    for _ in range(40):  # links are followed one at a time, as the last leads to the file behind
        folder, last = os.path.split(name)
        is_table = re.fullmatch(r"/dev/fd|/proc/\d+(/task/\d+)?/fd", os.path.realpath(folder))
        if is_table and last.isdecimal():
            return int(last)
        if not os.path.islink(name):
            break
        name = os.path.join(folder, os.readlink(name))
    return None


def is_stream(path: str | os.PathLike[str]) -> bool:
    if descriptor_of(path) is not None:
        return True
    return os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)


def open_stream(path: str | os.PathLike[str]) -> IO[bytes]:
    """A descriptor is shared and not opened again, so that `>> log` still appends."""
    if (descriptor := descriptor_of(path)) is None:
        return open(path, "ab")
    if sys.stdout is not None:
        sys.stdout.flush()
    return open(os.dup(descriptor), "wb")
