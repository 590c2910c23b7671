"""A table as a labeling matrix: whole or one triangle, with erased cells and labels of nodes."""

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from graphcodes.codes.base.errors import MAX_NODES, InputError, brief, whole_number
from graphcodes.codes.fields.finite_field import FiniteField
from graphcodes.codes.formats.bare_numbers import bare_numbers
from graphcodes.codes.formats.text.cells import EMPTY, ERASED, counts_up, split
from graphcodes.codes.formats.text.table import parse_table
from graphcodes.codes.graphs.topology import Topology

# A long file of short lines is no word, and its square would fill the memory.
_MAX_RAGGED_ROWS = 2000


def parse_word(text: str, graph: Topology | None, field: FiniteField) -> tuple[NDArray[Any], int]:
    """The matrix, with ERASED in it; and the label of node 0, which is 0 or 1.

    Without a graph, the matrix is square, and has whatever size the text gives it.
    """
    is_square = graph is None or graph.is_complete
    is_adjacency = is_square and field.is_binary
    if not is_adjacency and (grid := _bare_grid(text, graph, field)) is not None:
        return grid, 0
    try:
        table = parse_table(_with_empty_nodes(text) if is_square else text, graph=True, field=field)
        n = len(table.rows[0]) if not is_square else len(table.rows)
        header = split(table.header.text) if table.header else []
        labels = [table.labels, header[-n:] if len(header) in (n, n + 1) else []]
        first = max(map(_first_label, labels))
        if graph and not is_square:
            return _rectangle(table.rows, graph), first
        return _square(table.rows, graph is None or graph.mirrored), first
    except InputError:
        if is_adjacency and _is_edge_list(text):
            raise InputError(
                "this is a list of edges, which cannot show erased edges or nodes without any; "
                "save the n x n matrix, as with numpy.savetxt(NAME, Graph(n, edges).matrix)"
            ) from None
        raise


def _bare_grid(text: str, graph: Topology | None, field: FiniteField) -> NDArray[Any] | None:
    """Plain numbers in exactly the word's shape, where 0,1,2 is a row of labels and no header."""
    rows = []
    for line in filter(str.strip, text.split("\n")):
        row = bare_numbers(line, digits=5)
        if row is None or max(row) >= field.q:
            return None
        rows.append(row)
    if len(set(map(len, rows))) != 1:
        return None
    grid = np.array(rows, dtype=np.int32)
    shape = graph.shape if graph else (len(rows), len(rows))
    is_line = len(shape) == 1 and grid.shape in ((*shape, 1), (1, *shape))
    return grid.reshape(shape) if is_line or grid.shape == shape else None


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
    if mirrored:
        _mirror_if_half(matrix)
        _mirror_if_half(matrix.T)
    # pandas writes NaN as nothing, so a node that it erased is an empty row and column.
    empty = matrix == EMPTY
    lost = empty.all(axis=0) & empty.all(axis=1)
    matrix[lost] = matrix[:, lost] = ERASED
    if len(gaps := np.argwhere(matrix == EMPTY)):
        i, j = gaps[0].tolist()
        if j >= lengths[i]:
            is_triangle = mirrored and lengths[0] == 1
            raise _misfit(rows, n, list(range(1, n + 1)) if is_triangle else [n] * n)
        raise InputError(f"row {i}, column {j} (counting from 0) is empty; write ? if it is erased")
    return matrix


def _mirror_if_half(matrix: NDArray[Any]) -> None:
    """Fill the cells above the diagonal from those below, if they are all empty."""
    if all((row[i + 1 :] == EMPTY).all() for i, row in enumerate(matrix)):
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
