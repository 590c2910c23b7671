"""A graph as a file, its labeling matrix with ? for an erased edge; and a message as a file."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphcodes.codes.coding.erasure import require_erasable
from graphcodes.codes.errors import InputError, warn
from graphcodes.codes.formats.files import PathLike, read_text, reading
from graphcodes.codes.formats.graph_table import parse_graph
from graphcodes.codes.formats.numpy_files import NPY_MAGIC, read_npy, starts_with
from graphcodes.codes.formats.output import staged, write_draft
from graphcodes.codes.formats.text.cells import ERASED
from graphcodes.codes.formats.text.table import parse_table
from graphcodes.codes.graphs.edges import Bytes, Cover, Edge, checked_nodes
from graphcodes.codes.graphs.labeling import checked_labeling, require_symmetric


class Received(NamedTuple):
    """A labeling matrix, zero where erased; the nodes erased whole; the other erased edges."""

    matrix: Bytes
    failed: Cover
    edges: list[Edge]


def read_graph(path: PathLike, failed: Iterable[int] = ()) -> Received:
    """Read a text or .npy file. Cells at the `failed` nodes count as erased, like ? and NaN."""
    with reading(path):
        first_label = 0
        if starts_with(path, NPY_MAGIC):
            array = np.array(read_npy(path))
            if array.ndim not in (2, 3) or array.shape[0] != array.shape[1]:
                raise InputError(f"the array must be (n, n) or (n, n, B), not {array.shape}")
            erased = np.isnan(array) if array.ndim == 2 else np.isnan(array).any(axis=2)
        else:
            array, first_label = parse_graph(read_text(path))
            erased = array == ERASED
        lost = list(checked_nodes("failed", failed, len(array)))
        if lost and first_label:
            warn(
                f"{path} labels its nodes from 1, but failed nodes count from 0: those labelled "
                f"{', '.join(str(v + 1) for v in lost)} were restored. If the file's labels were "
                "meant, subtract 1 from each"
            )
        if not _mirror_if_triangular(array, erased):
            _mirror_if_triangular(array.swapaxes(0, 1), erased.T)
        erased[lost] = erased[:, lost] = True
        require_symmetric(erased)
        array[erased] = 0
        nodes = np.flatnonzero(erased.all(axis=1))
        erased[nodes] = erased[:, nodes] = False
        require_erasable(int(np.count_nonzero(erased)) // 2)
        edges = [(i, j) for i, j in np.argwhere(erased).tolist() if i >= j]
        return Received(checked_labeling(array), tuple(nodes.tolist()), edges)


def _mirror_if_triangular(array: NDArray[Any], erased: NDArray[np.bool_]) -> bool:
    """The paper's lower-triangle-labeling matrix has zeros above the diagonal.

    One or two stray cells in the zero graph look the same, so those stay an asymmetry.
    """
    if any(row[i + 1 :].any() for i, row in enumerate(array)):
        return False
    if sum(np.count_nonzero(row[:i]) for i, row in enumerate(array)) > 2:
        for i in range(len(array)):
            array[:i, i], erased[:i, i] = array[i, :i], erased[i, :i]
    return True


def graph_lines(matrix: Bytes) -> Iterator[str]:
    if matrix.ndim != 2:
        raise InputError("a word with blocks of bytes on its edges needs a .npy file")
    line = np.full(2 * len(matrix), ord(","), dtype=np.uint8)
    line[-1] = ord("\n")
    for row in matrix:
        line[::2] = row + ord("0")
        yield line.tobytes().decode()


def write_word(
    matrix: Bytes, path: PathLike | None, message: Any = None, to: PathLike | None = None
) -> None:
    """The graph, its message, or both together. Each is text unless its name ends in .npy."""
    wanted = [(path, matrix, graph_lines), (to, message, _message_lines)]
    files = [(p, array, lines) for p, array, lines in wanted if p is not None and array is not None]
    with staged(*(name for name, _, _ in files)) as drafts:
        for draft, (name, array, lines) in zip(drafts, files, strict=True):
            if isinstance(array, bytes):
                draft.write_bytes(array)
            elif Path(name).suffix.lower() == ".npy":
                with open(draft, "wb") as file:
                    np.save(file, array, allow_pickle=False)
            else:
                write_draft(draft, lines(array))


def _message_lines(message: Bytes) -> Iterator[str]:
    if message.ndim != 1 or message.dtype != np.uint8 or message.max(initial=0) > 1:
        raise InputError(
            "a message of blocks of bytes needs a .npy file. If it was packed data, a wrong label "
            "has destroyed its header"
        )
    yield (message + ord("0")).tobytes().decode() + "\n"


def read_message(path: PathLike, length: int | None = None) -> NDArray[Any]:
    """Bits in reading order from a text file, or the array in a .npy file."""
    with reading(path):
        if starts_with(path, NPY_MAGIC):
            return read_npy(path)
        text = read_text(path)
        if not text.strip("01 \t\n"):
            bits = np.frombuffer("".join(text.split()).encode(), dtype=np.uint8) - ord("0")
        else:
            bits = np.concatenate(parse_table(text).rows)
        if length not in (None, len(bits)):
            first_line = len(re.findall("[01]", text.strip().partition("\n")[0]))
            hint = "; line 1 may be a header" * (len(bits) - first_line == length)
            raise InputError(f"the message needs {length} bits, but {len(bits)} were found{hint}")
        return bits
