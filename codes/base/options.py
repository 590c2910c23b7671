"""The keywords that several public functions take. Each docstring joins the help of those.

Their defaults and their checks are in the class that they fill: `CodeSpec`, `FailureSpec` or `Run`.
"""

from collections.abc import Iterable
from typing import Any, TypedDict

from graphcodes.codes.base.clock import Progress


class MatrixOptions(TypedDict, total=False):
    """For a file with a matrix, `generator`, `transpose`, `entries`, `edge_order` and `loops` say
    how to read it, as in `from_matrix`.
    """

    generator: bool | None
    edge_order: str | None
    loops: bool | None
    transpose: bool
    entries: str | None


class FieldOptions(TypedDict, total=False):
    """Labels lie in GF(`q`), modulo the Conway polynomial unless `modulus` names another."""

    q: int | None
    modulus: Any


class CodeOptions(FieldOptions, MatrixOptions, total=False):
    """`graph` is undirected, simple, directed, array:RxC, disks:NxS, disks:K+M, disks:K+MxS, a list
    of pairs, a file of pairs or a NetworkX graph. `symmetries` are permutations of the nodes that
    keep the code, as for `Code.with_symmetries`.
    """

    graph: Any
    symmetries: Iterable[Any] | None


class FailureOptions(TypedDict, total=False):
    """Any `rho` nodes fail. `failed` names the sets of nodes instead: one, a list of them, or a
    file with one on each line. With `plus`, any so many of the edges that the nodes leave fail too.
    With `avoidable`, only the sets count that some matrix with the same zeros would correct.
    `count` counts those that fail.
    """

    rho: int | None
    failed: Any
    plus: int
    avoidable: bool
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
