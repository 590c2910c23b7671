"""Lists of numbers as Coq terms, in the forms that Rows.v defines, and back."""

import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.fields.finite_field import Symbols

NUMBER_COST = 20  # Coq reads this many digits of a line in the time that it needs for one number
_LONGEST_LIST = 2000  # a much longer one overflows the stack of Coq's parser
_LINE = 80
_DEEPEST = 8


def listed(items: Iterable[object], joint: str = "; ") -> str:
    """
    >>> listed([3, 1, 4])
    '[3; 1; 4]'
    """
    texts = list(map(str, items))
    if len(texts) <= _LONGEST_LIST:
        return f"[{joint.join(texts)}]"
    starts = range(0, len(texts), _LONGEST_LIST)
    return "concat " + listed((listed(texts[k : k + _LONGEST_LIST], joint) for k in starts), joint)


def wrapped(term: str) -> str:
    return "\n    ".join(textwrap.wrap(term, _LINE + 12, break_long_words=False))


def row_costs(row: Symbols) -> dict[str, int]:
    """The forms in which this row can be written, each with Coq's time to read it, in digits."""
    costs, largest = {"numbers": NUMBER_COST * len(row)}, row.max(initial=0)
    if largest <= 9:
        costs["digits"] = len(row)
    if largest <= 1:  # short rows stay whole, which is easier on the eye
        costs["ones"] = NUMBER_COST * int(row.sum()) + _LINE
    return costs


def row_term(row: Symbols) -> str:
    """
    >>> [row_term(np.array(row)) for row in ([0, 1, 2], [0, 255], [0, 1] + [0] * 200)]
    ['digits [012]%line', '[0; 255]', 'ones [1]']
    """
    checkpoint()
    costs = row_costs(row)
    form = min(costs, key=costs.__getitem__)
    if form == "ones":
        return wrapped("ones " + argument(listed(np.flatnonzero(row).tolist())))
    if form == "numbers":
        return wrapped(listed(row.tolist()))
    text = (row + ord("0")).astype(np.uint8).tobytes().decode()
    lines = (text[k : k + _LINE] for k in range(0, len(text), _LINE))
    return "digits [" + ";\n                  ".join(lines) + "]%line"


def argument(term: str) -> str:
    return term if term.startswith("[") else f"({term})"


def matrix_term(rows: Iterable[Symbols]) -> str:
    """Each row after a comment with its number."""
    return listed((f"\n  (* {k} *) {row_term(row)}" for k, row in enumerate(rows)), ";")


def read_term(text: str, longest: int) -> Any:
    """The nested lists and pairs of numbers that a term without comments stands for.

    Raises ValueError for any other term, and for `ones` with a column from `longest` on.

    >>> read_term("[ones [1; 3]; digits [01; 2]%line; concat [[7]; [8]]]", 4)
    [[0, 1, 0, 1], [0, 1, 2], [7, 8]]
    """
    tokens = iter(re.findall(r"%?\w+|\S", text))
    try:
        value = _term(next(tokens), tokens, longest, _DEEPEST)
    except (StopIteration, TypeError):
        raise ValueError("it is no list of numbers") from None
    if extra := next(tokens, None):
        raise ValueError(f"{extra!r:.30} follows the list")
    return value


def _term(token: str, tokens: Iterator[str], longest: int, depth: int) -> Any:
    def inner(first: str) -> Any:
        return _term(first, tokens, longest, depth - 1)

    if token.isdecimal() and len(token) < 10:
        return int(token)
    checkpoint()
    if not depth:
        raise ValueError("it is nested too deeply")
    if token == "[":
        return [inner(first) for first in _items(tokens, ";", "]")]
    if token == "(":
        parts = tuple([inner(first) for first in _items(tokens, ",", ")")])
        return parts[0] if len(parts) == 1 else parts
    if token == "concat":
        return [item for part in inner(next(tokens)) for item in part]
    if token == "ones":
        return _ones(inner(next(tokens)), longest)
    if token == "digits" and next(tokens) == "[":
        lines = "".join(_items(tokens, ";", "]"))
        if next(tokens) == "%line":
            return list(map(int, lines))
    raise ValueError(f"{token!r:.30} has no place in a list of numbers")


def _items(tokens: Iterator[str], joint: str, end: str) -> Iterator[str]:
    """The first token of each item. The caller reads the rest of it."""
    token = next(tokens, end)
    while token != end:
        yield token
        token = next(tokens, "")
        if token == joint:
            token = next(tokens, "")
        elif token != end:
            raise ValueError(f"{token!r:.30} stands where {joint} or {end} belongs")


def _ones(columns: Sequence[int], longest: int) -> list[int]:
    if columns != sorted(set(columns)) or max(columns, default=-1) >= longest:
        raise ValueError(f"the columns after `ones` must increase, and stay below {longest}")
    row = [0] * (max(columns, default=-1) + 1)
    for column in columns:
        row[column] = 1
    return row
