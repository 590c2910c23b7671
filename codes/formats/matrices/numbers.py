"""The numbers in a text file of a sparse matrix."""

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.base.errors import InputError, brief
from graphcodes.codes.formats.text.table import refusal


def parse_numbers(source: str) -> tuple[NDArray[np.float64], list[str], int]:
    """All numbers in order; the comments and titles; and how many numbers the first line has."""
    notes = re.findall("[%#].*", source)
    text = re.sub("[%#].*", "", source).translate(str.maketrans(",;\xa0", "   "))
    start = re.search(r"^[ \t]*[0-9]+[ \t]+[0-9][0-9 \t]*$", text, flags=re.MULTILINE)
    if not start:
        raise InputError("no line gives the size of the matrix")
    for number, title in enumerate(text[: start.start()].split("\n"), start=1):
        if title.strip() and not any(word.isalpha() for word in re.split(r"\W+", title)):
            raise refusal(source, number, "it is neither a title nor the size")
    notes += source.split("\n", number)[: number - 1]
    pieces, at = [], start.start()
    while at < len(text):  # in pieces, since a list of words is many times their size
        stop = text.find("\n", at + (1 << 20)) + 1 or len(text)
        try:
            pieces.append(_parse_piece(text[at:stop]))
        except ValueError:
            stray = next(word for word in text[at:stop].split() if not _is_number(word))
            line = text.count("\n", 0, text.index(stray, at)) + 1
            raise refusal(source, line, f"{brief(stray)} is not a number") from None
        at = stop
    return np.concatenate(pieces), notes, len(start[0].split())


def _parse_piece(text: str) -> NDArray[np.float64]:
    # NumPy's reader is several times faster, but lenient, so it only gets plain digits.
    if text.strip() and not text.encode().translate(None, b"0123456789 \t\n"):
        return np.fromstring(text, dtype=np.int64, sep=" ").astype(np.float64)
    return np.array(text.split(), dtype=np.float64)


def _is_number(word: str) -> bool:
    try:
        float(word)
    except ValueError:
        return False
    return True


def counts(numbers: NDArray[Any]) -> Ints:
    """Sizes and indices as integers."""
    stray = ~((numbers >= 0) & (numbers < 2**40) & (numbers == np.floor(numbers)))
    if stray.any():
        raise InputError(f"a size or an index cannot be {numbers[stray][0]:g}")
    return numbers.astype(np.int64)
