"""Small codes on every kind of graph, and what the tests need to know of them by definition."""

import numpy as np

from graphcodes.codes.code.code import code_of_rows
from graphcodes.codes.fields.finite_field import finite_field
from graphcodes.codes.graphs.naming import topology_of

PAIRS = [(0, 1), (1, 0), (1, 2), (1, 2), (2, 2), (3, 0), (4, 3), (4, 1), (2, 4), (3, 3), (3, 2)]
GRAPHS = {
    "undirected": ("undirected", 5),
    "simple": ("simple", 6),
    "directed": ("directed", 4),
    "array": ("array:3x5", None),
    "disks": ("disks:6x2", None),
    "listed": (PAIRS, None),
}


def random_code(kind, q, seed=0):
    """It corrects one failure: the first matrix from the seed on for which that is so."""
    from graphcodes import Decoder

    graph, field = topology_of(*GRAPHS[kind]), finite_field(q)
    chance = np.random.default_rng(seed)
    while True:
        rows = chance.integers(q, size=(graph.degree + 3, graph.num_edges), dtype=field.dtype)
        code = code_of_rows("random", graph, rows, field)
        if not any(Decoder(code, [v]).hidden_dimension for v in range(graph.n)):
            return code


def cells_of(code):
    """For each edge in order, its cells in the labeling matrix."""
    kind, n, shape = code.graph.kind, code.n, code.graph.shape
    if kind in ("undirected", "simple"):
        pairs = [(i, j) for i in range(n) for j in range(i + (kind == "undirected"))]
        return [[(i, j), (j, i)] for i, j in pairs]
    return [[cell] for cell in np.ndindex(shape)]


def is_codeword(code, matrix):
    labels = {edge: int(matrix[cells[0]]) for edge, cells in enumerate(cells_of(code))}
    mirrored = all(matrix[cells[0]] == matrix[cells[-1]] for cells in cells_of(code))
    return mirrored and not code.sums({edge: label for edge, label in labels.items() if label})


def overwritten(code, word, nodes, chance):
    """A copy with random labels on the edges at these nodes."""
    word, block = word.copy(), word.shape[len(code.graph.shape) :]
    for ends, cells in zip(code.edges(), cells_of(code), strict=True):
        if set(ends) & set(nodes):
            label = chance.integers(256 if code.q == 2 and block else code.q, size=block)
            for cell in cells:
                word[cell] = label
    return word
