"""Finding corrupted nodes, whose edges hold wrong labels although nobody has said so.

A set of nodes explains a word if some codeword agrees with it on all edges away from them.
"""

from collections.abc import Iterator
from itertools import combinations, count
from math import comb
from typing import Any

import numpy as np

from graphcodes.codes.algebra.gf2 import Span
from graphcodes.codes.algebra.linear import row_reduce
from graphcodes.codes.base.arrays import Ints, from_bytes
from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.base.errors import Undecided, require_erasable
from graphcodes.codes.base.wording import plural
from graphcodes.codes.code.code import Code
from graphcodes.codes.coding.erasure import DecodeError
from graphcodes.codes.coding.filling import Filler, redundancy_edges
from graphcodes.codes.coding.payloads import as_blocks
from graphcodes.codes.coding.words import word_array
from graphcodes.codes.fields.finite_field import Symbols
from graphcodes.codes.graphs.labeling import by_edge, from_edges, strays, top_label
from graphcodes.codes.graphs.topology import Cover

MAX_SETS = 200_000  # of one size


class NotLocated(DecodeError):
    """The word is damaged, and more than one codeword could be the original."""


class NoCheckLeft(Undecided):
    """The word fits the checks that are left, but so could a corrupted one."""


def explanations(code: Code, matrix: Any, failed: Cover, erased: Ints) -> list[Cover]:
    """All smallest sets of further nodes that explain a word. They lead to the same codeword.

    `erased` has the edges at the `failed` nodes, and may have more. A code of distance d gets
    an answer for t corrupted nodes beside e failed ones if 2t + e < d.
    """
    syndromes, suspect = _symptoms(code, matrix, erased)
    others = [v for v in range(code.n) if v not in failed]

    def lost_with(*nodes: int) -> Ints:
        checkpoint()
        lost = np.union1d(erased, code.graph.edges_at(nodes))
        require_erasable(len(lost))
        return lost

    def explains(nodes: Cover) -> bool:
        lost = lost_with(*nodes)
        return bool(np.isin(suspect, lost).all()) and Filler(code, lost).columns.explains(syndromes)

    for size in count():
        if size and not has_room(code, len(failed) + 2 * size):
            break
        fitting = list(filter(explains, _sets(others, size)))
        if not fitting:
            continue
        if not size:
            if not _would_show(code, failed, erased, others):
                raise NoCheckLeft(
                    f"the failures leave no check that would show every corrupted "
                    f"{code.graph.nouns.node}. Without --locate, the surviving labels are trusted"
                )
            return fitting
        # Two answers differ by a codeword on both sets of nodes. So this rules out any other,
        # and it also holds the answer to what the code can guarantee.
        for rival in _sets(others, size):
            if Filler(code, lost_with(*fitting[0], *rival)).hidden_dimension:
                raise NotLocated(
                    f"corruption at the {code.graph.nouns.node}s {list(fitting[0])} would explain "
                    "the word, but more than one answer fits such damage: the code cannot tell it "
                    f"from corruption at {list(rival)}"
                )
        return fitting
    tried = "the word is damaged"
    if size > 1:
        tried = f"no {size - 1} corrupted {plural('node', size - 1)} would explain the word"
    raise NotLocated(
        f"{tried}, and with {size} corrupted beside {len(failed)} failed, more than one answer can "
        f"fit: that needs a distance above {2 * size + len(failed)}, which {code.name} has not"
    )


def _would_show(code: Code, failed: Cover, erased: Ints, others: list[int]) -> bool:
    """Whether any one corrupted node would violate a check. An ambiguous loss is the decoder's."""
    known, is_whole_nodes = code.guarantee(), len(erased) == len(code.graph.edges_at(failed))
    if known and known.corrects and known.failures > len(failed) and is_whole_nodes:
        return True
    losses = (np.union1d(erased, code.graph.edges_at([v])) for v in others)
    hides = any(Filler(code, lost).hidden_dimension for lost in losses)
    return not hides or bool(Filler(code, erased).hidden_dimension)


def has_room(code: Code, nodes: int) -> bool:
    """By the Singleton bound, whether the code might correct the failure of so many nodes."""
    return nodes <= code.n and code.graph.erased_range(nodes)[0] <= len(redundancy_edges(code))


def _sets(nodes: list[int], size: int) -> Iterator[Cover]:
    if comb(len(nodes), size) > MAX_SETS:
        raise Undecided(
            f"no {size - 1} corrupted nodes explain the word, and the {comb(len(nodes), size):,} "
            f"sets of {size} pass the limit of {MAX_SETS:,}"
        )
    return combinations(nodes, size)


def _symptoms(code: Code, matrix: Any, erased: Ints) -> tuple[Symbols, Ints]:
    """A few syndromes that span all of the word's, and the edges that are plainly wrong.

    Those hold something that is no label, or differ between their two cells.
    """
    graph, field, axes = code.graph, code.field, len(code.graph.shape)
    array, bitwise = word_array(code, matrix, erased)
    if bitwise:
        array = as_blocks(array, axes)
    is_wrong = strays(array, top_label(field, array.ndim > axes))
    labels = np.where(is_wrong, 0, array).astype(field.dtype)
    if graph.mirrored:
        is_wrong = is_wrong | is_wrong.swapaxes(0, 1) | (labels != labels.swapaxes(0, 1))
    suspect = np.flatnonzero(by_edge(graph, is_wrong).reshape(graph.num_edges, -1).any(axis=1))

    values = by_edge(graph, labels)
    values[erased] = 0
    sums = code.syndrome(from_edges(graph, values)).reshape(code.num_checks, values[0].size)
    if not field.is_binary:
        return sums[:, row_reduce(field, sums)[1]], suspect
    bits = np.array(list(Span(from_bytes(sums)).rows) or [1], dtype=np.int64) - 1
    return np.packbits(sums[:, bits // 8] >> (bits % 8).astype(np.uint8) & 1, axis=1), suspect
