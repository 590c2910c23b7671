"""Witnesses: nonzero codewords that lie wholly on the edges of a few nodes."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from graphcodes.codes.algebra.layouts import is_excused
from graphcodes.codes.base.errors import InputError, InternalError
from graphcodes.codes.base.json_data import record
from graphcodes.codes.base.wording import node_set
from graphcodes.codes.code.code import Code
from graphcodes.codes.graphs.failures import Failures, Loss
from graphcodes.codes.graphs.graph import Graph, small_cover
from graphcodes.codes.graphs.kinds import Undirected
from graphcodes.codes.graphs.topology import Cover, Edge
from graphcodes.codes.parity.checks import Word

CoverFinder = Callable[[int, Collection[Edge], int], Cover | None]  # of n, edges and most nodes


@dataclass(frozen=True)
class Witness:
    """A nonzero codeword and a smallest vertex cover of it.

    If the nodes of `cover` fail, the word cannot be told from the zero word. Its label on the edge
    `edges[k]`, which has the number `columns[k]`, is `labels[k]`; all its other labels are zero.
    Left out, the columns are those of the undirected graph and the labels are 1.

    For other failures than any rho nodes, `cover` and the further edges with the numbers `extra`
    are the set that fails, and the word lies within it.
    """

    n: int
    cover: Cover
    edges: tuple[Edge, ...]
    columns: tuple[int, ...] = ()
    labels: tuple[int, ...] = ()
    _is_graph: bool = field(default=True, compare=False)
    extra: tuple[int, ...] = field(default=(), kw_only=True)

    def __post_init__(self) -> None:
        if not self.columns:
            ends = np.array(self.edges, dtype=np.int64).reshape(-1, 2).T
            object.__setattr__(self, "columns", tuple(Undirected(self.n).numbers(*ends).tolist()))
        if not self.labels:
            object.__setattr__(self, "labels", (1,) * len(self.edges))

    @property
    def word(self) -> Word:
        """The labels that are not zero, by column."""
        return dict(zip(self.columns, self.labels, strict=True))

    @property
    def graph(self) -> Graph:
        """The word as a `Graph`, which holds bits on undirected edges."""
        if not self._is_graph:
            raise InputError("a Graph holds bits on undirected edges; use columns and labels")
        return Graph(self.n, self.edges)

    def __repr__(self) -> str:
        further = f", further edges: {len(self.extra)}" if self.extra else ""
        return f"<Witness cover: {node_set(self.cover, 16)}{further}, edges: {len(self.edges)}>"

    def to_json(self) -> dict[str, Any]:
        return record(self, ("cover", "edges", "columns", "labels", "extra"))


def objection(code: Code, witness: Witness, failures: Failures) -> str | None:
    """Why this does not refute that the code corrects these failures, by the definition alone."""
    cover, columns = set(witness.cover), witness.columns
    if not columns:
        return "the word is zero"
    if not len(columns) == len(witness.edges) == len(witness.labels):
        return "it has not one column and one label for each edge"
    if len(set(columns)) < len(columns):
        return "an edge is listed twice"
    if why := _not_among(code, Loss(witness.cover, witness.extra), failures):
        return why
    numbers = [column for column in columns if 0 <= column < code.num_edges]
    ends = dict(zip(numbers, code.graph.edge_list(numbers), strict=True))
    for (i, j), column, label in zip(witness.edges, columns, witness.labels, strict=True):
        if ends.get(column) != (i, j):
            return f"[{i}, {j}] is not an edge, or not that of column {column}"
        if i not in cover and j not in cover and column not in witness.extra:
            return f"its cover misses the edge [{i}, {j}]"
        if not 0 < label < code.q:
            return f"the label {label} is no nonzero element of {code.field.name}"
    if violated := code.sums(witness.word):
        return f"it violates check {min(violated)}"
    return None


def _not_among(code: Code, loss: Loss, failures: Failures) -> str | None:
    """Why this is none of the failure sets. Among any rho nodes, fewer will do."""
    cover, extra = set(loss.cover), set(loss.extra)
    may_be_smaller = failures.named is None and (failures.avoidable or not failures.plus)
    if len(cover) > failures.rho:
        return f"its cover has {len(cover)} nodes, more than {failures.rho}"
    if failures.named is not None and loss.cover not in failures.named:
        return "its cover is none of the named sets"
    if failures.named is None and not may_be_smaller and len(cover) < failures.rho:
        return f"its cover has fewer than {failures.rho} nodes"
    left = [e for e in extra if 0 <= e < code.num_edges and cover.isdisjoint(code.graph.edge(e))]
    is_short = len(left) < failures.plus and not may_be_smaller
    if is_short or not len(loss.extra) == len(left) <= failures.plus:
        return f"it must have {failures.plus} further edges, none of them at its cover"
    return "its failure set is unavoidable" if is_excused(code, failures, loss) else None


def witness_within(
    code: Code,
    word: Mapping[int, int],
    failures: Failures,
    loss: Loss | None = None,
    finder: CoverFinder | None = None,
) -> Witness | str:
    """The word with the set that hides it, or among any rho nodes a smallest; or the objection."""
    columns = tuple(sorted(word))
    if columns and not 0 <= columns[0] <= columns[-1] < code.num_edges:
        return "it has a label on no edge of the graph"
    edges = tuple(code.graph.edge_list(columns))
    if loss is None or failures.is_any_nodes:
        cover = finder(code.n, edges, failures.rho) if finder else small_cover(edges, failures.rho)
        if cover is None:
            return f"its weight is more than {failures.rho}"
        loss = Loss(cover)
    labels, is_graph = tuple(word[e] for e in columns), code.graph.mirrored and code.q == 2
    witness = Witness(code.n, loss.cover, edges, columns, labels, is_graph, extra=loss.extra)
    return objection(code, witness, failures) or witness


def checked_witness(
    code: Code,
    word: Mapping[int, int],
    failures: Failures,
    loss: Loss | None = None,
    finder: CoverFinder | None = None,
) -> Witness:
    """Every `refuted` passes through here."""
    witness = witness_within(code, word, failures, loss, finder)
    if isinstance(witness, str):
        raise InternalError(f"an engine gave a false witness: {witness}")
    return witness
