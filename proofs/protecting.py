"""Choosing the least n at which a code is proved to protect some weights."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from graphcodes.checkers.decide import corrects
from graphcodes.checkers.run import Run
from graphcodes.codes.base.arrays import Bytes
from graphcodes.codes.base.errors import InputError, whole_number
from graphcodes.codes.base.wording import count
from graphcodes.codes.coding.protection import Protection, asymmetry_of, rank_of
from graphcodes.codes.graphs.graph import small_cover
from graphcodes.codes.loading.load import load
from graphcodes.codes.loading.spec import CodeSpec

_MOST_SPARE = 200  # nodes beyond rho that are tried


def protected_word(
    weights: NDArray[Any], code: CodeSpec | None, rho: int | None, directed: bool | None
) -> tuple[Protection, int, Bytes]:
    """The code that was chosen, the failures that it survives, and the word.

    Without a `code`, it is `field:rho`. Without `directed`, the weights' symmetry decides.
    """
    is_default = code is None
    if code is None:
        code = CodeSpec(f"field:{max(2, whole_number('rho', rho, 1))}")
    k = whole_number("the number of nodes", len(weights), 1)
    asymmetry = asymmetry_of(weights)
    if directed is None:
        directed = bool(asymmetry)
    if asymmetry and not directed:
        raise InputError(asymmetry)
    try:
        code = replace(code, graph="directed") if directed else code
        for protection, survived in _fitting(code, k, rho):
            word = protection.word(weights)
            if not (directed and is_default) or _shows_direction(protection, word, survived):
                return protection, survived, word
        against = "" if rho is None else f" against {count(rho, 'failure')}"
        raise InputError(f"{code.name} has no n at which it protects a graph on {k} nodes{against}")
    except InputError as error:
        if asymmetry:
            raise InputError(f"{asymmetry}. So it needs a directed code, but {error}") from None
        raise


def _fitting(code: CodeSpec, k: int, rho: int | None) -> Iterator[tuple[Protection, int]]:
    """Each n at which the code corrects rho failures and has no redundancy among k nodes."""
    sizes: Iterable[int | None] = (
        range(k + 1, k + (rho or 0) + _MOST_SPARE) if code.is_family else [None]
    )
    problem = None
    for n in sizes:
        try:
            built = load(code, n)
        except InputError as error:
            if n is None or not code.is_built_in:
                raise
            problem = error  # a built-in code need not exist at every n
            continue
        wanted = built.default_rho if rho is None else rho
        if wanted is None:
            raise InputError(f"{built.name} needs rho, the number of failed nodes")
        if built.n < k + wanted or built.graph.most_erased(built.n - k) < rank_of(built):
            continue
        if (protection := Protection(built)).room >= k and corrects(built, wanted, Run()):
            yield protection, wanted
    if problem:
        raise InputError(
            f"{code.name} has no n at which it protects a graph on {k} nodes ({problem})"
        )


def _shows_direction(protection: Protection, word: Bytes, rho: int) -> bool:
    """Whether `recover` can tell, after any rho failures, that this word is directed.

    For that, it must have a seal, and some asymmetry must survive.
    """
    last = word[-2 * rho - 8 :, -2 * rho - 8 :]
    pairs = np.argwhere(np.tril((last != last.swapaxes(0, 1)).any(axis=2))).tolist()
    survives = small_cover([(i, j) for i, j in pairs], rho) is None
    return survives and bool(len(protection.seal_edges))
