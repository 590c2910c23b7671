"""Codes for one graph that are made of codes for another. Optimal parts give an optimal whole."""

from typing import Any

import numpy as np

from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.code.code import Code
from graphcodes.codes.code.formula_code import FormulaCode
from graphcodes.codes.code.node_maps import NodeMap
from graphcodes.codes.fields.finite_field import Symbols
from graphcodes.codes.graphs.kinds import Directed, Undirected


class LoopsCode(FormulaCode):
    """A code on the simple graph, with the edges to its last node as the loops of the others."""

    def __init__(self, simple: Code) -> None:
        self.simple, graph = simple, Undirected(simple.n - 1)
        super().__init__(
            f"loops:{simple.name}", graph, simple.field, simple.default_rho or 0, simple.num_checks
        )
        kept = (nodes for nodes, scalars in simple.symmetries if scalars is None)
        self.symmetries = [NodeMap(nodes[:-1]) for nodes in kept if nodes[-1] == self.n]

    def recipe(self) -> list[Any]:
        return ["loops", self.simple.fingerprint()]

    def parts(self) -> tuple[Code, ...]:
        return (self.simple,)

    def columns(self, edges: Ints) -> Symbols:
        i, j = self.graph.ends(edges)
        return self.simple.symbols(self.simple.graph.numbers(np.where(i == j, self.n, i), j))


class TrianglesCode(FormulaCode):
    """The arcs (i, j) with i >= j carry an undirected code, and the others a simple one."""

    def __init__(self, undirected: Code, simple: Code) -> None:
        self.undirected, self.simple = undirected, simple
        name = f"triangles:{undirected.name}/{simple.name}"
        rho = min(undirected.default_rho or 0, simple.default_rho or 0)
        checks = undirected.num_checks + simple.num_checks
        super().__init__(name, Directed(simple.n), simple.field, rho, checks)

    def recipe(self) -> list[Any]:
        return ["triangles", self.undirected.fingerprint(), self.simple.fingerprint()]

    def parts(self) -> tuple[Code, ...]:
        return self.undirected, self.simple

    def columns(self, edges: Ints) -> Symbols:
        i, j = self.graph.ends(edges)
        parts = []
        for code, held in ((self.undirected, i >= j), (self.simple, i < j)):
            parts.append(np.zeros((len(edges), code.num_checks), self.field.dtype))
            parts[-1][held] = code.symbols(code.graph.numbers(i[held], j[held]))
        return np.hstack(parts)
