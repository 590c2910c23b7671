"""Reading a code under a time limit."""

import math
import os
from dataclasses import replace
from functools import partial

from graphcodes.checkers.running.pools import in_time
from graphcodes.codes.base.arguments import Arguments, Point
from graphcodes.codes.base.clock import in_thread, seconds_left
from graphcodes.codes.base.errors import Undecided
from graphcodes.codes.base.files import is_stream, note_input
from graphcodes.codes.code.code import Code
from graphcodes.codes.code.provenance import Provenance, noted, provenance
from graphcodes.codes.loading.files import PACKED_SUFFIXES
from graphcodes.codes.loading.load import load
from graphcodes.codes.loading.spec import CodeSpec

_SMALL_BYTES = 1 << 20  # a file this small is parsed before a child process would have started


def load_in_time(spec: CodeSpec, n: Point | None = None) -> Code:
    """`load`, which raises `Undecided` at a limit even if a parser or a pipe blocks."""
    if isinstance(n, Arguments):
        spec, n = replace(spec, arguments=n), None
    if seconds_left() == math.inf or isinstance(spec.source, Code) or spec.is_built_in:
        return load(spec, n)
    try:
        if callable(spec.source) or not _needs_child(spec.file(n)):
            return in_thread(partial(load, spec, n))
        code, facts = in_time(partial(_with_provenance, spec, n))
    except Undecided as error:
        raise Undecided(f"{error} while reading the code") from None
    note_input(str(facts.source))
    return noted(code, **facts._asdict())


def _with_provenance(spec: CodeSpec, n: int | None) -> tuple[Code, Provenance]:
    code = load(spec, n)
    return code, provenance(code)


def _needs_child(path: str | None) -> bool:
    """A parser can hold the GIL for long. But a child could not open this process's pipes."""
    if path is None or is_stream(path) or not os.path.isfile(path):
        return False
    return os.path.getsize(path) > _SMALL_BYTES or path.endswith((*PACKED_SUFFIXES, ".npz"))
