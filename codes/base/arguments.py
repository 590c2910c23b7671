"""The values that choose one code of a family, and the names of files that hold them."""

import os
import re
from collections.abc import Collection, Mapping
from inspect import signature
from typing import Any

from graphcodes.codes.base.files import PathLike

PLACEHOLDER = re.compile(r"\{([^\W\d]\w*)\}")


class Arguments(dict[str, int]):
    """Those of a function, by name. They are never changed, so they can be a key."""

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __str__(self) -> str:
        return ", ".join(f"{name} = {value}" for name, value in self.items())


Point = int | Arguments  # a number alone is N


def point_text(point: Point) -> str:
    return str(point) if isinstance(point, Arguments) else f"n = {point}"


def in_order(point: Point) -> tuple[tuple[str, int], ...]:
    """A key for sorting."""
    return tuple(point.items()) if isinstance(point, Arguments) else (("", point),)


def with_arguments(code: Any, keywords: dict[str, Any], known: Collection[str]) -> dict[str, Any]:
    """The keywords, of which those that only a function takes become its `arguments`."""
    others = [name for name in keywords if name not in known]
    taken = signature(code).parameters if others and callable(code) else ()
    own = {name: keywords[name] for name in others if name in taken}
    rest = {name: value for name, value in keywords.items() if name not in own}
    return rest | {"arguments": {**(rest.get("arguments") or {}), **own}} if own else rest


def filled(name: PathLike, values: Mapping[str, Any]) -> str:
    """
    >>> filled("code-{p}-{other}.json", {"p": 5})
    'code-5-{other}.json'
    """
    return PLACEHOLDER.sub(lambda found: str(values.get(found[1], found[0])), os.fspath(name))
