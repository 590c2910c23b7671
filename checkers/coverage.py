"""Which theorem for all n answers a question. It checks a verdict, and never gives one."""

from dataclasses import dataclass

from graphcodes.checkers.task import Status, Verdict
from graphcodes.codes.base.errors import InternalError
from graphcodes.codes.code.code import Code, Guarantee
from graphcodes.codes.constructions.names import working_code


@dataclass(frozen=True)
class Coverage:
    """`name` is a statement that `theorems` lists, and `verdict` is what follows from it."""

    name: str
    verdict: Status


def covering_theorem(code: Code, rho: int, rank: int | None = None) -> Coverage | None:
    """A code that corrects some failures corrects fewer, and no more than n nodes can fail."""
    if (known := code.guarantee()) and known.theorem:
        if known.corrects and rho <= known.failures:
            return Coverage(known.theorem, "proved")
        if not known.corrects and rho >= min(known.failures, code.n):
            return Coverage(known.theorem, "refuted")
    if _below_singleton(code, rho, rank):
        name = "singleton_bound" if code.has_default_model else "singleton_any_graph"
        return Coverage(name, "refuted")
    return None


def _below_singleton(code: Code, rho: int, rank: int | None) -> bool:
    return rank is not None and rank < code.graph.erased_range(rho)[0]


def proved_rank(code: Code) -> tuple[str, int] | None:
    """The statement that gives this code's rank, and the rank."""
    known = code.guarantee()
    if known == Guarantee(2, True, "c2_corrects_iff"):
        return "c2_rank", 2 * code.n - 1
    if known == Guarantee(3, True, "c3_corrects_iff") and code.n >= 5:
        return "c3_rank", 3 * code.n - 2
    return None


def require_consistent(code: Code, found: Verdict) -> None:
    if not found.failures.is_any_nodes:
        return
    rho, verdict, rank = found.rho, found.verdict, found.rank
    if verdict == "proved" and _below_singleton(code, rho, rank):
        raise InternalError("an engine proved a code that beats the Singleton bound")
    if (theorem := covering_theorem(code, rho)) and verdict not in ("unknown", theorem.verdict):
        raise InternalError(
            f"the engines say {verdict}, but {theorem.name} gives {theorem.verdict}"
        )
    if (known := proved_rank(code)) and rank not in (None, known[1]):
        raise InternalError(f"the rank came out as {rank}, but {known[0]} gives {known[1]}")


def working_alternative(code: Code, rho: int) -> str | None:
    """For a built-in code that fails; a user's own is not ours to replace."""
    if code.origin == "user" or not code.has_default_model:
        return None
    return working_code(code.n, rho)
