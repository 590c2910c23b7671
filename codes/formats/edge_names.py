"""Headers that name the edges, such as e1_0, 1-0 or (1, 0). They decide the order, and n."""

import re
from typing import NamedTuple

import numpy as np

from graphcodes.codes.errors import InputError, whole_number
from graphcodes.codes.formats.text.cells import is_word
from graphcodes.codes.graphs.edges import Ints, edge_list, edge_numbers, num_edges
from graphcodes.codes.limits import MAX_LISTED_NODES

_NODE = r"[A-Za-z]?(\d{1,5})"
_NAMED = re.compile(
    rf"(?<![\w.])(?:[A-Za-z_]*[(\[{{]+\s*{_NODE}\s*(?:[,;_\s-]|\]\[)\s*{_NODE}\s*[)\]}}]+"
    rf"|[A-Za-z_]*(\d{{1,5}})\s?(?:--?|[_:~\u2013]|<->)\s?{_NODE}"
    r"|[A-Za-z_]+[ .]?(\d{1,5})\.(\d{1,5})"
    r"""|["'][A-Za-z_]*\s*(\d{1,5})[, ]\s*(\d{1,5})["'])(?![\w.])"""
)
# These could as well be plain numbers or words, so they count only if they make a whole graph.
_SHORT = re.compile(r"(?<!\w)(?:[A-Za-z_]*\{?(\d)(\d)|([A-Za-z])[-_]?([A-Za-z]))(?!\w)")


class Columns(NamedTuple):
    """Column k is the edge with the number `edges[k]`."""

    n: int
    edges: Ints
    loops: bool = True
    first_node: int = 0  # as the file counts


def _pairs(text: str) -> list[tuple[int, int]]:
    if pairs := [_pair(groups) for groups in _NAMED.findall(text)]:
        return pairs
    # Any other spelling will do where the cells are words with two numbers in each.
    cells = [re.findall(r"\d{1,5}", cell) for cell in re.split("[,;\t|]", text) if is_word(cell)]
    return [(int(cell[0]), int(cell[1])) for cell in cells if len(cell) == 2]


def _pair(groups: tuple[str, ...]) -> tuple[int, int]:
    u, v = (int(g) if g.isdecimal() else ord(g.lower()) - ord("a") for g in groups if g)
    return u, v


def names_edges(text: str, least: int = 3) -> bool:
    """Whether the line is names of edges, but for one corner cell."""
    if not text.strip("01,; \t"):
        return False
    if len(_pairs(text)) >= least:
        return len(re.findall(r"\w+", _NAMED.sub(" ", text))) <= (2 if least > 1 else 0)
    return least > 1 and _short_columns(text) is not None


def named_columns(text: str, width: int) -> Columns | None:
    """None if the text is no list of edges. One that does not fit the matrix is refused."""
    pairs = _pairs(re.sub(r"np\.u?int\d+\((\d+)\)", r"\1", text))
    if not pairs or len(pairs) < min(3, width) or 2 * len(pairs) < width:
        found = _short_columns(text)
        return found if found and len(found.edges) == width else None
    if len(pairs) != width:
        raise InputError(f"the header names {len(pairs)} edges, but a row has {width} entries")
    return _columns(pairs)


def _short_columns(text: str) -> Columns | None:
    pairs = [_pair(groups) for groups in _SHORT.findall(text)]
    if len(pairs) < 3 or len(re.findall(r"\w+", _SHORT.sub(" ", text))) > 1:
        return None
    try:
        return _columns(pairs)
    except InputError:
        return None


def _columns(pairs: list[tuple[int, int]]) -> Columns:
    ends = np.array(pairs)
    first = min(1, int(ends.min()))
    n = whole_number("n of a listed code", int(ends.max()) + 1 - first, 1, MAX_LISTED_NODES)
    edges = edge_numbers(*(ends - first).T)
    loops = bool((ends[:, 0] == ends[:, 1]).any())
    times = np.bincount(edges, minlength=num_edges(n))
    if not loops:
        times[edge_numbers(np.arange(n), np.arange(n))] = 1
    if (times != 1).any():
        [(i, j)] = edge_list(np.array([times.argmax() if times.max() > 1 else times.argmin()]))
        problem = "twice; codes are undirected" if times.max() > 1 else "nowhere"
        raise InputError(f"the header names the edge {i + first}-{j + first} {problem}")
    return Columns(n, edges, loops, first)


def columns_in_order(n: int, order: str, loops: bool) -> Columns:
    """Row after row of the `lower` or the `upper` triangle of the labeling matrix."""
    if order == "lower" and loops:
        return Columns(n, np.arange(num_edges(n)))
    ends = np.tril_indices(n, -(not loops)) if order == "lower" else np.triu_indices(n, not loops)
    return Columns(n, edge_numbers(*ends), loops)
