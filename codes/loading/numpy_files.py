"""Arrays in binary files: .npy, .npz and .mat. Nothing is unpickled."""

import io
import os
import subprocess
import sys
from dataclasses import replace
from importlib import import_module
from importlib.util import find_spec
from typing import Any
from zipfile import BadZipFile, ZipFile

import numpy as np
from numpy.typing import NDArray

from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.base.errors import InputError, brief
from graphcodes.codes.base.files import PathLike
from graphcodes.codes.base.installation import python_command
from graphcodes.codes.graphs.labeling import numeric_array
from graphcodes.codes.graphs.naming import parse_graph
from graphcodes.codes.loading.declarations import with_declared
from graphcodes.codes.loading.files import MATLAB, WORKBOOK, parsing, require_size
from graphcodes.codes.loading.numbers import RawMatrix, from_array, from_entries, require_numbers
from graphcodes.codes.loading.spec import CodeSpec

_OWN_KEYS = {"format", "n", "data", "indices", "row", "col", "_is_array"}


def mat_as_npz(path: PathLike) -> bytes:
    """SciPy's reader can crash on a damaged file, so it runs in a process of its own."""
    if find_spec("scipy") is None:
        raise InputError(f"{MATLAB}. With SciPy installed, it is read as it is")
    statement = f"from {__name__} import _convert_mat; _convert_mat({os.fspath(path)!r})"
    done = subprocess.run(python_command(statement), capture_output=True, stdin=subprocess.DEVNULL)
    if done.returncode:
        raise InputError(f"{MATLAB}. SciPy cannot read this one")
    return done.stdout


def _convert_mat(path: str) -> None:
    found = import_module("scipy.io").loadmat(path)
    arrays = {
        name: value.toarray() if hasattr(value, "toarray") else value
        for name, value in found.items()
        if not name.startswith("__")
    }
    np.savez_compressed(sys.stdout.buffer, **arrays)


def read_npz(content: bytes, spec: CodeSpec) -> RawMatrix:
    """A matrix from `scipy.sparse.save_npz`, or the only one from `numpy.savez`.

    Beside it may stand `graph`, `n`, `q` and `modulus`.
    """
    file = io.BytesIO(content)
    with (
        parsing("a whole .npz file of a matrix", BadZipFile),
        np.load(file, allow_pickle=False) as archive,
    ):
        _require_arrays(archive.zip)
        arrays = {name: archive[name] for name in archive.files}
        scalars = {name: _scalar(array) for name, array in arrays.items() if array.size == 1}
        graph = scalars.get("graph", arrays.pop("graph", None) if len(arrays) > 1 else None)
        others = sorted(scalars.keys() - _OWN_KEYS - {"graph", "q", "modulus"})
        stated = [(key, scalars[key]) for key in ("q", "modulus") if key in scalars]
        stated += [] if graph is None else [("graph", parse_graph(graph, scalars.get("n")))]
        spec = with_declared(spec, stated)
        names = [name for name, array in arrays.items() if array.size != 1]
        if "format" in arrays:
            require_numbers(spec.entries, may_be_powers=False)
            matrix = _sparse_matrix(arrays, spec if graph is None else spec.as_exported())
        elif len(names) == 1:
            matrix = from_array(arrays[names[0]], spec)
        else:
            raise InputError(f"the file holds the matrices {brief(names)}; save one alone")
        return replace(matrix, notes=[f"{name} = {scalars[name]}" for name in others])


def _require_arrays(archive: ZipFile) -> None:
    require_size(sum(entry.file_size for entry in archive.infolist()))
    if any(name.startswith(("xl/", "content.xml")) for name in archive.namelist()):
        raise InputError(WORKBOOK)
    if not all(name.endswith(".npy") for name in archive.namelist()):
        raise InputError("this is a zip archive; unpack it")


def _scalar(array: NDArray[Any]) -> Any:
    """MATLAB stores 4 as 4.0."""
    value = array.item()
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _sparse_matrix(arrays: dict[str, Any], spec: CodeSpec) -> RawMatrix:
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
    return from_entries((height, width), rows, columns, values, spec)


def _integers(values: Any) -> Ints:
    array = np.asarray(values)
    if array.dtype.kind not in "iu" or array.ndim != 1:
        raise ValueError("an index array is not a list of integers")
    return array.astype(np.int64)
