"""A formula as clauses. docs/clausal-proofs.md fixes this encoding for one cover."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import count, product
from math import prod

from graphcodes.checkers.engines.formula import Formula
from graphcodes.codes.clock import checkpoint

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


class Cnf:
    """`xors` as short pieces unless `native_xor`, then `clauses`, the counter included."""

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
