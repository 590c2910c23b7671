"""A proof stream whose steps are parity constraints. Each says that some variables sum to zero."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from graphcodes.checkers.engines.cnf import sign_patterns, xor_clauses
from graphcodes.proofs.clausal.templates import template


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
