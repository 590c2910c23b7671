"""`protect` and `recover`: a weighted graph, with spare nodes that let it survive failures."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from graphcodes._results.result import Result, count
from graphcodes.checkers.decide import Decider
from graphcodes.codes.code import Code
from graphcodes.codes.coding import networks
from graphcodes.codes.coding.decoder import Decoder
from graphcodes.codes.coding.encoder import Encoder
from graphcodes.codes.coding.payloads import as_blocks, from_blocks
from graphcodes.codes.errors import InputError, whole_number
from graphcodes.codes.formats.load import CodeLike, is_built_in, is_family, load_code, name_of
from graphcodes.codes.graphs.edges import num_edges
from graphcodes.codes.graphs.labeling import require_symmetric
from graphcodes.proofs.coverage import covering_theorem

_MOST_SPARE = 200  # nodes beyond rho that are tried


@dataclass(frozen=True, eq=False)
class Protected(Result):
    """A word of `code` on n nodes. Nodes 0 to `nodes` - 1 and the edges among them are the user's.

    Store row v of `matrix` at node v. The other nodes are spare, and their labels are parity.
    """

    code: str
    n: int
    nodes: int
    rho: int
    matrix: NDArray[Any] = field(repr=False)
    _code: Code = field(repr=False)
    _graph_type: Any = field(repr=False)

    def recover(self, matrix: ArrayLike, failed: Iterable[int] = ()) -> Any:
        """What was protected, from a copy of `matrix` that has lost the `failed` nodes."""
        return recover(self._code, matrix, nodes=self.nodes, failed=failed, into=self._graph_type)

    def to_json(self) -> dict[str, Any]:
        return {"code": self.code, "n": self.n, "nodes": self.nodes, "rho": self.rho}

    def _headline(self) -> str:
        return (
            f"{count(self.nodes, 'node')} and {self.n - self.nodes} spare, in {self.code} at "
            f"n = {self.n}: any {count(self.rho, 'node')} may fail"
        )


def protect(graph: Any, *, rho: int | None = None, code: CodeLike | None = None) -> Protected:
    """Add the fewest spare nodes with which a graph survives the failure of any rho nodes.

    `graph` is a symmetric (k, k, ...) array of any fixed-size dtype, or an undirected NetworkX
    graph, whose nodes are numbered in their order. Without a `code`, it is `field:rho`.

    >>> weights = np.array([[0.0, 2.5, 0.1], [2.5, 0.0, np.inf], [0.1, np.inf, 7.0]])
    >>> kept = protect(weights, rho=2)
    >>> damaged = kept.matrix.copy()
    >>> damaged[[0, 2]] = damaged[:, [0, 2]] = np.nan
    >>> kept.n, kept.recover(damaged, failed=[0, 2]).tobytes() == weights.tobytes()
    (5, True)
    """
    graph_type = type(graph) if networks.is_network(graph) else None
    dense = graph.toarray() if hasattr(graph, "toarray") else graph
    weights = networks.matrix_of(graph) if graph_type else _square(dense)
    blocks = as_blocks(weights, 2)
    try:
        require_symmetric(blocks)
    except InputError as error:
        raise InputError(
            f"{error}. Bits are compared, so rounding and the signs of 0 and NaN count"
        ) from None
    if code is None:
        code = f"field:{max(2, whole_number('rho', rho, 1))}"
    k = whole_number("the number of nodes", len(weights), 1)
    built, encoder, rho = _smallest(code, k, rho)

    message = np.zeros((encoder.dimension, blocks.shape[2]), dtype=np.uint8)
    message[: num_edges(k)] = blocks[np.tril_indices(k)]
    word = from_blocks(encoder.encode(message), weights, 2)
    return Protected(built.name, built.n, k, rho, word, built, graph_type)


def _square(matrix: ArrayLike) -> NDArray[Any]:
    try:
        array = np.asarray(matrix)
    except ValueError:
        raise InputError("the matrix must be a rectangular array") from None
    if array.ndim < 2 or array.shape[0] != array.shape[1] or not array.size:
        raise InputError(f"the matrix must have shape (k, k) or (k, k, ...), not {array.shape}")
    return array


def _smallest(code: CodeLike, k: int, rho: int | None) -> tuple[Code, Encoder, int]:
    """The least n at which the code corrects rho failures and has no parity among k nodes."""
    sizes: Iterable[int | None] = (
        range(k + 1, k + (rho or 0) + _MOST_SPARE) if is_family(code) else [None]
    )
    problem = ""
    for n in sizes:
        try:
            built = load_code(code, n)
        except InputError as error:
            if n is None or not is_built_in(code):
                raise
            problem = f" ({error})"  # a built-in code need not exist at every n
            continue
        wanted = built.default_rho if rho is None else rho
        if wanted is None:
            raise InputError(f"{built.name} needs rho, the number of failed nodes")
        if built.n < k + wanted:
            continue
        encoder = Encoder(built)
        if min(encoder.redundancy_edges, default=(k, 0))[0] >= k and _corrects(built, wanted):
            return built, encoder, wanted
    against = "" if rho is None else f" against {count(rho, 'failure')}"
    raise InputError(
        f"{name_of(code)} has no n at which it protects a graph on {k} nodes{against}{problem}"
    )


def _corrects(code: Code, rho: int) -> bool:
    theorem = covering_theorem(code, rho)
    return theorem.verdict == "proved" if theorem else Decider(code).settle(rho) is None


def recover(
    code: CodeLike, matrix: ArrayLike, *, nodes: int, failed: Iterable[int] = (), into: Any = None
) -> Any:
    """The weights among the first `nodes` nodes of a matrix from `protect`, bit for bit.

    For a NetworkX graph, `into` is its class. Raises `DecodeError` if too much was lost.
    """
    word = _square(matrix)
    built = load_code(code, len(word) if is_family(code) else None)
    k = whole_number("nodes", nodes, 1, built.n)
    blocks = Decoder(built, failed).decode(as_blocks(word, 2))
    weights = from_blocks(blocks[:k, :k], word, 2)
    return weights if into is None else networks.fill_network(into(), weights)
