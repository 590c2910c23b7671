"""A listed graph from a file of pairs. Edge number k is the k-th pair in the file."""

import re
from pathlib import Path
from typing import Any, NamedTuple

from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.base.errors import InputError
from graphcodes.codes.base.files import PathLike, reading
from graphcodes.codes.base.json_data import parse_json
from graphcodes.codes.graphs.naming import topology_of
from graphcodes.codes.graphs.topology import Topology
from graphcodes.codes.loading.cells import (
    Line,
    NotUnderstood,
    counts_up,
    integer,
    refusal,
    split,
    without_comments,
)
from graphcodes.codes.loading.files import binary_format, read_npy, read_text

# The name, its suffixes, a mark in its text, and how NetworkX opens it.
_REFUSED = (
    ("graph6", ".g6 .graph6", r"\A(>>graph6<<|[?-~]+\s*\Z)", "nx.read_graph6(NAME)"),
    ("sparse6", ".s6 .sparse6", r"\A(>>sparse6<<|:[?-~]+\s*\Z)", "nx.read_sparse6(NAME)"),
    ("GML", ".gml", r"^\s*graph\s*\[", "nx.read_gml(NAME, label='id')"),
    ("GraphML", ".graphml", r"<graphml", "nx.read_graphml(NAME)"),
    ("GEXF", ".gexf", r"<gexf", "nx.read_gexf(NAME)"),
    ("Pajek", "", r"(?i:^\s*\*vertices)", "nx.read_pajek(NAME)"),
    ("LEDA", "", r"^LEDA\.GRAPH", "nx.read_leda(NAME)"),
    ("an adjacency list", ".adjlist", r"(?!)", "nx.read_adjlist(NAME)"),
    ("Matrix Market", "", r"^%%MatrixMarket", "nx.from_scipy_sparse_array(scipy.io.mmread(NAME))"),
)
_DIMACS = re.compile(r"(?m)^[ \t]*p[ \t]+(?:edges?|col)[ \t]+(\d{1,9})[ \t]+(\d{1,9})\s*$")
_SEPARATOR = re.compile(r"""(?:[\s,;|:"'()\[\]{}\u200b]|<?--?>|--|(?<=\w)[-\u2013](?=\w)| - )+""")
_ATTRIBUTES = re.compile(r"""\{(?:\s*["'].*)?\}\W*$""")  # as NetworkX writes them
_ARROW = re.compile(r"\s*(?:<?--?>|--| - )\s*")
_END = r"(?:node|vertex|end(?:point)?|site|host)[ _-]?"
_FIRST_END = re.compile(rf"(?i)source|from|src|start|tail|u|i|{_END}[1aiu]")
_SECOND_END = re.compile(rf"(?i)target|to|de?st|destination|end|head|v|j|{_END}[2bjv]")
_WEIGHT = re.compile(r"-?\d[\d.,eE+-]*")
_TITLE_LINES = 20  # a header is looked for among so many
_KEYS = ("graph", "edges", "links")


def _require_list_of_edges(path: PathLike, text: str) -> None:
    for name, suffixes, mark, reader in _REFUSED:
        if Path(path).suffix.lower() in suffixes.split() or re.search(mark, text[:5000], re.M):
            raise InputError(
                f"this is {name}, which is not read. NetworkX converts it: nx.write_edgelist("
                f"{reader}, 'edges.txt', data=False). Check that the edges then stand in the order "
                "of your columns"
            )


def _from_dimacs(text: str) -> tuple[list[list[int]], int] | None:
    """The pairs, with the nodes counted from 0, and n. None for another format."""
    if not (problem := _DIMACS.search(text)):
        return None
    n, promised = map(int, problem.groups())
    pairs = []
    for number, line in enumerate(text.split("\n"), start=1):
        if edge := re.fullmatch(r"\s*e\s+([1-9]\d{0,8})\s+([1-9]\d{0,8})\s*", line):
            pairs.append([int(edge[1]) - 1, int(edge[2]) - 1])
        elif line.split()[:1] not in ([], ["c"]) and line.strip() != problem[0].strip():
            raise NotUnderstood(number, "in DIMACS, an edge is like e 1 2, with nodes from 1")
    if len(pairs) != promised:
        raise InputError(f"its DIMACS line promises {promised} edges, but {len(pairs)} follow")
    return pairs, n


class Row(NamedTuple):
    line: int
    cells: list[str]


def _pairs_in(lines: list[Line]) -> list[Any]:
    """The two ends on each line, as numbers or as names."""
    lines = [line for line in lines if _words(line.text)]
    is_numbered = bool(lines) and _are_numbered(_cells(lines[-1].text, is_numbered=False))
    header, rows = _parted([Row(n, _cells(text, is_numbered)) for n, text, _ in lines], is_numbered)
    if not rows:
        return []
    if _has_unnamed_index(header, [row.cells for row in rows]):
        header = ["", *header]  # R and pandas give their index no name
    if not (ends := _named_ends(header)):
        ends = _unnamed_ends(header, rows)
    elif too_long := [row for row in rows if len(row.cells) > len(header)]:
        raise _not_an_edge(too_long[0])
    pairs = [_pair(row, ends, is_numbered) for row in rows]
    if is_numbered and len(pairs) > 3 and _is_size(pairs):
        raise NotUnderstood(
            rows[0].line,
            "it may count the nodes and the edges. Remove it or, if it is an edge, move it",
        )
    if not is_numbered and not header and len(pairs) > 2 and _stands_alone(rows):
        raise NotUnderstood(
            rows[0].line,
            "its names occur nowhere else. If it is a header, mark it with #; if not, put the "
            "header source,target above it",
        )
    return pairs


def _words(text: str) -> list[str]:
    checkpoint()
    return [cell for cell in _SEPARATOR.split(_ATTRIBUTES.sub("", text)) if cell.strip("-=+")]


def _cells(text: str, is_numbered: bool) -> list[str]:
    """A name may hold a space or a hyphen, so those part the cells only if nothing else does."""
    plain = _ARROW.sub("\t", _ATTRIBUTES.sub("", text).strip(" "))
    cells = [cell.strip("()[]{} '\"") for cell in split(plain)]
    is_pair = len(cells) == 2 and not is_numbered
    return cells if is_pair or (len(cells) > 2 and cells[-1]) else _words(text)


def _are_numbered(cells: list[str]) -> bool:
    """An index before two names, or a weight after them, numbers no node."""
    numbers = [integer(cell) is not None for cell in cells]
    return any(numbers[:2]) and numbers[1:3] != [False, False]


def _parted(rows: list[Row], is_numbered: bool) -> tuple[list[str], list[Row]]:
    """The header, if any, and the rows below it."""
    for top, row in enumerate(rows[:_TITLE_LINES]):
        # In "node1 node2" above "node2 node3", the names are those of nodes.
        if _named_ends(row.cells) and _stands_alone(rows[top:]) and not _is_edge(rows, top):
            return row.cells, rows[top + 1 :]
    top = 0
    while top < len(rows) and _is_title(rows, top, is_numbered):
        top += 1
    return rows[top - 1].cells if top else [], rows[top:]


def _is_edge(rows: list[Row], index: int) -> bool:
    """Whether other nodes have names like those in this row, or an edge stands above it."""
    stem, width = rows[index].cells[0][:-1], len(rows[index].cells)
    is_like = bool(stem) and any(row.cells[0][:-1] == stem for row in rows[index + 1 :])
    return is_like or (index > 0 and width == 2 and all(len(c) == 1 for c in rows[index].cells))


def _is_title(rows: list[Row], index: int, is_numbered: bool) -> bool:
    cells, last = rows[index].cells, rows[-1].cells
    if is_numbered:
        numbers = sum(integer(cell) is not None for cell in cells)
        is_text = integer(cells[0]) is None and (numbers == 0 or len(cells) > 2 * numbers)
        return is_text or (index == 0 and not cells[0])
    lacks_weight = len(cells) == 3 and _has_weight(last) and not _has_weight(cells)
    return len(cells) > max(3, len(last)) or (lacks_weight and _stands_alone(rows[index:]))


def _has_weight(cells: list[str]) -> bool:
    return len(cells) == 3 and bool(_WEIGHT.fullmatch(cells[2]))


def _stands_alone(rows: list[Row]) -> bool:
    """Whether the names in the first row occur in no other."""
    names = set(rows[0].cells) - {""}
    return all(names.isdisjoint(row.cells) for row in rows[1:])


def _has_unnamed_index(header: list[str], rows: list[list[str]]) -> bool:
    if any(len(row) != len(header) + 1 for row in rows) or not counts_up([row[0] for row in rows]):
        return False
    return bool(_named_ends(header)) or (len(header) == 2 and _may_be_no_weights(rows))


def _named_ends(header: list[str]) -> list[int]:
    """The columns of the two ends, if the header names them."""
    first, second = (
        [k for k, name in enumerate(header) if end.fullmatch(name)]
        for end in (_FIRST_END, _SECOND_END)
    )
    return first + second if len(first) == len(second) == 1 else []


def _unnamed_ends(header: list[str], rows: list[Row]) -> list[int]:
    """The two columns that are neither an index nor weights."""
    width = len(rows[0].cells)
    names = header if len(header) == width else ["end"] * width
    ends = [k for k, name in enumerate(names) if name and name.lower() != "weight"]
    cells = [row.cells for row in rows]
    if len(ends) == 3 and all(map(_has_weight, cells)) and not _may_be_no_weights(cells):
        return [0, 1]
    if odd := [row for row in rows if len(ends) != 2 or len(row.cells) != width]:
        raise _not_an_edge(odd[0])
    return ends


def _may_be_no_weights(rows: list[list[str]]) -> bool:
    """Three columns may also be an adjacency matrix, or an index and then the ends."""
    columns = [list(column) for column in zip(*rows, strict=True)]
    nodes = sorted({*columns[1], *columns[2]}, key=lambda node: (len(node), node))
    is_graph = counts_up(nodes) and all(i != j for _, i, j in rows)
    return rows == columns or (counts_up(columns[0]) and is_graph)


def _pair(row: Row, columns: list[int], is_numbered: bool) -> list[Any]:
    cells = [row.cells[k] for k in columns if k < len(row.cells) and row.cells[k]]
    ends = [integer(cell) if is_numbered else cell for cell in cells]
    if len(ends) != 2 or None in ends:
        raise _not_an_edge(row)
    return ends


def _not_an_edge(row: Row) -> NotUnderstood:
    return NotUnderstood(
        row.line,
        "an edge is two nodes, such as 0 1. For further columns, write a header such as "
        '"source target weight"; a matrix is no list of edges',
    )


def _is_size(pairs: list[Any]) -> bool:
    (nodes, edges), largest = pairs[0], max(map(max, pairs[1:]))
    return bool(edges == len(pairs) - 1 and edges > largest and nodes in (largest, largest + 1))


def read_topology(path: PathLike) -> Topology:
    renumbering = ""
    with reading(path):
        if binary_format(path) == "npy":
            return topology_of(read_npy(path).tolist(), None)
        text = read_text(path)
        try:
            if listed := _from_lists(text):
                pairs, n = listed
            elif listed := _from_dimacs(text):
                pairs, n = listed
                renumbering = "its node 1 is the node 0 here"
            else:
                _require_list_of_edges(path, text)
                pairs, n = _pairs_in(without_comments(text)[0]), None
        except NotUnderstood as error:
            raise refusal(text, *error.args) from None
        if not pairs:
            raise InputError("the file holds no pairs of nodes")
        graph = topology_of(_numbered(pairs), n)
    graph.renumbering = renumbering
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
    return pairs, data.get("n", _nodes_listed(data.get("nodes")))


def _nodes_listed(nodes: Any) -> int | None:
    """The n of NetworkX's list of nodes, some of which may have no edges."""
    if not isinstance(nodes, list) or not nodes:
        return None
    names = [str(node.get("id") if isinstance(node, dict) else node) for node in nodes]
    numbers = [number for number in map(integer, names) if number is not None]
    return max(numbers) + 1 if len(numbers) == len(names) else len(names)


def _numbered(pairs: list[Any]) -> list[Any]:
    """Nodes that have names are numbered as they first occur."""
    if not all(isinstance(pair, list) and all(type(v) is str for v in pair) for pair in pairs):
        return pairs
    names = [*dict.fromkeys(name for pair in pairs for name in pair)]
    if all(integer(name) is not None for name in names):
        return [[integer(name) for name in pair] for pair in pairs]
    numbers = {name: number for number, name in enumerate(names)}
    return [[numbers[name] for name in pair] for pair in pairs]
