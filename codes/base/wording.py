"""Counts and lists in words, for messages and results."""

from collections.abc import Iterable, Sequence
from itertools import groupby


def printable(text: str) -> str:
    """A user's text without the characters that would steer a terminal or start a line."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def plural(noun: str, number: int) -> str:
    return noun if number == 1 else f"{noun}s"


def count(number: int, noun: str) -> str:
    return f"{number:,} {plural(noun, number)}"


def node_set(nodes: Iterable[int], most: int | None = None) -> str:
    listed = list(nodes)
    return "{" + some(listed, most or len(listed)) + "}"


def as_ranges(numbers: Iterable[int]) -> str:
    """
    >>> as_ranges([0, 1, 2, 3, 7, 8])
    '0..3,7,8'
    """
    parts: list[str] = []
    for _, pairs in groupby(enumerate(numbers), key=lambda pair: pair[1] - pair[0]):
        run = [number for _, number in pairs]
        parts += [f"{run[0]}..{run[-1]}"] if len(run) > 2 else map(str, run)
    return ",".join(parts)


def some(items: Sequence[object], most: int, joint: str = ", ") -> str:
    more = f"{joint}... ({len(items):,} in all)" if len(items) > most else ""
    return joint.join(map(str, items[:most])) + more


def labeled(names: Sequence[object], labels: Sequence[int]) -> list[str]:
    """Each as name=label. Without labels, as for bits, just the names."""
    if not len(labels):
        return list(map(str, names))
    return [f"{name}={label}" for name, label in zip(names, labels, strict=True)]


def edge_text(edges: Sequence[Sequence[int]], labels: Sequence[int] = (), most: int = 40) -> str:
    return some(labeled(["-".join(map(str, edge)) for edge in edges], labels), most, " ")


def duration(seconds: float) -> str:
    """
    >>> duration(7.2), duration(1234), duration(1e6), duration(1e20)
    ('7 seconds', '21 minutes', '12 days', '3e+12 years')
    """
    units = ("years", 365 * 86400), ("days", 86400), ("hours", 3600), ("minutes", 60)
    name, size = next((unit for unit in units if seconds >= 2 * unit[1]), ("seconds", 1))
    amount = seconds / size
    return f"{amount:.0f} {name}" if amount < 1e4 else f"{amount:.0e} {name}"
