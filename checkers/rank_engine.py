"""The rank engine: a failure set is correctable iff its erased columns are independent."""

import threading
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from checkers.pools import Threads
from codes.clock import checkpoint
from codes.code import Code
from codes.edges import Cover, Edge, edge_list, edges_at, num_erased
from codes.errors import InternalError
from codes.gf2.elimination import Elimination, kernels_loaded
from codes.rank import column_system

_COMPILER_SECONDS = 0.8  # to import numba and load the cached kernels
_BATCH_ENTRIES = 1 << 18

_thread = threading.local()


def plain_seconds(code: Code, rho: int) -> float:
    """A rough cost of one failure set on Python integers."""
    unknowns = num_erased(code.n, rho)
    core = unknowns * min(1, (code.width - 3) / 18)
    return 1e-4 + 1e-6 * unknowns * code.width + 3e-8 * core**2


def repays_compiler(code: Code, rho: int, failure_sets: int) -> bool:
    return kernels_loaded() or failure_sets > _COMPILER_SECONDS / plain_seconds(code, rho)


def batch_size(code: Code, rho: int) -> int:
    return max(1, _BATCH_ENTRIES // max(1, rho * code.n * code.width))


def eliminate(code: Code, cover: Cover) -> Elimination:
    """The unknowns are the edges that touch the cover, in ascending order."""
    return Elimination(column_system(code, edges_at(code.n, cover)))


def hidden_word(code: Code, cover: Cover) -> list[Edge] | None:
    """A nonzero codeword on the edges that touch the cover, if there is one."""
    elimination = eliminate(code, cover)
    if not elimination.nullity:
        return None
    return edge_list(edges_at(code.n, cover)[np.flatnonzero(elimination.null_space(most=1))])


def hidden_dimensions(code: Code, covers: Sequence[Cover], compiled: bool) -> Iterator[int]:
    """For covers of one size, the dimension of the codewords that each hides."""
    if not compiled or not covers[0]:
        yield from (eliminate(code, cover).nullity for cover in covers)
        return
    n, rho = code.n, len(covers[0])
    code.require_table(rho * n)
    nodes = np.array(covers, dtype=np.int64)
    # Cell k*n + v is the edge between node k of the cover and node v. An edge inside the cover
    # has two cells; the later one is not used.
    tables = code.checks_of(nodes[:, :, None], np.arange(n)).swapaxes(0, 1)
    tables = np.ascontiguousarray(tables).reshape(len(covers), -1, rho * n)
    later, earlier = np.tril_indices(rho, -1)
    used = np.ones((len(covers), rho * n), dtype=bool)
    np.put_along_axis(used, later * n + nodes[:, earlier], False, axis=1)
    workspace = _workspace(code.num_checks, num_erased(n, rho), code.width)
    for table, cells in zip(tables, used, strict=True):
        checkpoint()
        yield workspace.nullity(table, cells.nonzero()[0])


def start_compiler_for(code: Code, rho: int, failure_sets: int) -> bool:
    """If it repays. It starts in a thread, so that a time limit need not wait for it."""
    compiled = repays_compiler(code, rho, failure_sets)
    if compiled and not kernels_loaded():
        list(Threads(1).ordered(_run_kernels, code, [(0,)]))
    return compiled


def _run_kernels(code: Code, cover: Cover) -> int:
    return next(hidden_dimensions(code, [cover], compiled=True))


def first_hidden_word(
    code: Code, covers: Sequence[Cover], compiled: bool
) -> tuple[int, list[Edge] | None]:
    """How many covers in a row hide nothing, and the word that the next one hides."""
    for passed, dimension in enumerate(hidden_dimensions(code, covers, compiled)):
        if dimension:
            if (word := hidden_word(code, covers[passed])) is None:
                raise InternalError(f"compiled and plain elimination disagree on {covers[passed]}")
            return passed, word
    return len(covers), None


def _workspace(*shape: int) -> Any:
    from codes.gf2.kernels import Workspace

    if getattr(_thread, "shape", None) != shape:
        _thread.workspace, _thread.shape = Workspace(*shape), shape
    return _thread.workspace
