"""Witnesses: nonzero codewords that lie wholly on the edges of a few nodes."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from graphcodes.codes.code import Code
from graphcodes.codes.errors import InternalError
from graphcodes.codes.graphs.edges import Cover, Edge
from graphcodes.codes.graphs.graph import Graph
from graphcodes.codes.graphs.vertex_cover import small_cover


@dataclass(frozen=True)
class Witness:
    """A nonzero codeword and a smallest vertex cover of it.

    If the nodes of `cover` fail, the word cannot be told from the zero word.
    """

    n: int
    cover: Cover
    edges: tuple[Edge, ...]

    @property
    def graph(self) -> Graph:
        return Graph(self.n, self.edges)

    def to_json(self) -> dict[str, Any]:
        return {"cover": list(self.cover), "edges": [list(edge) for edge in self.edges]}


def objection(code: Code, witness: Witness, rho: int) -> str | None:
    """Why this does not refute that the code corrects rho failures, by the definition alone."""
    cover = set(witness.cover)
    if not witness.edges:
        return "the word is zero"
    if len(set(witness.edges)) < len(witness.edges):
        return "an edge is listed twice"
    if len(cover) > rho:
        return f"its cover has {len(cover)} nodes, more than {rho}"
    for i, j in witness.edges:
        if not 0 <= j <= i < code.n:
            return f"[{i}, {j}] is not an edge"
        if i not in cover and j not in cover:
            return f"its cover misses the edge [{i}, {j}]"
    if odd := code.violated(witness.edges):
        return f"it violates check {min(odd)}"
    return None


def witness_within(code: Code, edges: Iterable[Edge], rho: int) -> Witness | str:
    """The word with a smallest cover, or the objection to it."""
    word = tuple(sorted(edges))
    if (cover := small_cover(word, rho)) is None:
        return f"its weight is more than {rho}"
    witness = Witness(code.n, cover, word)
    return objection(code, witness, rho) or witness


def checked_witness(code: Code, edges: Iterable[Edge], rho: int) -> Witness:
    """Every `refuted` passes through here."""
    witness = witness_within(code, edges, rho)
    if isinstance(witness, str):
        raise InternalError(f"an engine gave a false witness: {witness}")
    return witness
