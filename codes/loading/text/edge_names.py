"""Headers that name the edges, such as e1_0, 1-0 or (1, 0)."""

import re
from itertools import pairwise
from math import comb

from graphcodes.codes.base.errors import InputError
from graphcodes.codes.loading.cells import is_word

Pairs = list[tuple[int, int]]

_NODE = r"[A-Za-z]?(\d{1,5})"
_NAMED = re.compile(
    rf"(?<![\w.])(?:[A-Za-z_]*[(\[{{]+\s*{_NODE}\s*(?:[,;_\s-]|\]\[)\s*{_NODE}\s*[)\]}}]+"
    rf"|[A-Za-z_]*(\d{{1,5}})\s?(?:--?|[_:~\u2013]|<->)\s?{_NODE}"
    r"|[A-Za-z_]+[ .]?(\d{1,5})\.(\d{1,5})"
    r"""|["'][A-Za-z_]*\s*(\d{1,5})[, ]\s*(\d{1,5})["'])(?![\w.])"""
)
# These could as well be plain numbers or words, so they count only if they make a whole graph.
_SHORT = re.compile(r"(?<!\w)(?:[A-Za-z_]*\{?(\d)(\d)|([A-Za-z])[-_]?([A-Za-z]))(?!\w)")


def _pairs(text: str) -> Pairs:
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
    if not text.strip("0123456789,; \t"):
        return False
    if len(_pairs(text)) >= least:
        return len(re.findall(r"\w+", _NAMED.sub(" ", text))) <= (2 if least > 1 else 0)
    return least > 1 and bool(_short_pairs(text))


def named_pairs(text: str, width: int) -> Pairs:
    """No pairs if the text is no list of edges. One that does not fit the matrix is refused."""
    pairs = _pairs(re.sub(r"np\.u?int\d+\((\d+)\)", r"\1", text))
    if not pairs or len(pairs) < min(3, width) or 2 * len(pairs) < width:
        short = _short_pairs(text)
        return short if len(short) == width else []
    if len(pairs) != width:
        raise InputError(f"the header names {len(pairs)} edges, but a row has {width} entries")
    return pairs


def _short_pairs(text: str) -> Pairs:
    pairs = [_pair(groups) for groups in _SHORT.findall(text)]
    if len(pairs) < 3 or len(re.findall(r"\w+", _SHORT.sub(" ", text))) > 1:
        return []
    nodes = {node for pair in pairs for node in pair}
    n = max(nodes) + 1 - min(1, *nodes)
    edges = len({frozenset(pair) for pair in pairs})
    loops = n if any(i == j for i, j in pairs) else 0
    are_all_edges = len(pairs) == edges == comb(n, 2) + loops
    are_all_arcs = len(set(pairs)) == len(pairs) == n * n
    return pairs if are_all_edges or are_all_arcs else []


def is_shuffled(header: str, width: int) -> bool:
    """As w1, w3, w2 is. In d0, d1, p0, each letter counts by itself."""
    names = [(stem, int(k)) for stem, k in re.findall(r"\b([A-Za-z_]*)(\d{1,9})\b", header)]
    is_header = len(names) == len(set(names)) == width and len(header.split()) <= width + 2
    return is_header and any(a == b and j > k for (a, j), (b, k) in pairwise(names))
