"""From a file to its text or its array. Others are refused with advice."""

import io
import json
import os
import struct
import tokenize
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from io import BufferedReader
from typing import IO, Any, Literal

import numpy as np
from numpy.typing import NDArray

from graphcodes.codes.base.errors import MAX_ARRAY_BYTES, MAX_TEXT_BYTES, InputError
from graphcodes.codes.base.files import PathLike
from graphcodes.codes.graphs.labeling import numeric_array

_NPY, _ZIP = b"\x93NUMPY", b"PK\x03\x04"
_PACKERS = {b"\x1f\x8b": "gzip", b"BZh": "bz2", b"\xfd7zXZ": "lzma"}
PACKED_SUFFIXES = (".gz", ".bz2", ".xz")
_FROM_MATLAB = "in MATLAB, writematrix(full(H), 'H.csv'); in Octave, csvwrite('H.csv', full(H))"
WORKBOOK = "this is a spreadsheet workbook; save its sheet as CSV"
MATLAB = f"this is a MATLAB file; {_FROM_MATLAB}"
_FOREIGN = {
    b"\xd0\xcf\x11\xe0": WORKBOOK,
    b"MATLAB": MATLAB,
    b"Octave-1-": f"this is a binary Octave file; {_FROM_MATLAB}",
    b"\x89HDF": "this is an HDF5 file; numpy.save('H.npy', h5py.File(NAME)[KEY]) converts it",
    b"PAR1": "this is a Parquet file; pandas.read_parquet(NAME).to_csv('H.csv') converts it",
    _NPY: "this .npy file is compressed or comes from a pipe; give the plain file",
    b"\x28\xb5\x2f\xfd": "this file is compressed with zstd; unpack it with zstd -d",
    **dict.fromkeys((b"X\n\0", b"RDX"), "this is an R file; write.csv(H, 'H.csv') converts it"),
    **dict.fromkeys(
        (b"\x80\x02", b"\x80\x03", b"\x80\x04", b"\x80\x05", b"x\x9c"),
        "this is a pickle or a Sage .sobj, which could run code; save it with numpy.save",
    ),
}
_DAMAGE = (
    *(ValueError, TypeError, EOFError, OverflowError, SyntaxError, RuntimeError, MemoryError),
    *(zlib.error, tokenize.TokenError),
)
TOO_LARGE = (
    f"the file is larger than the limit of {MAX_TEXT_BYTES >> 20} MiB for text; "
    "use .npy for a large graph and .npz for a large code"
)


def binary_format(path: PathLike) -> Literal["npy", "npz", "mat"] | None:
    """Which of the binary formats that we read a file has, if any."""
    if not os.path.isfile(path):  # opening a pipe twice would lose its start
        return None
    with open(path, "rb") as file:
        start = file.read(20)
    if start.startswith(_NPY):
        return "npy"
    if start.startswith(_ZIP):
        return "npz"
    return "mat" if _is_mat(start) else None


def _is_mat(start: bytes) -> bool:
    """Version 4 has no mark. It starts with a type, two sizes, a flag and the length of a name."""
    if len(start) < 20:
        return False
    headers = (struct.unpack(f"{order}5I", start) for order in "<>")
    is_old = any(kind < 2000 and flag < 2 and 1 < name < 256 for kind, _, _, flag, name in headers)
    return is_old or start.startswith(b"MATLAB 5")


def is_compressed(start: bytes) -> bool:
    return start.startswith((*_PACKERS, _ZIP))


@contextmanager
def _unpacked(file: BufferedReader) -> Iterator[BufferedReader]:
    start = file.peek(8)
    packer = next((name for magic, name in _PACKERS.items() if start.startswith(magic)), None)
    if packer is None:
        yield file
        return
    module = import_module(packer)
    try:
        with module.open(file) as content:
            yield content
    except (EOFError, OSError, zlib.error, getattr(module, "LZMAError", OSError)) as error:
        raise InputError(f"this {packer} file is damaged: {error}") from None


def text_stream(file: BufferedReader) -> IO[str]:
    """Text in any usual encoding, with its line ends as \\n."""
    # Data is ASCII in all our formats, so an unknown code page can only touch titles.
    return io.TextIOWrapper(file, json.detect_encoding(file.peek(4)[:4]), errors="replace")


def read_text(path: PathLike) -> str:
    """A text file, which may be compressed. Other kinds of file are refused by name."""
    too_large = InputError(TOO_LARGE)
    if os.path.getsize(path) > MAX_TEXT_BYTES:
        raise too_large
    with open(path, "rb") as raw, _unpacked(raw) as file:
        for magic, advice in _FOREIGN.items():
            if file.peek(16).startswith(magic):
                raise InputError(advice)
        with text_stream(file) as decoded:
            text = decoded.read(MAX_TEXT_BYTES + 1)
    if len(text) > MAX_TEXT_BYTES:  # a pipe has no size, and an archive's says nothing
        raise too_large
    if "\0" in text:
        raise InputError("this is not a text file")
    return text.lstrip("\ufeff").rstrip("\x1a")


@contextmanager
def parsing(kind: str, *others: type[Exception]) -> Iterator[None]:
    damage: tuple[type[Exception], ...] = (*_DAMAGE, *others)
    try:
        yield
    except InputError:
        raise
    except KeyError as error:
        raise InputError(f"this is not {kind}: {error.args[0]}") from None
    except damage as error:
        raise InputError(f"this is not {kind}: {str(error).partition(chr(10))[0]}") from None


def require_size(size: int) -> None:
    if size > MAX_ARRAY_BYTES:
        raise InputError(f"the data is larger than the limit of {MAX_ARRAY_BYTES >> 30} GiB")


def read_npy(path: PathLike, any_dtype: bool = False) -> NDArray[Any]:
    with parsing("a whole .npy file of numbers"):
        # Mapped, so that a header cannot claim more memory than the file has.
        try:
            array = np.load(path, mmap_mode="r", allow_pickle=False)
        except OSError as error:
            if getattr(error, "winerror", None) == 8:  # no memory: how Windows maps a short file
                raise ValueError("it is shorter than its header says") from None
            raise
    require_size(array.nbytes)
    return array if any_dtype else numeric_array("the array", array)
