"""Any graph and any field, as slowly and plainly as possible. Nothing here imports the product.

A graph is (n, pairs), and a matrix is a list of rows with a column for each pair.
"""

import random
from functools import cache
from itertools import combinations, product

from hypothesis import strategies as st

# The Conway polynomials, by their coefficients from x^0 up.
CONWAY = {
    4: (2, [1, 1, 1]),
    8: (2, [1, 1, 0, 1]),
    9: (3, [2, 2, 1]),
    16: (2, [1, 1, 0, 0, 1]),
    25: (5, [2, 4, 1]),
    27: (3, [1, 2, 0, 1]),
    256: (2, [1, 0, 1, 1, 1, 0, 0, 0, 1]),
}


class Field:
    def __init__(self, q):
        self.q, (self.p, self.modulus) = q, CONWAY.get(q, (q, [0, 1]))
        self.m = len(self.modulus) - 1
        self.add, self.times, self.inverse = map(cache, (self._add, self._times, self._inverse))

    def _digits(self, a):
        return [a // self.p**k % self.p for k in range(self.m)]

    def _number(self, digits):
        return sum(digit % self.p * self.p**k for k, digit in enumerate(digits[: self.m]))

    def _add(self, a, b):
        return self._number([x + y for x, y in zip(self._digits(a), self._digits(b), strict=True)])

    def _times(self, a, b):
        digits = [0] * (2 * self.m)
        for (i, x), (j, y) in product(enumerate(self._digits(a)), enumerate(self._digits(b))):
            digits[i + j] += x * y
        for top in range(2 * self.m - 1, self.m - 1, -1):
            lead = digits[top]
            for k, coefficient in enumerate(self.modulus):
                digits[top - self.m + k] -= lead * coefficient
        return self._number(digits)

    def _inverse(self, a):
        return next(b for b in range(self.q) if self.times(a, b) == 1)

    def dot(self, row, word):
        total = 0
        for a, b in zip(row, word, strict=True):
            total = self.add(total, self.times(int(a), int(b)))
        return total

    def rank(self, rows):
        rows, found = [[int(x) for x in row] for row in rows], 0
        while rows:
            pivot = rows.pop()
            if (lead := next((k for k, x in enumerate(pivot) if x), None)) is not None:
                scale = self.times(self.p - 1, self.inverse(pivot[lead]))
                for row in rows:
                    factor = self.times(scale, row[lead])
                    row[:] = map(self.add, row, (self.times(factor, x) for x in pivot))
                found += 1
        return found


field = cache(Field)


def pairs_of(kind, n=None):
    """(n, pairs) for a name that --graph takes, or for a list of pairs."""
    if not isinstance(kind, str):
        return n or 1 + max(map(max, kind)), [tuple(pair) for pair in kind]
    if ":" in kind:
        a, b = map(int, kind.partition(":")[2].split("x"))
        if kind.startswith("array"):
            return a + b, [(r, a + c) for r in range(a) for c in range(b)]
        return a, [(v, v) for v in range(a) for _ in range(b)]
    stops = {"undirected": lambda i: i + 1, "simple": lambda i: i, "directed": lambda i: n}
    return n, [(i, j) for i in range(n) for j in range(stops[kind](i))]


def erased(pairs, cover):
    return [e for e, pair in enumerate(pairs) if set(pair) & set(cover)]


def singleton_bound(n, pairs, rho):
    return max(len(erased(pairs, cover)) for cover in combinations(range(n), rho))


def failing_sets(n, pairs, q, matrix, rho):
    sets = ((cover, erased(pairs, cover)) for cover in combinations(range(n), rho))
    return [
        cover
        for cover, edges in sets
        if field(q).rank([row[e] for e in edges] for row in matrix) < len(edges)
    ]


def distance(n, pairs, q, matrix):
    return next((d for d in range(1, n + 1) if failing_sets(n, pairs, q, matrix, d)), None)


def refutes(pairs, q, matrix, rho, witness):
    """For a witness as JSON."""
    word = [0] * len(pairs)
    for column, label in zip(witness["columns"], witness["labels"], strict=True):
        word[column] = label
    return (
        any(word)
        and len(witness["cover"]) <= rho
        and [list(pairs[e]) for e in witness["columns"]] == witness["edges"]
        and set(witness["columns"]) <= set(erased(pairs, witness["cover"]))
        and not any(field(q).dot(row, word) for row in matrix)
    )


def planted(n, pairs, q, cover, seed=0):
    """The checks of a code whose only words are the multiples of one, on all edges at `cover`."""
    chance, edges = random.Random(seed), erased(pairs, cover)
    rows = [[int(e == k) for k in range(len(pairs))] for e in range(len(pairs)) if e != edges[0]]
    for row in rows:
        row[edges[0]] = chance.randrange(1, q) * (row.index(1) in edges)
    for row, other in (chance.sample(rows, 2) for _ in range(4 * len(rows) * (len(rows) > 1))):
        row[:] = map(field(q).add, row, other)
    return rows


@st.composite
def graphs(draw, most=5):
    """(what `graph=` takes, n, pairs)"""
    kind = draw(st.sampled_from(["undirected", "simple", "directed", "array", "disks", "listed"]))
    n = draw(st.integers(2, most - (kind == "directed")))
    if kind == "array":
        kind = f"array:{(rows := draw(st.integers(1, n - 1)))}x{n - rows}"
    elif kind == "disks":
        kind = f"disks:{n}x{draw(st.integers(1, 3))}"
    elif kind == "listed":
        node = st.integers(0, n - 1)
        kind = [*draw(st.lists(st.tuples(node, node), max_size=9)), (draw(node), n - 1)]
    return kind, *pairs_of(kind, n)


@st.composite
def codes(draw, orders=(2, 3, 4, 5, 8, 9), most=5):
    """(what `graph=` takes, n, pairs, q, matrix)"""
    (kind, n, pairs), q = draw(graphs(most)), draw(st.sampled_from(orders))
    chance = random.Random(draw(st.integers(0, 10**6)))
    density, size = chance.choice([0.3, 0.6, 1]), chance.randint(1, len(pairs) + 2)
    rows = [[chance.randrange(q) * (chance.random() < density) for _ in pairs] for _ in range(size)]
    while field(q).rank(rows) == len(pairs):  # it would store nothing
        rows = rows[:-1] or [[0] * len(pairs)]
    return kind, n, pairs, q, rows


def declared(rows, graph="undirected", q=2, **options):
    """The default reading of a matrix, as options that leave nothing open."""
    p, digits = CONWAY.get(q, (q, []))
    modulus = sum(digit * p**k for k, digit in enumerate(digits)) or None
    usual = {"generator": False, "edge_order": "lower", "shape": f"{len(rows)}x{len(rows[0])}"}
    return usual | {"graph": graph, "q": q, "modulus": modulus} | options
