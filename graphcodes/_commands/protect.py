"""`protect` and `recover`: a weighted graph, with spare nodes that let it survive failures."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from graphcodes._render.result import Result
from graphcodes.codes.base.wording import count
from graphcodes.codes.code.code import Code
from graphcodes.codes.coding import networks
from graphcodes.codes.coding.payloads import from_blocks
from graphcodes.codes.coding.protection import recovered, square, wiped
from graphcodes.codes.graphs.topology import checked_nodes
from graphcodes.codes.loading.load import CodeLike, with_choices
from graphcodes.codes.loading.reading_choices import MatrixOptions, reading_of, require_no_choices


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
        return recover(
            self._code,
            word,
            nodes=self.nodes,
            failed=failed,
            into=self._graph_type,
            checksum=self.checksum,
        )

    def to_json(self) -> dict[str, Any]:
        keys = "code", "n", "nodes", "rho", "directed", "checksum"
        return {key: getattr(self, key) for key in keys}

    def _headline(self) -> str:
        code = f"directed {self.code}" if self.directed else self.code
        return (
            f"{count(self.nodes, 'node')} and {self.n - self.nodes} spare, in {code} at "
            f"n = {self.n}: any {count(self.rho, 'node')} may fail"
        )


def protect(
    graph: Any,
    *,
    rho: int | None = None,
    code: CodeLike | None = None,
    directed: bool | None = None,
    **matrix_options: Unpack[MatrixOptions],
) -> Protected:
    """Add the fewest spare nodes with which a graph survives the failure of any rho nodes.

    `graph` is a (k, k, ...) array of any fixed-size dtype, or a NetworkX Graph or DiGraph, whose
    nodes are numbered in their order. Without a `code`, it is `field:rho`. The code is directed if
    the array is not symmetric bit for bit, or if `directed` says so.

    >>> weights = np.array([[0.0, 2.5, 0.1], [2.5, 0.0, np.inf], [0.1, np.inf, 7.0]])
    >>> kept = protect(weights, rho=2)
    >>> damaged = kept.matrix.copy()
    >>> damaged[[0, 2]] = damaged[:, [0, 2]] = np.nan
    >>> kept.n, kept.recover(damaged, failed=[0, 2]).tobytes() == weights.tobytes()
    (5, True)
    """
    from graphcodes.proofs.protecting import protected_word  # slow, and `recover` does without

    if code is None:
        require_no_choices(matrix_options, "so they need a code")
    else:
        code = with_choices(code, reading_of(matrix_options))
    graph_type = type(graph) if networks.is_network(graph) else None
    if graph_type:
        weights = networks.matrix_of(graph)
        directed = graph.is_directed() or directed
    else:
        weights = square(graph.toarray() if hasattr(graph, "toarray") else graph)
    protection, survived, word = protected_word(weights, code, rho, directed)
    built = protection.code
    return Protected(
        built.name,
        built.n,
        len(weights),
        survived,
        from_blocks(word, weights, 2),
        built,
        graph_type,
        directed=not built.graph.mirrored,
        checksum=protection.checksum(word),
    )


def recover(
    code: CodeLike,
    matrix: ArrayLike,
    *,
    nodes: int,
    failed: Iterable[int] = (),
    into: Any = None,
    directed: bool | None = None,
    checksum: str | None = None,
    **matrix_options: Unpack[MatrixOptions],
) -> Any:
    """The weights among the first `nodes` nodes of a matrix from `protect`, bit for bit.

    `directed` and `checksum` are those of its result. For a NetworkX graph, `into` is its class.
    Raises `DecodeError` if too much was lost, or if the weights fail the `checksum` or the one
    that the matrix carries itself where its code has room. After a failure, it needs one of
    the two.
    """
    code = with_choices(code, reading_of(matrix_options))
    weights = recovered(code, matrix, nodes, failed, directed, checksum)
    return weights if into is None else networks.fill_network(into(), weights)
