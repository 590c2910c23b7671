"""Replaying a text LRAT proof. Standard library only."""

from collections.abc import Iterable

from graphcodes.proofs.standalone import Invalid, require


def integers(words: list[bytes]) -> list[int]:
    try:
        return list(map(int, words))
    except ValueError:
        raise Invalid("a line holds something other than integers") from None


def replay_lrat(formula: list[list[int]], lines: Iterable[bytes]) -> None:
    """Raise `Invalid` unless the proof derives the empty clause from the formula."""
    clauses = dict(enumerate(formula, start=1))
    last_id = len(formula)
    # No clause before the one with id `newest_id` has a variable as high as `newest`.
    newest, newest_id = max((abs(x) for clause in formula for x in clause), default=0), 1
    for line in lines:
        words = line.split()
        if not words or words[0] == b"c":
            continue
        if words[1:2] == [b"d"]:
            for number in integers(words[2:]):
                clauses.pop(number, None)
            continue
        number, *rest = integers(words)
        if number <= last_id or rest.count(0) != 2 or rest[-1]:
            raise Invalid(f"step {number} is malformed or out of order")
        end = rest.index(0)
        clause, hints = rest[:end], rest[end + 1 : -1]
        if clause and (top := max(map(abs, clause))) > newest:
            newest, newest_id = top, number
        false = set(clause)
        if not _refutes(clauses, false, hints):
            require(clause, "the empty clause does not follow")
            recent = abs(clause[0]) == newest and number - newest_id < len(clauses)
            among = range(newest_id, number) if recent else clauses
            require(
                _is_rat(clauses, among, clause[0], false, hints), f"step {number} does not follow"
            )
        if not clause:
            return
        clauses[number], last_id = clause, number
    raise Invalid("the proof ends without the empty clause")


def _refutes(clauses: dict[int, list[int]], false: set[int], hints: list[int]) -> bool:
    """Propagate along the hints before the first negative one, adding to `false`."""
    for hint in hints:
        if hint < 0:
            break
        if hint not in clauses:
            raise Invalid(f"the hint {hint} names no clause")
        unit = 0
        for literal in clauses[hint]:
            if literal not in false and literal != unit:
                if unit:
                    raise Invalid(f"the hint {hint} is not a unit clause where it is used")
                unit = literal
        if not unit:
            return True
        false.add(-unit)
    return False


def _is_rat(
    clauses: dict[int, list[int]],
    among: Iterable[int],
    pivot: int,
    false: set[int],
    hints: list[int],
) -> bool:
    """Each resolvent on the pivot is satisfied already, or refuted by its own hints."""
    for number in among:
        other = clauses.get(number, ())
        if -pivot in other:
            rest = {literal for literal in other if literal != -pivot}
            if any(-literal in false for literal in rest):
                continue
            if -number not in hints:
                return False
            if not _refutes(clauses, false | rest, hints[hints.index(-number) + 1 :]):
                return False
    return True
