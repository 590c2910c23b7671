"""The options that say how to read a matrix. They stand apart so that a name loads no reader."""

from dataclasses import dataclass
from typing import TypedDict

from graphcodes.codes.base.errors import InputError, one_of

ORDERS = ("lower", "upper")
ENTRIES = ("decimal", "hex", "powers")


@dataclass(frozen=True)
class Reading:
    """The user's choices. None leaves one to the file, or else to the usual convention."""

    generator: bool | None = None
    edge_order: str | None = None
    loops: bool | None = None
    transpose: bool = False
    entries: str | None = None

    def __post_init__(self) -> None:
        one_of("edge_order", self.edge_order or "lower", ORDERS)
        one_of("entries", "decimal" if self.entries is None else self.entries, ENTRIES)

    @property
    def role(self) -> str:
        """What messages call the matrix."""
        return "generator" if self.generator else "parity-check"


class MatrixOptions(TypedDict, total=False):
    """The fields of a `Reading`, as the keywords of each function that takes a code's file."""

    generator: bool | None
    edge_order: str | None
    loops: bool | None
    transpose: bool
    entries: str | None


def reading_of(options: MatrixOptions) -> Reading:
    """A misspelled keyword lands here, and gets the error that Python would have given."""
    if unknown := options.keys() - MatrixOptions.__annotations__.keys():
        name = min(unknown)
        hint = {"parity_check": "; write generator=False", "no_loops": "; write loops=False"}
        raise TypeError(f"got an unexpected keyword argument {name!r}{hint.get(name, '')}")
    return Reading(**options)


def require_no_choices(options: MatrixOptions, why: str) -> None:
    if reading_of(options) != Reading():
        raise InputError(f"the options for reading a matrix are for the file of a code, {why}")
