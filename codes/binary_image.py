"""A code over GF(2^m) as a binary code with m parallel edges for each edge.

Both have the same words, and the same nodes cover them, so both have the same verdicts.
"""

import numpy as np

from graphcodes.codes.code import Code
from graphcodes.codes.constructions.listed import code_of_rows
from graphcodes.codes.errors import InputError, whole_number
from graphcodes.codes.graphs.listed_graph import ListedGraph
from graphcodes.codes.limits import MAX_CHECKS


def binary_image(code: Code) -> Code:
    """Bit b of the label of edge e is the edge e m + b, and bit t of check c the check c m + t."""
    field, m = code.field, code.field.m
    if field.is_binary:
        return code
    if field.p != 2:
        raise InputError(f"{code.name} is over {field.name}, and only GF(2^m) has a binary image")
    checks = whole_number("the number of binary checks", m * code.num_checks, 0, MAX_CHECKS)
    code.require_matrix(m * checks)
    pairs = np.stack(code.graph.ends(np.arange(code.num_edges)), axis=1)
    products = field.multiply(code.parity_check_matrix()[..., None], 1 << np.arange(m))
    rows = np.stack([(products >> t & 1).astype(np.uint8) for t in range(m)], axis=1)
    graph = ListedGraph(code.n, pairs.repeat(m, axis=0))
    return code_of_rows(code.name, graph, rows.reshape(checks, graph.num_edges))
