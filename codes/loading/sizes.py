"""The values of n that a user names: 13, several numbers, or 5..100; and those of arguments."""

import re
from collections.abc import Iterable, Mapping
from itertools import groupby, product
from math import prod
from typing import Any, cast

from graphcodes.codes.base.arguments import Arguments, Point
from graphcodes.codes.base.errors import MAX_NODES, InputError, brief, one_of, whole_number
from graphcodes.codes.fields.primes import CLASSES, in_class

Sizes = int | str | Iterable[int | str]
_PARITIES = ("even", "odd")
_MAX_ARGUMENT, _MAX_POINTS = 10**9, 100_000


def parse_sizes(sizes: Sizes, only: str | None = None) -> list[int]:
    """In the order given, each once. `only` keeps one class of n. None left is an error.

    >>> parse_sizes(["5..13", 29], only="primitive")
    [5, 11, 13, 29]
    >>> parse_sizes("1..6", only="odd"), parse_sizes("1..6", only="even")
    ([1, 3, 5], [2, 4, 6])
    """
    return _only(only, "n", _numbers("n", sizes, 1, "13 or 5..100"))


def parse_arguments(given: Any, only: str | None = None) -> list[Arguments]:
    """Every combination of their values. `only` goes by the first.

    >>> parse_arguments({"p": "4..7", "r": 2}, only="prime")
    [{'p': 5, 'r': 2}, {'p': 7, 'r': 2}]
    """
    if not (isinstance(given, Mapping) and given and all(str(k).isidentifier() for k in given)):
        raise InputError(f"arguments must map names to numbers, not {brief(given)}")
    values = {k: _numbers(k, v, 0, "5, 5,7 or 5..31", _MAX_ARGUMENT) for k, v in given.items()}
    lists = [_only(None if k else only, *each) for k, each in enumerate(values.items())]
    whole_number("the number of combinations", prod(map(len, lists)), 1, _MAX_POINTS)
    return [Arguments(zip(given, each, strict=True)) for each in product(*lists)]


def parse_points(sizes: Sizes | None, arguments: Any, only: str | None = None) -> list[Point]:
    """One of the two is given."""
    if arguments is None:
        return [*parse_sizes(() if sizes is None else sizes, only)]
    if sizes is not None:
        raise InputError("give either N or arguments by name. Among those, N is written like n=13")
    return [*parse_arguments(arguments, only)]


def _only(only: str | None, name: str, found: list[int]) -> list[int]:
    if only is not None:
        one_of("only", only, (*CLASSES, *_PARITIES))
    if not (kept := [n for n in found if only is None or _is_of(only, n)]):
        raise InputError(f"none of the given {name} is {only}" if found else f"no {name} is given")
    return kept


def parse_rhos(rho: Sizes) -> list[int]:
    """The numbers of failed nodes, written as the values of n are.

    >>> parse_rhos("2,4..6")
    [2, 4, 5, 6]
    """
    if not (found := _numbers("rho", rho, 0, "3, 2,4 or 2..5")):
        raise InputError("no rho is given")
    return found


def _numbers(name: str, given: Sizes, least: int, example: str, most: int = MAX_NODES) -> list[int]:
    found: dict[int, None] = {}
    is_one = isinstance(given, str) or not isinstance(given, Iterable)
    items = [given] if is_one else cast(Iterable[int | str], given)
    for item in items:
        if not isinstance(item, str):
            found[whole_number(name, item, least, most)] = None
            continue
        for part in item.replace(",", " ").split():
            match = re.fullmatch(r"(-?[0-9]{1,30})(?:\.\.(-?[0-9]{1,30}))?", part)
            if not match:
                raise InputError(f"{name} is written like {example}, not {brief(part)}")
            low, high = (
                whole_number(name, int(x or match[1]), least, most) for x in match.groups()
            )
            if low > high:
                raise InputError(f"the range {part} is empty: write the smaller number first")
            whole_number(f"the number of values of {name}", len(found) + high - low, 0, _MAX_POINTS)
            found |= dict.fromkeys(range(low, high + 1))
    return list(found)


def _is_of(kind: str, n: int) -> bool:
    if kind in _PARITIES:
        return _PARITIES[n % 2] == kind
    return n > 1 and in_class(n, kind)


def as_ranges(sizes: Iterable[int]) -> str:
    """The form that `parse_sizes` reads.

    >>> as_ranges([5, 6, 7, 9, 10, 13])
    '5..7, 9, 10, 13'
    """
    runs = groupby(enumerate(sorted(sizes)), key=lambda place: place[1] - place[0])
    lists = [[n for _, n in run] for _, run in runs]
    return ", ".join(
        f"{run[0]}..{run[-1]}" if len(run) > 2 else ", ".join(map(str, run)) for run in lists
    )
