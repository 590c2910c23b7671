"""NumPy's .npy and SciPy's sparse .npz, read without pickle."""

import tokenize
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import NDArray

from graphcodes.codes.errors import InputError
from graphcodes.codes.formats.files import PathLike
from graphcodes.codes.graphs.edges import Ints
from graphcodes.codes.graphs.labeling import numeric_array
from graphcodes.codes.limits import MAX_ARRAY_BYTES

NPY_MAGIC = b"\x93NUMPY"
ZIP_MAGIC = b"PK\x03\x04"

_DAMAGE = (
    *(ValueError, TypeError, EOFError, OverflowError, SyntaxError, RuntimeError, MemoryError),
    *(zipfile.BadZipFile, zlib.error, tokenize.TokenError),
)


def starts_with(path: PathLike, magic: bytes) -> bool:
    with open(path, "rb") as file:
        return file.seekable() and file.read(len(magic)) == magic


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


def read_npz(path: PathLike) -> tuple[tuple[int, int], Ints, Ints, NDArray[Any]]:
    """The shape, rows, columns and values of a matrix from `scipy.sparse.save_npz`."""
    with (
        _parsing("a sparse matrix as scipy.sparse.save_npz writes it"),
        open(path, "rb") as file,
        np.load(file, allow_pickle=False) as archive,
    ):
        _require_size(sum(entry.file_size for entry in archive.zip.infolist()))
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
        return (height, width), rows, columns, values


def _integers(values: Any) -> Ints:
    array = np.asarray(values)
    if array.dtype.kind not in "iu" or array.ndim != 1:
        raise ValueError("an index array is not a list of integers")
    return array.astype(np.int64)
