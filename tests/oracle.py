"""The definitions, written as slowly and plainly as possible. Nothing here imports the product."""

import csv
import time
from itertools import combinations
from pathlib import Path

from hypothesis import strategies as st

ROOT = Path(__file__).parent.parent
DATA = ROOT / "tests" / "data"
EXPECTED = list(csv.DictReader((DATA / "expected.csv").read_text().splitlines()))


def all_edges(n):
    return [(i, j) for i in range(n) for j in range(i + 1)]


def slope_checks(n, slopes=(), loops=()):
    pairs = [(k, m) for k in range(n) for m in range(n)]

    def family(value, with_loops):
        return [
            {(max(p), min(p)) for p in pairs if value(*p) % n == s and (with_loops or p[0] != p[1])}
            for s in range(n)
        ]

    checks = family(lambda k, m: k, False) + family(lambda k, m: k + m, True)
    for a in slopes:
        checks += family(lambda k, m, a=a: k + a * m, a in loops)
    return checks


def c3_checks(n):
    return slope_checks(n, [2])


def rank(vectors):
    vectors, found = list(vectors), 0
    while vectors:
        if pivot := vectors.pop():
            low = pivot & -pivot
            vectors = [v ^ pivot if v & low else v for v in vectors]
            found += 1
    return found


def column_rank(checks, edges):
    return rank(sum(1 << k for k, e in enumerate(edges) if e in check) for check in checks)


def hidden_dimension(n, checks, cover):
    erased = [e for e in all_edges(n) if set(e) & set(cover)]
    return len(erased) - column_rank(checks, erased)


def corrects(n, checks, rho):
    return not any(hidden_dimension(n, checks, cover) for cover in combinations(range(n), rho))


def is_codeword(checks, edges):
    word = set(map(tuple, edges))
    return all(len(word & check) % 2 == 0 for check in checks)


def edges_of(matrix):
    return [e for e in all_edges(len(matrix)) if matrix[e]]


def weight(n, edges):
    covers = (set(c) for size in range(n + 1) for c in combinations(range(n), size))
    return next(len(cover) for cover in covers if all(cover & set(e) for e in edges))


def refutes(checks, rho, cover, edges):
    covered = all(set(e) & set(cover) for e in edges)
    return bool(edges) and len(cover) <= rho and covered and is_codeword(checks, edges)


def toggled(checks, number, edge):
    return [check ^ {edge} if k == number else check for k, check in enumerate(checks)]


@st.composite
def small_codes(draw, least=2, most=6):
    """(n, checks): random, or made invariant under a random affine map."""
    n, chance = draw(st.integers(least, most)), draw(st.randoms(use_true_random=True))
    chance.seed(draw(st.integers(0, 10**6)))
    edges, density = all_edges(n), chance.choice([0.15, 0.3, 0.5])
    a = chance.choice([a for a in range(1, n + 1) if len({a * v % n for v in range(n)}) == n])
    b, checks = chance.randrange(n), []
    size, symmetric = chance.randint(0, len(edges) + 3), chance.random() < 0.6
    while len(checks) < size:
        check = {e for e in edges if chance.random() < density}
        checks.append(check)
        while symmetric and (check := image(check, n, a, b)) not in checks:
            checks.append(check)
    while checks and column_rank(checks, edges) == len(edges):  # it would store nothing
        checks.pop()
    return n, checks


def image(edges, n, a, b):
    return {tuple(sorted(((a * v + b) % n for v in e), reverse=True)) for e in edges}


def wait_for(condition, seconds=90):
    limit = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < limit, "it never happened"
        time.sleep(0.02)
    return value


def polynomial_remainder(a, f):
    for shift in range(a.bit_length() - f.bit_length(), -1, -1):
        a ^= (a >> shift + f.bit_length() - 1 & 1) * (f << shift)
    return a


def polynomial_product(a, b, f):
    total = 0
    for k in range(a.bit_length()):
        total ^= (a >> k & 1) * (b << k)
    return polynomial_remainder(total, f)


def least_irreducible(m):
    divisors = range(2, 2 << m // 2)
    odd = range((1 << m) + 1, 2 << m, 2)
    return next(f for f in odd if all(polynomial_remainder(f, d) for d in divisors))


def field_checks(n, rho):
    f, edges = least_irreducible(n - 1), all_edges(n)
    z = [1 << v for v in range(n - 1)] + [0]

    def term(k, m, t):
        power = z[m]
        for _ in range(t):
            power = polynomial_product(power, power, f)
        return polynomial_product(z[k], power, f)

    checks = [*slope_checks(n)[:n], set(edges)]
    for t in range(rho - 1):
        values = {(k, m): term(k, m, t) ^ (term(m, k, t) if t else 0) for k, m in edges}
        checks += [{e for e in edges if values[e] >> bit & 1} for bit in range(n - 1)]
    return checks


def confirmed(path, code, verdict, **question):
    """What `check` makes of evidence that must be about this code and have this verdict."""
    import graphcodes

    result = graphcodes.check(path, code=code, expect=verdict, **question)
    assert result.valid, result.reason
    return result
