"""Reading a code under a time limit."""

import math
import os
from functools import partial

from graphcodes.checkers.running.pools import in_time
from graphcodes.codes.clock import in_thread, seconds_left
from graphcodes.codes.code import Code
from graphcodes.codes.errors import Undecided
from graphcodes.codes.formats.load import CodeLike, load_code, slopes_of
from graphcodes.codes.formats.streams import is_stream

_SMALL_BYTES = 1 << 20  # a file this small is parsed before a child process would have started


def load_in_time(code: CodeLike, n: int | None) -> Code:
    """`load_code`, which raises `Undecided` at a limit even if a parser or a pipe blocks."""
    if seconds_left() == math.inf or isinstance(code, Code) or slopes_of(code) is not None:
        return load_code(code, n)
    try:
        if _is_large_file(code):
            return in_time(partial(load_code, code, n))
        return in_thread(partial(load_code, code, n))
    except Undecided as error:
        raise Undecided(f"{error} while reading the code") from None


def _is_large_file(code: CodeLike) -> bool:
    """A child process could not open this process's descriptors."""
    if not isinstance(code, str | os.PathLike) or is_stream(code):
        return False
    return os.path.isfile(code) and os.path.getsize(code) > _SMALL_BYTES
