"""Compressed files, and the formats that we know but do not read, with the way to convert each."""

import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from io import BufferedReader

from graphcodes.codes.errors import InputError

_PACKERS = {b"\x1f\x8b": "gzip", b"BZh": "bz2", b"\xfd7zXZ": "lzma"}
_FROM_MATLAB = "in MATLAB, writematrix(full(H), 'H.csv'); in Octave, csvwrite('H.csv', full(H))"
WORKBOOK = "this is a spreadsheet workbook; save its sheet as CSV"
MATLAB = f"this is a MATLAB file; {_FROM_MATLAB}"
_FOREIGN = {
    b"\xd0\xcf\x11\xe0": WORKBOOK,
    b"MATLAB": MATLAB,
    b"Octave-1-": f"this is a binary Octave file; {_FROM_MATLAB}",
    b"\x89HDF": "this is an HDF5 file; numpy.save('H.npy', h5py.File(NAME)[KEY]) converts it",
    b"PAR1": "this is a Parquet file; pandas.read_parquet(NAME).to_csv('H.csv') converts it",
    b"\x93NUMPY": "this .npy file is compressed or comes from a pipe; give the plain file",
    b"\x28\xb5\x2f\xfd": "this file is compressed with zstd; unpack it with zstd -d",
    **dict.fromkeys((b"X\n\0", b"RDX"), "this is an R file; write.csv(H, 'H.csv') converts it"),
    **dict.fromkeys(
        (b"\x80\x02", b"\x80\x03", b"\x80\x04", b"\x80\x05", b"x\x9c"),
        "this is a pickle or a Sage .sobj, which could run code; save it with numpy.save",
    ),
}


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
