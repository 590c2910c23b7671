"""The lines of a proof file, in text or in binary DRAT. Standard library only."""

import re
from collections.abc import Iterator
from pathlib import Path

from graphcodes.proofs.standalone import Invalid, Unreadable

LFS_POINTER = b"version https://git-lfs"

_MAX_LINE = 1 << 24
_PACKED = (b"\x1f\x8b", b"BZh", b"\xfd7zXZ", b"\x28\xb5\x2f\xfd")
_OTHER_FORMS = (*_PACKED, b"a", b"d", b"o", b"\xff\xfe", b"\xfe\xff")  # binary proofs, and UTF-16
_STEP = re.compile(rb"p cnf .*|0|[-\d\sadflo]*\s0")  # or the header of a CNF


def text_lines(path: Path) -> Iterator[bytes]:
    with open(path, "rb") as file:
        while line := file.readline(_MAX_LINE):
            if len(line) == _MAX_LINE:
                raise Unreadable(f"a line of {path.name} is longer than the limit of 16 MiB")
            yield line.removeprefix(b"\xef\xbb\xbf")


def require_solver_text(path: Path) -> None:
    """A file in which no line is a clause or a step proves nothing, and is no false proof either.

    Such are a Git LFS pointer, a web page that was saved in place of a download, and an empty file.
    """
    with open(path, "rb") as file:
        start = file.read(1 << 16)
    if start.startswith(_OTHER_FORMS) and (b"\0" in start or start.startswith(_PACKED)):
        return
    if not any(_STEP.fullmatch(line.strip()) for line in text_lines(path)):
        what = "a CNF" if path.suffix == ".cnf" else "a proof"
        raise Unreadable(f"{path.name} is not {what}: {what_it_is(start)}")


def what_it_is(start: bytes) -> str:
    """For a message on a file that starts like this, and is not what was expected."""
    if start.startswith(LFS_POINTER):
        return "it is a Git LFS pointer; fetch the file itself with `git lfs pull`"
    if not start.strip():
        return "it is empty"
    return f"it starts with {start.strip().splitlines()[0][:60].decode(errors='replace')!a}"


def proof_lines(path: Path, kind: str) -> Iterator[bytes]:
    """A good proof in a form that is not read here is `Unreadable`, and never `Invalid`."""
    with open(path, "rb") as file:
        start = file.read(1 << 16)
    binary = b"\0" in start and start[:1] in (b"a", b"d", b"o")
    if start.startswith(_PACKED):
        raise Unreadable(f"{path.name} is compressed; unpack it")
    if start.startswith((b"\xff\xfe", b"\xfe\xff")):
        raise Unreadable(f"{path.name} is UTF-16; save it as plain ASCII")
    if re.match(rb"(c.*\n)*[oaf] (x )?-?\d", start) or (binary and start[:1] == b"o"):
        raise Unreadable(
            f"{path.name} is FRAT, which is not read; `frat-rs elab` turns it into LRAT"
        )
    if binary and kind == "lrat":
        raise Unreadable(f"{path.name} is binary LRAT, which is not read; give --no-binary")
    if not binary and (found := _text_kind(start)) not in (None, kind):
        raise Unreadable(f"{path.name} is {str(found).upper()}, but its folder says {kind.upper()}")
    return _binary_drat(path) if binary else text_lines(path)


def _text_kind(start: bytes) -> str | None:
    """By the steps that add clauses: LRAT has two zeros in each, and DRAT one."""
    steps = [line.split() for line in start.split(b"\n")[:-1] if re.fullmatch(rb"[-\d \r]+", line)]
    zeros = {words.count(b"0") for words in steps}
    return {1: "drat", 2: "lrat"}.get(zeros.pop()) if len(zeros) == 1 and len(steps) > 2 else None


def _binary_drat(path: Path) -> Iterator[bytes]:
    """A step is `a` or `d`, then each literal as 2|x| + (x < 0) in groups of 7 bits, then 0."""
    with open(path, "rb") as file:
        pending = b""
        while chunk := file.read(1 << 20):
            *steps, pending = (pending + chunk).split(b"\0")
            yield from map(_step_as_text, steps)
            if len(pending) > _MAX_LINE:
                raise Unreadable(f"a step of {path.name} is longer than the limit of 16 MiB")


def _step_as_text(step: bytes) -> bytes:
    words = ["d"] if step.startswith(b"d") else []
    number = shift = 0
    for byte in step[1:]:
        number, shift = number | (byte & 127) << shift, shift + 7
        if byte < 128:
            words.append(str(-(number >> 1) if number & 1 else number >> 1))
            number = shift = 0
        elif shift > 63:
            break
    if step[:1] not in (b"a", b"d") or shift:
        raise Invalid("a step of this binary DRAT proof is malformed")
    return " ".join([*words, "0"]).encode()
