"""A formula as clauses. docs/formats/proof-folders.md fixes this encoding for one cover."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations, count, product
from math import prod

from graphcodes.checkers.engines.formula import Digit, Formula, Term
from graphcodes.codes.base.clock import checkpoint

PIECE = 4  # a sum of more variables is cut, since k variables take 2^(k-1) clauses


@cache
def sign_patterns(size: int, odd: bool = False) -> list[tuple[int, ...]]:
    """The signs of the clauses that say `size` variables have an even, or an odd, sum."""
    return [s for s in product((1, -1), repeat=size) if prod(s) == (1 if odd else -1)]


def xor_clauses(variables: Sequence[int], odd: bool = False) -> list[list[int]]:
    """One clause against each assignment with the wrong sum.

    >>> xor_clauses([1, 2])
    [[1, -2], [-1, 2]]
    """
    patterns = sign_patterns(len(variables), odd)
    return [[sign * v for sign, v in zip(signs, variables, strict=True)] for signs in patterns]


def sum_clauses(terms: list[Term], total: int, p: int, fresh: Iterator[int]) -> list[list[int]]:
    """Clauses that say the terms sum to `total` modulo p. Each partial sum is a fresh digit."""

    def is_not(digit: Digit, value: int) -> list[int]:
        return [-digit[value - 1]] if value else digit

    if len(terms) < 3:  # short enough to forbid each wrong assignment
        return [
            [x for (_, digit), v in zip(terms, values, strict=True) for x in is_not(digit, v)]
            for values in product(range(p), repeat=len(terms))
            if sum(c * v for (c, _), v in zip(terms, values, strict=True)) % p != total
        ]
    clauses, left = [], terms[0]
    for k, right in enumerate(terms[1:-1], start=1):
        if k == len(terms) - 2:
            third, rest = terms[-1], total
        else:
            third, rest = (p - 1, [next(fresh) for _ in range(1, p)]), 0
            clauses += [[-a, -b] for a, b in combinations(third[1], 2)]
        # Any two of the three digits force the other one.
        for (a, x), (b, y), (c, z) in (
            (left, right, third),
            (right, third, left),
            (third, left, right),
        ):
            for u, v in product(range(p), repeat=2):
                w = (rest - a * u - b * v) * pow(c, -1, p) % p
                forced = [z[w - 1]] if w else [-variable for variable in z]
                clauses += [[*is_not(x, u), *is_not(y, v), literal] for literal in forced]
        left = 1, third[1]
    return clauses


class Cnf:
    """`xors` as short pieces unless `native_xor`, then `clauses` with the counter and `sums`."""

    def __init__(self, formula: Formula, native_xor: bool = False) -> None:
        self.clauses = formula.clauses.copy()
        self.variables = formula.variables
        if formula.at_most is not None:
            self._count(list(formula.selected.values()), formula.at_most)
        fresh = count(self.variables + 1)
        self.xors: list[tuple[list[int], bool]] = []
        self.pieces: list[range] = []  # where in `xors` each sum of the formula went
        for members, odd in formula.xors:
            checkpoint()
            first, start = len(self.xors), 0
            carry: list[int] = []
            while not native_xor and len(carry) + len(members) - start > PIECE:
                stop = start + PIECE - 1 - len(carry)
                partial_sum = next(fresh)
                self.xors.append(([*carry, *members[start:stop], partial_sum], False))
                start, carry = stop, [partial_sum]
            self.xors.append((carry + members[start:], odd))
            self.pieces.append(range(first, len(self.xors)))
        for terms, total in formula.sums:
            checkpoint()
            self.clauses += sum_clauses(terms, total, formula.p, fresh)
        self.variables = next(fresh) - 1

    def _count(self, selectors: list[int], bound: int) -> None:
        from pysat.card import CardEnc, EncType

        if bound < len(selectors):
            counter = CardEnc.atmost(selectors, bound, self.variables, encoding=EncType.seqcounter)
            self.clauses += counter.clauses
            self.variables = max(self.variables, counter.nv)

    def all_clauses(self) -> Iterator[list[int]]:
        for members, odd in self.xors:
            yield from xor_clauses(members, odd)
        yield from self.clauses

    def clause_count(self) -> int:
        return len(self.clauses) + sum(len(sign_patterns(len(m), odd)) for m, odd in self.xors)
