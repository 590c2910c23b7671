"""The keywords that several public functions take, and how messages spell them.

Each docstring joins the help of those functions.

Their defaults and their checks are in the class that they fill: `CodeSpec`, `FailureSpec` or `Run`.
"""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypedDict

from graphcodes.codes.base.clock import Progress
from graphcodes.codes.base.errors import InputError

_QUOTE = '"'


class MatrixOptions(TypedDict, total=False):
    """For a file with a matrix, `generator`, `transpose`, `entries`, `edge_order`, `loops` and
    `shape` say how to read it, as in `from_matrix`.
    """

    generator: bool | None
    edge_order: str | None
    loops: bool | None
    transpose: bool
    entries: str | None
    shape: str | None


class FieldOptions(TypedDict, total=False):
    """Labels lie in GF(`q`), modulo the Conway polynomial unless `modulus` names another."""

    q: int | None
    modulus: Any


class CodeOptions(FieldOptions, MatrixOptions, total=False):
    """`graph` is undirected, simple, directed, array:RxC, disks:NxS, disks:K+M, disks:K+MxS, a list
    of pairs, a file of pairs or a NetworkX graph. `symmetries` are permutations of the nodes that
    keep the code, as for `Code.with_symmetries`. On disks, `place` has the node of each column.
    `arguments` are those of a function that gives the code, by name, such as {"p": 5, "r": 4}.
    """

    arguments: Mapping[str, Any] | None
    graph: Any
    place: Any
    symmetries: Iterable[Any] | None


class FailureOptions(TypedDict, total=False):
    """Any `rho` nodes fail. `failed` names the sets of nodes instead: one, a list of them, or a
    file with one on each line. With `plus`, any so many of the edges that the nodes leave fail too.
    With `avoidable`, only the sets count that some code with the same layout would correct. That
    is the zeros of the checks, or the columns of the local `groups`; with those and without `rho`,
    the question is maximal recoverability. `count` counts the sets that fail.
    """

    rho: int | None
    failed: Any
    plus: int
    avoidable: bool
    groups: Any
    count: bool


class Limits(TypedDict, total=False):
    """`timeout` is in seconds, and `jobs` is the most cores to use. `progress` is called with a
    label, the amount done and the total.
    """

    timeout: float | None
    jobs: int | None
    progress: Progress | None


class RunOptions(Limits, total=False):
    """`engine` is rank, sat, smt, enumerate or all. For sat and smt, `encoding` is split or
    oneshot, and `solver` names a SAT solver. Without `symmetry`, each failure set is taken on its
    own. `scheduler` is the address of a Dask cluster.
    """

    engine: str
    encoding: str
    solver: str | None
    symmetry: bool
    scheduler: str | None


class FieldAndLimits(FieldOptions, Limits):
    pass


class CodeAndLimits(CodeOptions, Limits):
    pass


class CodeAndFailures(CodeAndLimits, FailureOptions):
    pass


class CodeAndRun(CodeOptions, RunOptions):
    pass


class TaskAndRun(CodeAndRun, FailureOptions):
    pass


def as_flags(options: Mapping[str, Any]) -> str:
    flags = {"generator": ("--parity-check", "--generator"), "transpose": ("", "--transpose")}
    return " ".join(
        flags[key][value] if key in flags else f"--{key.replace('_', '-')} {_text(key, value)}"
        for key, value in options.items()
    )


def as_keywords(options: Mapping[str, Any]) -> str:
    return ", ".join(f"{key}={_text(key, value, _QUOTE)}" for key, value in options.items())


def as_toml(options: Mapping[str, Any]) -> str:
    lines = (f"{key} = {_text(key, value, _QUOTE)}" for key, value in options.items())
    return f"\n{' ' * 11}".join(lines).replace("True", "true").replace("False", "false")


def _text(key: str, value: Any, quote: str = "") -> str:
    if key == "modulus" and value % 2 and value > 16:
        return f"0x{value:X}"
    return f"{quote}{value}{quote}" if isinstance(value, str) else str(value)


class AmbiguousReading(InputError):
    """The verdict depends on something that nobody has declared.

    `readings` has each verdict, with the options that declare its reading or else with advice.
    """

    def __init__(self, subject: str, readings: list[tuple[str, Any]], place: str = "") -> None:
        """The options belong in the `place`, if that is not the call itself."""
        super().__init__(subject, readings, place)
        self.subject, self.readings, self._place = subject, readings, place

    def in_claim(self, name: str) -> "AmbiguousReading":
        return AmbiguousReading(f"{name}: {self.subject}", self.readings, "the claim")

    def lines(self, spell: Callable[[Mapping[str, Any]], str] = as_keywords) -> list[str]:
        how = "Add the options that you mean"
        if self._place:
            how = f"Add what you mean to {self._place}"
            spell = as_toml if self._place == "the claim" else as_keywords
        if all(isinstance(options, str) for _, options in self.readings):
            how = "Say what you mean"
        return [
            f"{self.subject} can be read in more than one way, and the answers differ. {how}:",
            *(f"  {v:<7}  {o if isinstance(o, str) else spell(o)}" for v, o in self.readings),
        ]

    def __str__(self) -> str:
        return "\n".join(self.lines())
