"""What a declared shape, disks:K+MxS, asks of a code."""

from copy import copy

from graphcodes.codes.base.errors import InputError
from graphcodes.codes.code.code import Code
from graphcodes.codes.graphs.topology import Split


def declared(code: Code, split: Split | None) -> Code:
    """The code with its declared shape, which it must have."""
    if split is None or split == code.split:
        return code
    code = copy(code)  # it may be the caller's own
    dimension, wanted = code.dimension, split.data * split.symbols
    if dimension != wanted:
        raise InputError(
            f"{split} holds {wanted} data symbols, but this code has the dimension {dimension}. "
            "So it is another code than was declared, or its rows depend on each other"
        )
    code.split = split
    if code.origin == "user":  # that of a construction is what it is known to correct
        code.default_rho = split.parity
    return code
