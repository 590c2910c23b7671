"""Judging all statements at one n."""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import permutations

from graphcodes.checkers.symmetry.finding import find_symmetry
from graphcodes.codes.base.clock import checkpoint, report
from graphcodes.codes.base.errors import MAX_AUDIT_NODES, whole_number
from graphcodes.codes.graphs.topology import Cover
from graphcodes.proofs.audit import counting, decoding, double, loops, quadratic, triple
from graphcodes.proofs.audit.double import code_named
from graphcodes.proofs.audit.judging import Tally, judge_fact, judge_identity
from graphcodes.proofs.audit.vocabulary import (
    Equations,
    Fact,
    Finding,
    Inference,
    NoMeaning,
    Notation,
    Part,
    Situation,
    Statement,
    Status,
    largest,
)

EVERY_PAIR = 13  # up to this n, no symmetry is used

# In the order in which the proofs need them.
STATEMENTS = (
    *(double.THEOREM_1, double.CLAIM_1, double.CLAIM_2, double.THEOREM_2),
    *(decoding.CLAIM_3, decoding.COROLLARY_4, decoding.CLAIM_4, decoding.CLAIM_5),
    *(decoding.CLAIM_6, decoding.CLAIM_7, decoding.THEOREM_3),
    *(triple.CLAIM_8, triple.LEMMA_6, quadratic.CLAIM_9, quadratic.CLAIM_10, quadratic.LEMMA_7),
    *(loops.CLAIM_11, loops.COROLLARY_9, loops.CLAIM_12),
    *(counting.CLAIM_13, counting.CLAIM_14, counting.COROLLARY_10, loops.LEMMA_8),
    loops.THEOREM_5,
)


@dataclass(frozen=True)
class Ruling:
    """One statement at one n. `status` and `as_printed` cover its stated parts, `step` all."""

    n: int
    id: str
    says: str
    status: Status
    as_printed: Status
    step: Inference | None
    dimension: int | None
    all_n: bool
    outside: str | None  # why n is outside the statement's hypotheses
    parts: tuple[Finding, ...]


def require_size(n: int) -> None:
    whole_number("n for the audit", n, 2, MAX_AUDIT_NODES)


def uses_symmetry(n: int, allowed: bool) -> bool:
    return allowed and n > EVERY_PAIR


def rule(use_symmetry: bool, n: int, statements: Sequence[Statement] = STATEMENTS) -> list[Ruling]:
    require_size(n)
    findings: dict[Part, Finding] = {}
    by_situation: dict[Situation, list[Equations]] = defaultdict(list)
    for part in dict.fromkeys(part for statement in statements for part in statement.parts):
        if isinstance(part, Fact):
            findings[part] = judge_fact(part, n)
        elif part.situation == "identity":
            findings[part] = judge_identity(part)
        else:
            by_situation[part.situation].append(part)
    for situation, parts in by_situation.items():
        tallies = {part: Tally(part) for part in parts}
        cases = _cases(n, situation, uses_symmetry(n, use_symmetry))
        for done, nodes in enumerate(cases):
            checkpoint()
            report(f"audit, n = {n}: each {situation}", done, len(cases))
            g = Notation(n, *nodes, anywhere=situation == "failure")
            for tally in tallies.values():
                with suppress(NoMeaning):
                    tally.visit(g)
        findings |= {part: tally.finding() for part, tally in tallies.items()}
    return [_combine(s, n, tuple(findings[part] for part in s.parts)) for s in statements]


def _cases(n: int, situation: Situation, use_symmetry: bool) -> list[Cover]:
    """Each i, or each (i, j); with symmetry, one from each class under v -> a*v.

    Such a map is used only if it was checked to preserve the code. It takes a statement for
    (i, j) to the same statement for (ai, aj), since every index there is linear in i, j and a
    variable that runs over all of Z_n.
    """
    name, size = ("c3", 2) if situation == "triple" else ("c2", 1)
    if not use_symmetry:
        return list(permutations(range(1, n), size))
    group = find_symmetry(code_named(name, n)).affine
    multipliers = [a for a, b in group.offsets.items() if b == 0]
    seen: set[tuple[int, ...]] = set()
    cases = []
    for nodes in permutations(range(1, n), size):
        if nodes not in seen:
            seen.update(tuple(a * v % n for v in nodes) for a in multipliers)
            cases.append(nodes)
    return cases


def _worst(statuses: list[Status]) -> Status:
    order: tuple[Status, ...] = ("not-applicable", "fails", "holds", "vacuous")
    return min(statuses, key=order.index)


def _combine(statement: Statement, n: int, parts: tuple[Finding, ...]) -> Ruling:
    stated = [part for part in parts if part.stated]
    status = _worst([part.status for part in stated])
    return Ruling(
        n,
        statement.id,
        statement.says,
        status,
        _worst([part.as_printed for part in stated]),
        None if status == "not-applicable" else _step_of(statement, parts),
        largest(part.dimension for part in stated),
        all(part.all_n for part in stated),
        statement.hypothesis(n) if statement.hypothesis else None,
        parts,
    )


def _step_of(statement: Statement, findings: tuple[Finding, ...]) -> Inference | None:
    steps = {finding.step for finding in findings}
    if "gap" in steps:
        return "gap"
    # A proof that has lost a step, for want of an inverse of 2, does not follow.
    for part, finding in zip(statement.parts, findings, strict=True):
        if isinstance(part, Equations) and part.cites is not None and finding.step is None:
            return None
    return "follows" if "follows" in steps else None
