"""From a protected matrix that has lost some nodes back to the weights."""

from collections.abc import Iterable, Iterator
from typing import Any

from numpy.typing import ArrayLike, NDArray

from graphcodes.codes.base.errors import InputError, whole_number
from graphcodes.codes.code.code import Code
from graphcodes.codes.coding.dtypes import as_blocks
from graphcodes.codes.coding.erasure import AmbiguousErasure, DecodeError, MisreadWord, erased_edges
from graphcodes.codes.coding.filling import Filler
from graphcodes.codes.coding.protection import Protection
from graphcodes.codes.coding.weights import asymmetry_of, used_in_block, wiped
from graphcodes.codes.coding.words import by_bits
from graphcodes.codes.graphs.labeling import require_shape
from graphcodes.codes.loading.load import (
    CodeLike,
    as_directed,
    is_built_in,
    is_family,
    load_code,
    on_nodes,
)


def recovered(
    code: CodeLike,
    matrix: ArrayLike,
    nodes: int,
    failed: Iterable[int],
    directed: bool | None,
    checksum: str | None,
) -> NDArray[Any]:
    """Unless `directed` is given, an asymmetric matrix is tried as directed, under its checksum."""
    failed = list(failed) if isinstance(failed, Iterator) else failed
    word = wiped(matrix, failed)
    asymmetry = asymmetry_of(as_blocks(word, 2))
    is_guess = directed is None and bool(asymmetry) and is_built_in(code)
    try:
        code = as_directed(code) if directed or is_guess else code
        n = len(word) if is_family(code) else None
        built = on_nodes(load_code(code, n), n)
        return _decoded(built, word, nodes, failed, checksum, needs_checksum=is_guess)
    except (InputError, DecodeError) as error:
        if is_guess and not isinstance(error, AmbiguousErasure):
            raise MisreadWord(f"{asymmetry}. It was tried as directed, but {error}") from None
        raise


def _decoded(
    code: Code,
    word: NDArray[Any],
    nodes: int,
    failed: Iterable[int],
    checksum: str | None,
    needs_checksum: bool,
) -> NDArray[Any]:
    """The weights. Where no node has failed, all its parity can stand in for a checksum."""
    protection = Protection(code)
    k = whole_number("nodes", nodes, 1, protection.room)
    require_shape(code.graph, word.shape)
    filler = Filler(code, erased_edges(code.graph, failed, ()))
    whole = by_bits(code, word, filler.decode)
    blocks = as_blocks(whole, 2)
    sealed = protection.seal_holds(blocks, used_in_block(word))
    if sealed is False or checksum not in (None, protection.checksum(blocks)):
        raise DecodeError(
            "the weights fail their checksum: a surviving label was wrong, the matrix was cast to "
            "another dtype, or it was made with another code"
        )
    if not (sealed or checksum):
        if needs_checksum:
            raise InputError("no checksum shows that it is directed; if it is, pass directed=True")
        if len(filler.erased) or not blocks.any():  # a wiped matrix fits all checks
            raise InputError(
                "this matrix has no checksum in it, so the weights could not be checked. Pass the "
                "checksum that `protect` gave; without one, `decode` restores the word unchecked"
            )
    return whole[:k, :k].copy()
