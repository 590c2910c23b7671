"""Extension variables for sums of the free edges, and the lemma that adds two sums.

A sum is a bit mask over the free edges. All sums split along one fixed binary tree, so adding
two of them is a walk down that tree, with one small step at each node where both are nonzero.
"""

from collections.abc import Sequence

from graphcodes.proofs.clausal.writer import TRIVIAL, Parity, ProofWriter

_SHARED_SPAN = 4  # lemmas on this few neighbouring edges recur so often that they are kept


def halves(mask: int, within: int) -> tuple[int, int]:
    """The mask, cut at the highest node of the tree that separates bits of `within`."""
    top, bottom = within.bit_length() - 1, (within & -within).bit_length() - 1
    level = (top ^ bottom).bit_length() - 1
    low = mask & (1 << (top >> level << level)) - 1
    return low, mask ^ low


class Sums:
    def __init__(self, proof: ProofWriter, free: Sequence[int]) -> None:
        self._proof, self._free = proof, free
        self._definitions: dict[int, Parity] = {}
        self._lemmas: dict[tuple[int, ...], Parity] = {}
        self._zeros: dict[int, Parity] = {0: TRIVIAL}

    def variable(self, mask: int) -> int:
        if mask.bit_count() == 1:
            return self._free[mask.bit_length() - 1]
        return self._definition(mask).variables[0]

    def addition(self, a: int, b: int) -> Parity:
        """The variables of the sums a, b and a ^ b add up to zero."""
        if not a or not b or a == b:
            return TRIVIAL
        both = a | b
        shared = both < (both & -both) << _SHARED_SPAN
        key = tuple(sorted((a, b, a ^ b))) if shared else ()
        if key in self._lemmas:
            return self._lemmas[key]
        (a_low, a_high), (b_low, b_high) = halves(a, both), halves(b, both)
        parts = (a_low, a_high), (b_low, b_high), (a_low ^ b_low, a_high ^ b_high)
        definitions = [self._definition(low | high) for low, high in parts if low and high]
        below = self.addition(a_low, b_low), self.addition(a_high, b_high)
        lemma = self._proof.add(*definitions, *below)
        if shared:
            lemma = self._lemmas[key] = lemma.kept()
        return lemma

    def zero(self, mask: int) -> Parity:
        """The sum is zero, once `isolate` has shown that of each of its edges."""
        if mask not in self._zeros:
            parts = map(self.zero, halves(mask, mask))
            self._zeros[mask] = self._proof.add(self._definition(mask), *parts).kept()
        return self._zeros[mask]

    def isolate(self, mask: int, is_zero: Parity) -> None:
        """From a sum that is zero, and whose lower edges are zero, its highest edge is zero."""
        while mask.bit_count() > 1:
            low, high = halves(mask, mask)
            mask, is_zero = high, self._proof.add(is_zero, self._definition(mask), self.zero(low))
        self._zeros[mask] = is_zero.kept()

    def _definition(self, mask: int) -> Parity:
        if mask not in self._definitions:
            self._definitions[mask] = self._proof.define(*map(self.variable, halves(mask, mask)))
        return self._definitions[mask]
