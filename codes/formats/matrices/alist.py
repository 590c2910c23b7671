"""MacKay's alist: sizes, largest weights, all weights, then each column and each row, from 1.

Over a larger field, q follows the sizes, and the value of an entry follows its index.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.base.errors import InputError
from graphcodes.codes.fields.finite_field import BINARY
from graphcodes.codes.formats.matrices.numbers import counts, parse_numbers
from graphcodes.codes.formats.matrices.raw import RawMatrix, Sparse, from_entries, require_numbers
from graphcodes.codes.formats.text.field_names import NamedField, settled_field
from graphcodes.codes.formats.text.notation import Notation, powers


def looks_like_alist(text: str) -> bool:
    """Two sizes and perhaps q, two weights, and then a line of weights for each of the sizes."""
    lines = [
        line.split() for line in text[: 1 << 22].split("\n", 50)[:50] if line.strip()[:1].isdigit()
    ]
    sizes = [len(line) for line in lines[:4]]
    is_headed = len(sizes) == 4 and sizes[0] <= 3 and sizes[1] == 2
    return is_headed and [*map(str, sizes[2:])] == lines[0][:2] and sizes != [2, 2, 2, 2]


def parse_alist(text: str, asked: NamedField, declared: str | None) -> RawMatrix:
    """The first half is taken for the columns, as MacKay has it. `declared` is `--entries`."""
    require_numbers(declared)
    values, notes, first_line = parse_numbers(text)
    numbers = counts(values)
    width, height = numbers[:2].tolist()
    if first_line == 3:
        q, body = int(numbers[2]), numbers[5:]
        field = settled_field([*notes, f"q = {q}"], asked)
    else:
        q, body = None, numbers[4:]
        field = settled_field(notes, asked)
    weights, lists = np.split(body, [width + height])
    if len(weights) < width + height:
        raise InputError(f"the file ends before its {width} column and {height} row weights")
    indices, entries = _listed_entries(lists, weights, q)
    doubts = []
    if declared == "powers" and q:
        entries = powers(entries, field or BINARY).astype(np.int64)
    elif not entries.all():
        raise InputError("a listed entry is 0. If the values are exponents, give --entries powers")
    elif q and field and field.m > 1 and not declared and q - 1 not in entries:
        doubts.append(
            "its values were read as elements (--entries decimal), but some tools write exponents "
            "of x (--entries powers)"
        )

    owners = np.repeat(np.arange(width + height), weights)
    half = int(weights[:width].sum())
    rows, columns = indices[:half], owners[:half]
    matrix = from_entries((height, width), rows, columns, entries[:half], field)

    # Row, column and value make one number, so that the two halves can be compared by sorting.
    by_column = (rows << 24 | columns) << 16 | entries[:half]
    by_row = ((owners[half:] - width) << 24 | indices[half:]) << 16 | entries[half:]
    in_range = indices[half:].max(initial=-1) < width and entries.max(initial=0) < matrix.field.q
    if not (in_range and np.array_equal(np.sort(by_column), np.sort(by_row))):
        raise InputError("the column lists and the row lists describe different matrices")
    notation: Notation = "powers" if declared == "powers" and q else "decimal"
    return replace(matrix, notes=notes, doubts=doubts, notation=notation)


def _listed_entries(lists: Ints, weights: Ints, q: int | None) -> tuple[Ints, Ints]:
    """The indices from 0 and their values, without the zeros that pad each list."""
    # Some tools give q = 2 and leave the values out.
    is_paired = q is not None and (q != 2 or np.count_nonzero(lists) != weights.sum())
    if not is_paired:
        indices, entries = lists, np.ones_like(lists)
    elif len(lists) % 2:
        raise InputError("its first line gives q, so a value must follow each index")
    else:
        indices, entries = lists[::2], lists[1::2]
    indices, entries = indices[indices != 0] - 1, entries[indices != 0]
    if weights.max(initial=0) > len(indices) or weights.sum() != len(indices):
        raise InputError(f"the weights promise {weights.sum()} indices, but {len(indices)} follow")
    return indices, entries


def alist_lines(matrix: Sparse, q: int) -> Iterator[str]:
    """With zero padding, which every reader takes."""
    halves = matrix.T, matrix
    weights = [np.bincount(half.rows, minlength=half.shape[0]) for half in halves]
    height, width = matrix.shape
    has_values = q > 2
    yield _line([width, height, q] if has_values else [width, height])
    yield _line(sizes.max(initial=0) for sizes in weights)
    yield from (_line(sizes.tolist()) for sizes in weights)
    for half, sizes in zip(halves, weights, strict=True):
        yield from _lists(half, sizes, has_values)


def _lists(half: Sparse, sizes: Ints, has_values: bool) -> Iterator[str]:
    order = np.argsort(half.rows, kind="stable")
    numbers, step = half.columns[order] + 1, 1
    if has_values:
        numbers, step = np.column_stack([numbers, half.values[order]]).ravel(), 2
    longest, start = step * int(sizes.max(initial=0)), 0
    for size in (step * sizes).tolist():
        checkpoint()
        yield _line(numbers[start : start + size].tolist() + [0] * (longest - size))
        start += size


def _line(numbers: Iterable[int]) -> str:
    return " ".join(map(str, numbers)) + "\n"
