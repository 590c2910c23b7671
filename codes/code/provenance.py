"""Where a code came from. That is no part of the code, so it is kept beside it."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple, Protocol, TypeVar
from weakref import WeakKeyDictionary

from graphcodes.codes.base.arguments import Arguments, filled
from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.base.files import PathLike
from graphcodes.codes.graphs.topology import Topology
from graphcodes.codes.parity.checks import ParityChecks

AnyCode = TypeVar("AnyCode", bound=ParityChecks)

SCRAMBLING = frozenset({"modulus", "entries", "order", "graph"})  # if one of these is wrong


class Reading(NamedTuple):
    """One way to read what the user gave. It differs from the default in these `points`.

    Those that do not scramble the matrix are its `role`, and which `rows` belong to it.
    """

    options: dict[str, Any] | str  # that declare it, or else advice
    points: frozenset[str]
    build: Callable[[], Any]
    size: tuple[Topology, int] | None = None  # its graph and about its rank, if those differ


class Readings(Protocol):
    @property
    def maker(self) -> str:
        """The function that takes their options, if it is not the command."""

    def settled(self) -> set[str]:
        """The points that the entries show by themselves."""

    def all(self, rank: int, settled: set[str]) -> Iterator[Reading]:
        """The default, which has this rank, and then those that keep what is settled."""


class Provenance(NamedTuple):
    source: str | None = None  # the file that it was read from
    argument: int | None = None  # of the function that gave it, if that is not its n
    arguments: Arguments | None = None  # or those that it was given by name
    reading: str | None = None  # how the file was read
    unused: tuple[str, ...] = ()  # the text of the file that had no part in it
    remark: str | None = None  # on its labels, for every result to show
    columns: Ints | None = None  # the edge of each column of the user's matrix, if they differ
    is_derived: bool = False  # its checks are our [P | I], and not the user's own
    readings: Readings | None = None  # unless all was declared


_known: WeakKeyDictionary[ParityChecks, Provenance] = WeakKeyDictionary()


def provenance(code: ParityChecks) -> Provenance:
    return _known.get(code, Provenance())


def noted(code: AnyCode, **facts: Any) -> AnyCode:
    """Add to the provenance of a code that has just been made."""
    _known[code] = provenance(code)._replace(**facts)
    return code


def name_for(name: PathLike, code: ParityChecks, **more: int) -> str:
    """The name of a file, with the code's number of nodes for {n}, and its arguments filled in."""
    return filled(name, (provenance(code).arguments or {}) | {"n": code.n} | more)
