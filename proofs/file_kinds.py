"""Telling what kind of file was given to `check`, so that only a false proof is called invalid."""

import os
import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from graphcodes.codes.base.clock import in_thread
from graphcodes.codes.base.errors import InputError
from graphcodes.codes.base.files import is_stream, reading
from graphcodes.codes.loading.files import is_compressed
from graphcodes.proofs.clausal.replay import LFS_POINTER, what_it_is
from graphcodes.proofs.standalone import MAX_BYTES

_SOLVER_SUFFIXES = (".cnf", ".xcnf", ".drat", ".lrat", ".frat")
_FORMULA = re.compile(rb"^(p cnf |\(set-logic |\(assert )", re.MULTILINE)
_BINARY_PROOF = re.compile(rb"[ado][^\0]{1,99}\0")
_SOLVER_OUTPUT = re.compile(rb"\s*([csv]\s|[;(]|(?i:(un)?sat)|\[?-?\d+[ ,]|[\[{]?\W?[ew]_\d)")
_MODEL_LINE = re.compile(rb"^v -?\d|\be_\d+_\d+", re.MULTILINE)  # after a solver's own messages


@contextmanager
def as_file(name: str) -> Iterator[str]:
    """A pipe can be read only once, and only by this process, so it is copied."""
    if not is_stream(name):
        yield name
        return

    def content() -> bytes:
        with reading(name), open(os.dup(0) if name == "-" else name, "rb") as stream:
            return stream.read(MAX_BYTES + 1)

    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "stream")
        copy.write_bytes(in_thread(content))
        yield str(copy)


def is_solver_model(name: str, has_code: bool) -> bool:
    """Otherwise it is taken for a certificate. Files of a known other kind are refused."""
    with open(name, "rb") as file:
        start = file.read(1 << 16)
    if is_compressed(start):
        raise InputError("this is a compressed file; unpack it")
    if start.startswith(LFS_POINTER) or not start.strip():
        raise InputError(f"this is no certificate: {what_it_is(start)}")
    text = start.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")  # if it has a BOM or is UTF-16
    if ours := re.match(rb'\{\s*"format":\s*"graphcodes-(code|search|proofs|coq)"', text):
        what = {b"code": "a code", b"search": "a result file"}.get(ours[1], "the index of a folder")
        raise InputError(f"this is {what}; `check` takes a certificate or a whole folder")
    if Path(name).suffix == ".v":
        raise InputError("this is one file of a Coq proof; `check` takes the whole folder")
    if Path(name).suffix in _SOLVER_SUFFIXES or _FORMULA.search(text) or _BINARY_PROOF.match(start):
        raise InputError(
            "this is a solver's formula or proof, which says nothing of a code by itself. "
            "`check` takes a certificate, a whole folder from `prove`, or a solver's model"
        )
    is_model = bool(_SOLVER_OUTPUT.match(text))
    if is_model and not has_code:
        raise InputError(
            "this is a solver's output. To check it as a model, give the code (--code), and the "
            "n (--n) and the --cover or --rho that `export` was given"
        )
    return is_model or (has_code and bool(_MODEL_LINE.search(text)))
