"""The checker for certificates of versions 1 and 2: binary codes on the undirected graph.

Copy this file anywhere and run: python standalone.py FILE...

It needs only the standard library and shares no code with the engines. It trusts nothing in a
certificate but the definition of the code, which it prints. docs/formats/certificates.md has the
format and the argument. Exit status: 0 if all are valid, 1 if one is not, 2 if one cannot be read.
"""

import hashlib
import json
import re
import sys
from collections.abc import Iterable, Iterator
from itertools import combinations
from math import comb, gcd, isqrt
from typing import Any, NamedTuple

FORMAT = "graphcodes-certificate"
MODEL = " over GF(2) on the undirected graph"
MAX_BYTES = 128 << 20
MAX_NODES = 20_000
MAX_CHECKS = 65_535
MAX_SLOPES = 30
MAX_FIELD_BITS = 10**9  # R n^3, about twice the bits of all columns of field:R
MAX_WORK = 10**13  # failure sets times erased edges squared, where all sets are eliminated
MAX_SHARED_BITS = 10**9  # checks times n^2, where failure sets share their elimination
MAX_TANGLED = 4096  # dependencies that are left to dense elimination

Edge = tuple[int, int]


class Invalid(Exception):
    """The certificate does not prove its statement."""


class Unreadable(Invalid):
    """No verdict: the file is no certificate, is past a limit, or is for another checker."""


def require(condition: object, problem: str) -> None:
    if not condition:
        raise Invalid(problem)


# Reading. Every value passes through one of these before it is used.


def record(value: Any, what: str, *keys: str) -> list[Any]:
    require(
        isinstance(value, dict) and value.keys() == set(keys),
        f"{what} must have exactly the keys {', '.join(keys)}",
    )
    return [value[key] for key in keys]


def items(value: Any, what: str) -> list[Any]:
    require(isinstance(value, list), f"{what} must be a list")
    return list(value)


def integer(value: Any, what: str, low: int, high: int) -> int:
    require(type(value) is int and low <= value <= high, f"{what} must be from {low} to {high}")
    return int(value)


def distinct(value: Any, what: str, bound: int) -> list[int]:
    """A list of different integers from 0 to bound - 1."""
    found = items(value, what)
    in_range = all(type(x) is int and 0 <= x < bound for x in found)
    require(in_range, f"{what} must hold integers from 0 to {bound - 1}")
    require(len(set(found)) == len(found), f"{what} holds a number twice")
    return found


def edge_set(value: Any, what: str, n: int) -> list[Edge]:
    edges = []
    for pair in items(value, what):
        require(isinstance(pair, list) and len(pair) == 2, f"{what} must hold pairs [i, j]")
        i = integer(pair[0], "i in an edge [i, j]", 0, n - 1)
        edges.append((i, integer(pair[1], "j in an edge [i, j]", 0, i)))
    require(len(set(edges)) == len(edges), f"{what} holds an edge twice")
    return edges


def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    require(len(dict(pairs)) == len(pairs), "an object has the same key twice")
    return dict(pairs)


def digest(value: Any) -> str:
    return hashlib.sha256(json.dumps(value, separators=(",", ":")).encode()).hexdigest()


def load(path: str) -> Any:
    with open(path, "rb") as file:
        data = file.read(MAX_BYTES + 1)
    if len(data) > MAX_BYTES:
        raise Unreadable(f"the file is larger than the limit of {MAX_BYTES >> 20} MiB")
    try:
        return json.loads(data, object_pairs_hook=without_repeats)
    except (ValueError, RecursionError) as error:
        if re.match(rb'\s*\{\s*("|$)', data) or FORMAT.encode() in data:  # a damaged one
            raise Invalid(f"this is not whole JSON: {error}") from None
        raise Unreadable(f"this is no certificate: {data[:50]!r} is not JSON") from None


# Polynomials over GF(2), as integers with the coefficient of x^k at bit k.


def remainder(a: int, f: int) -> int:
    while (shift := a.bit_length() - f.bit_length()) >= 0:
        a ^= f << shift
    return a


def product(a: int, b: int, f: int) -> int:
    total = 0
    while a:
        total ^= b << a.bit_length() - 1
        a ^= 1 << a.bit_length() - 1
    return remainder(total, f)


def is_irreducible(f: int) -> bool:
    """A factor of degree d would divide x^(2^d) - x."""
    power = 0b10
    for _ in range((f.bit_length() - 1) // 2):
        power = product(power, power, f)
        a, b = f, power ^ 0b10
        while b:
            a, b = b, remainder(a, b)
        if a != 1:
            return False
    return True


# The code.


class Code:
    """`column(i, j)` is the set of the checks that hold the edge {i, j}."""

    def __init__(self, n: int, definition: Any) -> None:
        self.n, self.definition = n, definition
        self.slopes: list[tuple[int, bool]] | None = None
        self.listed: dict[Edge, set[int]] | None = None
        self.vectors: list[int] = []  # for each edge by its number, its checks as bits
        keys = definition.keys() if isinstance(definition, dict) else ()
        if "checks" in keys:
            self.read_checks(items(record(definition, "code", "checks")[0], "checks"))
        elif "field" in keys:
            self.build_field_code(integer(record(definition, "code", "field")[0], "R", 2, 256))
        elif "columns" in keys:
            self.read_columns(*record(definition, "code", "size", "columns"))
        else:
            self.read_slopes(items(record(definition, "code", "slopes")[0], "slopes"))
        integer(self.checks, "the number of checks", 0, MAX_CHECKS)

    def read_checks(self, checks: list[Any]) -> None:
        self.checks, self.listed = len(checks), {}
        for number, check in enumerate(checks):
            for pair in edge_set(check, "a check", self.n):
                self.listed.setdefault(pair, set()).add(number)
        self.name = f"the code of the {len(checks)} listed checks (SHA-256 {digest(checks)})"
        self.name += MODEL

    def read_columns(self, size: Any, columns: Any) -> None:
        self.checks = integer(size, "the number of checks", 1, MAX_CHECKS)
        require(len(items(columns, "columns")) == comb(self.n + 1, 2), "each edge needs a column")
        for text in columns:
            is_hex = isinstance(text, str) and text and not text.strip("0123456789abcdef")
            require(is_hex and not int(text, 16) >> size, f"a column is {size} bits in hexadecimal")
            self.vectors.append(int(text, 16))
        self.name = f"the code of the {size} checks given by columns (SHA-256 {digest(columns)})"
        self.name += MODEL

    def build_field_code(self, rho: int) -> None:
        """The checks S_h; P; the coefficients of Q; and those of B_1, ..., B_(rho-2)."""
        n, m = self.n, integer(self.n, "n of field:R", 2, MAX_NODES) - 1
        self.checks, self.name = rho * m + 2, f"field:{rho}"
        if rho * n**3 > MAX_FIELD_BITS:
            raise Unreadable(f"field:{rho} at n = {n} is past the limit")
        f = next(f for f in range(1 << m | 1, 2 << m, 2) if is_irreducible(f))
        z = [[1 << v for v in range(m)] + [0]]  # z[t][v] is z_v to the power 2^t
        for _ in range(rho - 2):
            z.append([product(point, point, f) for point in z[-1]])
        for i, j in self.edges():
            vector = (1 << i ^ 1 << j) | 1 << n | product(z[0][i], z[0][j], f) << n + 1
            for t in range(1, rho - 1):
                term = product(z[0][i], z[t][j], f) ^ product(z[0][j], z[t][i], f)
                vector |= term << n + 1 + t * m
            self.vectors.append(vector)

    def read_slopes(self, slopes: list[Any]) -> None:
        self.slopes = []
        for slope in slopes:
            a, loops = record(slope, "a slope", "slope", "loops")
            require(isinstance(loops, bool), "loops must be true or false")
            self.slopes.append((integer(a, "a slope", -(10**9), 10**9), loops))
        self.checks = (2 + integer(len(slopes), "the number of slopes", 0, MAX_SLOPES)) * self.n
        name = "slopes:" + ",".join(f"{a}+loops" if loops else str(a) for a, loops in self.slopes)
        self.name = {"slopes:": "C2", "slopes:2": "C3"}.get(name, name)

    def column(self, i: int, j: int) -> set[int]:
        if self.listed is not None:
            return self.listed.get((max(i, j), min(i, j)), set())
        if self.slopes is None:
            return {check for check, bit in enumerate(f"{self.vector(i, j):b}"[::-1]) if bit == "1"}
        n = self.n
        found = {i, j} if i != j else set()  # S_h: the edges at h, without the loop
        found.add(n + (i + j) % n)  # D_m: k + l = m
        for family, (a, loops) in enumerate(self.slopes, start=2):  # T_s: k + a*l = s
            if loops or i != j:
                found.add(family * n + (i + a * j) % n)
                found.add(family * n + (j + a * i) % n)
        return found

    def vector(self, i: int, j: int) -> int:
        """The column as bits."""
        if self.vectors:
            return self.vectors[comb(max(i, j) + 1, 2) + min(i, j)]
        return sum(1 << check for check in self.column(i, j))

    def edges(self) -> Iterator[Edge]:
        return ((i, j) for i in range(self.n) for j in range(i + 1))

    def edges_at(self, cover: Iterable[int]) -> list[Edge]:
        return sorted({(max(w, v), min(w, v)) for w in cover for v in range(self.n)})

    def numbered_edges(self, value: Any, what: str) -> list[Edge]:
        """The edge [i, j] has the number i(i+1)/2 + j."""
        numbers = distinct(value, what, self.n * (self.n + 1) // 2)
        rows = [(isqrt(8 * number + 1) - 1) // 2 for number in numbers]
        return [(i, number - i * (i + 1) // 2) for i, number in zip(rows, numbers, strict=True)]


# Linear algebra. A vector is an integer, one bit per coordinate.


def basis_of(vectors: Iterable[int]) -> list[int]:
    basis: dict[int, int] = {}  # each vector stands under its own highest bit
    for vector in vectors:
        while other := basis.get(lead := vector.bit_length()):
            if vector < other:  # keeping the smaller shortens chains, which are walked again
                basis[lead] = vector
            vector ^= other
        if vector:
            basis[lead] = vector
    return list(basis.values())


def rank_of(vectors: Iterable[int]) -> int:
    return len(basis_of(vectors))


def eliminate(rows: Iterable[int], low: int, high: int, wanted: int) -> list[int] | None:
    """Gaussian elimination on the bits from `low` up, in rows of `high` bits.

    Returns None if those bits have a rank below `wanted`, which is the most they can have.
    Otherwise returns rows that span all sums of rows in which those bits are zero.
    """
    pivots, rest = [0] * (high + 1), []  # each pivot stands under its own highest bit
    for row in rows:
        while pivot := pivots[row.bit_length()]:
            row ^= pivot
        if (lead := row.bit_length()) > low:
            pivots[lead] = row
            wanted -= 1
            if not wanted and not low:  # each further row would end as zero
                break
        elif row:
            rest.append(row)
    return None if wanted else rest


def are_independent(sets: list[list[int]]) -> bool:
    """As vectors. A member of only one or two sets is eliminated first, which adds no entries."""
    rows = {number: set(members) for number, members in enumerate(sets)}
    holders: dict[int, set[int]] = {}
    for number, members in rows.items():
        for member in members:
            holders.setdefault(member, set()).add(number)
    waiting = list(holders)
    while waiting:
        if 1 <= len(pair := holders[waiting.pop()]) <= 2:
            pivot, *others = both = sorted(pair, key=lambda number: len(rows[number]))
            for other in others:
                rows[other] ^= rows[pivot]
            for member in rows.pop(pivot):
                holders[member] ^= set(both)
                waiting.append(member)
    if not all(rows.values()):
        return False
    if len(rows) > MAX_TANGLED:
        raise Unreadable(f"over {MAX_TANGLED} dependencies have no check of their own")
    bit = {number: 1 << place for place, number in enumerate(rows)}
    return rank_of(sum(bit[number] for number in held) for held in holders.values()) == len(rows)


def check_independent(code: Code, edges: list[Edge], free: Any, order: Any, what: str) -> None:
    """Only the zero codeword lies on these edges.

    In such a word, each check in `order` makes one more edge a sum of `free` edges. All checks
    then become equations in the free edges, and these must have full rank.
    """
    columns = {pair: code.column(*pair) for pair in edges}
    unknown: dict[int, set[Edge]] = {}
    for pair, column in columns.items():
        for check in column:
            unknown.setdefault(check, set()).add(pair)
    sums = dict.fromkeys(unknown, 0)

    def settle(pair: Edge, value: int) -> None:
        for check in columns.pop(pair):
            unknown[check].remove(pair)
            sums[check] ^= value

    free_edges = code.numbered_edges(free, "free")
    for bit, pair in enumerate(free_edges):
        require(pair in columns, f"{what}: the free edge {list(pair)} is not among its edges")
        settle(pair, 1 << bit)
    for check in distinct(order, "order", code.checks):
        require(len(unknown.get(check, ())) == 1, f"{what}: check {check} settles no single edge")
        settle(min(unknown[check]), sums[check])
    require(not columns, f"{what}: the order leaves {len(columns)} edges unsettled")
    require(rank_of(sums.values()) == len(free_edges), f"{what}: the columns are dependent")


def check_rank(code: Code, rank: int, columns: Any, dependencies: Any) -> None:
    """Independent columns bound the rank from below, independent dependencies from above."""
    numbers, free, order = record(columns, "columns", "edges", "free", "order")
    edges = code.numbered_edges(numbers, "the edges of columns")
    require(len(edges) == rank, f"rank {rank} needs as many columns, not {len(edges)}")
    sets = [distinct(x, "a dependency", code.checks) for x in items(dependencies, "dependencies")]
    missing = code.checks - rank
    require(len(sets) == missing, f"rank {rank} needs {missing} dependencies, not {len(sets)}")
    check_independent(code, edges, free, order, "the rank")
    require(are_independent(sets), "the dependencies are not independent")
    for first in range(0, len(sets), 2048):  # a bit for each, so only this many at a time
        takes_part = [0] * code.checks
        for bit, checks in enumerate(sets[first : first + 2048]):
            for check in checks:
                takes_part[check] |= 1 << bit
        held = code.edges() if code.listed is None else code.listed  # no other edge is in a check
        for pair in held:
            total = 0
            for check in code.column(*pair):
                total ^= takes_part[check]
            require(not total, "a dependency does not sum to zero")


# Symmetry.


def check_generator(code: Code, generator: Any) -> tuple[int, int]:
    """v -> a*v + b takes each check c onto the sum of the checks images[c], so keeps the code."""
    n = code.n
    a, b, images = record(generator, "a generator", "a", "b", "images")
    a, b = integer(a, "a", 0, n - 1), integer(b, "b", 0, n - 1)
    require(gcd(a, n) == 1, f"v -> {a}v + {b} is not a permutation")
    require(len(items(images, "images")) == code.checks, "a generator needs an image per check")
    sources: list[set[int]] = [set() for _ in range(code.checks)]
    for check, terms in enumerate(images):
        for term in distinct(terms, "an image", code.checks):
            sources[term].add(check)
    problem = f"v -> {a}v + {b} does not take the checks to their stated images"
    edges: Iterable[Edge] = code.edges()
    if code.listed is not None:  # any other edge lies in no check, and neither does its image
        back = [(v - b) * pow(a, -1, n) % n for v in range(n)]
        edges = [*code.listed, *((back[i], back[j]) for i, j in code.listed)]
    for i, j in edges:
        expected: set[int] = set()
        for term in code.column((a * i + b) % n, (a * j + b) % n):
            expected ^= sources[term]
        require(expected == code.column(i, j), problem)
    return a, b


def generated_group(n: int, generators: list[tuple[int, int]]) -> tuple[dict[int, int], int]:
    """(offset, step) such that the group is all v -> a*v + offset[a] + k*step."""
    offset, step = {1 % n: 0}, n
    waiting = [1 % n]
    while waiting:
        a = waiting.pop()
        for c, d in generators:
            product, b = c * a % n, (c * offset[a] + d) % n
            if product in offset:  # two maps with one multiplier differ by a translation
                step = gcd(step, b - offset[product])
            else:
                offset[product] = b
                waiting.append(product)
    return offset, step


def orbit_size(n: int, cover: list[int], offset: dict[int, int], step: int) -> int:
    """The size of the orbit, whose lexicographically least set must be `cover`."""
    if not cover:
        return 1
    fixing = set()
    # A map that takes no node of the cover below `step` gives neither the least set nor `cover`.
    for a, b in offset.items():
        for w in cover:
            shift = (a * w + b) % step - a * w
            image = sorted([(a * v + shift) % n for v in cover])
            if image < cover:
                raise Invalid(f"the cover {cover} is not the least of its orbit")
            if image == cover:
                fixing.add((a, shift % n))
    return len(offset) * (n // step) // len(fixing)


def check_proved(code: Code, rho: int, generators: Any, orbits: Any) -> list[list[int]]:
    n = code.n
    require(rho * n - comb(rho, 2) <= code.checks, "there are more erased edges than checks")
    # Each generator that is needed at least doubles a group of fewer than n^2 maps.
    integer(len(items(generators, "generators")), "the number of generators", 0, 2 * n.bit_length())
    maps = [check_generator(code, generator) for generator in generators]
    offset, step = generated_group(n, maps)
    covers: list[list[int]] = []
    covered = 0
    for orbit in items(orbits, "orbits"):
        cover, size, free, order = record(orbit, "an orbit", "cover", "size", "free", "order")
        cover = distinct(cover, "a cover", n)
        require(len(cover) == rho and cover == sorted(cover), f"a cover lists {rho} nodes in order")
        require(not covers or covers[-1] < cover, "the covers must differ and ascend")
        true_size = orbit_size(n, cover, offset, step)
        covered += integer(size, f"the size of the orbit of {cover}", true_size, true_size)
        check_independent(code, code.edges_at(cover), free, order, f"the cover {cover}")
        covers.append(cover)
    require(covered == comb(n, rho), f"the orbits hold only {covered} of the C({n}, {rho}) sets")
    return covers


def check_every_set(code: Code, rho: int) -> None:
    """The erased columns of every failure set are independent."""
    n, erased = code.n, rho * code.n - comb(rho, 2)
    require(erased <= code.checks, "there are more erased edges than checks")
    if comb(n, rho) * erased**2 > MAX_WORK:
        raise Unreadable(f"eliminating all C({n}, {rho}) failure sets is past the limit")
    if rho < 2 or n * n * code.checks > MAX_SHARED_BITS:  # nothing to share, or no room for it
        for cover in combinations(range(n), rho):
            rank = rank_of(code.vector(*pair) for pair in code.edges_at(cover))
            require(rank == erased, f"{list(cover)} hide a codeword")
        return
    rows = [0] * code.checks
    for w in range(n):  # each check becomes n blocks of n bits: node 0's edges, node 1's, ...
        blocks = [0] * code.checks
        for v in range(n):
            for check in code.column(w, v):
                blocks[check] |= 1 << v
        rows = [row << n | block for row, block in zip(rows, blocks, strict=True)]
    check_supersets(n, rho, [], basis_of(rows))


def check_supersets(n: int, rho: int, cover: list[int], rows: list[int]) -> None:
    """Each set of rho nodes that starts with `cover` passes. They share the work done on `cover`.

    `rows` span the sums of checks that hold no edge of `cover`. A further node w adds
    n - len(cover) edges, which stay independent exactly if w's block of `rows` has that rank.
    """
    block = (1 << n) - 1
    for w in range(cover[-1] + 1 if cover else 0, n - rho + len(cover) + 1):
        low = (n - 1 - w) * n  # where w's block starts; the nodes after w lie below it
        if len(cover) + 1 == rho:
            rest = eliminate([row >> low & block for row in rows], 0, n, n - len(cover))
        else:
            from_w_on = (1 << low + n) - 1
            rest = eliminate([row & from_w_on for row in rows], low, low + n, n - len(cover))
        if rest is None:
            raise Invalid(f"{[*cover, w]} hide a codeword")
        if len(cover) + 1 < rho:
            check_supersets(n, rho, [*cover, w], rest)


def check_refuted(code: Code, rho: int, witness: Any) -> list[int]:
    cover, edges = record(witness, "witness", "cover", "edges")
    nodes = set(distinct(cover, "the cover", code.n))
    require(len(nodes) <= rho, f"the cover has more than {rho} nodes")
    require(edge_set(edges, "the witness", code.n), "the witness is the zero word")
    odd: set[int] = set()
    for i, j in edges:
        require(i in nodes or j in nodes, f"the cover misses the edge [{i}, {j}]")
        odd ^= code.column(i, j)
    require(not odd, "the witness is not a codeword")
    return sorted(nodes)


# The statement.


class Confirmed(NamedTuple):
    code: Code
    rho: int
    verdict: str
    rank: int
    covers: list[list[int]]  # one per orbit, none if every set was eliminated, or the witness's

    def statement(self) -> str:
        n, rho = self.code.n, self.rho
        start = f"{self.code.name} at n = {n} has rank {self.rank} and"
        if self.verdict == "refuted":
            cover = self.covers[0]
            return f"{start} does not correct every failure of {rho} nodes: {cover} hide a codeword"
        extent = f"failure sets: {comb(n, rho)}, orbits: {len(self.covers) or comb(n, rho)}"
        return f"{start} corrects every failure of {rho} nodes ({extent})"


def check(certificate: Any) -> Confirmed:
    """What the certificate proves. Raises `Invalid` if it does not prove what it states."""
    if not isinstance(certificate, dict) or certificate.get("format") != FORMAT:
        is_damaged = isinstance(certificate, dict) and "dependencies" in certificate
        raise (Invalid if is_damaged else Unreadable)("this is not a graphcodes certificate")
    version = integer(certificate.get("version"), "the version", 1, 10**6)
    if version > 2:
        raise Unreadable(f"this checks versions 1 and 2, not {version}; see standalone_matrix.py")
    verdict = certificate.get("verdict")
    require(verdict in ("proved", "refuted"), "the verdict must be proved or refuted")
    keys = ["format", "version", "verdict", "n", "rho", "code", "rank", "columns", "dependencies"]
    every_set = version > 1 and verdict == "proved" and certificate.get("orbits") == "all"
    if verdict == "proved":
        keys += ["orbits"] if every_set else ["generators", "orbits"]
    else:
        keys += ["witness"]
    n, rho, code, rank, columns, dependencies, *evidence = record(certificate, "it", *keys)[3:]
    code = Code(integer(n, "n", 1, MAX_NODES), code)
    require(
        version > 1 or code.definition.keys() <= {"checks", "slopes"}, "this code needs version 2"
    )
    rho, rank = integer(rho, "rho", 0, n), integer(rank, "the rank", 0, code.checks)
    check_rank(code, rank, columns, dependencies)
    if every_set:
        check_every_set(code, rho)
        return Confirmed(code, rho, "proved", rank, [])
    if verdict == "proved":
        return Confirmed(code, rho, "proved", rank, check_proved(code, rho, *evidence))
    return Confirmed(code, rho, "refuted", rank, [check_refuted(code, rho, *evidence)])


def main(paths: list[str]) -> int:
    status = 0
    if not paths:
        print("usage: python standalone.py CERTIFICATE...", file=sys.stderr)
        return 2
    for path in paths:
        try:
            print(f"VALID {path!a}: {check(load(path)).statement()}")
        except Exception as error:
            if type(error) is Invalid:
                print(f"INVALID {path!a}: {error}")
                status = max(status, 1)
            else:  # nothing else, not even a fault in this file, may pass for a verdict
                print(f"cannot check {path!a}: {str(error) or repr(error)}", file=sys.stderr)
                status = 2
    return status


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
