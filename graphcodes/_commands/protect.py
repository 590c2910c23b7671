"""`protect` and `recover`: a weighted graph, with spare nodes that let it survive failures."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from graphcodes._results.result import Result, count
from graphcodes.codes.code import Code
from graphcodes.codes.coding import networks
from graphcodes.codes.coding.dtypes import as_blocks, exact_array, from_blocks, used_bits
from graphcodes.codes.coding.erasure import AmbiguousErasure, DecodeError, MisreadWord, erased_edges
from graphcodes.codes.coding.filling import Filler
from graphcodes.codes.coding.protection import Protection, rank_of
from graphcodes.codes.coding.words import by_bits, may_be_cast, whole_floats
from graphcodes.codes.errors import InputError, whole_number
from graphcodes.codes.formats.load import (
    CodeLike,
    is_built_in,
    is_family,
    load_code,
    name_of,
    with_model,
)
from graphcodes.codes.graphs.edges import Bytes, checked_nodes
from graphcodes.codes.graphs.labeling import require_shape, require_symmetric
from graphcodes.codes.graphs.vertex_cover import small_cover

_MOST_SPARE = 200  # nodes beyond rho that are tried


@dataclass(frozen=True, eq=False)
class Protected(Result):
    """A word of `code` on n nodes. Nodes 0 to `nodes` - 1 and the edges among them are the user's.

    The other nodes are spare, and their labels are redundancy. A failed node loses its row and its
    column of `matrix`. Keep `code`, `nodes`, `directed` and `checksum` with it, for `recover`.
    """

    code: str
    n: int
    nodes: int
    rho: int
    matrix: NDArray[Any] = field(repr=False)
    _code: Code = field(repr=False)
    _graph_type: Any = field(repr=False)
    directed: bool = False
    checksum: str | None = None

    def recover(self, matrix: ArrayLike, failed: Iterable[int] = ()) -> Any:
        """What was protected, from a copy of `matrix` that has lost the `failed` nodes."""
        failed = checked_nodes("failed", failed, self.n)
        word = _wiped(matrix, failed)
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
        return (
            f"{count(self.nodes, 'node')} and {self.n - self.nodes} spare, in "
            f"{'directed ' * self.directed}{self.code} at n = {self.n}: "
            f"any {count(self.rho, 'node')} may fail"
        )


def protect(
    graph: Any,
    *,
    rho: int | None = None,
    code: CodeLike | None = None,
    directed: bool | None = None,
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
    graph_type = type(graph) if networks.is_network(graph) else None
    if graph_type:
        weights = networks.matrix_of(graph)
        directed = graph.is_directed() or directed
    else:
        weights = _square(graph.toarray() if hasattr(graph, "toarray") else graph)
    blocks, is_default = as_blocks(weights, 2), code is None
    if code is None:
        code = f"field:{max(2, whole_number('rho', rho, 1))}"
    k = whole_number("the number of nodes", len(weights), 1)
    asymmetry = _asymmetry(blocks)
    if directed is None:
        directed = bool(asymmetry)
    if asymmetry and not directed:
        raise InputError(asymmetry)

    try:
        for protection, survived in _fitting(_directed(code) if directed else code, k, rho):
            word, built = protection.word(blocks, _used(weights)), protection.code
            if not (directed and is_default) or _shows_direction(protection, word, survived):
                matrix = from_blocks(word, weights, 2)
                kind = built.graph.kind == "directed", protection.checksum(word)
                return Protected(built.name, built.n, k, survived, matrix, built, graph_type, *kind)
        against = "" if rho is None else f" against {count(rho, 'failure')}"
        raise InputError(
            f"{name_of(code)} has no n at which it protects a graph on {k} nodes{against}"
        )
    except InputError as error:
        if asymmetry:
            raise InputError(f"{asymmetry}. So it needs a directed code, but {error}") from None
        raise


def _square(matrix: Any) -> NDArray[Any]:
    array = exact_array("the matrix", matrix)
    if array.ndim < 2 or array.shape[0] != array.shape[1] or not array.size:
        raise InputError(f"the matrix must have shape (k, k) or (k, k, ...), not {array.shape}")
    return array


def _wiped(matrix: Any, failed: Iterable[int]) -> NDArray[Any]:
    """A copy with zeros at the failed nodes, where a mask may stand too."""
    is_square = isinstance(matrix, np.ndarray) and matrix.shape[:2] == matrix.shape[:1] * 2
    word = (matrix if is_square and matrix.ndim else _square(matrix)).copy()
    nodes = list(checked_nodes("failed", failed, len(word)))
    word[nodes] = word[:, nodes] = np.zeros((), word.dtype)
    return _square(word)


def _used(weights: NDArray[Any]) -> Bytes:
    return np.tile(used_bits(weights.dtype), weights.size // len(weights) ** 2)


def _asymmetry(blocks: Bytes) -> str | None:
    try:
        require_symmetric(blocks)
    except InputError as error:
        return f"{error}. Bits are compared, so rounding and the signs of 0 and NaN count"
    return None


def _directed(code: CodeLike) -> CodeLike:
    return with_model(code, "directed", None, None)


def _fitting(code: CodeLike, k: int, rho: int | None) -> Iterator[tuple[Protection, int]]:
    """Each n at which the code corrects rho failures and has no redundancy among k nodes."""
    sizes: Iterable[int | None] = (
        range(k + 1, k + (rho or 0) + _MOST_SPARE) if is_family(code) else [None]
    )
    problem = None
    for n in sizes:
        try:
            built = load_code(code, n)
        except InputError as error:
            if n is None or not is_built_in(code):
                raise
            problem = error  # a built-in code need not exist at every n
            continue
        wanted = built.default_rho if rho is None else rho
        if wanted is None:
            raise InputError(f"{built.name} needs rho, the number of failed nodes")
        if built.n < k + wanted or built.graph.most_erased(built.n - k) < rank_of(built):
            continue
        if (protection := Protection(built)).room >= k and _corrects(built, wanted):
            yield protection, wanted
    if problem:
        raise InputError(
            f"{name_of(code)} has no n at which it protects a graph on {k} nodes ({problem})"
        )


def _corrects(code: Code, rho: int) -> bool:
    from graphcodes.checkers.decide import Decider  # slow to import, and `recover` needs neither
    from graphcodes.proofs.coverage import covering_theorem

    theorem = covering_theorem(code, rho)
    return theorem.verdict == "proved" if theorem else Decider(code).settle(rho) is None


def _shows_direction(protection: Protection, word: Bytes, rho: int) -> bool:
    """Whether `recover` can tell, after any rho failures, that this word is directed.

    For that, it must have a seal, and some asymmetry must survive.
    """
    last = word[-2 * rho - 8 :, -2 * rho - 8 :]
    pairs = np.argwhere(np.tril((last != last.swapaxes(0, 1)).any(axis=2))).tolist()
    survives = small_cover([(i, j) for i, j in pairs], rho) is None
    return survives and bool(len(protection.seal_edges))


def recover(
    code: CodeLike,
    matrix: ArrayLike,
    *,
    nodes: int,
    failed: Iterable[int] = (),
    into: Any = None,
    directed: bool | None = None,
    checksum: str | None = None,
) -> Any:
    """The weights among the first `nodes` nodes of a matrix from `protect`, bit for bit.

    `directed` and `checksum` are those of its result. For a NetworkX graph, `into` is its class.
    Raises `DecodeError` if too much was lost, or if the weights fail the `checksum` or the one
    that the matrix carries itself where its code has room.
    """
    failed = list(failed) if isinstance(failed, Iterator) else failed
    word = _wiped(matrix, failed)
    asymmetry = _asymmetry(as_blocks(word, 2))
    is_guess = directed is None and bool(asymmetry) and is_built_in(code)
    try:
        code = _directed(code) if directed or is_guess else code
        built = load_code(code, len(word) if is_family(code) else None)
        k = whole_number("nodes", nodes, 1, built.n)
        weights, is_checked = _decoded(built, word, failed, checksum)
        if is_guess and not is_checked:
            raise InputError("no checksum shows that it is directed; if it is, pass directed=True")
    except (InputError, DecodeError) as error:
        if is_guess and not isinstance(error, AmbiguousErasure):
            raise MisreadWord(f"{asymmetry}. It was tried as directed, but {error}") from None
        raise
    weights = weights[:k, :k].copy()
    return weights if into is None else networks.fill_network(into(), weights)


def _decoded(
    code: Code, word: NDArray[Any], failed: Iterable[int], checksum: str | None
) -> tuple[NDArray[Any], bool]:
    """The whole word, and whether a checksum has confirmed it."""
    protection = Protection(code)
    require_shape(code.graph, word.shape)
    filler = Filler(code, erased_edges(code.graph, failed, ()))
    whole = by_bits(code, word, filler.decode)
    blocks = as_blocks(whole, 2)
    sealed = protection.seal_holds(blocks, _used(word))
    if sealed is False or checksum not in (None, protection.checksum(blocks)):
        raise DecodeError(
            "the weights fail their checksum: a surviving label was wrong, the matrix was cast to "
            "another dtype, or it was made with another code"
        )
    if sealed or checksum:
        return whole, True
    if may_be_cast(code, filler.erased, word):
        whole = whole_floats(code, filler.erased, word, filler.decode)
    return whole, False
