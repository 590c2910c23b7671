"""One group on the n nodes: its orbits of edges and failure sets, and the modules that fit.

The limits and orders here only steer the search. No verdict rests on them, but with
other ones the commands of the stored codes would find other codes.
"""

import random
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from itertools import combinations_with_replacement, islice, product
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphcodes.checkers.symmetry.orbits import Orbit, orbits
from graphcodes.checkers.symmetry.permutation_group import PermutationGroup
from graphcodes.checkers.synthesis.groups import Action, Core, paired, side_by_side
from graphcodes.checkers.synthesis.modules import Piece, factors, whole
from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.fields.finite_field import FiniteField, Symbols
from graphcodes.codes.graphs.topology import Topology
from graphcodes.codes.kernels.candidates.calls import Layout

MAX_COPIES, MAX_EXTRA = 7, 5
_SAMPLE = 14  # random elements of a stabilizer, which nearly always generate it
_PLAIN = 24  # modules that are tried in order, before the others are shuffled
_PLACE_COST = 3  # one place down the sums of large pieces is as bad as so many of small ones
_FIXED = -1  # in place of the number of a small action
_MOST_SUMS = 10_000  # partial sums of pieces that are looked at

Module = tuple[int, ...]  # the numbers of its pieces; 0 is the trivial one


class Arrangement(NamedTuple):
    """The nodes are copies of the core's points, and some extra ones.

    Each part of either is permuted by one of the group's `small_actions`, or is `_FIXED`.
    """

    core: Core
    copies: tuple[int, ...]
    extra: tuple[int, ...]

    def nodes(self) -> Action:
        group = self.core.listed()
        actions = dict(enumerate(group.small_actions)) | {_FIXED: group.fixed()}
        copies = [paired(actions[k], group.action) for k in self.copies]
        return side_by_side(copies + [actions[k] for k in self.extra])

    def generators(self) -> Action:
        return self.nodes()[self.core.listed().generators]

    def orbits(self, rho: int) -> Iterator[Orbit]:
        generators = self.generators()
        return orbits(PermutationGroup(generators.shape[1], generators), rho)


def arrangements(core: Core, n: int) -> Iterator[Arrangement]:
    group, points = core.listed(), len(core.generators[0])
    sizes = [action.shape[1] for action in group.small_actions]

    def parts(total: int) -> list[tuple[int, ...]]:
        """Ways to act on `total` things: by one action once or twice, with a few left fixed.

        Several different actions at once seldom help, and would crowd out the other groups.
        """
        found = []
        if total <= 4 or len(group) < 8:
            found.append((_FIXED,) * total)
        for k, size in enumerate(sizes):
            for times, most_fixed in (1, 2), (2, 1):
                fixed = total - times * size
                if 0 <= fixed <= most_fixed:
                    found.append((k,) * times + (_FIXED,) * fixed)
        return found

    for count in range(1, min(MAX_COPIES, n // points) + 1):
        if n - count * points <= MAX_EXTRA:
            for copies, extra in product(parts(count), parts(n - count * points)):
                yield Arrangement(core, copies, extra)


def _covers(nodes: Action, found: Iterator[Orbit]) -> Ints:
    """One set from each orbit, small orbits first. It is the set whose last nodes are least.

    Any other choice would do, but then the stored codes' commands would find other codes.
    """
    keys = []
    for cover, size in found:
        images = np.sort(nodes[:, cover])
        keys.append((size, *images[np.lexsort(images.T)[0], ::-1].tolist()))
    return np.array(sorted(keys))[:, :0:-1]


class Setting:
    def __init__(
        self, arrangement: Arrangement, graph: Topology, field: FiniteField, rho: int
    ) -> None:
        self.graph, self.field = graph, field
        self.arrangement, self._group = arrangement, arrangement.core.listed()
        self._nodes = arrangement.nodes()
        self._covers = _covers(self._nodes, arrangement.orbits(rho))
        self.erased = np.array([graph.edges_at(c.tolist()) for c in self._covers], dtype=np.int32)
        self._chance = np.random.default_rng(0)
        self.edge_orbits = np.full(graph.num_edges, -1)
        self._transversals: list[tuple[Ints, Ints, Ints]] = []
        while (left := np.flatnonzero(self.edge_orbits < 0)).size:
            images = self._edge_images(left[:1], slice(None))[:, 0]
            edges, movers = np.unique(images, return_index=True)
            self.edge_orbits[edges] = len(self._transversals)
            self._transversals.append((edges, movers, self._some(images == left[0])))
        self._modules: dict[int, list[Module]] = {}
        self._fixed: dict[int, list[Symbols]] = {}

    def __str__(self) -> str:
        parts = np.unique(self._nodes.min(axis=0), return_counts=True)[1]
        sizes = " + ".join(str(size) for size in sorted(parts, reverse=True))
        return f"{self.arrangement.core.name}, of order {len(self._group)}, on {sizes} nodes"

    def _edge_images(self, edges: Ints, elements: Any) -> Ints:
        return self.graph.numbers(
            *(self._nodes[elements][:, ends].astype(np.int64) for ends in self.graph.ends(edges))
        )

    def _some(self, chosen: NDArray[np.bool_]) -> Ints:
        return self._chance.permutation(np.flatnonzero(chosen))[:_SAMPLE]

    @cached_property
    def pieces(self) -> list[Piece]:
        """The trivial one, those from the small actions, and then those from the core."""
        group, field = self._group, self.field
        one = whole(group.fixed())
        small, large = [one], []
        for action in group.small_actions[:6]:
            small += islice(factors(field, group, action), 3)
        if group.action.shape[1] > 1:
            large = list(islice(factors(field, group, group.action), 12))
        self.small_pieces = len(small)
        pairs = sorted(product(range(len(large)), range(len(small))), key=_lateness)
        pieces = [Piece(field, one, factor) for factor in small]
        return pieces + [Piece(field, large[a], small[b]) for a, b in pairs[:40]]

    def modules(self, redundancy: int) -> list[Module]:
        """A few of the plainest, and then the others in a fixed random order."""
        if redundancy not in self._modules:
            fitting = list(self._fitting_modules(redundancy))
            others = random.Random(0).sample(fitting[_PLAIN:], len(fitting[_PLAIN:]))
            self._modules[redundancy] = fitting[:_PLAIN] + others
        return self._modules[redundancy]

    def _fitting_modules(self, redundancy: int) -> Iterator[Module]:
        """Sums of pieces of this dimension, the plainest first, that pass a test on stabilizers.

        An element that keeps a failure set permutes its erased edges, whose columns must be
        independent. So it fixes, and moves, at least as many dimensions as they give it.
        """
        tests = self._stabilizing_elements()
        needed = np.array([redundancy, *(cycles for _, cycles in tests)])
        spare = redundancy - self.erased.shape[1]
        marks = np.array([_marks(piece, [g for g, _ in tests]) for piece in self.pieces])
        small = _sums_by_dimension(marks[: self.small_pieces], min(redundancy, 6 + 5 * MAX_EXTRA))
        counts = _large_sums(marks[self.small_pieces :, 0], redundancy, max(small))
        rests = needed - counts @ marks[self.small_pieces :]
        found = []
        for dimension, sums in small.items():
            checkpoint()
            places = np.flatnonzero(rests[:, 0] == dimension)
            over = np.array([total for _, total in sums]) - rests[places, None]
            fitting = np.argwhere(((over >= 0) & (over <= spare)).all(axis=2))[:_MOST_SUMS].tolist()
            for at, k in fitting:
                # Both kinds of sum are listed plainest first, so low places make a plain module.
                place = int(places[at])
                found.append((k + _PLACE_COST * place, place, sums[k][0]))
        numbers = np.arange(self.small_pieces, len(marks))
        for _, place, choice in sorted(found)[:_MOST_SUMS]:
            yield (*choice, *numbers.repeat(counts[place]).tolist())

    def _stabilizing_elements(self) -> list[tuple[int, int]]:
        """Some that differ in their cycles, each with its number of cycles on the erased edges."""
        found = {}
        for cover, erased in zip(self._covers[:40], self.erased, strict=False):
            keeps = (np.sort(self._nodes[:, cover]) == cover).all(axis=1)
            for g in self._some(keeps & (np.arange(len(keeps)) > 0)).tolist():
                checkpoint()
                moved = np.searchsorted(erased, self._edge_images(erased, [g])[0])
                cycles = _num_cycles(moved)
                found[cycles, _num_cycles(self._nodes[g])] = g, cycles
        return list(found.values())[:12]

    def _parts(self, module: Module) -> Iterator[tuple[Piece, int, Symbols, Ints, Ints]]:
        """For each piece and orbit of edges: the piece's first check, the columns that one edge
        may have, the edges, and the elements that take that edge to them.

        The column of an edge may be any vector that its stabilizer fixes.
        """
        first = 0
        for number in module:
            piece = self.pieces[number]
            if number not in self._fixed:
                self._fixed[number] = [piece.fixed_vectors(s) for *_, s in self._transversals]
            by_orbit = zip(self._fixed[number], self._transversals, strict=True)
            for vectors, (edges, movers, _) in by_orbit:
                checkpoint()
                yield piece, first, vectors, edges, movers
            first += piece.dimension

    def terms(self, module: Module) -> int:
        """The dimension of the space of the codes on which the group acts by this module."""
        return sum(len(vectors) for _, _, vectors, _, _ in self._parts(module))

    def basis(self, module: Module, layout: Layout) -> NDArray[np.int64]:
        """Of that space over GF(2), with the axes term, edge and word."""
        basis = np.zeros((self.terms(module), self.graph.num_edges, layout.words), dtype=np.int64)
        rest = basis
        for piece, first, vectors, edges, movers in self._parts(module):
            rest[: len(vectors), edges] = piece.columns(vectors, movers, first, layout.words)
            rest = rest[len(vectors) :]
        return basis

    def symbol_basis(self, module: Module) -> Symbols:
        """Of that space over any field, with the axes term, edge and check."""
        checks = sum(self.pieces[number].dimension for number in module)
        basis = np.zeros((self.terms(module), self.graph.num_edges, checks), self.field.dtype)
        rest = basis
        for piece, first, vectors, edges, movers in self._parts(module):
            own_checks = slice(first, first + piece.dimension)
            rest[: len(vectors), edges, own_checks] = piece.symbols(vectors, movers)
            rest = rest[len(vectors) :]
        return basis


def _lateness(pair: tuple[int, int]) -> int:
    """Of the product of a large factor and a small one, by their numbers.

    Large factors come three at a time. Each three stand alone first, and their products with the
    small ones come along with the next three.
    """
    large, small = pair
    return large // 3 + (1 if small else 0)


def _marks(piece: Piece, elements: list[int]) -> list[int]:
    """Its dimension, and that of the vectors that each element fixes. They add up over a sum."""
    return [piece.dimension, *(len(piece.fixed_vectors(np.array([g]))) for g in elements)]


def _num_cycles(permutation: Ints) -> int:
    """Each point finds the least one of its cycle."""
    least = np.arange(len(permutation))
    for _ in range(len(permutation).bit_length()):
        least, permutation = np.minimum(least, least[permutation]), permutation[permutation]
    return len(set(least.tolist()))


def _sums_by_dimension(marks: Ints, most: int) -> dict[int, list[tuple[Module, Ints]]]:
    """Any number of trivial pieces with up to four others, one choice for each sum of marks."""
    found: dict[int, dict[bytes, tuple[Module, Ints]]] = defaultdict(dict)
    choices = (c for k in range(5) for c in combinations_with_replacement(range(1, len(marks)), k))
    for others in islice(choices, 400):
        total = marks[list(others)].sum(axis=0)
        for trivial in range(most - total[0] + 1):
            whole_sum = total + trivial * marks[0]
            choice = (0,) * trivial + others
            found[int(whole_sum[0])].setdefault(whole_sum.tobytes(), (choice, whole_sum))
    return {dimension: list(sums.values())[:12] for dimension, sums in found.items()}


def _large_sums(dimensions: Ints, most: int, slack: int) -> Ints:
    """How often to take each piece, to come within `slack` of the dimension `most`.

    Those that leave least to the small pieces come first, and then those of the plainest pieces.
    """
    counts = np.zeros((1, len(dimensions)), dtype=np.int64)
    for number, dimension in enumerate(dimensions.tolist()):
        checkpoint()
        layers = [counts]
        while len(layers[-1]) and len(counts) < _MOST_SUMS:
            layers.append(layers[-1][layers[-1] @ dimensions + dimension <= most])
            layers[-1][:, number] += 1
        counts = np.concatenate(layers)
    gaps = most - counts @ dimensions
    order = np.argsort(gaps // 6, kind="stable")  # gaps that differ by little count as equal
    return np.asarray(counts[order[: np.count_nonzero(gaps <= slack)]])
