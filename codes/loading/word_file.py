"""A word as a file, its labeling matrix with ? for an erased edge; and a message as a file."""

import re
from collections.abc import Iterable, Iterator, Sized
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphcodes.codes.base.errors import (
    MAX_NODES,
    MAX_ORDER,
    MAX_TEXT_BYTES,
    InputError,
    brief,
    require_erasable,
    whole_number,
)
from graphcodes.codes.base.files import PathLike, reading
from graphcodes.codes.base.output import staged, write_draft
from graphcodes.codes.base.permissions import Permissions
from graphcodes.codes.fields.finite_field import BINARY, FiniteField, finite_field
from graphcodes.codes.graphs.labeling import (
    by_edge,
    require_shape,
    require_symmetric,
    set_labels,
    strays,
    top_label,
    without,
)
from graphcodes.codes.graphs.topology import Cover, Topology, checked_nodes
from graphcodes.codes.loading.cells import EMPTY, ERASED, counts_up, split
from graphcodes.codes.loading.files import binary_format, read_npy, read_text
from graphcodes.codes.loading.spec import CodeSpec
from graphcodes.codes.loading.text.table import Table
from graphcodes.codes.loading.writing import csv_lines

# A long file of short lines is no word, and its square would fill the memory.
_MAX_RAGGED_ROWS = 2000
NO_TEXT = "a word with blocks of bytes or other data on its edges needs a .npy file"


def _over(field: FiniteField) -> CodeSpec:
    return CodeSpec(q=field.q, modulus=field.modulus)


def parse_word(text: str, graph: Topology | None, field: FiniteField) -> tuple[NDArray[Any], int]:
    """The matrix, with ERASED in it; and the label of node 0, which is 0 or 1.

    Without a graph, the matrix is square, and has whatever size the text gives it.
    """
    is_square = graph is None or graph.is_complete
    try:
        filled = _with_empty_nodes(text) if is_square else text
        # The header 0 1 names two columns, so a square word below it has two rows.
        table = Table(filled, _over(field), word_rows=graph.shape[0] if graph else 2)
        _require_no_lost_row(filled, table)
        rows, header = table.entries, split(table.header)
        n = len(rows) if is_square else len(rows[0])
        labels = [table.labels, header[-n:] if len(header) in (n, n + 1) else []]
        first = max(map(_first_label, labels))
        if graph and not is_square:
            return _rectangle(rows, graph), first
        return _square(rows, graph is None or graph.mirrored), first
    except InputError:
        if is_square and field.is_binary and _is_edge_list(text):
            raise InputError(
                "this is a list of edges, which cannot show erased edges or nodes without any; "
                "save the n x n matrix, as with numpy.savetxt(NAME, Graph(n, edges).matrix)"
            ) from None
        raise


def _require_no_lost_row(text: str, table: Table) -> None:
    """An erased row that was saved empty is skipped, and a header could then make up for it."""
    first, number = [*map(str, table.entries[0])], table.lines[0].number
    if not counts_up(first) or first == ["1"]:
        return
    if not all(map(split, text.removesuffix("\n").split("\n")[number:])):
        raise InputError(
            f"line {number} could be a header, and an empty line an erased row. "
            "Remove any header and empty lines, and write ? in erased cells"
        )


def _rectangle(rows: list[NDArray[Any]], graph: Topology) -> NDArray[Any]:
    """A word with one axis, or with one label on each disk, may be a row or a column."""
    lengths = [len(row) for row in rows]
    is_line = graph.shape[1:] in ((), (1,)) and (len(rows) == 1 or max(lengths) == 1)
    if is_line:
        fits = sum(lengths) == graph.num_edges
    else:
        fits = len(set(lengths)) == 1 and (len(rows), lengths[0]) == graph.shape
    if not fits:
        found = " or ".join(map(str, sorted(set(lengths))[:3]))
        raise InputError(
            f"a word on {graph.description} has {' x '.join(map(str, graph.shape))} labels, but "
            f"the file has {len(rows)} rows of {found}; write ? in erased cells"
        )
    matrix = np.concatenate(rows).reshape(graph.shape)
    if len(gaps := np.argwhere(matrix == EMPTY)):
        place = gaps[0].tolist()
        raise InputError(f"the cell {place} (counting from 0) is empty; write ? if it is erased")
    return matrix


def _with_empty_nodes(text: str) -> str:
    """Without labels, a node that pandas wrote as NaN is a line of separators. Fill it with ?."""
    if not (blank := re.search(r"(?m)^(,+|;+|\t+)$", text)):
        return text
    lines, separator, n = text.split("\n"), blank[1][0], len(blank[1]) + 1
    places = [k for k, line in enumerate(lines) if line.count(separator) == n - 1][-n:]
    rows = [lines[k].split(separator) for k in places]
    kept = [v for v, row in enumerate(rows) if any(row)]
    filled = ([v for v, cell in enumerate(rows[u]) if cell] for u in kept)
    has_both_kinds = len(rows) == n and 0 < len(kept) < n
    if not has_both_kinds or any(columns != kept for columns in filled):
        return text
    # A spreadsheet pads whole numbers in the same way. Beside a NaN, pandas writes 0.0 and 1.0.
    if kept[-1] == len(kept) - 1 and len(rows[0][0]) == 1:
        raise InputError(
            f"row and column {len(kept)} (counting from 0) are empty: write ? in them if that node "
            "is erased, and remove them if they are no node"
        )
    for k, row in zip(places, rows, strict=True):
        lines[k] = separator.join(cell or "?" for cell in row)
    return "\n".join(lines)


def _first_label(labels: list[str]) -> int:
    """Nodes are taken by position, so numbered labels in another order would mislead."""
    found = [re.fullmatch(r"(\D*)([0-9]{1,6}):?", label) for label in labels]
    numbers = [str(int(match[2])) for match in found if match]
    if not numbers or len(numbers) < len(labels):
        return 0
    if not counts_up(numbers):
        raise InputError(f"node labels must count up from 0 or 1, not {brief(labels)}")
    return int(numbers[0])


def _square(rows: list[NDArray[Any]], mirrored: bool) -> NDArray[Any]:
    n, lengths = len(rows), [len(row) for row in rows]
    if max(lengths) > n:
        raise _misfit(rows, n, [n] * n)
    has_whole_row = n in (lengths[0], lengths[-1])
    whole_number("n of a graph", n, 1, MAX_NODES if has_whole_row else _MAX_RAGGED_ROWS)
    matrix = np.full((n, n), EMPTY, dtype=np.result_type(np.int8, *{row.dtype for row in rows}))
    upper = mirrored and n > 1 and lengths == list(range(n, 0, -1))
    for i, row in enumerate(rows):
        start = i if upper else 0
        matrix[i, start : start + len(row)] = row
    if (matrix != EMPTY).all():
        return matrix
    for half in (matrix, matrix.T) if mirrored else ():
        if all((row[i + 1 :] == EMPTY).all() for i, row in enumerate(half)):
            _mirror(half)
    # pandas writes NaN as nothing, so a node that it erased is an empty row and column.
    empty = matrix == EMPTY
    lost = empty.all(axis=0) & empty.all(axis=1)
    matrix[lost] = matrix[:, lost] = ERASED
    if len(gaps := np.argwhere(matrix == EMPTY)):
        i, j = gaps[0].tolist()
        needed = list(range(1, n + 1)) if mirrored and lengths[0] == 1 else [n] * n
        if j >= lengths[i] and lengths != needed:
            raise _misfit(rows, n, needed)
        raise InputError(f"row {i}, column {j} (counting from 0) is empty; write ? if it is erased")
    return matrix


def _mirror(matrix: NDArray[Any]) -> None:
    """Fill the cells above the diagonal from those below."""
    for i in range(len(matrix)):
        matrix[:i, i] = matrix[i, :i]


def _misfit(rows: list[NDArray[Any]], n: int, needed: list[int]) -> InputError:
    i = next(i for i, row in enumerate(rows) if len(row) != needed[i])
    shape = "a square matrix" if needed[0] == n else "the lower triangle"
    hint = "; write ? in erased cells" if any(EMPTY in row for row in rows) else ""
    return InputError(
        f"row {i} (counting from 0) has {len(rows[i])} cells, but {shape} with {n} rows "
        f"needs {needed[i]}{hint}"
    )


def _is_edge_list(text: str) -> bool:
    lines = [line for line in text[:100_000].split("\n")[:-1] if re.match(r"\W*\d", line)]
    pair = r"\W*\d+[\s,;-]+\d+(\W*|[\s,;]+[\d.]+\W*|\s+\{.*\})"
    plain = all(re.fullmatch(pair, line[:200]) for line in lines)
    return plain and len(lines) > 3 and bool(re.search("[2-9]", text[:100_000]))


class Received(NamedTuple):
    """A labeling matrix; the nodes erased whole; the other erased edges."""

    matrix: NDArray[Any]
    failed: Cover
    edges: list[tuple[int, ...]]


class WordFile:
    """A text or .npy file. It is read once, as it may be a pipe, and before its code is known."""

    def __init__(self, path: PathLike) -> None:
        self._path = path
        self._squares: dict[FiniteField, tuple[NDArray[Any], int]] = {}  # as `rows` parsed it
        with reading(path):
            is_array = binary_format(path) == "npy"
            self._content = read_npy(path, any_dtype=True) if is_array else read_text(path)

    def rows(self, field: FiniteField) -> int:
        """The n of a square word. A user's function may yet turn out to have a larger `field`."""
        with reading(self._path):
            if not isinstance(self._content, str):
                if self._content.ndim < 2 or self._content.shape[0] != self._content.shape[1]:
                    shape = self._content.shape
                    raise InputError(f"the array must be (n, n) or (n, n, B), not {shape}")
                return len(self._content)
            try:
                parsed = parse_word(self._content, None, field)
            except InputError:
                with suppress(InputError):
                    return len(parse_word(self._content, None, finite_field(MAX_ORDER))[0])
                raise
            self._squares[field] = parsed
            return len(parsed[0])

    def received(
        self, graph: Topology, field: FiniteField, failed: Iterable[int] = (), edges: Sized = ()
    ) -> Received:
        """Cells at the `failed` nodes count as erased, like ? and NaN."""
        with reading(self._path):
            lost = checked_nodes("failed", failed, graph.n)
            if isinstance(self._content, str):
                matrix, erased = self._from_text(self._content, graph, field, bool(lost or edges))
            else:
                matrix, erased = _from_array(np.array(self._content), graph, field, lost)
            may_be_triangle = graph.mirrored and matrix.dtype.kind in "biuf"
            if may_be_triangle and not _mirror_if_triangular(matrix, erased):
                _mirror_if_triangular(matrix.swapaxes(0, 1), erased.T)
            set_labels(graph, erased, graph.edges_at(lost), True)
            if graph.mirrored:
                require_symmetric(erased)
            marks = by_edge(graph, erased)
            require_erasable(int(np.count_nonzero(marks)))
            marked = np.flatnonzero(marks)
            ends = np.unique(np.concatenate(graph.ends(marked))).tolist()
            nodes = sorted({*lost, *(v for v in ends if marks[graph.edges_at([v])].all())})
            others = np.setdiff1d(marked, graph.edges_at(nodes))
            return Received(matrix, tuple(nodes), graph.edge_names(others))

    def _from_text(
        self, text: str, graph: Topology, field: FiniteField, names_nodes: bool
    ) -> tuple[NDArray[Any], NDArray[np.bool_]]:
        if graph.mirrored and field in self._squares:
            cells, first_label = self._squares[field]
        else:
            cells, first_label = parse_word(text, graph, field)
        require_shape(graph, cells.shape)
        if names_nodes and first_label:
            raise InputError(
                "it labels its nodes from 1, but failed nodes count from 0, so it is not clear "
                "which are meant. Mark the lost cells with ?, or remove the labels"
            )
        erased = cells == ERASED
        return np.where(erased, 0, cells).astype(field.dtype), erased


def _from_array(
    array: NDArray[Any], graph: Topology, field: FiniteField, lost: Cover
) -> tuple[NDArray[Any], NDArray[np.bool_]]:
    """Among labels, NaN marks an erased edge. In a word of floats, it may be a label itself."""
    require_shape(graph, array.shape)
    if array.dtype.kind != "f":
        return array, np.zeros(graph.shape, dtype=bool)
    is_nan = np.isnan(array)
    by_cell = is_nan.reshape(*graph.shape, -1)
    numbers = without(graph, np.where(is_nan, 0, array), graph.edges_at(lost))
    if not field.is_binary:
        return numbers, by_cell.any(axis=-1)
    top = top_label(field, array.ndim > len(graph.shape))
    if not (strays(numbers, top) | np.signbit(numbers)).any():
        is_marked = is_nan.any() and array.ndim <= len(graph.shape) + 1
        are_bits = not strays(numbers, 1).any()  # which have the same parity as floats
        return numbers.astype(np.uint8) if is_marked and are_bits else numbers, by_cell.any(axis=-1)
    # So there, only a node that is NaN on all its edges counts as erased.
    marks, erased = by_edge(graph, by_cell.all(axis=-1)), np.zeros(graph.shape, dtype=bool)
    nodes = [v for v in range(graph.n) if marks[graph.edges_at([v])].all()]
    set_labels(graph, erased, graph.edges_at(nodes), True)
    erased[graph.blank_cells(np.array(nodes, dtype=np.int64))] = True
    return array, erased


def _mirror_if_triangular(array: NDArray[Any], erased: NDArray[np.bool_]) -> bool:
    """The paper's lower-triangle-labeling matrix has zeros above the diagonal.

    One or two stray cells in the zero graph look the same, so those stay an asymmetry.
    """
    if any(row[i + 1 :].any() or erased[i, i + 1 :].any() for i, row in enumerate(array)):
        return False
    if sum(np.count_nonzero(row[:i]) + erased[i, :i].sum() for i, row in enumerate(array)) > 2:
        _mirror(array)
        _mirror(erased)
    return True


def word_lines(matrix: NDArray[Any], graph: Topology, field: FiniteField) -> Iterator[str]:
    if not is_text(matrix, len(graph.shape), field):
        raise InputError(NO_TEXT)
    yield from csv_lines(np.atleast_2d(matrix.astype(field.dtype, copy=False)))


def is_text(array: NDArray[Any], axes: int, field: FiniteField) -> bool:
    """Whether text can hold it: there is one element of the field in each place."""
    if array.ndim != axes or array.dtype.kind not in "biuf":
        return False
    has_sign = array.dtype.kind == "f" and np.signbit(array).any()
    return not has_sign and not strays(array, field.q - 1).any()


def write_word(
    graph: Topology,
    field: FiniteField,
    word: tuple[PathLike | None, NDArray[Any]],
    message: tuple[PathLike | None, Any] = (None, None),
    *,
    limit: Permissions | None = None,
    force: bool = True,
) -> None:
    """A word, its message, or both together. Each is text unless its name ends in .npy."""
    wanted = [
        (*word, word_lines(word[1], graph, field)),
        (*message, _message_lines(message[1], field)),
    ]
    files = [(p, array, lines) for p, array, lines in wanted if p is not None]
    with staged(*(name for name, _, _ in files), limit=limit, force=force) as drafts:
        for draft, (name, array, lines) in zip(drafts, files, strict=True):
            if isinstance(array, bytes):
                draft.write_bytes(array)
            elif Path(name).suffix.lower() == ".npy":
                with open(draft, "wb") as file:
                    np.save(file, array, allow_pickle=False)
            else:
                write_draft(draft, lines)
                if draft.stat().st_size > MAX_TEXT_BYTES:
                    raise InputError(f"as text, {name} would be too large to read back; use .npy")


def _message_lines(message: NDArray[Any], field: FiniteField) -> Iterator[str]:
    if not is_text(message, 1, field):
        raise InputError(
            "a message of blocks of bytes needs a .npy file. If it was packed data, a wrong label "
            "or another code has destroyed its header"
        )
    if field.is_binary:
        yield (message.astype(np.uint8) + ord("0")).tobytes().decode() + "\n"
    else:
        yield ",".join(map(str, message.tolist())) + "\n"


def read_message(
    path: PathLike, length: int | None = None, field: FiniteField = BINARY
) -> NDArray[Any]:
    """Labels in reading order from a text file, or the array in a .npy file."""
    with reading(path):
        if binary_format(path) == "npy":
            return read_npy(path)
        text = read_text(path)
        labels = _bare_message(text, length, field)
        if labels is None:
            labels = np.concatenate(Table(text, _over(field)).entries).astype(field.dtype)
        if length not in (None, len(labels)):
            problem = f"the message needs {length} {field.unit}s, but {len(labels)} were found"
            first_line = len(re.findall("[01]", text.strip().partition("\n")[0]))
            if len(labels) - first_line == length:
                problem += "; line 1 may be a header"
            raise InputError(problem)
        return labels


def _bare_message(text: str, length: int | None, field: FiniteField) -> NDArray[Any] | None:
    if field.is_binary:  # bits need no separators
        if text.strip("01 \t\n"):
            return None
        return np.frombuffer("".join(text.split()).encode(), dtype=np.uint8) - ord("0")
    # Where the numbers are just as many as are needed, 0,1,2 is data and no header.
    cells = re.split(r"\s*[,;]\s*|\s+", text.strip())
    are_decimal = all(re.fullmatch("0|[1-9][0-9]{0,8}", cell) for cell in set(cells))
    return np.array([int(cell) for cell in cells]) if are_decimal and len(cells) == length else None
