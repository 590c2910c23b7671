"""`protect` and `recover`: a weighted graph, with spare nodes that let it survive failures."""

from collections.abc import Iterable
from typing import Any, Unpack

from numpy.typing import ArrayLike

from graphcodes._commands.command import command, take
from graphcodes._results.protected import Protected
from graphcodes.codes.base.options import MatrixOptions
from graphcodes.codes.coding import networks
from graphcodes.codes.coding.payloads import from_blocks
from graphcodes.codes.coding.protection import recovered, square
from graphcodes.codes.loading.spec import CodeLike, CodeSpec, optional_spec


@command
def protect(
    graph: Any,
    *,
    rho: int | None = None,
    code: CodeLike | None = None,
    directed: bool | None = None,
    **options: Unpack[MatrixOptions],
) -> Protected:
    """Add the fewest spare nodes with which a graph survives the failure of any rho nodes.

    `graph` is a (k, k, ...) array of any fixed-size dtype, or a NetworkX Graph or DiGraph, whose
    nodes are numbered in their order. Without a `code`, it is `field:rho`. The code is directed if
    the array is not symmetric bit for bit, or if `directed` says so.

    >>> import numpy as np
    >>> weights = np.array([[0.0, 2.5, 0.1], [2.5, 0.0, np.inf], [0.1, np.inf, 7.0]])
    >>> kept = protect(weights, rho=2)
    >>> damaged = kept.matrix.copy()
    >>> damaged[[0, 2]] = damaged[:, [0, 2]] = np.nan
    >>> kept.n, kept.recover(damaged, failed=[0, 2]).tobytes() == weights.tobytes()
    (5, True)
    """
    from graphcodes.proofs.protecting import protected_word  # slow, and `recover` does without

    spec = optional_spec(code, options)
    graph_type = type(graph) if networks.is_network(graph) else None
    if graph_type:
        weights = networks.matrix_of(graph)
        directed = graph.is_directed() or directed
    else:
        weights = square(graph.toarray() if hasattr(graph, "toarray") else graph)
    protection, survived, word = protected_word(weights, spec, rho, directed)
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


@command
def recover(
    code: CodeLike,
    matrix: ArrayLike,
    *,
    nodes: int,
    failed: Iterable[int] = (),
    into: Any = None,
    directed: bool | None = None,
    checksum: str | None = None,
    **options: Unpack[MatrixOptions],
) -> Any:
    """The weights among the first `nodes` nodes of a matrix from `protect`, bit for bit.

    `directed` and `checksum` are those of its result. For a NetworkX graph, `into` is its class.
    Raises `DecodeError` if too much was lost, or if the weights fail the `checksum` or the one
    that the matrix carries itself where its code has room. After a failure, it needs one of
    the two.
    """
    spec = take(CodeSpec, options, source=code)
    weights = recovered(spec, matrix, nodes, failed, directed, checksum)
    return weights if into is None else networks.fill_network(into(), weights)
