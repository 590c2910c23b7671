"""What `protect` returns."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from graphcodes._results.result import Result
from graphcodes.codes.base.json_data import record
from graphcodes.codes.base.wording import count
from graphcodes.codes.code.code import Code
from graphcodes.codes.coding.networks import fill_network
from graphcodes.codes.coding.protection import recovered, wiped
from graphcodes.codes.graphs.topology import checked_nodes
from graphcodes.codes.loading.spec import CodeSpec


@dataclass(frozen=True, eq=False, repr=False)
class Protected(Result):
    """A word of `code` on n nodes. Nodes 0 to `nodes` - 1 and the edges among them are the user's.

    The other nodes are spare, and their labels are redundancy. A failed node loses its row and its
    column of `matrix`. Keep `code`, `nodes`, `directed` and `checksum` with it, for `recover`.
    """

    code: str
    n: int
    nodes: int
    rho: int
    matrix: NDArray[Any]
    _code: Code
    _graph_type: Any
    directed: bool = False
    checksum: str | None = None

    def recover(self, matrix: ArrayLike, failed: Iterable[int] = ()) -> Any:
        """What was protected, from a copy of `matrix` that has lost the `failed` nodes."""
        failed = checked_nodes("failed", failed, self.n)
        word = wiped(matrix, failed)
        if {word.dtype.kind, self.matrix.dtype.kind} <= set("biuf"):
            with np.errstate(all="ignore"):  # the checksum shows whether a cast has lost anything
                word = word.astype(self.matrix.dtype, copy=False)
        weights = recovered(CodeSpec(self._code), word, self.nodes, failed, None, self.checksum)
        return weights if self._graph_type is None else fill_network(self._graph_type(), weights)

    def to_json(self) -> dict[str, Any]:
        return record(self, ("code", "n", "nodes", "rho", "directed", "checksum"))

    def _headline(self) -> str:
        code = f"directed {self.code}" if self.directed else self.code
        return (
            f"{count(self.nodes, 'node')} and {self.n - self.nodes} spare, in {code} at "
            f"n = {self.n}: any {count(self.rho, 'node')} may fail"
        )
