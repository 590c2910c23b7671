"""A listed graph from a file of pairs. Edge number k is the k-th pair in the file."""

import re
from typing import Any

from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.base.errors import InputError, brief, warn
from graphcodes.codes.base.files import PathLike, reading
from graphcodes.codes.base.json_data import parse_json
from graphcodes.codes.formats.numpy_files import read_npy
from graphcodes.codes.formats.sniffing import binary_format
from graphcodes.codes.formats.text.cells import Line, NotUnderstood, integer, split
from graphcodes.codes.formats.text.comments import without_comments
from graphcodes.codes.formats.text.table import refusal
from graphcodes.codes.formats.text_files import read_text
from graphcodes.codes.graphs.naming import topology_of
from graphcodes.codes.graphs.topology import Topology

_SEPARATOR = re.compile(r"""(?:[\s,;|:"'()\[\]{}\u200b]|<?--?>|--|(?<=\w)[-\u2013](?=\w)| - )+""")
_ATTRIBUTES = re.compile(r"""\{(?:\s*["'].*)?\}\W*$""")  # as NetworkX writes them
_ENDS = {"source target", "from to", "src dst", "start end", "tail head", "u v", "i j"}
_KEYS = ("graph", "edges", "links")


def read_topology(path: PathLike) -> Topology:
    with reading(path):
        if binary_format(path) == "npy":
            return topology_of(read_npy(path).tolist(), None)
        text = read_text(path)
        try:
            if listed := _from_lists(text):
                pairs, n = listed
            else:
                pairs, n = _from_lines(without_comments(text)[0]), None
        except NotUnderstood as error:
            raise refusal(text, *error.args) from None
        if not pairs:
            raise InputError("the file holds no pairs of nodes")
        graph = topology_of(_numbered(pairs, path), n)
    if not len(graph.edges_at([0])):
        warn(f"{path}: no edge is at node 0. Nodes keep their numbers, so n = {graph.n}")
    return graph


def _from_lists(text: str) -> tuple[list[Any], Any] | None:
    """A list as JSON or Python has it, alone or in an object; and n, if that is given."""
    body = re.sub(r"^\s*(\w+ *=\s*)?", "", re.sub(r"(?m)^[ \t]*(#|//|```).*", "", text), count=1)
    if not re.match(r"""\[\s*[\[(]|\{\s*["']""", body):
        return None
    is_list = body[0] == "["
    if is_list:
        body = re.sub(r",\s*(?=\])", "", body.translate(str.maketrans("()'", '[]"')))
    try:
        data = parse_json(body)
    except InputError:
        if is_list:  # perhaps as NumPy prints it, with a pair on each line
            return None
        raise
    if is_list:
        return data, None
    edges = next((data[key] for key in _KEYS if isinstance(data.get(key), list)), None)
    if edges is None:
        raise InputError('a graph in JSON is a list of pairs, or an object with one under "edges"')
    pairs = [[e.get("source"), e.get("target")] if isinstance(e, dict) else e for e in edges]
    return pairs, data.get("n")


def _from_lines(lines: list[Line]) -> list[Any]:
    """Titles, perhaps a header, and then a pair on each line."""
    rows = [(line.number, cells) for line in lines if (cells := _cells(line.text))]
    is_numbered = bool(rows) and any(integer(cell) is not None for cell in rows[-1][1])
    if not is_numbered:  # a name may hold a space or a hyphen
        rows = [(line.number, _names(line.text)) for line in lines if _cells(line.text)]
    header: list[str] = []
    while rows and _is_heading(rows[0][1], is_numbered):
        header = rows.pop(0)[1]
    ends = _columns_of_ends(header, [cells for _, cells in rows])
    pairs = [_pair(number, cells[ends], is_numbered) for number, cells in rows]
    if is_numbered and len(pairs) > 3 and _is_size(pairs):
        raise NotUnderstood(
            rows[0][0],
            "it may count the nodes and the edges. Remove it or, if it is an edge, move it",
        )
    return pairs


def _columns_of_ends(header: list[str], rows: list[list[str]]) -> slice:
    """All but an index that has no name in the header, as pandas writes it, and a weight."""
    has_extra = bool(header and rows) and len(rows[0]) == len(header) + 1
    has_index = has_extra and all(cells[0] == str(k) for k, cells in enumerate(rows))
    has_weight = [cell.lower() for cell in header[2:]] == ["weight"]
    return slice(1 if has_index else None, -1 if has_weight else None)


def _pair(line: int, cells: list[str], is_numbered: bool) -> list[Any]:
    ends = [integer(cell) if is_numbered else cell for cell in cells]
    if len(ends) != 2 or None in ends:
        raise NotUnderstood(
            line,
            "an edge is two nodes, such as 0 1. For a third column, write the header "
            '"source target weight"; a matrix is no list of edges',
        )
    return ends


def _cells(text: str) -> list[str]:
    checkpoint()
    return [cell for cell in _SEPARATOR.split(_ATTRIBUTES.sub("", text)) if cell.strip("-=+")]


def _names(text: str) -> list[str]:
    cells = split(_ATTRIBUTES.sub("", text))
    return cells if len(cells) == 2 else _cells(text)


def _is_heading(cells: list[str], is_numbered: bool) -> bool:
    if not is_numbered:
        return " ".join(cells[:2]).lower() in _ENDS or len(cells) > 3
    numbers = sum(integer(cell) is not None for cell in cells)
    return integer(cells[0]) is None and (numbers == 0 or len(cells) > 2 * numbers)


def _is_size(pairs: list[Any]) -> bool:
    (nodes, edges), largest = pairs[0], max(map(max, pairs[1:]))
    return bool(edges == len(pairs) - 1 and edges > largest and nodes in (largest, largest + 1))


def _numbered(pairs: list[Any], path: PathLike) -> list[Any]:
    """Nodes that have names are numbered as they first occur."""
    if not all(isinstance(pair, list) and all(type(v) is str for v in pair) for pair in pairs):
        return pairs
    names = [*dict.fromkeys(name for pair in pairs for name in pair)]
    if all(integer(name) is not None for name in names):
        return [[integer(name) for name in pair] for pair in pairs]
    warn(f"{path}: its nodes have names, and are numbered from 0 in the order {brief(names)}")
    numbers = {name: number for number, name in enumerate(names)}
    return [[numbers[name] for name in pair] for pair in pairs]
