"""The symmetries of a code: those that it names, and the affine maps that a search finds.

Each is checked before it is used.
"""

from collections.abc import Iterable
from contextlib import closing
from dataclasses import dataclass, replace
from functools import cached_property, partial
from math import gcd
from typing import cast
from weakref import WeakKeyDictionary

import numpy as np

from graphcodes.checkers.running.pools import Inline, Threads
from graphcodes.checkers.symmetry.affine import Affine, AffineGroup
from graphcodes.checkers.symmetry.check_images import (
    Checker,
    DenseImages,
    Images,
    Screen,
    SparseImages,
)
from graphcodes.checkers.symmetry.orbits import Group
from graphcodes.checkers.symmetry.permutation_group import GroupTooLarge, PermutationGroup
from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.base.errors import MAX_LISTED_NODES, warn
from graphcodes.codes.code.code import Code, DenseCode, NodeMap, SymbolCode, as_cycles, node_maps
from graphcodes.codes.code.formula_code import GridCode
from graphcodes.codes.fields.finite_field import Symbols
from graphcodes.codes.graphs.topology import Topology
from graphcodes.codes.parity.matrices import columns_of_rows

MAX_CANDIDATES = 20_000  # past this, only the maps v -> a*v and v -> b - v are tried
_FEW_CANDIDATES = 200  # which are quicker to try than to screen
_THREADED_NODES = 2000


@dataclass(frozen=True, eq=False)
class Generator:
    """A checked symmetry. The label of edge e is multiplied by `scalars[e]` and goes to `edges[e]`.

    It may have been found as v -> a*v + b, and take check c onto the sum of the checks `images[c]`.
    """

    graph: Topology
    nodes: Ints
    scalars: Symbols | None = None
    a: int | None = None
    b: int | None = None
    images: Images | None = None

    @cached_property
    def edges(self) -> Ints:
        return cast(Ints, self.graph.permuted(self.nodes))


@dataclass(frozen=True)
class Symmetry:
    n: int
    generators: tuple[Generator, ...] = ()
    rejected: tuple[str, ...] = ()  # a sentence on each named symmetry that is not used

    @cached_property
    def group(self) -> Group:
        if all(g.a is not None for g in self.generators):
            return self.affine
        return PermutationGroup(self.n, [g.nodes for g in self.generators])

    @cached_property
    def node_maps(self) -> list[NodeMap]:
        return [
            NodeMap(g.nodes.tolist(), None if g.scalars is None else g.scalars.tolist())
            for g in self.generators
        ]

    @cached_property
    def affine(self) -> AffineGroup:
        """The part that the search found."""
        maps = [(g.a, g.b) for g in self.generators if g.a is not None and g.b is not None]
        return AffineGroup(self.n, maps)

    @cached_property
    def shift(self) -> Ints | None:
        """How v -> v + 1 permutes the checks of a binary code, if it does."""
        for g in self.generators:
            if (g.a, g.b) == (1, 1) and g.images and all(len(terms) == 1 for terms in g.images):
                shift = np.array(g.images, dtype=np.int64).reshape(-1)
                return shift if _is_permutation(shift, len(shift)) else None
        return None


_known: WeakKeyDictionary[Code, Symmetry] = WeakKeyDictionary()


def find_symmetry(code: Code, jobs: int = 1) -> Symmetry:
    """Generators, all checked. A named symmetry that fails gets a warning, and is left out."""
    if code not in _known:
        _known[code] = _searched(code, jobs)
    return _known[code]


def _searched(code: Code, jobs: int) -> Symmetry:
    if code.basis is not None:
        return _by_the_dual(code, code.basis)
    checker = SparseImages(code) if code.is_sparse else DenseImages(code)
    found = _affine_symmetry(code, checker, jobs)
    for number, named in enumerate(code.symmetries, start=1):
        if isinstance(outcome := _with_named(code, checker, found, named), str):
            why = f"symmetry {number}, {as_cycles(named.nodes)}, {outcome}, so it is not used"
            warn(f"{code.name}: {why}")
            outcome = replace(found, rejected=(*found.rejected, why))
        found = outcome
    return _without_spare_generators(found) if isinstance(found.group, PermutationGroup) else found


def _by_the_dual(code: Code, basis: Symbols) -> Symmetry:
    """A map preserves a code just if, with the inverse scalars, it preserves the dual code.

    That has few checks where the code has few words.
    """
    field = code.field
    dual: Code = SymbolCode(code.name, code.graph, field, basis.T)
    if field.is_binary:
        dual = DenseCode(code.name, code.graph, len(basis), columns_of_rows(basis))
    maps = [
        NodeMap(nodes, scalars and field.inverse(scalars).tolist())
        for nodes, scalars in node_maps(code.symmetries, code)
    ]
    found = find_symmetry(dual.replaced(symmetries=maps))
    generators = (
        replace(g, images=None, scalars=None if g.scalars is None else field.inverse(g.scalars))
        for g in found.generators
    )
    return replace(found, generators=tuple(generators))


def _without_spare_generators(found: Symmetry) -> Symmetry:
    """A checker of evidence must confirm each generator, which in Coq takes seconds."""
    for spare in found.generators:
        fewer = replace(found, generators=tuple(g for g in found.generators if g is not spare))
        if fewer.group.order == found.group.order:
            found = fewer
    return found


def _with_named(code: Code, checker: Checker, found: Symmetry, named: NodeMap) -> Symmetry | str:
    """The symmetry with one more generator, or the objection to that."""
    [(images, factors)] = node_maps([named], code)
    nodes = np.array(images, dtype=np.int64)
    scalars = None if factors is None else np.array(factors, dtype=code.field.dtype)
    if scalars is None and nodes in found.affine:
        return found
    if code.n > MAX_LISTED_NODES:
        return f"has more than the {MAX_LISTED_NODES:,} nodes that a named one may have"
    if (edges := code.graph.permuted(nodes)) is None:
        return "does not take the edges of the graph to edges"
    if checker.images(edges.take, scalars) is None:
        return "does not preserve the code"
    larger = replace(found, generators=(*found.generators, Generator(code.graph, nodes, scalars)))
    try:
        return larger if larger.group.order > found.group.order else found
    except GroupTooLarge:
        return "makes the group too large to hold"


def _affine_symmetry(code: Code, checker: Checker, jobs: int) -> Symmetry:
    n, graph = code.n, code.graph
    found = Symmetry(n)
    if not code.may_be_symmetric or not graph.is_homogeneous:
        return found
    screen = Screen(code, checker) if isinstance(checker, DenseImages) else None

    def attempt(a: int, b: int) -> bool:
        nonlocal found
        checkpoint()
        if screen and b not in screen.offsets(a):
            return False
        nodes = (a * np.arange(n) + b) % n
        if isinstance(code, GridCode) and (proposal := code.proposed_images(a, b)) is not None:
            is_right = maps_checks(code, (a, b), proposal, found.shift, jobs)
            images = proposal[:, None].tolist() if is_right else None
        else:
            images = checker.images(partial(_moved, graph, nodes))
        if images is not None:
            found = Symmetry(n, (*found.generators, Generator(graph, nodes, None, a, b, images)))
        return images is not None

    for step in range(1, n):  # the least translation generates all the others
        if n % step == 0 and attempt(1, step):
            break
    units = _units_by_order(n)
    step = found.affine.step
    is_many = step > 1 and step * len(units) > _FEW_CANDIDATES and not isinstance(code, GridCode)
    screen = screen or (Screen(code, checker) if is_many and code.num_checks else None)
    for a in units:
        if a not in found.affine.offsets and (not screen or screen.offsets(a)):
            every_offset = a == n - 1 or step * len(units) <= MAX_CANDIDATES
            for b in range(step if every_offset else 1):
                if attempt(a, b):
                    break
    return found


def _moved(graph: Topology, nodes: Ints, edges: Ints) -> Ints:
    """`graph.permuted` for some edges, on a graph that every permutation preserves."""
    i, j = graph.ends(edges)
    return graph.numbers(nodes[i], nodes[j]) + edges - graph.numbers(i, j)


def maps_checks(
    code: GridCode, mapping: Affine, images: Ints, shift: Ints | None = None, jobs: int = 1
) -> bool:
    """Whether, for every edge, the mapped edge lies in exactly the `images` of its checks.

    `shift` is the checked action of t: v -> v + 1. The map g has g t = t^a g. If the same holds
    on the checks, then g is right on the edge t(e) whenever it is right on e. Every edge is a
    shift of one at node 0, so those are enough.
    """
    if not _is_permutation(images, code.num_checks):
        return False
    a, b = mapping
    nodes = np.arange(code.n)
    blocks: Iterable[tuple[Ints, Ints]] = code.grids(code.n)
    if shift is not None and np.array_equal(images[shift], _power(shift, a)[images]):
        blocks = [(nodes[:1, None], nodes[None, :])]
    moved = (a * nodes + b) % code.n
    relabel = np.append(images, code.num_checks).astype(np.uint16)
    pool = Threads(jobs) if jobs > 1 and code.n > _THREADED_NODES else Inline()
    with closing(pool.ordered(_block_agrees, (code, moved, relabel), blocks)) as answers:
        return all(answers)


def _block_agrees(shared: tuple[GridCode, Ints, Ints], block: tuple[Ints, Ints]) -> bool:
    (code, moved, relabel), (i, j) = shared, block
    expected = relabel.take(code.checks_of(i, j), mode="wrap")
    actual = code.checks_of(moved[i], moved[j])
    if np.array_equal(expected, actual):  # mostly they stand in the same order, which spares a sort
        return True
    return np.array_equal(np.sort(expected, axis=0), np.sort(actual, axis=0))


def _is_permutation(images: Ints, size: int) -> bool:
    return np.array_equal(np.sort(images), np.arange(size))


def _power(permutation: Ints, exponent: int) -> Ints:
    power: Ints = np.arange(len(permutation))
    for bit in f"{exponent:b}":
        power = permutation[power[power]] if bit == "1" else power[power]
    return power


def _units_by_order(n: int) -> list[int]:
    """Highest order first, so that few generators need checking."""
    units = np.array([a for a in range(1, n) if gcd(a, n) == 1], dtype=np.int64)
    orders = np.zeros(len(units), dtype=np.int64)
    for divisor in (d for d in range(len(units), 0, -1) if len(units) % d == 0):
        power = np.ones_like(units)
        for bit in f"{divisor:b}":
            power = power * power * (units if bit == "1" else 1) % n
        orders[power == 1] = divisor
    return list(units[np.argsort(-orders, kind="stable")].tolist())
