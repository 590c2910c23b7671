"""MacKay's alist: sizes, largest weights, all weights, then each column and each row, from 1."""

from collections.abc import Iterable, Iterator

import numpy as np

from graphcodes.codes.code import Code
from graphcodes.codes.constructions.listed import nodes_of_shape, rows_of
from graphcodes.codes.errors import InputError
from graphcodes.codes.formats.matrix import from_entries
from graphcodes.codes.formats.numbers import counts, parse_numbers


def parse_alist(text: str, name: str) -> Code:
    numbers = counts(parse_numbers(text))
    width, height = numbers[:2].tolist()
    nodes_of_shape(height, width)
    weights, lists = numbers[4 : 4 + width + height], numbers[4 + width + height :]
    lists = lists[lists != 0] - 1  # zeros are padding
    if len(weights) < width + height:
        raise InputError(f"the file ends before its {width} column and {height} row weights")
    if weights.max() > len(lists) or weights.sum() != len(lists):
        raise InputError(f"the weights promise {weights.sum()} indices, but {len(lists)} follow")
    owners = np.repeat(np.arange(width + height), weights)
    half = int(weights[:width].sum())
    rows, columns = lists[:half], owners[:half]
    code = from_entries(name, (height, width), rows, columns, np.ones(half))
    by_row = (owners[half:] - width) << 40 | lists[half:]
    if not np.array_equal(np.sort(rows << 40 | columns), np.sort(by_row)):
        raise InputError("the column lists and the row lists describe different matrices")
    return code


def alist_lines(code: Code) -> Iterator[str]:
    """With zero padding, which every reader takes."""
    rows = rows_of(code)
    table = np.sort(code.table(np.arange(code.num_edges)), axis=0).T
    column_weights = (table < code.num_checks).sum(axis=1)
    tallest, longest = int(column_weights.max()), max(map(len, rows), default=0)
    yield _line([code.num_edges, code.num_checks])
    yield _line([tallest, longest])
    yield _line(column_weights.tolist())
    yield _line(map(len, rows))
    for column in np.where(table < code.num_checks, table + 1, 0)[:, :tallest]:
        yield _line(column.tolist())
    for row in rows:
        yield _line((row + 1).tolist() + [0] * (longest - len(row)))


def _line(numbers: Iterable[int]) -> str:
    return " ".join(map(str, numbers)) + "\n"
