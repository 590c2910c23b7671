"""Signs that a matrix was meant in another way than it is read. A doubt changes no result."""

import re
from collections.abc import Iterator
from itertools import product
from math import isqrt

from graphcodes.codes.algebra.gf2.dense import Span, from_bits
from graphcodes.codes.errors import InputError, brief
from graphcodes.codes.formats.bit_matrix import BitMatrix
from graphcodes.codes.formats.edge_names import Columns, columns_in_order
from graphcodes.codes.formats.text.cells import counts_up
from graphcodes.codes.graphs.edges import Bytes, Ints, edge_ends, nodes_for, num_erased

_STARS = 12  # rows that are looked at for the order of the edges
_PAIR_CELLS = 1 << 24


def gap_doubts(matrix: BitMatrix) -> Iterator[str]:
    """Blank lines may part the families of one matrix's checks, or else two matrices."""
    height, width = matrix.shape
    if len(matrix.gaps) != 1 or not 2 <= (cut := matrix.gaps[0]) <= height - 2:
        return
    blocks = f"a blank line or a comment parts it into blocks of {cut} and {height - cut} rows"
    if height == width or (height * width < _PAIR_CELLS and _are_dual(matrix.dense(), cut)):
        raise InputError(
            f"{blocks}, which look like two matrices: a generator and a parity-check matrix. "
            "Keep one or, if they are one matrix, remove what stands between them"
        )
    yield f"{blocks}, which were read as one matrix"


def _are_dual(bits: Bytes, cut: int) -> bool:
    upper, lower = (Span(from_bits(block)) for block in (bits[:cut], bits[cut:]))
    rows = product(upper.rows.values(), lower.rows.values())
    full = len(upper) + len(lower) == bits.shape[1]
    return full and not any((a & b).bit_count() % 2 for a, b in rows)


def shape_doubts(
    matrix: BitMatrix, columns: Columns, transposed: bool, kind_given: bool
) -> Iterator[str]:
    (height, width), n = matrix.shape, columns.n
    if height > width and (other := nodes_for(height)) and not transposed:
        yield (
            f"it has more rows than edges, and its transpose fits n = {other}; "
            "if its rows are the edges, give --transpose"
        )
    if width > 1 and (side := isqrt(width)) ** 2 == width:
        yield (
            f"its {width} columns were read as the edges among {n} nodes. They are also a square, "
            f"{side} x {side}, but codes are undirected: ordered pairs are not read"
        )
    # A code for two or three failures has nearly as many dimensions as edges, and few checks.
    spare = [width - height - num_erased(n, rho) for rho in (2, 3)]
    if not kind_given and n >= 12 and height % n and any(0 <= bits <= 3 for bits in spare):
        yield f"with {height} rows for {width} edges it may be a generator matrix (--generator)"


def header_doubts(matrix: BitMatrix) -> Iterator[str]:
    """Names with numbers that do more than count the columns may well be edges."""
    numbers, width = re.findall(r"\d{1,12}", matrix.header), matrix.shape[1]
    counting = len(numbers) <= width + 1 and counts_up([str(int(x)) for x in numbers[-width:]])
    if len(numbers) >= width > 2 and not counting:
        yield (
            f"its header {brief(matrix.header)} was not understood, so it does not decide the "
            "order. Name the edges like 1-0, or give --edge-order"
        )


def order_doubts(matrix: BitMatrix, n: int) -> Iterator[str]:
    """Most codes have checks of all the edges at one node. In a wrong order they fall apart."""
    rows = matrix.rows_with(max(3, n - 1), n + 1, _STARS)
    if len(rows) < 3 or (usual := _stars(rows, columns_in_order(n, "lower", True))) == len(rows):
        return
    options = {
        "--edge-order upper": (n, "upper", True),
        "--no-loops": (n + 1, "lower", False),
        "--edge-order upper --no-loops": (n + 1, "upper", False),
    }
    stars = {flags: _stars(rows, columns_in_order(*choice)) for flags, choice in options.items()}
    best = max(stars, key=stars.__getitem__)
    if stars[best] >= usual + 3:
        yield f"with {best}, more of its checks would be the edges at one node; was that meant?"


def _stars(rows: list[Ints], columns: Columns) -> int:
    ends = [edge_ends(columns.edges[row]) for row in rows]
    return sum(any(((i == v) | (j == v)).all() for v in (i[0], j[0])) for i, j in ends)
