"""Reading a code under a time limit."""

import math
import os
from functools import partial

from graphcodes.checkers.running.pools import in_time
from graphcodes.codes.base.clock import in_thread, seconds_left
from graphcodes.codes.base.errors import Undecided
from graphcodes.codes.base.files import is_stream
from graphcodes.codes.code.code import Code, voiced
from graphcodes.codes.formats.sniffing import PACKED_SUFFIXES
from graphcodes.codes.loading.load import (
    CodeLike,
    built_code,
    file_of,
    is_built_in,
    load_code,
    request_of,
)

_SMALL_BYTES = 1 << 20  # a file this small is parsed before a child process would have started


def load_in_time(code: CodeLike, n: int | None) -> Code:
    """`load_code`, which raises `Undecided` at a limit even if a parser or a pipe blocks."""
    source = request_of(code).source
    if seconds_left() == math.inf or isinstance(source, Code) or is_built_in(code):
        return load_code(code, n)
    try:
        if callable(source):
            return in_thread(partial(load_code, code, n))
        wait = in_time if _needs_child(file_of(code, n)) else in_thread
        return voiced(wait(partial(built_code, code, n)))
    except Undecided as error:
        raise Undecided(f"{error} while reading the code") from None


def _needs_child(path: str | None) -> bool:
    """A parser can hold the GIL for long. But a child could not open this process's pipes."""
    if path is None or is_stream(path) or not os.path.isfile(path):
        return False
    return os.path.getsize(path) > _SMALL_BYTES or path.endswith((*PACKED_SUFFIXES, ".npz"))
