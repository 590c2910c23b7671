"""A proof stream whose steps are parity constraints. Each says that some variables sum to zero.

The proof that some constraints imply their sum depends only on the pattern in which they share
variables, and few patterns occur. Each is found once, by case splits and unit propagation, and kept
as a format string.

A sum of free edges is a bit mask, and gets an extension variable. All sums split along one fixed
binary tree, so adding two is a walk down that tree, with a step wherever both are nonzero.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from typing import NamedTuple

from graphcodes.checkers.engines.formula import sign_patterns, xor_clauses

Pattern = tuple[tuple[int, ...], ...]  # the variables of each premise, numbered from 1
Clause = list[int]
_SHARED_SPAN = 4  # lemmas on this few neighbouring edges recur so often that they are kept


class Template(NamedTuple):
    """The fields of `text` are the variables, the premises' clause ids, then `added` new ids."""

    text: str
    result: tuple[int, ...]  # the variables of the sum; its clauses take the last ids
    added: int


@cache
def template(pattern: Pattern, lrat: bool) -> Template:
    variables = max(v for premise in pattern for v in premise)
    result = tuple(v for v in range(1, variables + 1) if sum(v in p for p in pattern) % 2)
    clauses = [clause for premise in pattern for clause in xor_clauses(premise)]
    given = len(clauses)
    hints: list[list[int]] = []

    def justify(goal: Clause) -> list[int]:
        """Hints for the goal, after adding the helper clauses that they need."""
        while True:
            chain, unassigned = _propagate(clauses, goal)
            if chain is not None:
                return chain
            helper = [*goal, unassigned]
            chain = justify(helper)
            clauses.append(helper)
            hints.append(chain)

    goals = xor_clauses(result)
    chains = [justify(goal) for goal in goals]
    helpers = range(given, len(clauses))
    clauses += goals
    hints += chains

    def literals(index: int) -> str:
        return "".join(f"{_field_for(literal)} " for literal in clauses[index]) + "0"

    def ids(indices: list[int] | range) -> str:
        return "".join(f"{{{variables + index}}} " for index in indices)

    new = range(given, len(clauses))
    if lrat:
        lines = [f"{ids([k])}{literals(k)} {ids(hints[k - given])}0" for k in new]
        if helpers:
            lines.append(f"{ids([new[-1]])}d {ids(helpers)}0")
    else:
        lines = [literals(k) for k in new] + [f"d {literals(k)}" for k in helpers]
    return Template("".join(line + "\n" for line in lines), result, len(new))


def _field_for(literal: int) -> str:
    """In a format string. Variable 1 is the field {0}."""
    field = f"{{{abs(literal) - 1}}}"
    return f"-{field}" if literal < 0 else field


def _propagate(clauses: list[Clause], goal: Clause) -> tuple[list[int] | None, int]:
    """Assume the goal false. Give the clauses that lead to a conflict, or a variable to split."""
    false = set(goal)
    reasons: list[tuple[int, int]] = []
    while True:
        open_clauses = [
            ([x for x in clause if x not in false], index)
            for index, clause in enumerate(clauses)
            if not any(-x in false for x in clause)
        ]
        left, index = min(open_clauses, key=lambda entry: len(entry[0]))
        if len(left) > 1:
            return None, abs(left[0])
        if not left:
            break
        false.add(-left[0])
        reasons.append((-left[0], index))
    chain, needed = [index], set(clauses[index])
    for falsified, index in reversed(reasons):
        if falsified in needed:
            chain.append(index)
            needed.update(clauses[index])
    return chain[::-1], 0


class Parity(NamedTuple):
    """Its clauses are `xor_clauses(variables)`, with ids from `first` on."""

    variables: tuple[int, ...]
    first: int
    keep: bool = False  # otherwise it is deleted once it has been used

    @property
    def ids(self) -> range:
        return range(self.first, self.first + len(sign_patterns(len(self.variables))))

    def kept(self) -> "Parity":
        return self._replace(keep=True)


TRIVIAL = Parity((), 0, True)


class ProofWriter:
    def __init__(
        self, write: Callable[[str], object], lrat: bool, variables: int, clauses: int
    ) -> None:
        self._write, self._lrat = write, lrat
        self._variables, self._last_id = variables, clauses

    def define(self, left: int, right: int) -> Parity:
        """A new variable, listed first, for the sum of two. Each clause is RAT on it."""
        self._variables += 1
        definition = Parity((self._variables, left, right), self._last_id + 1, True)
        for clause in xor_clauses(definition.variables):
            # The first two clauses hold the variable. LRAT wants each named, as a resolution
            # partner of the last two, even though all those resolvents are tautologies.
            self._add(clause, [-k for k in definition.ids[:2]] if clause[0] < 0 else ())
        return definition

    def add(self, *premises: Parity) -> Parity:
        """The sum of the premises."""
        used = [premise for premise in premises if premise.variables]
        if len(used) <= 1:
            return used[0] if used else TRIVIAL
        local: dict[int, int] = {}
        pattern = tuple(
            tuple([local.setdefault(v, len(local) + 1) for v in premise.variables])
            for premise in used
        )
        text, result, added = template(pattern, self._lrat)
        variables = list(local)
        fields = variables.copy()
        if self._lrat:
            for premise in used:
                fields += premise.ids
            fields += range(self._last_id + 1, self._last_id + added + 1)
        self._write(text.format(*map(str, fields)))
        self._last_id += added
        self._delete([premise for premise in used if not premise.keep])
        first = self._last_id + 1 - len(sign_patterns(len(result)))
        return Parity(tuple([variables[k - 1] for k in result]), first)

    def conclude(self, zeros: Iterable[Parity], clause_id: int) -> None:
        """The empty clause, from a clause all of whose variables are known to be zero."""
        self._add([], [*(zero.first for zero in zeros), clause_id])

    def _add(self, clause: list[int], hints: Iterable[int]) -> None:
        self._last_id += 1
        numbers = [self._last_id, *clause, 0, *hints, 0] if self._lrat else [*clause, 0]
        self._write(" ".join(map(str, numbers)) + "\n")

    def _delete(self, spent: list[Parity]) -> None:
        if self._lrat and spent:
            ids = " ".join([str(k) for parity in spent for k in parity.ids])
            self._write(f"{self._last_id} d {ids} 0\n")
        elif not self._lrat:
            # DRAT checkers differ on what deleting a unit clause means, so units stay.
            for variables in (p.variables for p in spent if len(p.variables) > 1):
                for clause in xor_clauses(variables):
                    self._write(f"d {' '.join(map(str, clause))} 0\n")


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
