"""Which theorem for all n answers a question. For `verify` it never decides the verdict."""

from dataclasses import dataclass

from graphcodes.checkers.decide import Decider
from graphcodes.checkers.engines.run import Verdict
from graphcodes.checkers.running.pools import job_count
from graphcodes.checkers.running.resources import Resources
from graphcodes.codes.base.clock import Progress, silent
from graphcodes.codes.base.errors import InternalError
from graphcodes.codes.code.code import Code, Guarantee


@dataclass(frozen=True)
class Coverage:
    """`name` is a statement that `theorems` lists, and `verdict` is what follows from it."""

    name: str
    verdict: Verdict

    @property
    def sentence(self) -> str:
        """For a line beside the verdict. A theorem for all n is applied here to one n."""
        return f"this verdict also follows from {self.name}, proved in Coq; see graphcodes theorems"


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


def require_consistent(code: Code, rho: int, verdict: Verdict, rank: int | None) -> None:
    if verdict == "proved" and _below_singleton(code, rho, rank):
        raise InternalError("an engine proved a code that beats the Singleton bound")
    if (theorem := covering_theorem(code, rho)) and verdict not in ("unknown", theorem.verdict):
        raise InternalError(
            f"the engines say {verdict}, but {theorem.name} gives {theorem.verdict}"
        )
    if (known := proved_rank(code)) and rank not in (None, known[1]):
        raise InternalError(f"the rank came out as {rank}, but {known[0]} gives {known[1]}")


def corrects(code: Code, rho: int, progress: Progress = silent) -> bool:
    """By a theorem if there is one, and else by computing. Raises `Undecided` at a limit."""
    if theorem := covering_theorem(code, rho):
        return theorem.verdict == "proved"
    if (known := code.guarantee()) and known.corrects and rho <= known.failures:
        return True
    if (parts := code.parts()) and all(corrects(part, rho, progress) for part in parts):
        return True
    return Decider(code, resources=Resources(job_count(None), None, progress)).settle(rho) is None
