"""Replaying a text DRAT proof, forward, with watched literals. Standard library only."""

from collections import defaultdict
from collections.abc import Iterable

from graphcodes.proofs.clausal.lrat import integers
from graphcodes.proofs.standalone import Invalid, require


def replay_drat(formula: list[list[int]], lines: Iterable[bytes]) -> None:
    """Raise `Invalid` unless the proof derives the empty clause from the formula."""
    database = _Database()
    for clause in formula:
        database.add(clause)
    for number, line in enumerate(lines, start=1):
        words = line.split()
        if not words or words[0] == b"c":
            continue
        deletion = words[0] == b"d"
        literals = integers(words[1:] if deletion else words)
        require(literals.count(0) == 1 and not literals.pop(), f"line {number} is malformed")
        if deletion:
            database.delete(literals)
            continue
        if not database.implies(literals) and not database.is_rat(literals):
            raise Invalid(f"line {number} does not follow")
        if not literals:
            return
        database.add(literals)
    raise Invalid("the proof ends without the empty clause")


class _Database:
    """Literals that unit propagation has fixed stay fixed, as unit clauses of their own."""

    def __init__(self) -> None:
        self._true: set[int] = set()
        self._refuted = False
        self._watching: dict[int, list[list[int]]] = defaultdict(list)
        self._copies: dict[frozenset[int], list[list[int]]] = defaultdict(list)
        self._holding: dict[int, set[frozenset[int]]] = defaultdict(set)

    def add(self, literals: list[int]) -> None:
        key = frozenset(literals)
        clause = sorted(key, key=lambda literal: -literal in self._true)
        self._copies[key].append(clause)
        for literal in key:
            self._holding[literal].add(key)
        if len(clause) > 1 and -clause[1] not in self._true:
            self._watching[clause[0]].append(clause)
            self._watching[clause[1]].append(clause)
        elif not clause or not self._propagate(clause[:1], []):
            self._refuted = True

    def delete(self, literals: list[int]) -> None:
        key = frozenset(literals)
        if key in self._copies:
            self._copies[key].pop().clear()  # watch lists drop an emptied clause when they meet it
            if not self._copies[key]:
                del self._copies[key]
                for literal in key:
                    self._holding[literal].remove(key)

    def implies(self, clause: Iterable[int]) -> bool:
        trail: list[int] = []
        implied = self._refuted or not self._propagate([-literal for literal in clause], trail)
        self._true.difference_update(trail)
        return implied

    def is_rat(self, clause: list[int]) -> bool:
        if not clause or -clause[0] in self._true:
            return False
        others = self._holding[-clause[0]]
        return all(self.implies([*clause, *(other - {-clause[0]})]) for other in others)

    def _propagate(self, literals: list[int], trail: list[int]) -> bool:
        """Make the literals true, and all that follows. False means a conflict."""
        true, watching = self._true, self._watching
        for literal in literals:
            if -literal in true:
                return False
            if literal not in true:
                true.add(literal)
                trail.append(literal)
        for literal in trail:  # the trail grows as the loop runs
            false, staying = -literal, []
            watchers = watching[false]
            for position, clause in enumerate(watchers):
                if not clause:
                    continue
                if clause[0] == false:
                    clause[0], clause[1] = clause[1], false
                other = clause[0]
                if other in true:
                    staying.append(clause)
                    continue
                for k in range(2, len(clause)):
                    if -clause[k] not in true:
                        clause[1], clause[k] = clause[k], false
                        watching[clause[1]].append(clause)
                        break
                else:
                    if -other in true:
                        watching[false] = staying + watchers[position:]
                        return False
                    staying.append(clause)
                    true.add(other)
                    trail.append(other)
            watching[false] = staying
        return True
