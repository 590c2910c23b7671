"""The words of a code as a matrix, and the code that has them as its checks."""

from graphcodes.codes.algebra.linear import null_space
from graphcodes.codes.algebra.rank import row_space
from graphcodes.codes.code import Code
from graphcodes.codes.constructions.listed import code_of_rows
from graphcodes.codes.fields.finite_field import Symbols


def generator_matrix(code: Code) -> Symbols:
    """Row k is the word with a 1 on the k-th edge that `Encoder` puts the message on."""
    code.require_matrix(code.num_edges - row_space(code).rank)
    # With the edges in reverse, the pivots fall on the last edges, where the redundancy is.
    return null_space(code.field, code.parity_check_matrix()[:, ::-1])[::-1, ::-1].copy()


def dual(code: Code) -> Code:
    return code_of_rows(f"the dual of {code.name}", code.graph, generator_matrix(code), code.field)
