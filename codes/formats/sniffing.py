"""Telling a file's format from its first bytes, and the way to convert those that are not read."""

import os
import struct
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from io import BufferedReader
from typing import Literal

from graphcodes.codes.base.errors import InputError
from graphcodes.codes.base.files import PathLike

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


def require_not_foreign(start: bytes) -> None:
    for magic, advice in _FOREIGN.items():
        if start.startswith(magic):
            raise InputError(advice)


@contextmanager
def unpacked(file: BufferedReader) -> Iterator[BufferedReader]:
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
