"""Naming the file in whatever goes wrong with it."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

from graphcodes.codes.base.errors import InputError, brief

PathLike = str | os.PathLike[str]


def _require_name(path: PathLike) -> None:
    if "\0" in os.fspath(path):
        raise InputError(f"a file's name cannot hold a NUL character: {brief(os.fspath(path))}")


@contextmanager
def reading(path: PathLike) -> Iterator[None]:
    """Put the file's name on whatever goes wrong."""
    _require_name(path)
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
