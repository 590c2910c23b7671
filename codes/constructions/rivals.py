"""The codes that arXiv:1812.00485 compares its own with: MDS, product, EVENODD-like, Gabidulin."""

import numpy as np

from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.base.errors import MAX_ORDER, InputError, NoCode, whole_number
from graphcodes.codes.code.code import Code, Guarantee, NodeMap
from graphcodes.codes.code.formula_code import FormulaCode
from graphcodes.codes.constructions.base_codes import field_advice, reed_solomon
from graphcodes.codes.constructions.cone import ConeCode, at_nodes
from graphcodes.codes.fields.extension import extension
from graphcodes.codes.fields.finite_field import FiniteField, Symbols
from graphcodes.codes.graphs.topology import Topology

_MOST_SCALARS = 1 << 20  # on more edges, the product code names no symmetries


def _require_order(name: str, field: FiniteField, length: int, things: str) -> None:
    """A Reed-Solomon code has at most q + 1 places."""
    if field.q < length - 1:
        option = field_advice(lambda q: q >= length - 1)
        advice = f"such as {option}" if option else f"but q ends at {MAX_ORDER:,}"
        raise InputError(
            f"{name} on {length:,} {things} needs q >= {length - 1:,}, {advice}; not {field.name}"
        )


class MdsCode(FormulaCode):
    """One Reed-Solomon code on all edges, with as many checks as rho nodes can erase edges."""

    def __init__(self, graph: Topology, field: FiniteField, rho: int) -> None:
        _require_order(f"mds:{rho}", field, graph.num_edges, f"{graph.nouns.edge}s")
        super().__init__(f"mds:{rho}", graph, field, rho, graph.singleton_bound(min(rho, graph.n)))
        self.recipe = ["mds", self.num_checks]

    def guarantee(self) -> Guarantee:
        return Guarantee(self.rho, theorem="reed_solomon_corrects")

    def columns(self, edges: Ints) -> Symbols:
        return reed_solomon(self.field, edges, self.num_checks).T


class ProductCode(FormulaCode):
    """Each row of the symmetric labeling matrix is orthogonal to the rows of `base`.

    A loop is one cell of that matrix, but counts twice in the cone code. So the two codes differ.
    """

    def __init__(
        self, name: str, graph: Topology, field: FiniteField, rho: int, base: Symbols
    ) -> None:
        self.base = base
        super().__init__(name, graph, field, rho, base.size)
        self.recipe = ["product", base.tolist()]

    def guarantee(self) -> Guarantee:
        return Guarantee(self.rho, theorem="product_undirected")

    def columns(self, edges: Ints) -> Symbols:
        i, j = self.graph.ends(edges)
        mirrored = at_nodes(self.base, j, i)
        mirrored[i == j] = 0
        return self.field.add(at_nodes(self.base, i, j), mirrored)


def product_code(graph: Topology, field: FiniteField, rho: int) -> Code:
    name, n = f"product:{rho}", graph.n
    _require_order(name, field, n, "nodes")
    rho = min(rho, n)
    kind = ProductCode if graph.kind == "undirected" else ConeCode
    code = kind(name, graph, field, rho, reed_solomon(field, np.arange(n), rho))
    if n >= field.q and graph.num_edges <= _MOST_SCALARS:
        return code.replaced(symmetries=_maps_of_the_line(graph, field, rho))
    return code


def _maps_of_the_line(graph: Topology, field: FiniteField, rho: int) -> list[NodeMap]:
    """v + 1, av and 1/v permute the Reed-Solomon columns, up to a factor for each column.

    An edge gets the factors of both its ends. The third map needs the point at infinity.
    """
    q, a, points, ones = field.q, field.primitive, np.arange(field.q), [1] * field.q
    maps = [
        ([*field.add(points, 1), q], [*ones, 1]),
        ([*field.multiply(points, a), q], [*ones, field.power(a, rho - 1)]),
        ([q, *field.inverse(points[1:]), 0], [1, *field.power(points[1:], rho - 1), 1]),
    ]
    if graph.n <= q:
        maps.pop()
    i, j = graph.ends(np.arange(graph.num_edges))
    found = []
    for nodes, factors in (np.array(pair)[:, : graph.n] for pair in maps):
        scalars = field.multiply(factors[i], factors[j])
        if not graph.has_loops:  # the matrix is alternating, so an edge that turns changes sign
            scalars = np.where(nodes[i] < nodes[j], field.negative(scalars), scalars)
        found.append(NodeMap(nodes.tolist(), scalars.tolist()))
    return found


class GabidulinCode(FormulaCode):
    """Roth's array code: the sum of e_rc (x^r)^(q^t) x^c is zero for t < rho.

    The sums lie in the field whose degree is the longer side, and r runs along the shorter.
    """

    def __init__(self, graph: Topology, field: FiniteField, rho: int) -> None:
        self._sums = min(rho, *graph.shape)
        super().__init__(f"gabidulin:{rho}", graph, field, rho, self._sums * max(graph.shape))
        self.recipe = ["gabidulin", self._sums]

    def guarantee(self) -> Guarantee:
        return Guarantee(self.rho)

    def columns(self, edges: Ints) -> Symbols:
        (height, width), (r, c) = self.graph.shape, self.graph.cells(edges)
        if height > width:
            r, c = c, r
        K = extension(self.field, max(height, width))
        return np.hstack([K.products(c, r, t) for t in range(self._sums)])


class DiskCode(FormulaCode):
    """A Reed-Solomon code over the field of degree S, in which each disk holds one element.

    Disk v is the point whose coefficients are the base-q digits of v, and disk q^S is infinity.
    """

    def __init__(self, name: str, graph: Topology, field: FiniteField, rho: int) -> None:
        def suffices(q: int) -> bool:
            return bool(q ** min(graph.degree, graph.n) >= graph.n - 1)

        if rho > 1 and not suffices(field.q):
            raise NoCode(
                f"no code {name} is known on {graph.name} over {field.name}: "
                f"our construction takes q^{graph.degree} >= {graph.n - 1}, "
                f"such as {field_advice(suffices)}"
            )
        super().__init__(name, graph, field, rho, graph.singleton_bound(rho))
        self.recipe = ["disks", rho]

    def columns(self, edges: Ints) -> Symbols:
        K, q = extension(self.field, self.graph.degree), self.q
        found = np.zeros((len(edges), self.rho, K.degree), self.field.dtype)
        for column, v, s in zip(found, *(a.tolist() for a in self.graph.cells(edges)), strict=True):
            if v == q**K.degree:
                column[-1, s] = 1
                continue
            point = np.array([v // q**k % q for k in range(K.degree)], self.field.dtype)
            column[0, s] = 1
            for t in range(1, self.rho):
                column[t] = K.times(column[t - 1], point)
        return found.reshape(len(edges), self.num_checks)


class EvenoddLikeCode(FormulaCode):
    """After Yohananov and Yaakobi (arXiv:1705.02639, arXiv:1709.04701), for two failures.

    It is defined at every n from 3 on, so that `verify` can show why a composite n fails.
    """

    def __init__(self, graph: Topology, field: FiniteField) -> None:
        n = whole_number("n for evenodd-like", graph.n, 3)
        checks = 2 * n - 1 if graph.mirrored else 4 * n - 4
        super().__init__("evenodd-like", graph, field, 2, checks)
        self.recipe = ["evenodd-like"]

    def columns(self, edges: Ints) -> Symbols:
        n, (i, j) = self.n, (ends[:, None] for ends in self.graph.ends(edges))
        low, high, nodes = np.minimum(i, j), np.maximum(i, j), np.arange(n)

        def rows(without: int) -> Symbols:
            return np.asarray(((nodes[:-2] == i) | (nodes[:-2] == j)) & (high != without))

        def diagonals(without: int) -> Symbols:
            held = (nodes == (i + j) % n) & (i != without) & (j != without)
            return np.asarray(held | (low == n - 2) & (high == n - 1))

        if self.graph.mirrored:
            parts = [rows(n - 1), (i == j) & (i < n - 1), diagonals(n - 2)]
        else:
            parts = [part & (i >= j) for part in (rows(n - 1), diagonals(n - 2))]
            parts += [part & (i <= j) for part in (rows(n - 2), diagonals(n - 1))]
        return np.hstack(parts).view(np.uint8)
