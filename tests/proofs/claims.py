"""What is true of a certificate of version 3, by brute force and for any modulus.

Nothing here imports the product.
"""

import copy
from functools import cache
from itertools import combinations, product

from tests.wide_oracle import pairs_of

FIELDS = [(2, None), (3, None), (4, 7), (5, None), (8, 13), (9, 17), (9, 10), (16, 31)]


@cache
def arithmetic(q, modulus):
    """The tables of sums and products, or None if these do not make a field."""
    p = next(k for k in range(2, q + 1) if q % k == 0)
    m = next(k for k in range(1, q) if p**k >= q)
    if p**m != q or (modulus is None) != (m == 1) or (m > 1 and modulus // q != 1):
        return None

    def digits(a):
        return [a // p**k % p for k in range(m + 1)]

    def number(terms):
        for top in range(len(terms) - 1, m - 1, -1):
            lead = terms[top]
            for k, digit in enumerate(digits(modulus or 0)):
                terms[top - m + k] -= lead * digit
        return sum(terms[k] % p * p**k for k in range(m))

    def times(a, b):
        terms = [0] * (2 * m + 1)
        for (i, x), (j, y) in product(enumerate(digits(a)), enumerate(digits(b))):
            terms[i + j] += x * y
        return number(terms)

    def plus(a, b):
        return number([x + y for x, y in zip(digits(a), digits(b), strict=True)])

    sums, products = ([[f(a, b) for b in range(q)] for a in range(q)] for f in (plus, times))
    return (sums, products) if all(1 in row for row in products[1:]) else None


def rank(tables, rows):
    (sums, products), rows, found = tables, list(rows), 0
    while rows:
        if any(pivot := rows.pop()):
            found, k = found + 1, next(k for k, x in enumerate(pivot) if x)
            for number, row in enumerate(rows):
                times = next(times for times in products if not sums[row[k]][times[pivot[k]]])
                rows[number] = [sums[x][times[y]] for x, y in zip(row, pivot, strict=True)]
    return found


def truth(certificate):
    """The verdict and the rank of the code that it holds."""
    n, tables = certificate["n"], arithmetic(certificate["q"], certificate["modulus"])
    edges, rows = pairs_of(certificate["graph"], n)[1], []
    for row in certificate["matrix"]:
        if isinstance(row, dict):
            entries = dict(zip(row["columns"], row["entries"], strict=True))
            row = [entries.get(e, 0) for e in range(len(edges))]
        rows.append(row)
    for cover in combinations(range(n), certificate["rho"]):
        erased = [e for e, pair in enumerate(edges) if set(pair) & set(cover)]
        if rank(tables, ([row[e] for e in erased] for row in rows)) < len(erased):
            return "refuted", rank(tables, rows)
    return "proved", rank(tables, rows)


def random_code(chance, fields=FIELDS):
    """The keys of a certificate that define a small code, which often corrects rho failures."""
    n, (q, modulus) = chance.randint(2, 4), chance.choice(fields)
    pairs = [[chance.randrange(n), chance.randrange(n)] for _ in range(chance.randint(1, 8))]
    named = ["undirected", "simple", "directed", f"array:1x{n - 1}", f"disks:{n}x2"]
    graph = chance.choice([*named, [*pairs, [n - 1, 0]]])
    size, rho = len(pairs_of(graph, n)[1]), chance.choice([0, 1, 1, 2, 2, n])
    checks = chance.randint(max(1, size // 2), size + 1)
    matrix = [[chance.randrange(q) for _ in range(size)] for _ in range(checks)]
    if rank(arithmetic(q, modulus), matrix) == size:  # it would store nothing
        return random_code(chance, fields)
    return {"n": n, "graph": graph, "q": q, "modulus": modulus, "rho": rho, "matrix": matrix}


def places(value, path=()):
    """The path to each part of a JSON value."""
    yield path
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from places(value[key], (*path, key))


def altered(certificate, path, change):
    """A copy with the part at `path` changed, or without it if `change` is None."""
    root = [copy.deepcopy(certificate)]
    *above, last = (0, *path)
    holder = root
    for key in above:
        holder = holder[key]
    if change is None:
        del holder[last]
    else:
        holder[last] = change(holder[last])
    return root[0] if root else None
