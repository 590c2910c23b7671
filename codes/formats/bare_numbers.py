"""Rows of numbers with nothing beside them, which every tool writes and reads."""

import re
from collections.abc import Iterator

import numpy as np

from graphcodes.codes.fields.finite_field import Symbols
from graphcodes.codes.formats.text.cells import ERASED


def csv_lines(matrix: Symbols) -> Iterator[str]:
    if matrix.max(initial=0) > 9:
        yield from (",".join(map(str, row.tolist())) + "\n" for row in matrix)
        return
    # Single digits stand in fixed places, which is many times faster.
    line = np.full(2 * matrix.shape[1], ord(","), dtype=np.uint8)
    line[-1] = ord("\n")
    for row in matrix:
        line[::2] = row + ord("0")
        yield line.tobytes().decode()


def bare_numbers(text: str, digits: int) -> list[int] | None:
    """The numbers, with ERASED for each ?, or None if the text holds anything else.

    Where they are just as many as are needed, 0,1,2 is data, which a table might take for a header.

    >>> bare_numbers("0,1; 2 ?", 5), bare_numbers("0,1,x", 5), bare_numbers("123", 2)
    ([0, 1, 2, -1], None, None)
    """
    cells = re.split(r"\s*[,;]\s*|\s+", text.strip())
    if not all(re.fullmatch(rf"[0-9]{{1,{digits}}}|\?", cell) for cell in set(cells)):
        return None
    return [ERASED if cell == "?" else int(cell) for cell in cells]
