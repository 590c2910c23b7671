"""The modulus that the entries of a matrix over GF(2^m) show by themselves.

The entries of a Vandermonde or a Cauchy matrix meet simple equations. Computed on polynomials,
without any modulus, each equation leaves a multiple of the true one.
"""

from collections.abc import Callable, Iterator
from functools import reduce
from itertools import islice, permutations, product
from operator import xor

from graphcodes.codes.fields.finite_field import Symbols
from graphcodes.codes.fields.gf2m import gcd, is_irreducible, times

_CORNER = 4, 64  # the rows and columns that are looked at
_ENOUGH = 4  # different multiples
Block = list[list[int]]


def _geometric(block: Block) -> int:
    [a], [b], [c] = block
    return times(a, c) ^ times(b, b)


def _cauchy(block: Block) -> int:
    """The inverses 1/a + 1/b + 1/c + 1/d, times abcd."""
    (a, b), (c, d) = block
    return times(times(a, b), c ^ d) ^ times(times(c, d), a ^ b)


def _scaled_cauchy(block: Block) -> int:
    """The determinant of the inverses, times all entries."""
    cells = list(product(range(3), repeat=2))
    terms = ((block[i][j] for i, j in cells if p[i] != j) for p in permutations(range(3)))
    return reduce(xor, (reduce(times, term) for term in terms))


_EQUATIONS: list[tuple[Callable[[Block], int], int, int]] = [
    (_geometric, 3, 1),
    (_cauchy, 2, 2),
    (_scaled_cauchy, 3, 3),
]


def moduli_shown(matrix: Symbols, q: int) -> dict[int, float]:
    """Each with the chance that a random matrix would show it as well."""
    shown: dict[int, float] = {}
    # An identity matrix, or the rows of local checks, lie beside the part with the pattern.
    for part in matrix[:, matrix.all(axis=0)], matrix[matrix.all(axis=1)]:
        for side, (equation, height, width) in product((part, part.T), _EQUATIONS):
            values = map(equation, _blocks(side[: _CORNER[0], : _CORNER[1]], height, width))
            multiples = list(islice(_distinct(values), _ENOUGH))
            if len(multiples) > 1:
                for modulus in _common_moduli(multiples, q):
                    shown[modulus] = min(shown.get(modulus, 1), float(q) ** -len(multiples))
    return shown


def _blocks(part: Symbols, height: int, width: int) -> Iterator[Block]:
    for i, j in product(range(len(part) - height + 1), range(part.shape[1] - width + 1)):
        yield part[i : i + height, j : j + width].tolist()


def _distinct(values: Iterator[int]) -> Iterator[int]:
    """Zero says nothing, and x divides no modulus."""
    seen = set()
    for value in filter(None, values):
        if (odd := value // (value & -value)) not in seen:
            seen.add(odd)
            yield odd


def _common_moduli(multiples: list[int], q: int) -> list[int]:
    common = reduce(gcd, multiples)
    candidates = range(q + 1, min(2 * q, common + 1), 2) if common >= 2 * q else [common]
    return [f for f in candidates if f > q and gcd(common, f) == f and is_irreducible(f)]
