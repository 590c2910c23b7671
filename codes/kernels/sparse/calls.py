"""The buffers of the sparse kernels, and the calls to them."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.graphs.topology import Cover
from graphcodes.codes.kernels.runtime.buffers import vectors, words
from graphcodes.codes.kernels.runtime.loader import kernel
from graphcodes.codes.kernels.sparse.buffers import Batch, Core
from graphcodes.codes.kernels.sparse.peeling import COMPILED_BITS, Columns, Peeling
from graphcodes.codes.parity.checks import ParityChecks

MODULE = "sparse.kernel"


def _peeling(unknowns: int, equations: int) -> Any:
    by_unknown = (np.zeros(unknowns, kind) for kind in (np.int32, np.int32, np.uint8))
    queues = (np.zeros(equations + 1, np.uint16) for _ in range(2))
    return Peeling._make([*by_unknown, np.zeros(equations + 1, np.uint64), *queues])


def peeling_steps(equations: int, starts: Ints, entries: Ints) -> tuple[list[int], list[int]]:
    """The order and the pivots, as `peel` gives them for these `Columns`."""
    unknowns = len(starts) - 1
    steps = _peeling(unknowns, equations)
    kernel(MODULE, "peel")(unknowns, (equations, starts, entries.astype(np.uint16)), steps)
    return steps.order.tolist(), steps.pivots.tolist()


def fits(code: ParityChecks, rho: int) -> bool:
    """Whether the kernel takes this code's sets of rho nodes."""
    has_bit_checks = code.field.is_binary and code.basis is None
    return has_bit_checks and rho > 0 and 0 < code.graph.most_erased(rho) < 1 << COMPILED_BITS


def shape_of(code: ParityChecks, rho: int) -> tuple[int, int, int]:
    """The arguments of a `Workspace` for the code's sets of rho nodes."""
    code.require_table(rho * code.graph.degree)
    return code.num_checks, rho * code.graph.degree, code.width


class Workspace:
    """Buffers for one thread, kept from one batch of failure sets to the next."""

    def __init__(self, equations: int, unknowns: int, width: int) -> None:
        self.shape = equations, unknowns, width
        entries = np.zeros(unknowns * width + 1, np.uint16)
        self._system = Columns(equations, np.zeros(unknowns + 1, np.int32), entries)
        self._steps = _peeling(unknowns, equations)
        self._core = Core(
            room=1,  # it grows when the kernel asks for more
            matrix=vectors(1),
            unspent=np.zeros(equations + 1, np.int32),
            effects=vectors(equations + 1),
            rows=vectors(unknowns + 80),
            spare=vectors(equations // 2 + 8),
        )

    def nullities(self, code: ParityChecks, covers: Sequence[Cover]) -> list[int]:
        """For sets of one size, the dimension of the codewords that it hides."""
        nodes, places = np.unique(np.array(covers, dtype=np.int64), return_inverse=True)
        far_ends, checks = code.star_tables(nodes)
        rho = places.size // len(covers)
        if not fits(code, rho) or shape_of(code, rho) != self.shape or len(checks) > code.width:
            raise ValueError("the failure sets do not fit this workspace")
        parts = places, len(nodes), nodes, far_ends.shape[1], far_ends, len(checks), checks
        batch, results = Batch(len(covers), rho, *parts), words(len(covers))
        run = kernel(MODULE, "nullities")
        while needed := run(batch, results, self._system, self._steps, self._core):
            room = needed + needed // 4
            self._core = self._core._replace(room=room, matrix=vectors(room))
        return list(results.tolist())
