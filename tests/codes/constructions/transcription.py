"""The constructions of docs/formats/built-in-codes.md, written out again.

Nothing here is shared with the product but the table-free arithmetic of GF(q). A check is a list
with one coefficient for each edge, and an element of K is a list of its coefficients.
"""

from functools import reduce
from itertools import combinations


def edges_of(kind, n):
    reach = {"undirected": lambda i: i + 1, "simple": lambda i: i, "directed": lambda i: n}[kind]
    return [(i, j) for i in range(n) for j in range(reach(i))]


def minus(F, a):
    return F.plain_multiply(a, F.p - 1)


def power(F, a, exponent):
    return reduce(F.plain_multiply, [a] * exponent, 1)


def rank(F, vectors):
    """By elimination without division."""
    kept = {}
    for vector in vectors:
        for place, row in kept.items():
            if vector[place]:
                a, b = row[place], minus(F, vector[place])
                pairs = zip(vector, row, strict=True)
                vector = [
                    F.plain_add(F.plain_multiply(a, x), F.plain_multiply(b, y)) for x, y in pairs
                ]
        if any(vector):
            kept[next(k for k, x in enumerate(vector) if x)] = vector
    return len(kept)


def corrects(F, n, edges, checks, rho):
    columns = list(zip(*checks, strict=True))
    for failed in combinations(range(n), rho):
        erased = [c for edge, c in zip(edges, columns, strict=True) if set(edge) & set(failed)]
        if rank(F, erased) < len(erased):
            return False
    return True


class K:
    """GF(q)[x] modulo a monic polynomial."""

    def __init__(self, F, modulus):
        self.F, self.modulus, self.m = F, list(modulus), len(modulus) - 1

    def x_to(self, k):
        return [int(i == k) for i in range(self.m)]

    def add(self, a, b, factor=1):
        F = self.F
        return [F.plain_add(x, F.plain_multiply(factor, y)) for x, y in zip(a, b, strict=True)]

    def times(self, a, b):
        total = [0] * self.m
        for coefficient in reversed(a):
            *low, top = [0, *total]
            total = self.add(self.add(low, self.modulus[:-1], minus(self.F, top)), b, coefficient)
        return total

    def raised(self, a, t):
        """a^(q^t)"""
        for _ in range(t):
            a = reduce(self.times, [a] * self.F.q)
        return a


def cone(F, kind, n, R, G, modulus):
    edges, r, field = edges_of(kind, n), R - len(G), K(F, modulus)
    chosen = []
    for v in reversed(range(n)):
        if rank(F, [[g[u] for g in G] for u in [*chosen, v]]) > len(chosen):
            chosen.append(v)
    others = [v for v in range(n) if v not in chosen]
    z = [field.x_to(others.index(v) if v in others else None) for v in range(n)]
    raised = [[field.raised(point, t) for point in z] for t in range(2 * r + 1)]

    def p(k, l, t):  # noqa: E741
        return field.times(z[k], raised[t][l])

    def at_nodes(first, second):
        return [
            [
                F.plain_add(
                    F.plain_multiply(first, g[j] * (i == h)),
                    F.plain_multiply(second, g[i] * (j == h)),
                )
                for i, j in edges
            ]
            for g in G
            for h in range(n)
        ]

    if kind == "undirected":
        checks = at_nodes(1, 1) + [[F.plain_multiply(g[i], g[j]) for i, j in edges] for g in G]
        sums = [[p(i, j, 0) for i, j in edges]] * (r > 0)
        sums += [[field.add(p(i, j, t), p(j, i, t)) for i, j in edges] for t in range(1, r)]
    elif kind == "simple":
        checks = at_nodes(1, minus(F, 1))
        sums = [
            [field.add(p(i, j, t), p(j, i, t), minus(F, 1)) for i, j in edges]
            for t in range(1, r + 1)
        ]
    else:
        checks = at_nodes(1, 0) + at_nodes(0, 1)
        sums = [[p(i, j, t) for i, j in edges] for t in range(2 * r)]
    return checks + [list(row) for values in sums for row in zip(*values, strict=True)]


def reed_solomon(F, length, rows):
    return [
        [power(F, a, t) if a < F.q else int(t == rows - 1) for a in range(length)]
        for t in range(rows)
    ]


def product(F, kind, n, R):
    """Each row of the labeling matrix, and on a directed graph each column, passes R checks."""

    def matrix(i, j):
        mirrored = {"undirected": {(j, i): 1}, "simple": {(j, i): minus(F, 1)}, "directed": {}}
        return mirrored[kind] | {(i, j): 1}

    def line(g, cells):
        return [
            reduce(F.plain_add, map(F.plain_multiply, g, [matrix(*edge).get(c, 0) for c in cells]))
            for edge in edges_of(kind, n)
        ]

    G, nodes = reed_solomon(F, n, R), range(n)
    rows = [line(g, [(h, v) for v in nodes]) for g in G for h in nodes]
    return rows + [line(g, [(v, h) for v in nodes]) for g in G for h in nodes if kind == "directed"]


def gabidulin(F, rows, columns, R, modulus):
    field = K(F, modulus)
    cells = [(r, c) if rows <= columns else (c, r) for r in range(rows) for c in range(columns)]
    sums = [
        [field.times(field.raised(field.x_to(r), t), field.x_to(c)) for r, c in cells]
        for t in range(R)
    ]
    return [list(row) for values in sums for row in zip(*values, strict=True)]


def evenodd_like(kind, n):
    def families(left_out_of_rows, left_out_of_diagonals):
        """As sets of unordered pairs."""
        rows = [
            {frozenset((h, v)) for v in range(n) if v != left_out_of_rows} for h in range(n - 2)
        ]
        nodes = [v for v in range(n) if v != left_out_of_diagonals]
        diagonals = [
            {frozenset((k, v)) for k in nodes for v in nodes if (k + v) % n == m}
            | {frozenset((n - 1, n - 2))}
            for m in range(n)
        ]
        return rows, diagonals

    def on(sets, allowed=lambda i, j: True):
        edges = edges_of(kind, n)
        return [[int(frozenset(e) in held and allowed(*e)) for e in edges] for held in sets]

    rows, diagonals = families(n - 1, n - 2)
    if kind == "undirected":
        return on([*rows, {frozenset((v,)) for v in range(n - 1)}, *diagonals])
    upper_rows, upper_diagonals = families(n - 2, n - 1)
    return on(rows + diagonals, int.__ge__) + on(upper_rows + upper_diagonals, int.__le__)
