"""Arrays in binary files: .npy, .npz and .mat. Nothing is unpickled."""

import io
import os
import subprocess
import sys
import tokenize
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from importlib import import_module
from importlib.util import find_spec
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from graphcodes.codes.errors import InputError, brief
from graphcodes.codes.formats.bit_matrix import BitMatrix, from_array, from_entries
from graphcodes.codes.formats.declarations import require_binary
from graphcodes.codes.formats.files import PathLike
from graphcodes.codes.formats.foreign import MATLAB, WORKBOOK
from graphcodes.codes.graphs.edges import Ints
from graphcodes.codes.graphs.labeling import numeric_array
from graphcodes.codes.installation import python_command
from graphcodes.codes.limits import MAX_ARRAY_BYTES

NPY_MAGIC = b"\x93NUMPY"
ZIP_MAGIC = b"PK\x03\x04"

_DAMAGE = (
    *(ValueError, TypeError, EOFError, OverflowError, SyntaxError, RuntimeError, MemoryError),
    *(zipfile.BadZipFile, zlib.error, tokenize.TokenError),
)


def starts_with(path: PathLike, magic: bytes) -> bool:
    if not os.path.isfile(path):  # opening a pipe twice would lose its start
        return False
    with open(path, "rb") as file:
        return file.read(len(magic)) == magic


@contextmanager
def _parsing(kind: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except KeyError as error:
        raise InputError(f"this is not {kind}: {error.args[0]}") from None
    except _DAMAGE as error:
        raise InputError(f"this is not {kind}: {str(error).partition(chr(10))[0]}") from None


def _require_size(size: int) -> None:
    if size > MAX_ARRAY_BYTES:
        raise InputError(f"the data is larger than the limit of {MAX_ARRAY_BYTES >> 30} GiB")


def read_npy(path: PathLike) -> NDArray[Any]:
    with _parsing("a whole .npy file of numbers"):
        # Mapped, so that a header cannot claim more memory than the file has.
        array = np.load(path, mmap_mode="r", allow_pickle=False)
    _require_size(array.nbytes)
    return numeric_array("the array", array)


def read_mat(path: PathLike) -> BitMatrix:
    """SciPy's reader can crash on a damaged file, so it runs in a process of its own."""
    if find_spec("scipy") is None:
        raise InputError(f"{MATLAB}. With SciPy installed, it is read as it is")
    statement = f"from {__name__} import _convert_mat; _convert_mat({os.fspath(path)!r})"
    done = subprocess.run(python_command(statement), capture_output=True, stdin=subprocess.DEVNULL)
    if done.returncode:
        raise InputError(f"{MATLAB}. SciPy cannot read this one")
    return read_npz(io.BytesIO(done.stdout))


def _convert_mat(path: str) -> None:
    found = import_module("scipy.io").loadmat(path)
    arrays = {
        name: value.toarray() if hasattr(value, "toarray") else value
        for name, value in found.items()
        if not name.startswith("__")
    }
    np.savez_compressed(sys.stdout.buffer, **arrays)


def _only_matrix(archive: Any) -> BitMatrix:
    if any(name.startswith(("xl/", "content.xml")) for name in archive.zip.namelist()):
        raise InputError(WORKBOOK)
    if not all(name.endswith(".npy") for name in archive.zip.namelist()):
        raise InputError("this is a zip archive; unpack it")
    arrays = {name: archive[name] for name in archive.files}
    scalars = [f"{name} = {array.item()}" for name, array in arrays.items() if array.size == 1]
    require_binary(scalars)
    names = [name for name, array in arrays.items() if array.size != 1]
    if len(names) != 1:
        raise InputError(f"the file holds the matrices {brief(names)}; save one alone")
    return replace(from_array(arrays[names[0]]), notes=names)


def read_npz(file: IO[bytes]) -> BitMatrix:
    """A matrix from `scipy.sparse.save_npz`, or the only one from `numpy.savez`."""
    with _parsing("a whole .npz file of a matrix"), np.load(file, allow_pickle=False) as archive:
        _require_size(sum(entry.file_size for entry in archive.zip.infolist()))
        if "format" not in archive:
            return _only_matrix(archive)
        layout = str(np.asarray(archive["format"]).astype(str))
        height, width = _integers(archive["shape"]).tolist()
        values = numeric_array("the matrix", archive["data"])
        if layout == "coo":
            ends = archive["coords"] if "coords" in archive else (archive["row"], archive["col"])
            rows, columns = map(_integers, ends)
        elif layout in ("csr", "csc"):
            starts, columns = _integers(archive["indptr"]), _integers(archive["indices"])
            lines = height if layout == "csr" else width
            sizes = np.diff(starts)
            if len(sizes) != lines or starts[0] or starts[-1] != len(columns) or (sizes < 0).any():
                raise ValueError("indptr does not fit the shape and the indices")
            rows = np.repeat(np.arange(lines), sizes)
            if layout == "csc":
                rows, columns = columns, rows
        else:
            raise InputError(f"save the matrix as csr, csc or coo, not as {layout[:20]!r}")
        if not rows.shape == columns.shape == values.shape:
            raise ValueError("its arrays differ in length")
        return from_entries((height, width), rows, columns, values)


def _integers(values: Any) -> Ints:
    array = np.asarray(values)
    if array.dtype.kind not in "iu" or array.ndim != 1:
        raise ValueError("an index array is not a list of integers")
    return array.astype(np.int64)
