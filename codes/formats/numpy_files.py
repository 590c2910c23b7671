"""Arrays in binary files: .npy, .npz and .mat. Nothing is unpickled."""

import io
import os
import re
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

from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.base.errors import MAX_ARRAY_BYTES, InputError, brief
from graphcodes.codes.base.files import PathLike
from graphcodes.codes.base.installation import python_command
from graphcodes.codes.fields.finite_field import FiniteField
from graphcodes.codes.formats.matrices.raw import (
    RawMatrix,
    Sparse,
    from_array,
    from_entries,
    require_numbers,
)
from graphcodes.codes.formats.sniffing import MATLAB, WORKBOOK
from graphcodes.codes.formats.text.field_names import NamedField, settled_field
from graphcodes.codes.graphs.labeling import numeric_array
from graphcodes.codes.graphs.naming import parse_graph

_OWN_KEY = re.compile(r"(format|graph|n|data|indices|row|col|_is_array) =")
_DAMAGE = (
    *(ValueError, TypeError, EOFError, OverflowError, SyntaxError, RuntimeError, MemoryError),
    *(zipfile.BadZipFile, zlib.error, tokenize.TokenError),
)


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


def read_npy(path: PathLike, any_dtype: bool = False) -> NDArray[Any]:
    with _parsing("a whole .npy file of numbers"):
        # Mapped, so that a header cannot claim more memory than the file has.
        try:
            array = np.load(path, mmap_mode="r", allow_pickle=False)
        except OSError as error:
            if getattr(error, "winerror", None) == 8:  # no memory: how Windows maps a short file
                raise ValueError("it is shorter than its header says") from None
            raise
    _require_size(array.nbytes)
    return array if any_dtype else numeric_array("the array", array)


def read_mat(path: PathLike, asked: NamedField, entries: str | None) -> RawMatrix:
    """SciPy's reader can crash on a damaged file, so it runs in a process of its own."""
    if find_spec("scipy") is None:
        raise InputError(f"{MATLAB}. With SciPy installed, it is read as it is")
    statement = f"from {__name__} import _convert_mat; _convert_mat({os.fspath(path)!r})"
    done = subprocess.run(python_command(statement), capture_output=True, stdin=subprocess.DEVNULL)
    if done.returncode:
        raise InputError(f"{MATLAB}. SciPy cannot read this one")
    return read_npz(io.BytesIO(done.stdout), asked, entries)


def _convert_mat(path: str) -> None:
    found = import_module("scipy.io").loadmat(path)
    arrays = {
        name: value.toarray() if hasattr(value, "toarray") else value
        for name, value in found.items()
        if not name.startswith("__")
    }
    np.savez_compressed(sys.stdout.buffer, **arrays)


def read_npz(file: IO[bytes], asked: NamedField, entries: str | None) -> RawMatrix:
    """A matrix from `scipy.sparse.save_npz`, or the only one from `numpy.savez`.

    Beside it may stand `graph`, `n`, `q` and `modulus`.
    """
    with _parsing("a whole .npz file of a matrix"), np.load(file, allow_pickle=False) as archive:
        _require_arrays(archive.zip)
        arrays = {name: archive[name] for name in archive.files}
        scalars = {name: _scalar(array) for name, array in arrays.items() if array.size == 1}
        graph = scalars.get("graph", arrays.pop("graph", None) if len(arrays) > 1 else None)
        notes = [f"{name} = {value}" for name, value in scalars.items()]
        names = [name for name, array in arrays.items() if array.size != 1]
        if "format" in arrays:
            require_numbers(entries, may_be_powers=False)
            matrix = _sparse_matrix(arrays, settled_field(notes, asked))
        elif len(names) == 1:
            matrix = replace(from_array(arrays[names[0]], asked, notes, entries), notes=names)
        else:
            raise InputError(f"the file holds the matrices {brief(names)}; save one alone")
        matrix = replace(matrix, keys=[note for note in notes if not _OWN_KEY.match(note)])
        if graph is None:
            return matrix
        return replace(matrix, graph=parse_graph(graph, scalars.get("n")))


def _require_arrays(archive: zipfile.ZipFile) -> None:
    _require_size(sum(entry.file_size for entry in archive.infolist()))
    if any(name.startswith(("xl/", "content.xml")) for name in archive.namelist()):
        raise InputError(WORKBOOK)
    if not all(name.endswith(".npy") for name in archive.namelist()):
        raise InputError("this is a zip archive; unpack it")


def _scalar(array: NDArray[Any]) -> Any:
    """MATLAB stores 4 as 4.0."""
    value = array.item()
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _sparse_matrix(arrays: dict[str, Any], field: FiniteField | None) -> RawMatrix:
    layout = str(np.asarray(arrays["format"]).astype(str))
    height, width = _integers(arrays["shape"]).tolist()
    values = numeric_array("the matrix", arrays["data"])
    if layout == "coo":
        ends = arrays["coords"] if "coords" in arrays else (arrays["row"], arrays["col"])
        rows, columns = map(_integers, ends)
    elif layout in ("csr", "csc"):
        starts, columns = _integers(arrays["indptr"]), _integers(arrays["indices"])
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
    return from_entries((height, width), rows, columns, values, field)


def write_npz(file: IO[bytes], matrix: Sparse, model: dict[str, Any]) -> None:
    """As `scipy.sparse.save_npz` writes a CSR matrix. SciPy passes over the keys of `model`."""
    np.savez_compressed(
        file,
        format=b"csr",
        shape=matrix.shape,
        data=matrix.values,
        indices=matrix.columns.astype(np.int32),
        indptr=np.searchsorted(matrix.rows, np.arange(matrix.shape[0] + 1)).astype(np.int32),
        **model,
    )


def _integers(values: Any) -> Ints:
    array = np.asarray(values)
    if array.dtype.kind not in "iu" or array.ndim != 1:
        raise ValueError("an index array is not a list of integers")
    return array.astype(np.int64)
