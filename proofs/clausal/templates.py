"""Small clausal proofs that some parity constraints imply their sum.

A proof depends only on the pattern in which the constraints share variables, and few patterns
occur. Each is found once, by case splits and unit propagation, and kept as a format string.
"""

from functools import cache
from typing import NamedTuple

from graphcodes.checkers.engines.cnf import xor_clauses

Pattern = tuple[tuple[int, ...], ...]  # the variables of each premise, numbered from 1
Clause = list[int]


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
