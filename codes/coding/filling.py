"""Filling in the erased edges of words, which is the work of the encoder and the decoder alike."""

import weakref
from collections import deque
from functools import cached_property
from math import prod
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from graphcodes.codes.algebra.gf2 import Elimination, Span
from graphcodes.codes.algebra.rank import ErasedBits, column_system, erased_columns, row_space
from graphcodes.codes.base.arrays import Bytes, Ints, from_bytes, to_bytes
from graphcodes.codes.code.code import Code
from graphcodes.codes.coding.erasure import AmbiguousErasure, InconsistentWord
from graphcodes.codes.coding.plan import FillingPlan, Route, single
from graphcodes.codes.fields.finite_field import Symbols
from graphcodes.codes.graphs.labeling import (
    flat_cells,
    from_edges,
    require_labeling,
    set_labels,
    without,
)
from graphcodes.codes.kernels.blocks.buffers import TILE
from graphcodes.codes.kernels.runtime.loader import repays
from graphcodes.codes.kernels.sparse import calls as sparse

_redundancy: WeakKeyDictionary[Code, Ints] = WeakKeyDictionary()
_PEELING_SECONDS = 2e-6  # that the kernel saves for each erased edge
_MAX_PLANNED = 1 << 24  # entries of a binary code's matrix


def redundancy_edges(code: Code) -> Ints:
    """In ascending order, the edges whose column is independent of the columns after it."""
    if code not in _redundancy:
        space = row_space(code)
        seed: Ints = np.arange(space.first_seed, code.num_edges)
        picked = space.columns[space.columns < space.first_seed]
        if space.rank - len(picked) < len(seed):  # its part of the basis was picked in no order
            seed = _last_independent(code, seed)
        _redundancy[code] = np.concatenate([picked, seed])
    return _redundancy[code]


def _last_independent(code: Code, edges: Ints) -> Ints:
    """Those of a binary code's `edges` that are independent of the ones after them in the list."""
    firsts = Span()  # an edge is left out if it is the first of a word within the list
    words = Elimination(column_system(code, edges)).null_space()
    return np.compress([not firsts.add(bits) for bits in words], edges)


def message_edges(code: Code, most: int | None = None) -> Ints:
    """All other edges, or only the first few."""
    redundancy = redundancy_edges(code)
    end = code.num_edges if most is None else min(code.num_edges, most + len(redundancy))
    return np.delete(np.arange(end), redundancy[redundancy < end])[:most]


class Filler:
    """One erasure of one code. Its words are labeling matrices of the field's dtype.

    A `FillingPlan` does the work. It needs the whole parity-check matrix, so bits and short blocks
    of a binary code go through a sparse elimination instead, which reaches thousands of nodes.
    """

    def __init__(self, code: Code, erased: Ints) -> None:
        self.code, self.erased, self._memory = code, erased, _Memory()
        code.require_table(len(erased))
        if code.field.is_binary:  # the elimination takes this kernel only if it is loaded
            repays(sparse.MODULE, _PEELING_SECONDS * len(erased))
        self.columns = erased_columns(code, erased)
        self.hidden_dimension = self.columns.nullity

    def encode(self, message: Symbols) -> Symbols:
        """The word with these labels on the surviving edges, in their order."""
        if (elimination := self._elimination_for(message.shape[1:])) is None:
            return self._by_route(self._from_message, message, message.shape[1:])[0]
        gaps = self.erased - np.arange(len(self.erased))
        labels = from_edges(self.code.graph, np.insert(message, gaps, 0, 0))
        return self._by_elimination(elimination, labels)

    def decode(self, received: Symbols) -> Symbols:
        """The one word that agrees with `received` on the surviving edges, as a new array."""
        graph = self.code.graph
        block = received.shape[len(graph.shape) :]
        elimination = self._elimination_for(block)
        # A plan compares the two cells of each edge, but never looks at a blank one.
        if elimination is not None or graph.blank_cells()[0].size:
            received = without(graph, received, self.erased)
            require_labeling(graph, received)
        if elimination is None:
            word, holds, agree = self._by_route(self._from_word, received, block)
            if not agree:
                require_labeling(graph, without(graph, received, self.erased))
            if not holds:
                raise InconsistentWord
        else:
            word = self._by_elimination(elimination, received)
        if self.hidden_dimension:
            raise self._ambiguity(word)
        return word

    def _elimination_for(self, block: tuple[int, ...]) -> Elimination | None:
        """None where a plan does the work."""
        if not isinstance(self.columns, ErasedBits):
            return None
        code = self.code
        repays_plan = prod(block) >= max(TILE, 4 * code.num_checks)
        is_small = code.num_checks * code.num_edges <= _MAX_PLANNED
        return None if repays_plan and is_small else self.columns.elimination

    def _by_elimination(self, elimination: Elimination, labels: Symbols) -> Symbols:
        """The erased edges are zero so far, and are set in place."""
        code, block = self.code, labels.shape[len(self.code.graph.shape) :]
        syndrome = code.syndrome(labels).reshape(code.num_checks, prod(block))
        if (solution := elimination.solve(from_bytes(syndrome))) is None:
            raise InconsistentWord
        values = to_bytes(solution, prod(block)).reshape(len(self.erased), *block)
        set_labels(code.graph, labels, self.erased, values)
        return labels

    def _by_route(
        self, route: Route, source: Symbols, block: tuple[int, ...]
    ) -> tuple[Symbols, bool, bool]:
        graph = self.code.graph
        word = self._memory.empty((*graph.shape, *block), source.dtype)
        word[graph.blank_cells()] = 0
        rows = (np.ascontiguousarray(array).reshape(-1, prod(block)) for array in (source, word))
        return word, *route.run(*rows)

    @cached_property
    def _plan(self) -> FillingPlan:
        return FillingPlan(self.code.field, self.code.parity_check_matrix(), self.erased)

    @cached_property
    def _from_word(self) -> Route:
        cells = flat_cells(self.code.graph)
        return Route(self._plan, cells, cells)

    @cached_property
    def _from_message(self) -> Route:
        places = np.searchsorted(self._plan.surviving, np.arange(self.code.num_edges))
        return Route(self._plan, single(places), flat_cells(self.code.graph))

    def _ambiguity(self, word: Symbols) -> AmbiguousErasure:
        """A second word comes from adding a hidden one, at the first place of each block."""
        code, values = self.code, word[self.code.graph.cells(self.erased)]
        hidden = self.columns.hidden_labels()
        first: Any = (slice(None), *[0] * (values.ndim - 1))
        values[first] = code.field.add(values[first], hidden)
        other = word.copy()
        set_labels(code.graph, other, self.erased, values)
        edges = self.erased[hidden != 0].tolist()
        names, where = code.graph.edge_names(edges), code.graph.edge_text(edges)
        return AmbiguousErasure(word, other, self.hidden_dimension, names, where)


class _Memory:
    """Room for words. The system wipes new memory, which takes as long as encoding into it.

    So from the second word on, the room of one word that the user has dropped is kept for the next.
    """

    def __init__(self) -> None:
        self._spare: deque[Bytes] = deque(maxlen=1)
        self._is_first = True

    def empty(self, shape: tuple[int, ...], dtype: np.dtype[Any]) -> Symbols:
        size = prod(shape) * dtype.itemsize
        try:
            room = self._spare.pop()
        except IndexError:
            room = None
        if room is None or len(room) != size + 64:
            room = np.empty(size + 64, np.uint8)
        # Every view of the word refers to `lease`, which starts at a line of the cache.
        lease = np.frombuffer(room.data, np.uint8, size, -room.ctypes.data % 64)
        if not self._is_first:
            weakref.finalize(lease, self._spare.append, room)
        self._is_first = False
        return lease.view(dtype).reshape(shape)

    def __reduce__(self) -> tuple[Any, ...]:
        return _Memory, ()
