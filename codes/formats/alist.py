"""MacKay's alist: sizes, largest weights, all weights, then each column and each row, from 1."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from graphcodes.codes.code import Code
from graphcodes.codes.constructions.listed import rows_of
from graphcodes.codes.errors import InputError
from graphcodes.codes.formats.bit_matrix import BitMatrix, from_entries
from graphcodes.codes.formats.numbers import counts, parse_numbers


def looks_like_alist(text: str) -> bool:
    """Two sizes, two weights, and then a line of as many weights as the first size."""
    lines = [
        line.split() for line in text[: 1 << 22].split("\n", 50)[:50] if line.strip()[:1].isdigit()
    ]
    sizes = [len(line) for line in lines[:4]]
    return len(sizes) == 4 and sizes[1] == 2 and [*map(str, sizes[2:])] == lines[0]


def parse_alist(text: str) -> BitMatrix:
    """The first half is taken for the columns, as MacKay has it."""
    values, notes = parse_numbers(text)
    numbers = counts(values)
    width, height = numbers[:2].tolist()
    weights, lists = numbers[4 : 4 + width + height], numbers[4 + width + height :]
    lists = lists[lists != 0] - 1  # zeros are padding
    if len(weights) < width + height:
        raise InputError(f"the file ends before its {width} column and {height} row weights")
    if weights.max(initial=0) > len(lists) or weights.sum() != len(lists):
        raise InputError(f"the weights promise {weights.sum()} indices, but {len(lists)} follow")
    owners = np.repeat(np.arange(width + height), weights)
    half = int(weights[:width].sum())
    rows, columns = lists[:half], owners[:half]
    matrix = from_entries((height, width), rows, columns, np.ones(half))
    by_row = (owners[half:] - width) << 40 | lists[half:]
    if not np.array_equal(np.sort(rows << 40 | columns), np.sort(by_row)):
        raise InputError("the column lists and the row lists describe different matrices")
    return replace(matrix, notes=notes)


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
