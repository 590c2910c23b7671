"""Reading a user's file as text."""

import codecs
import io
import os
from collections.abc import Iterator
from contextlib import contextmanager
from io import BufferedReader
from pathlib import Path
from typing import IO

from graphcodes.codes.base.errors import MAX_TEXT_BYTES, InputError, one_of
from graphcodes.codes.base.files import PathLike, is_stream
from graphcodes.codes.formats.sniffing import require_not_foreign, unpacked

_TOO_LARGE = (
    f"the file is larger than the limit of {MAX_TEXT_BYTES >> 20} MiB for text; "
    "use .npy for a large graph and .npz for a large code"
)
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def text_stream(file: BufferedReader) -> IO[str]:
    """Text in any usual encoding, with its line ends as \\n."""
    start = file.peek(4)[:4]
    encoding = next((name for mark, name in _MARKS if start.startswith(mark)), "utf-8-sig")
    if encoding == "utf-8-sig" and start[:2].count(0) == 1:
        encoding = "utf-16-be" if start[0] == 0 else "utf-16-le"
    # Data is ASCII in all our formats, so an unknown code page can only touch titles.
    return io.TextIOWrapper(file, encoding, errors="replace")


@contextmanager
def open_text(path: PathLike) -> Iterator[IO[str]]:
    with open(path, "rb") as file, text_stream(file) as decoded:
        yield decoded


def read_text(path: PathLike) -> str:
    """A text file, which may be compressed. Other kinds of file are refused by name."""
    too_large = InputError(_TOO_LARGE)
    if os.path.getsize(path) > MAX_TEXT_BYTES:
        raise too_large
    with open(path, "rb") as raw, unpacked(raw) as file:
        require_not_foreign(file.peek(16)[:16])
        with text_stream(file) as decoded:
            text = decoded.read(MAX_TEXT_BYTES + 1)
    if len(text) > MAX_TEXT_BYTES:  # a pipe has no size, and an archive's says nothing
        raise too_large
    if "\0" in text:
        raise InputError("this is not a text file")
    return text.lstrip("\ufeff").rstrip("\x1a")


def too_large_to_read(path: PathLike) -> str | None:
    """A notice for a text file that was written for other tools, but that we would refuse."""
    large = not is_stream(path) and os.path.getsize(path) > MAX_TEXT_BYTES
    return f"note: graphcodes cannot read {path} back: {_TOO_LARGE}" if large else None


def format_of(
    path: PathLike, given: str | None, formats: tuple[str, ...], aliases: dict[str, str]
) -> str:
    """The format that was asked for, or else the one that the file's suffix names."""
    name = Path(path).suffix[1:].lower() if given is None else given
    name = aliases.get(name, name)
    one_of(f"the format, here the suffix of {path}," if given is None else "format", name, formats)
    return name


def name_with_suffix(output: PathLike | None, default: str) -> PathLike:
    """The name that decides the format. No output, or a stream such as `-`, takes the default's."""
    if not output or (is_stream(output) and not Path(output).suffix):
        return default
    return output
