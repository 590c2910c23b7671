"""The checker for certificates of versions 3 to 7: a matrix on any graph, over any GF(q).

Copy this file anywhere and run: python standalone_matrix.py FILE...

It needs only the standard library and shares no code with the engines. It trusts nothing in a
certificate but the graph, the field and the matrix, which its claim names. The format and the
argument are in docs/formats/certificates.md. Exit status: 0 if all are valid, 1 if one is not,
2 if one cannot be read.
"""

import hashlib
import json
import re
import sys
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cache
from itertools import accumulate, combinations, product
from math import comb
from typing import Any, NamedTuple

FORMAT, VERSIONS = "graphcodes-certificate", (3, 4, 5, 6, 7)
MAX_BYTES = 128 << 20
MAX_NODES = 20_000
MAX_EDGES = 1 << 21
MAX_CHECKS = 65_535
MAX_MATRIX_BITS = 4 * 10**9  # of all rows, as `Code.rows` holds them
MAX_SETS = 10**9  # failure sets; where there are generators, times their number
MAX_WORK = 10**13  # failure sets times the square of the erased digits, where all are eliminated
MAX_OVERLOADS = 10**7  # sets that are eliminated one by one
MAX_DEPTH = 500  # of recursion
MAX_ORBIT = 5_000_000  # sets in one orbit, which is held in memory


class Invalid(Exception):
    """The certificate does not prove its statement."""


class Unreadable(Invalid):
    """No verdict: the file is no certificate, is past a limit, or is for another checker."""


def require(condition: object, problem: str) -> None:
    if not condition:
        raise Invalid(problem)


def within_limit(what: str, size: int, limit: int) -> None:
    if size > limit:
        raise Unreadable(f"{what} is past this checker's limit of {limit:,}")


# Reading. Every value passes through one of these before it is used.


def record(value: Any, what: str, keys: str) -> list[Any]:
    exact = isinstance(value, dict) and value.keys() == set(keys.split())
    require(exact, f"{what} must have exactly the keys {', '.join(keys.split())}")
    return [value[key] for key in keys.split()]


def items(value: Any, what: str, length: int | None = None) -> list[Any]:
    require(isinstance(value, list), f"{what} must be a list")
    require(length in (None, len(value)), f"{what} must have {length} items")
    return list(value)


def integers(value: Any, what: str, low: int, high: int, length: int | None = None) -> list[int]:
    found = items(value, what, length)
    in_range = all(type(x) is int and low <= x <= high for x in found)
    require(in_range, f"{what} must be from {low} to {high}")
    return found


def integer(value: Any, what: str, low: int, high: int) -> int:
    return integers([value], what, low, high)[0]


def distinct(value: Any, what: str, bound: int, length: int | None = None) -> list[int]:
    """Different integers from 0 to bound - 1. If there are `bound` of them, a permutation."""
    found = integers(value, what, 0, bound - 1, length)
    require(len(set(found)) == len(found), f"{what} hold a number twice")
    return found


def digest(value: Any) -> str:
    text = json.dumps(value, separators=(",", ":"), sort_keys=True)
    return f"SHA-256 {hashlib.sha256(text.encode()).hexdigest()}"


def load(path: str) -> Any:
    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        require(len(dict(pairs)) == len(pairs), "an object has the same key twice")
        return dict(pairs)

    with open(path, "rb") as file:
        data = file.read(MAX_BYTES + 1)
    within_limit("the size of the file", len(data), MAX_BYTES)
    try:
        return json.loads(data, object_pairs_hook=without_repeats)
    except (ValueError, RecursionError) as error:
        kind = Invalid if data.lstrip().startswith(b"{") else Unreadable
        raise kind(f"this is not whole JSON: {error}") from None


# The field, and linear algebra.


class Field:
    """GF(q) with q = p^m: the polynomials over GF(p) of degree below m, modulo `modulus`.

    All linear algebra is over GF(p). A vector is one integer, in which each digit has `lane` bits.
    An element of GF(q) is the vector of its m coefficients, and a row of elements is those vectors
    side by side. Where rows have rank r over GF(q), their multiples by 1, x, ..., x^(m-1) have
    rank m r over GF(p).
    """

    def __init__(self, q: Any, modulus: Any) -> None:
        self.q = q = integer(q, "q", 2, 65_536)
        self.p = p = next(factor for factor in range(2, q + 1) if q % factor == 0)
        self.m = m = next(m for m in range(1, 17) if p**m >= q)
        require(p**m == q, f"{q} is not a prime power, so there is no field GF({q})")
        self.lane = 1 if p == 2 else 4 * p.bit_length()
        self.width = m * self.lane  # of one element
        self.quotients = (1 << self.lane) - (1 << 3 * self.lane // 4)  # see `add`
        self.element, self.multiples = cache(self.element_of), cache(self.multiples_of)
        self.modulus, self.name = modulus, f"GF({q})"
        if m == 1:
            require(modulus is None, "the modulus of a prime field must be null")
            return
        integer(modulus, f"the modulus, a monic polynomial of degree {m},", q, 2 * q - 1)
        # If the modulus had a factor, one of degree at most m/2 would be a zero divisor.
        for a in range(p, 2 * p ** (m // 2)):
            invertible = len(self.eliminate(self.multiples(self.element(a)))[0]) == m
            require(invertible, f"the modulus {modulus} has a factor, so it gives no field")
        powers = ["", "x", *(f"x^{k}" for k in range(2, m + 1))]
        terms = [(modulus // p**k % p, powers[k]) for k in range(m, -1, -1)]
        text = " + ".join(power if c == 1 and power else f"{c}{power}" for c, power in terms if c)
        self.name += f" modulo {text}"

    def __reduce__(self) -> tuple[Any, ...]:  # for pickle, which cannot copy the caches
        return Field, (self.q, self.modulus)

    def element_of(self, number: int) -> int:
        """The polynomial whose coefficients are the digits of `number` in base p."""
        return sum(number // self.p**k % self.p << k * self.lane for k in range(self.m + 1))

    def add(self, a: int, b: int, factor: int) -> int:
        """The vector a + factor * b, for a factor from 0 to p - 1."""
        if self.p == 2:
            return a ^ b if factor else a
        # With p < 2^k, a lane of 4k bits now holds some t < p^2. Then t // p is the top k bits of
        # t * (2^(3k) // p + 1), which fits in the lane. `quotients` has ones at those top bits.
        total, shift = a + factor * b, 3 * self.lane // 4
        while total > self.quotients:
            self.quotients |= self.quotients << self.quotients.bit_length()
        return total - self.p * ((total * ((1 << shift) // self.p + 1) & self.quotients) >> shift)

    def multiples_of(self, a: int) -> list[int]:
        """The element times 1, x, ..., x^(m-1)."""
        found = [a]
        for _ in range(self.m - 1):
            a <<= self.lane
            a = self.add(a, self.element(self.modulus), -(a >> self.width) % self.p)
            found.append(a)
        return found

    def product(self, a: int, b: int) -> int:
        total = 0
        for k, multiple in enumerate(self.multiples(a)):
            total = self.add(total, multiple, (b >> k * self.lane) % (1 << self.lane))
        return total

    def eliminate(
        self, rows: Iterable[int], low: int = 0, enough: int | None = None
    ) -> tuple[list[int], list[int]]:
        """Gaussian elimination on the bits from `low` up, which stops at `enough` pivots.

        Returns the pivots, and rows that span all combinations in which those bits are zero.
        """
        p, lane, rest = self.p, self.lane, []
        pivots: dict[int, int] = {}  # each starts with the digit 1, and stands under its length
        for row in rows:
            if p == 2:
                while pivot := pivots.get(row.bit_length()):
                    row ^= pivot
            else:
                while pivot := pivots.get((top := (row.bit_length() - 1) // lane * lane) + 1):
                    row = self.add(row, pivot, p - (row >> top))
                row = row and self.add(0, row, pow(row >> top, -1, p))
            if row.bit_length() > low:
                pivots[row.bit_length()] = row
                if len(pivots) == enough:
                    break
            elif row:
                rest.append(row)
        return list(pivots.values()), rest


# The code.


def edges_of(graph: Any, n: int) -> list[tuple[int, ...]]:
    """The two ends of each edge, in the order of the matrix's columns."""
    if not isinstance(graph, str):
        return [tuple(integers(e, "an edge's ends", 0, n - 1, 2)) for e in items(graph, "graph")]
    if graph == "directed":
        within_limit("the number of edges", n * n, MAX_EDGES)
        return [(i, j) for i in range(n) for j in range(n)]
    if graph in ("undirected", "simple"):
        within_limit("the number of edges", n * n // 2, MAX_EDGES)
        has_loops = graph == "undirected"
        return [(i, j) for i in range(n) for j in range(i + 1) if j < i or has_loops]
    if not (named := re.fullmatch(r"(array|disks):([1-9][0-9]{0,8})x([1-9][0-9]{0,8})", graph)):
        raise Invalid(f"there is no graph {graph[:30]!r}")
    a, b = int(named[2]), int(named[3])
    require(n == (a + b if named[1] == "array" else a), f"{graph} does not have {n} nodes")
    within_limit("the number of edges", a * b, MAX_EDGES)
    return [(i, a + j if named[1] == "array" else i) for i in range(a) for j in range(b)]


class Code:
    """`columns[e]` maps each check that holds edge number e to its entry, an element."""

    def __init__(self, n: int, graph: Any, field: Field, matrix: Any) -> None:
        self.n, self.graph, self.field, self.ends = n, graph, field, edges_of(graph, n)
        self.checks = integer(len(items(matrix, "matrix")), "the number of checks", 0, MAX_CHECKS)
        size = len(self.ends)
        bits = self.checks * field.m * size * field.width
        within_limit("the matrix, in bits,", bits, MAX_MATRIX_BITS)
        self.stars: list[set[int]] = [set() for _ in range(n)]  # the edges at each node
        for edge, ends in enumerate(self.ends):
            for node in ends:
                self.stars[node].add(edge)
        self.columns: list[dict[int, int]] = [{} for _ in range(size)]
        for check, row in enumerate(matrix):
            edges: Sequence[int] = range(size)
            if isinstance(row, dict):  # only some entries are listed, and the others are zero
                listed, row = record(row, "a row", "columns entries")
                edges = distinct(listed, "the columns of a row", size)
            entries = integers(row, "the entries of a row", 0, field.q - 1, len(edges))
            for edge, entry in zip(edges, entries, strict=True):
                if entry:
                    self.columns[edge][check] = field.element(entry)
        where = f"the {graph} graph"
        if not isinstance(graph, str):
            where = f"the graph of the {size} listed edges ({digest(graph)})"
            if size < 100 and all(i == j for i, j in self.ends):
                where = f"the nodes {[i for i, _ in self.ends]}, column by column"
        self.name = f"the code of the {self.checks} listed checks ({digest(matrix)})"
        self.name += f" over {field.name} on {where}"

    def edges_at(self, cover: Iterable[int]) -> list[int]:
        return sorted({edge for node in cover for edge in self.stars[node]})

    def rows(self, columns: list[dict[int, int]]) -> list[int]:
        """The rows of the matrix of these columns, each times 1, x, ..., x^(m-1).

        The first column takes the lowest bits.
        """
        field, half = self.field, len(columns) // 2
        if half > 128:  # joining halves is quicker than adding each entry to a long row
            halves = zip(self.rows(columns[:half]), self.rows(columns[half:]), strict=True)
            return [first | second << half * field.width for first, second in halves]
        rows = [0] * (self.checks * field.m)
        for place, column in enumerate(columns):
            for check, entry in column.items():
                for row, multiple in enumerate(field.multiples(entry), start=check * field.m):
                    rows[row] |= multiple << place * field.width
        return rows

    def scaled(self, edge: int, scalar: int) -> dict[int, int]:
        """The edge's column times the element that has the number `scalar`."""
        column, factor = self.columns[edge], self.field.element(scalar)
        return column if scalar == 1 else {c: self.field.product(factor, column[c]) for c in column}


# The question: which failure sets must be corrected.


class Layout:
    """The local checks are all combinations of checks that lie within one of the groups."""

    def __init__(self, code: Code, rank: int, groups: Any) -> None:
        self.field, size = code.field, len(code.ends)
        self.groups = [distinct(group, "a group", size) for group in items(groups, "groups")]
        self.local: list[int] = []
        self.sizes = []  # the number of local checks of each group
        for group in self.groups:
            outside = [column for edge, column in enumerate(code.columns) if edge not in group]
            rest = self.field.eliminate(code.rows(code.columns + outside), size * self.field.width)
            own = self.field.eliminate(rest[1])[0]
            self.local += own
            self.sizes.append(len(own) // self.field.m)
        self.h = rank - self.rank_on(range(size))

    def rank_on(self, edges: Iterable[int]) -> int:
        mask = sum((1 << self.field.width) - 1 << edge * self.field.width for edge in edges)
        pivots, _ = self.field.eliminate(filter(None, (row & mask for row in self.local)))
        return len(pivots) // self.field.m

    def __str__(self) -> str:
        groups = self.groups if sum(map(len, self.groups)) < 100 else f"({digest(self.groups)})"
        return f"the groups {groups}, which have {self.sizes} local checks, and h = {self.h}"


class Question(NamedTuple):
    """Any rho nodes, or else each set in `failed`; each with any `plus` of the edges it leaves."""

    rho: int
    failed: list[list[int]] | None = None
    plus: int = 0
    avoidable: bool = False  # if so, the unavoidable sets need not be corrected
    layout: Layout | None = None  # without one, the zeros of the matrix say which those are
    maximal: bool = False

    def are_edges(self, code: Code) -> bool:
        """Whether the sets are just any rho + plus edges."""
        are_single = code.stars == [{edge} for edge in range(len(code.ends))]
        return self.failed is None and (are_single or not self.rho)

    def __str__(self) -> str:
        if self.maximal:
            return f"every avoidable failure (maximal recoverability) with {self.layout}"
        nodes = f"{self.rho} node{'s' * (self.rho != 1)}"
        if self.failed is not None:
            few = len(self.failed) < 6
            nodes = f"a set of nodes in {self.failed if few else f'({digest(self.failed)})'}"
        further = f" and {self.plus} further edge{'s' * (self.plus > 1)}" if self.plus else ""
        if self.avoidable:
            further += f" with {self.layout or 'the zeros as written'}"
        return f"every {'avoidable ' if self.avoidable else ''}failure of {nodes}{further}"


def question_of(code: Code, rho: int, rank: int, value: Any, version: int) -> Question:
    keys = "failed plus avoidable" + (" groups maximal" if version >= 6 else "")
    failed, plus, avoidable, *more = record(value, "question", keys)
    groups, maximal = more if version >= 6 else (None, False)
    require(type(avoidable) is type(maximal) is bool, "avoidable and maximal must be true or false")
    require(groups is None or avoidable, "groups are for avoidable failures")
    if failed is not None:
        failed = [
            sorted(distinct(s, "the nodes of a set", code.n)) for s in items(failed, "failed")
        ]
        require(len(set(map(tuple, failed))) == len(failed), "failed holds a set twice")
        require(max(map(len, failed), default=-1) == rho, "the largest set must have rho nodes")
    layout = None if groups is None else Layout(code, rank, groups)
    plus = integer(plus, "plus", 0, len(code.ends))
    question = Question(rho, failed, plus, avoidable, layout, maximal)
    is_all = layout and question.are_edges(code) and rho + plus == rank
    require(is_all or not maximal, "a maximal question has groups, and as many edges as the rank")
    return question


def is_avoidable(code: Code, layout: Layout | None, edges: Collection[int]) -> bool:
    """Without a layout: whether each edge can be given a check of its own that holds it."""
    if layout:
        return len(edges) - layout.rank_on(edges) <= layout.h
    holder: dict[int, int] = {}  # the edge that has each check

    def place(edge: int, tried: set[int]) -> bool:
        for check in sorted(code.columns[edge], key=holder.__contains__):
            if check not in tried:
                tried.add(check)
                if check not in holder or place(holder[check], tried):
                    holder[check] = edge
                    return True
        return False

    return all(place(edge, set()) for edge in edges)


# Proved: the erased columns of every failure set are independent.


def every_set(code: Code, question: Question) -> Iterator[tuple[list[int], set[int], bool]]:
    """Each failure set as its nodes and its edges, and whether those are independent.

    Sets that start with the same nodes share the elimination of those nodes' edges.
    """
    n, field, (rho, failed, plus, *_) = code.n, code.field, question
    within_limit("rho, where all sets are eliminated,", rho + plus, MAX_DEPTH)
    sets = (comb(n, rho) if failed is None else len(failed)) * comb(len(code.ends), plus)
    within_limit("the number of failure sets", sets, MAX_SETS)
    erased = min(len(code.ends), rho * max(map(len, code.stars)) + plus)
    within_limit("the work on all failure sets", sets * (field.m * erased) ** 2, MAX_WORK)
    # What can fail: part v is the star of node v, and part n + e is the edge e alone.
    parts = code.stars + [{edge} for edge in range(len(code.ends) if plus else 0)]
    # Each row gets a block for each part, with that part's edges. Part 0 has the highest bits.
    blocks = [code.columns[edge] for part in reversed(parts) for edge in part]
    borders = [0, *accumulate(len(part) * field.width for part in reversed(parts))][::-1]

    def supersets(
        named: list[int] | None, path: list[int], edges: set[int], rows: list[int] | None
    ) -> Iterator[tuple[list[int], set[int], bool]]:
        """`rows` span the combinations of checks that hold none of `edges`, those of `path`.

        The edges that a further part adds stay independent exactly if its block has full rank.
        Once they are dependent, `rows` is None.
        """
        nodes, depth, first = (
            rho if named is None else len(named),
            len(path),
            max(path, default=-1) + 1,
        )
        if depth == nodes + plus:
            yield path[:nodes], edges, rows is not None
            return
        later: Iterable[int] = range(first, n - nodes + depth + 1)
        if depth >= nodes:
            require(
                len(code.ends) - len(edges) >= nodes + plus - depth, f"{path} leave too few edges"
            )
            later = (w for w in range(max(n, first), len(parts)) if w - n not in edges)
        elif named is not None:
            later = [named[depth]]
        for w in later:
            high, low, wanted = borders[w], borders[w + 1], field.m * len(parts[w] - edges)
            if depth + 1 == nodes + plus:
                mask = (1 << high - low) - 1
                pivots, rest = field.eliminate((r >> low & mask for r in rows or ()), enough=wanted)
            else:
                mask = (1 << high) - 1
                pivots, rest = field.eliminate((row & mask for row in rows or ()), low)
            is_independent = rows is not None and len(pivots) == wanted
            yield from supersets(
                named, [*path, w], edges | parts[w], rest if is_independent else None
            )

    basis = field.eliminate(code.rows(blocks))[0]
    for named in [None] if failed is None else failed:
        yield from supersets(named, [], set(), basis)


def count_sets(code: Code, question: Question, must_pass: bool) -> dict[str, int]:
    counts = {"sets": 0, "unavoidable": 0, "failing": 0}
    for cover, edges, is_independent in every_set(code, question):
        counts["sets"] += 1
        if is_independent:
            continue
        if question.avoidable and not is_avoidable(code, question.layout, edges):
            counts["unavoidable"] += 1
        else:
            further = f" and the edges {sorted(edges - set(code.edges_at(cover)))}"
            require(not must_pass, f"{cover}{further if question.plus else ''} hide a codeword")
            counts["failing"] += 1
    return counts


def check_overloads(code: Code, layout: Layout, size: int) -> None:
    """For disjoint groups, whose d local checks each correct any d edges.

    A codeword has no edge in a group, or more than d. So if an avoidable set of up to `size` edges
    hides one, then so does a set that takes more than d from each group it touches, h more in all.
    """
    field, grouped = code.field, [edge for group in layout.groups for edge in group]
    require(len(set(grouped)) == len(grouped), "without counts, the groups must be disjoint")
    parts = list(zip(layout.groups, layout.sizes, strict=True))
    within_limit("the sets in groups", sum(comb(len(g), d) for g, d in parts), MAX_OVERLOADS)
    for group, d in parts:
        is_mds = all(layout.rank_on(edges) == d for edges in combinations(group, d))
        require(is_mds, f"the local checks of {group} do not correct any {d} edges")
    parts += [([edge], 0) for edge in sorted(set(range(len(code.ends))).difference(grouped))]
    vectors = [[0] * field.m for _ in code.columns]  # each column times 1, x, ..., x^(m-1)
    for own, column in zip(vectors, code.columns, strict=True):
        for (check, entry), k in product(column.items(), range(field.m)):
            own[k] |= field.multiples(entry)[k] << check * field.width

    def sets(chosen: tuple[int, ...], first: int, spare: int) -> Iterator[tuple[int, ...]]:
        yield chosen
        for k, (group, d) in enumerate(parts[first:] if spare else [], start=first):
            for taken in range(d + 1, min(d + spare, size - len(chosen)) + 1):
                for edges in combinations(group, taken):
                    yield from sets(chosen + edges, k + 1, spare + d - taken)

    for number, edges in enumerate(sets((), 0, layout.h)):
        within_limit("the number of sets that overload their groups", number, MAX_OVERLOADS)
        pivots, _ = field.eliminate(filter(None, (v for edge in edges for v in vectors[edge])))
        require(len(pivots) == field.m * len(edges), f"the edges {list(edges)} hide a codeword")


def check_generator(code: Code, basis: list[int], generator: Any) -> list[int]:
    """Returns its permutation of the nodes, which takes correctable sets to correctable sets.

    The generator moves the label of each edge e to the edge `edges[e]`, and multiplies it by
    `scalars[e]`. It preserves the code if each check on the moved word follows from the checks.
    """
    nodes, edges, scalars = record(generator, "a generator", "nodes edges scalars")
    nodes = distinct(nodes, "the nodes of a generator", code.n, code.n)
    edges = distinct(edges, "the edges of a generator", len(code.ends), len(code.ends))
    scalars = [1] * len(edges) if scalars is None else scalars
    scalars = integers(scalars, "the scalars of a generator", 1, code.field.q - 1, len(edges))
    for (i, j), image in zip(code.ends, edges, strict=True):
        follows = {nodes[i], nodes[j]} == set(code.ends[image])
        require(follows, "a generator does not move each edge with its ends")
    moved = code.rows([code.scaled(*pair) for pair in zip(edges, scalars, strict=True)])
    larger, _ = code.field.eliminate(basis + moved, enough=len(basis) + 1)
    require(len(larger) == len(basis), "a generator does not preserve the code")
    return list(nodes)


def orbit_size(cover: tuple[int, ...], permutations: list[list[int]]) -> int:
    """The size of the orbit, whose lexicographically least set must be `cover`."""
    orbit, waiting = {cover}, [cover]
    while waiting:
        nodes = waiting.pop()
        for permutation in permutations:
            if (image := tuple(sorted([permutation[v] for v in nodes]))) not in orbit:
                orbit.add(image)
                waiting.append(image)
        within_limit("the size of an orbit", len(orbit), MAX_ORBIT)
    require(min(orbit) == cover, f"the cover {list(cover)} is not the least of its orbit")
    return len(orbit)


def check_orbits(
    code: Code, rho: int, basis: list[int], generators: Any, orbits: Any
) -> list[list[int]]:
    """One failure set of each orbit is correctable, and the orbits hold all sets."""
    n, field = code.n, code.field
    steps = comb(n, rho) * len(items(generators, "generators"))
    within_limit("the number of failure sets times generators", steps, MAX_SETS)
    permutations = [check_generator(code, basis, generator) for generator in generators]
    covers = [distinct(cover, "the nodes of a cover", n, rho) for cover in items(orbits, "orbits")]
    covered = 0
    for k, cover in enumerate(covers):
        require(cover == sorted(cover), "a cover lists its nodes in order")
        require(k == 0 or covers[k - 1] < cover, "the covers must differ and ascend")
        covered += orbit_size(tuple(cover), permutations)
        columns = [code.columns[edge] for edge in code.edges_at(cover)]
        wanted = field.m * len(columns)
        pivots, _ = field.eliminate(filter(None, code.rows(columns)), enough=wanted)
        require(len(pivots) == wanted, f"{cover} hide a codeword")
    require(covered == comb(n, rho), f"the orbits hold only {covered} of the C({n}, {rho}) sets")
    return covers


def most_erased(code: Code, rho: int) -> int:
    """No rho nodes erase more edges. One between two of them lies in both their stars."""
    between = Counter(frozenset(ends) for ends in code.ends if ends[0] != ends[1])
    shared = min(between.values()) if 0 < len(between) == comb(code.n, 2) else 0
    largest = sorted(map(len, code.stars), reverse=True)[:rho]
    return min(len(code.ends), sum(largest) - shared * comb(rho, 2))


def check_reed_solomon(code: Code, basis: list[int], points: Any, multipliers: Any) -> None:
    """The checks of a generalized Reed-Solomon code, as many as the rank, follow from the code's.

    So any columns up to that number are independent, as those of a Vandermonde matrix are.
    """
    field, size, rank = code.field, len(code.ends), len(basis) // code.field.m
    points = distinct(points, "the points", field.q + 1, size)  # q stands for infinity
    multipliers = integers(multipliers, "the multipliers", 1, field.q - 1, size)
    columns = []
    for point, multiplier in zip(points, multipliers, strict=True):
        column, entry = {}, field.element(multiplier)
        for check in range(rank):
            if point < field.q or check == rank - 1:
                column[check] = entry
            if point < field.q:
                entry = field.product(field.element(point), entry)
        columns.append(column)
    larger, _ = field.eliminate(basis + code.rows(columns), enough=len(basis) + 1)
    require(len(larger) == len(basis), "it is not the Reed-Solomon code of these points")


def times_modulo(a: int, b: int, modulus: int) -> int:
    """The product of two polynomials over GF(2), of which `a` is reduced."""
    total = 0
    for bit in f"{b:b}":
        total = min(total << 1, total << 1 ^ modulus) ^ a * int(bit)
    return total


def are_coprime(a: int, b: int) -> bool:
    while b:
        a, b = sorted((b, a ^ b << a.bit_length() - b.bit_length()), reverse=True)
    return a == 1


def check_hidden_fields(code: Code, rho: int, basis: list[int], fields: Any) -> None:
    """The bits of each disk add up to symbols, which meet the checks of Reed-Solomon codes.

    So in a word on rho disks every symbol is zero, and then, as they fix the bits, so is the word.
    """
    require(code.field.q == 2 and all(i == j for i, j in code.ends), "it needs bits on disks")
    size, stacked = len(code.ends), [0] * len(code.ends)  # what each bit adds to all symbols
    for each in items(fields, "fields"):
        modulus, checks, points, images = record(each, "a field", "modulus checks points images")
        degree = integer(modulus, "a modulus", 2, 2**65 - 1).bit_length() - 1
        q, checks = 1 << degree, integer(checks, "the number of checks", rho, code.n)
        points = distinct(points, "the points", q + 1, code.n)  # q stands for infinity
        terms = integers(images, "the images", 0, q - 1, size)
        differences = {a ^ b for a, b in combinations(points, 2) if q not in (a, b)}
        require(all(are_coprime(modulus, x) for x in differences), "two points differ by no unit")
        stacked = [old << degree | new for old, new in zip(stacked, terms, strict=True)]
        at = [points[disk] for disk, _ in code.ends]
        for check in range(checks):
            held = [(e, x) for e, x in enumerate(terms) if at[e] < q or check == checks - 1]
            rows = [sum((x >> bit & 1) << e for e, x in held) for bit in range(degree)]
            larger, _ = code.field.eliminate(basis + rows, enough=len(basis) + 1)
            require(len(larger) == len(basis), "it is not the Reed-Solomon code of these points")
            terms = [
                times_modulo(x, a, modulus) if a < q else x for x, a in zip(terms, at, strict=True)
            ]
    for star in code.stars:
        pivots, _ = code.field.eliminate(stacked[edge] for edge in star)
        require(len(pivots) == len(star), "the symbols of a disk do not fix its bits")


# Refuted: a nonzero codeword lies on the edges of one failure set.


def check_witness(code: Code, question: Question, witness: Any, has_extra: bool) -> list[int]:
    keys = "cover columns labels extra" if has_extra else "cover columns labels"
    cover, edges, labels, *more = record(witness, "witness", keys)
    cover = distinct(cover, "the nodes of the cover", code.n)
    edges = distinct(edges, "the columns of the witness", len(code.ends))
    labels = integers(labels, "the labels of the witness", 1, code.field.q - 1, len(edges))
    extra = distinct(more[0] if more else [], "the further edges", len(code.ends))
    may_be_smaller = question.failed is None and (question.avoidable or not question.plus)
    is_right = len(extra) == question.plus or (may_be_smaller and len(extra) < question.plus)
    require(is_right, f"the further edges must have {question.plus} items")
    require(len(cover) <= question.rho, f"the cover has more than {question.rho} nodes")
    if question.failed is not None:
        require(sorted(cover) in question.failed, "the cover is none of the named sets")
    elif not may_be_smaller:
        require(len(cover) == question.rho, f"the cover has fewer than {question.rho} nodes")
    erased = code.edges_at(cover)
    require(set(erased).isdisjoint(extra), "a further edge is at the cover")
    if question.avoidable:
        require(is_avoidable(code, question.layout, erased + extra), "its set is unavoidable")
    require(edges, "the witness is the zero word")
    require(set(edges) <= {*erased, *extra}, "the cover misses an edge of the witness")
    sums = [0] * code.checks
    for edge, label in zip(edges, labels, strict=True):
        for check, term in code.scaled(edge, label).items():
            sums[check] = code.field.add(sums[check], term, 1)
    require(not any(sums), "the witness is not a codeword")
    return sorted(cover)


# The statement.


class Confirmed(NamedTuple):
    code: Code
    question: Question
    verdict: str
    rank: int
    covers: list[list[int]]  # one per orbit, none if every set was eliminated, or the witness's
    counts: dict[str, int] | None = None
    is_reed_solomon: bool = False

    @property
    def rho(self) -> int:
        return self.question.rho

    def statement(self) -> str:
        claim, outcome = f"{self.code.name} at n = {self.code.n}", self._outcome()
        if str(self.code.graph).startswith("disks"):
            outcome = outcome.replace("node", "disk").replace("edge", "symbol")
        return f"{claim} has rank {self.rank} and {outcome}"

    def _outcome(self) -> str:
        if self.is_reed_solomon:
            return f"corrects {self.question} (a generalized Reed-Solomon code)"
        if self.verdict == "proved" and self.question.avoidable and not self.counts:
            return f"corrects {self.question}"
        if self.counts:
            asked = [key for key in self.counts if key != "unavoidable" or self.question.avoidable]
            extent = ", ".join(f"{key}: {self.counts[key]}" for key in asked)
        else:
            sets = comb(self.code.n, self.rho)
            extent = f"sets: {sets}, orbits: {len(self.covers) or sets}"
        if self.verdict == "proved":
            return f"corrects {self.question} (failure {extent})"
        hiding = f"{self.covers[0]}{' and further edges' if self.question.plus else ''}"
        counted = f" (failure {extent})" if self.counts else ""
        return f"does not correct {self.question}: {hiding} hide a codeword{counted}"


def check(certificate: Any) -> Confirmed:
    """What the certificate proves. Raises `Invalid` if it does not prove what it states."""
    if not isinstance(certificate, dict) or certificate.get("format") != FORMAT:
        raise Unreadable("this is not a graphcodes certificate")
    if (version := integer(certificate.get("version"), "the version", 1, 10**6)) not in VERSIONS:
        raise Unreadable(
            f"this checks versions 3 to 7, not {version}; standalone.py checks 1 and 2"
        )
    verdict = str(certificate.get("verdict"))
    require(verdict in ("proved", "refuted"), "the verdict must be proved or refuted")
    keys = "format version verdict n graph q modulus matrix rank rho "
    if version in (4, 6):
        keys += "question counts witness"
    elif version == 5:
        keys += "question points multipliers"
    elif version == 7:
        keys += "question fields"
    else:
        keys += "witness" if verdict == "refuted" else "generators orbits"
    n, graph, q, modulus, matrix, rank, rho, *evidence = record(certificate, "it", keys)[3:]
    code = Code(integer(n, "n", 1, MAX_NODES), graph, Field(q, modulus), matrix)
    rho, rank = integer(rho, "rho", 0, n), integer(rank, "the rank", 0, code.checks)
    basis, _ = code.field.eliminate(code.rows(code.columns))
    require(len(basis) == code.field.m * rank, f"the rank is not {rank}")
    question = question_of(code, rho, rank, evidence[0], version) if version > 3 else Question(rho)
    if version in (4, 6):
        return check_question(code, question, verdict, rank, *evidence[1:])
    if version == 5:
        require(verdict == "proved", "version 5 holds only proofs")
        require(most_erased(code, rho) + question.plus <= rank, "a failure may erase too much")
        check_reed_solomon(code, basis, *evidence[1:])
        return Confirmed(code, question, verdict, rank, [], is_reed_solomon=True)
    if version == 7:
        require(verdict == "proved" and question == Question(rho), "version 7 proves any rho nodes")
        check_hidden_fields(code, rho, basis, evidence[1])
        return Confirmed(code, question, verdict, rank, [], is_reed_solomon=True)
    covers = []
    if verdict == "refuted":
        covers = [check_witness(code, question, evidence[0], has_extra=False)]
    elif evidence == [[], "all"]:
        count_sets(code, question, must_pass=True)
    else:
        covers = check_orbits(code, rho, basis, *evidence)
    return Confirmed(code, question, verdict, rank, covers)


def check_question(
    code: Code, question: Question, verdict: str, rank: int, counts: Any, witness: Any
) -> Confirmed:
    """Versions 4 and 6. A refutation may do without the counts, and so may disjoint groups."""
    covers = []
    if verdict == "refuted":
        covers = [check_witness(code, question, witness, has_extra=True)]
    elif counts is None and question.layout and question.are_edges(code):
        require(witness is None, "a proof has no witness")
        check_overloads(code, question.layout, question.rho + question.plus)
    else:
        require(witness is None and counts is not None, "a proof has counts, and no witness")
    if counts is not None:
        stated = integers(
            record(counts, "counts", "sets unavoidable failing"), "a count", 0, MAX_SETS
        )
        counts = count_sets(code, question, must_pass=verdict == "proved")
        require(stated == list(counts.values()), f"its counts are wrong: they are {counts}")
        # Smaller avoidable failures count too. Those of single edges can grow to the full size.
        can_grow = question.are_edges(code) and counts["sets"] > counts["unavoidable"]
        if verdict == "proved" and question.avoidable and not (question.failed or can_grow):
            for rho, plus in list(product(range(question.rho + 1), range(question.plus + 1)))[1:-1]:
                count_sets(code, question._replace(rho=rho, plus=plus), must_pass=True)
    return Confirmed(code, question, verdict, rank, covers, counts)


def main(paths: list[str]) -> int:
    if not paths:
        print("usage: python standalone_matrix.py CERTIFICATE...", file=sys.stderr)
    statuses = []
    for path in paths:
        try:
            print(f"VALID {path!a}: {check(load(path)).statement()}")
            statuses.append(0)
        except Exception as error:
            if type(error) is Invalid:
                print(f"INVALID {path!a}: {error}")
                statuses.append(1)
            else:  # nothing else, not even a fault in this file, may pass for a verdict
                print(f"cannot check {path!a}: {str(error) or repr(error)}", file=sys.stderr)
                statuses.append(2)
    return max(statuses, default=2)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
