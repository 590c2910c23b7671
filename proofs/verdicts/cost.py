"""Coq's time and memory for a folder, estimated from sizes before any of it is written.

The constants were fitted with Coq 8.16 on one core. Every matrix counts as dense.
"""

from dataclasses import dataclass
from math import comb, log2

from graphcodes.codes.base.errors import InputError
from graphcodes.codes.base.wording import duration
from graphcodes.codes.code.code import Code
from graphcodes.codes.fields.finite_field import FiniteField

MAX_SECONDS = 3600
MAX_BYTES = 8 << 30

_DIGIT = 1e-5  # seconds to read one digit of a row
_STEP = 2e-8  # seconds to pass one element of a list
_DIGIT_BYTES, _ENTRY_BYTES, _SET_BYTES = 800, 250, 400

MAX_ENTRIES = MAX_BYTES // _ENTRY_BYTES  # of the matrix


@dataclass(frozen=True)
class Cost:
    seconds: float
    memory: int  # in bytes

    def __add__(self, other: "Cost") -> "Cost":
        return Cost(self.seconds + other.seconds, self.memory + other.memory)

    @property
    def is_affordable(self) -> bool:
        return self.seconds <= MAX_SECONDS and self.memory <= MAX_BYTES

    def refusal(self, code: Code, work: str) -> InputError:
        need, limit = duration(self.seconds), "one hour"
        if self.seconds <= MAX_SECONDS:
            need += f" and {self.memory / 2**30:.1f} GiB of memory"
            limit = f"{MAX_BYTES >> 30} GiB"
        return InputError(
            f"Coq would need about {need} for {work} of {code.name} at n = {code.n}, and the "
            f"limit is {limit}. A certificate (verify --certificate) reaches further"
        )


def _operation(field: FiniteField) -> float:
    """The seconds for one entry of c u + v, with a random c."""
    if field.is_binary:
        return _STEP * 0.7
    in_prime_field = _STEP * (1.5 if field.p == 2 else 6 + 3 * log2(field.p) ** 2)
    return in_prime_field * (1 if field.m == 1 else (2 * field.m + 6) * field.m / log2(field.p))


def matrix_cost(code: Code, rank: int, digits: int) -> Cost:
    """Building the checker, reading the matrix at the cost of so many `digits`, and the rank."""
    rows, width = code.num_checks, code.num_edges
    library = 8 if code.has_default_model else 15
    if code.graph.kind == "listed":  # Coq holds the ends of its edges in unary
        digits += width * (code.n + 40)
    # A dependent check is a combination of up to `rank` others.
    operations = ((rows - rank) * rank + 3 * rows) * width + rank**3 / 3
    steps = 20 * rows * width + 3 * width**2
    seconds = library + digits * _DIGIT + operations * _operation(code.field) + steps * _STEP
    return Cost(seconds, digits * _DIGIT_BYTES + rows * width * _ENTRY_BYTES)


def walk_cost(code: Code, rho: int, checks: int, sets: int) -> Cost:
    """Trying some of the failure sets, or all, with so many checks."""
    n, width, erased = code.n, code.num_edges, code.graph.most_erased(rho)
    every, sets = _capped(comb(n, rho)), _capped(sets)
    each = erased / max(rho, 1)  # the columns that one more node erases
    operations, steps = 0.0, 20.0 * every
    for depth in range(1, rho + 1):
        prefixes = min(sets, _capped(comb(n - rho + depth, depth)))
        # The node's own columns are eliminated, and those of later nodes are reduced by them.
        later = min(prefixes * width, sets * each * (rho - depth))
        length = max(checks - (depth - 0.5) * each, 1)
        operations += (prefixes * each / 2 + later) * each * length
        operations += prefixes * each * (length + 2 * log2(code.q))  # to make each pivot -1
        steps += prefixes * (width * 8 + (n * 4 if depth < rho else 0))
    return Cost(operations * _operation(code.field) + steps * _STEP, every * _SET_BYTES)


def symmetry_cost(code: Code, rho: int, rank: int, generators: int, orbits: int) -> Cost:
    """Checking the generators, and that they take one set of each orbit to all the others."""
    width, every = code.num_edges, _capped(comb(code.n, rho))
    digits = 20 * (generators * width + rho * _capped(orbits))
    digits += generators * rank**2 * (1 if code.q <= 10 else 20)
    operations = generators * rank * rank * width
    steps = (generators + 1) * every * rho * (code.n + 100) + generators * width**2
    seconds = digits * _DIGIT + operations * _operation(code.field) + steps * _STEP
    return Cost(seconds, digits * _DIGIT_BYTES)


def _capped(count: int) -> int:
    return min(count, 10**200)  # so that the products fit a float
