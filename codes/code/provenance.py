"""Where a code came from. That is no part of the code, so it is kept beside it."""

import os
from typing import Any, NamedTuple, TypeVar
from weakref import WeakKeyDictionary

from graphcodes.codes.base.errors import warn
from graphcodes.codes.base.files import PathLike
from graphcodes.codes.parity.checks import ParityChecks

AnyCode = TypeVar("AnyCode", bound=ParityChecks)


class Provenance(NamedTuple):
    source: str | None = None  # the file that it was read from
    argument: int | None = None  # of the function that gave it, if that is not its n
    reading: str | None = None  # how the file was read
    unused: tuple[str, ...] = ()  # the text of the file that had no part in it
    remark: str | None = None  # on its labels, for every result to show
    doubts: tuple[str, ...] = ()  # signs that it was meant in another way


_known: WeakKeyDictionary[ParityChecks, Provenance] = WeakKeyDictionary()


def provenance(code: ParityChecks) -> Provenance:
    return _known.get(code, Provenance())


def noted(code: AnyCode, **facts: Any) -> AnyCode:
    """Add to the provenance of a code that has just been made."""
    _known[code] = provenance(code)._replace(**facts)
    return code


def doubt(code: ParityChecks, *doubts: str) -> None:
    noted(code, doubts=(*provenance(code).doubts, *doubts))


def warn_of_doubts(code: AnyCode) -> AnyCode:
    for text in provenance(code).doubts:
        warn(f"{code.name}: {text}")
    return code


def output_name(name: PathLike, code: ParityChecks) -> str:
    """With {n} filled in."""
    return os.fspath(name).replace("{n}", str(provenance(code).argument or code.n))
