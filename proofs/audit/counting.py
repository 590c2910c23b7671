"""Appendix C, the arithmetic: I_{a,t,s}, Claims 13 and 14, and Corollary 10."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import Any

from graphcodes.proofs.audit.judging import satisfiable
from graphcodes.proofs.audit.vocabulary import Claim, Objection, Statement, half
from graphcodes.proofs.predictions import not_primitive

ConditionsByT = Iterable[tuple[int, Any]]
Conditions = Callable[..., ConditionsByT]
"""From n and the numbers I_t = I_{i,t,i}, the conditions for each t. Z3's integers work too."""

CLAIM_13 = Statement("claim-13", "A recurrence for I_{i,t,i}", not_primitive)
CLAIM_14 = Statement("claim-14", "The parity of I_{i,t,i}", not_primitive)
COROLLARY_10 = Statement("corollary-10", "I_{i,(n-1)/2,i} is even", not_primitive)


@lru_cache(maxsize=1024)
def counts(n: int, a: int, s: int) -> list[int]:
    """I_{a,t,s} for t = 0, ..., n - 1: the pairs tau < t, l < 2^tau with 2^tau s - l a = a/2."""
    target, found = half(n, a), [0]
    solutions: dict[int, list[int]] = {}
    for ell in range(n):
        solutions.setdefault(ell * a % n, []).append(ell)
    for tau in range(n - 1):
        residues = solutions.get((2**tau * s - target) % n, ())
        found.append(found[-1] + sum((2**tau - ell + n - 1) // n for ell in residues))
    return found


def x(n: int, t: int) -> int:
    return int(half(n, 2**t) >= half(n, 1))


def for_all_i(conditions: Conditions) -> Objection:
    def objection(n: int, **form: bool) -> str | None:
        for i in range(1, n):
            count = counts(n, i, i)
            for t, holds in conditions(n, count, **form):
                if not holds:
                    return f"for i = {i} and t = {t}: I = {count[t]} and x_t = {x(n, t)}"
        return None

    return objection


def follows(conclusion: Conditions, *cited: Conditions) -> Objection:
    """Z3 looks for any integers that meet the cited conditions and not the conclusion."""

    def objection(n: int) -> str | None:
        import z3

        count = [z3.Int(f"I_{t}") for t in range(n)]
        solver = z3.Solver()
        solver.add([condition for premise in cited for _, condition in premise(n, count)])
        solver.add(z3.Not(z3.And([condition for _, condition in conclusion(n, count)])))
        if not satisfiable(solver):
            return None
        values = [solver.model().eval(c, model_completion=True) for c in count[: n // 2 + 1]]
        return f"the premises allow I_0, I_1, ... = {', '.join(map(str, values))}"

    return objection


def part_of(
    statement: Statement, part: str, says: str, cites: Sequence[Conditions] = (), **fields: Any
) -> Callable[[Claim], Claim]:
    """Like `Statement.fact`, for conditions that hold for all i and follow from those cited."""

    def add(conditions: Claim) -> Claim:
        step = follows(conditions, *cites) if cites else None
        statement.fact(part, says, step=step, **fields)(for_all_i(conditions))
        return conditions

    return add


@part_of(CLAIM_13, "differences", "I_t - I_{t-1} = floor(2^(t-1) / n) + x_t")
def differences(n: int, count: Sequence[Any]) -> ConditionsByT:
    for t in range(1, (n + 1) // 2):
        yield t, count[t] - count[t - 1] == 2 ** (t - 1) // n + x(n, t)


@part_of(
    CLAIM_13,
    "step (a)",
    "I_{t-1} - I_{t-2} = floor(2^(t-2) / n) + x_{t-1}",
    erratum="printed with I_t - I_{t-1} on the left",
)
def step_a(n: int, count: Sequence[Any], printed: bool = False) -> ConditionsByT:
    back = 0 if printed else 1
    for t in range(2, (n + 1) // 2):
        yield t, count[t - back] - count[t - back - 1] == 2 ** (t - 2) // n + x(n, t - 1)


@part_of(
    CLAIM_13,
    "statement",
    "I_t - I_{t-1} = 2(I_{t-1} - I_{t-2}) - x_{t-1} + x_t for 2 <= t <= (n-1)/2",
    cites=[differences],
    vacuous=lambda n: not range(2, (n + 1) // 2),
)
def claim_13(n: int, count: Sequence[Any]) -> ConditionsByT:
    for t in range(2, (n + 1) // 2):
        right = 2 * (count[t - 1] - count[t - 2]) - x(n, t - 1) + x(n, t)
        yield t, count[t] - count[t - 1] == right


@part_of(CLAIM_14, "base", "I_0 = I_1 = 0")
def base(n: int, count: Sequence[Any]) -> ConditionsByT:
    return [(0, count[0] == 0), (1, count[1] == 0)]


@part_of(
    CLAIM_14,
    "statement",
    "I_t + x_t is even for 1 <= t <= (n-1)/2",
    cites=[claim_13, base],
    erratum="printed from t = 0 on, where x_0 = 1",
)
def claim_14(n: int, count: Sequence[Any], printed: bool = False) -> ConditionsByT:
    first = 0 if printed else 1
    return [(t, (count[t] + x(n, t)) % 2 == 0) for t in range(first, (n + 1) // 2)]


@COROLLARY_10.fact("indicator", "x_{(n-1)/2} = 0")
def last_indicator(n: int) -> str | None:
    return f"2^{(n - 3) // 2} mod {n} = {half(n, 2 ** (n // 2))}" if x(n, n // 2) else None


@part_of(COROLLARY_10, "statement", "I_{i,(n-1)/2,i} is even", cites=[claim_14])
def corollary_10(n: int, count: Sequence[Any]) -> ConditionsByT:
    return [(n // 2, count[n // 2] % 2 == 0)]
