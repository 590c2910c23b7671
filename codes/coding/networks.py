"""A NetworkX graph as a square matrix of byte strings, and back. NetworkX is never imported.

An edge's cell holds its attributes, and is empty where there is no edge. A node's cell on the
diagonal holds its name, its attributes and its loop. All are Python literals.
"""

import ast
from typing import Any

import numpy as np
from numpy.typing import NDArray

from graphcodes.codes.base.errors import MAX_ARRAY_BYTES, InputError, brief, whole_number
from graphcodes.codes.coding.erasure import DecodeError

UNDIRECTED, DIRECTED = 1, 2  # the versions of the format

_FEW_BRACKETS = 20
_UNREADABLE = (ValueError, SyntaxError, RecursionError, MemoryError)  # as the parser gives up


def is_network(graph: object) -> bool:
    return all(hasattr(graph, name) for name in ("adj", "nodes", "is_directed", "is_multigraph"))


def matrix_of(graph: Any) -> NDArray[np.bytes_]:
    if graph.is_multigraph():
        raise InputError("the graph must be a Graph or a DiGraph, not a multigraph")
    version = DIRECTED if graph.is_directed() else UNDIRECTED
    numbers = {node: number for number, node in enumerate(graph.nodes)}
    cells = {}
    for node, i in numbers.items():
        for other, attributes in graph.adj[node].items():
            cells[i, numbers[other]] = _text(dict(attributes))
        shared = (version, len(numbers), graph.graph) if i == 0 else ()
        cells[i, i] = _text((node, graph.nodes[node], graph.adj[node].get(node), *shared))
    longest = max(map(len, cells.values()), default=1)
    whole_number("a word's size in bytes", len(numbers) ** 2 * longest, 0, MAX_ARRAY_BYTES)
    matrix = np.zeros((len(numbers),) * 2, dtype=f"S{longest}")
    for place, text in cells.items():
        matrix[place] = text
    return matrix


def fill_network(graph: Any, matrix: NDArray[np.bytes_]) -> Any:
    try:
        version, *shared = _value(matrix[0, 0])[3:]
        if version not in (UNDIRECTED, DIRECTED):
            raise ValueError(f"it has version {version}")
        if graph.is_directed() != (version == DIRECTED):
            kind = "DiGraph" if version == DIRECTED else "Graph"
            raise InputError(f"the stored graph needs into=networkx.{kind}")
        size, attributes = shared
        if size != len(matrix):
            raise InputError(f"the stored graph has {size} nodes, not {len(matrix)}")
        diagonal = [_value(text) for text in matrix.diagonal()]
        graph.graph.update(attributes)
        nodes = [node for node, *_ in diagonal]
        graph.add_nodes_from(cell[:2] for cell in diagonal)
        filled = matrix != b""
        for i, j in np.argwhere(filled if version == DIRECTED else np.triu(filled)).tolist():
            if (edge := diagonal[i][2] if i == j else _value(matrix[i, j])) is not None:
                graph.add_edges_from([(nodes[i], nodes[j], edge)])
    except InputError:
        raise
    except (*_UNREADABLE, TypeError, IndexError) as error:
        raise DecodeError(f"the word holds no graph that this release reads: {error}") from None
    return graph


def _text(value: Any) -> bytes:
    try:
        text = ascii(_plain(value)).encode()
        if sum(map(text.count, b"([{")) > _FEW_BRACKETS:  # Python limits how deep a literal is
            _value(text)
    except InputError:
        raise
    except _UNREADABLE:
        raise InputError(
            "a node or an attribute could not be read back: it is nested too deeply, or holds "
            "too long a number"
        ) from None
    return text


def _plain(value: Any) -> Any:
    """NumPy's numbers and text become Python's. What no literal can hold is refused."""
    if isinstance(value, np.generic) and value.dtype.kind in "biuf":
        value = value.item()
    elif isinstance(value, np.str_ | np.bytes_):  # `item` would drop a NUL at the end
        value = str.__str__(value) if isinstance(value, str) else bytes(value)
    if type(value) is dict:
        return {_plain(key): _plain(item) for key, item in value.items()}
    if type(value) in (list, tuple, set):
        return type(value)(map(_plain, value))
    if value is not None and type(value) not in (bool, int, float, str, bytes):
        raise InputError(
            "nodes and attributes must be numbers, text, or lists, sets and dicts of those, "
            f"not {brief(value)}"
        )
    return value


class _Floats(ast.NodeTransformer):
    def visit_Name(self, node: ast.Name) -> ast.AST:
        is_float = node.id in ("inf", "nan")  # these are printed as names
        return ast.Constant(float(node.id)) if is_float else node


def _value(text: bytes) -> Any:
    return ast.literal_eval(_Floats().visit(ast.parse(text.decode(), mode="eval")))
