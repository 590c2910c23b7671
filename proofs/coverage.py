"""Which theorem for all n answers a question. It stands beside a verdict and never decides one."""

from dataclasses import dataclass

from graphcodes.checkers.decide import Decider
from graphcodes.checkers.engines.rank_engine import plain_seconds
from graphcodes.checkers.engines.run import Verdict
from graphcodes.checkers.symmetry.orbits import estimated_orbits
from graphcodes.codes.algebra.arithmetic import classify, is_prime
from graphcodes.codes.code import Code
from graphcodes.codes.constructions.cone import ConeCode
from graphcodes.codes.constructions.field_code import FieldCode
from graphcodes.codes.constructions.frame import FrameCode
from graphcodes.codes.constructions.reductions import LoopsCode, TrianglesCode
from graphcodes.codes.constructions.rivals import GabidulinCode, MdsCode, ProductCode
from graphcodes.codes.constructions.slopes import Slope, SlopeCode
from graphcodes.codes.errors import InternalError

_QUICK_SECONDS = 0.3  # as the rank engine estimates them
_CORRECT_BY_CONSTRUCTION = (MdsCode, GabidulinCode, ConeCode, FrameCode)  # also where Coq is silent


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
    if statement := _statement_about(code):
        name, failures, corrects = statement
        if corrects and rho <= failures:
            return Coverage(name, "proved")
        if not corrects and rho >= min(failures, code.n):
            return Coverage(name, "refuted")
    if _below_singleton(code, rho, rank):
        name = "singleton_bound" if code.has_default_model else "singleton_any_graph"
        return Coverage(name, "refuted")
    return None


def _below_singleton(code: Code, rho: int, rank: int | None) -> bool:
    return rank is not None and rank < code.graph.erased_range(rho)[0]


def _statement_about(code: Code) -> tuple[str, int, bool] | None:
    """Its name, its number of failures, and whether it says that the code corrects them.

    The class must be the very one that the statement describes: a subclass may have other checks.
    """
    if type(code) is SlopeCode:
        return _statement_about_slopes(code)
    if type(code) is FieldCode:
        name = "field_corrects"
    elif type(code) is ConeCode:
        name = f"cone_{code.graph.kind}"
    elif type(code) is ProductCode:
        name = "product_undirected"
    elif type(code) is FrameCode and (code.rho == code.J or code.n - 1 > code.J):
        name = "frame_simple"  # where it has sums in K, the degree n - 1 - J must not be zero
    else:
        return None
    return (name, code.rho, True) if code.rho <= code.n else None


def _statement_about_slopes(code: SlopeCode) -> tuple[str, int, bool] | None:
    n = code.n
    rho, primitive = 2 + len(code.slopes), classify(n) == "primitive"
    if code.slopes != tuple(Slope(2**t) for t in range(1, rho - 1)):
        return None
    if rho == 2:
        return "c2_corrects_iff", 2, is_prime(n) and n != 2
    if rho == 3:
        return "c3_corrects_iff", 3, primitive
    return ("doubling_corrects", rho, True) if primitive and rho <= n else None


def proved_rank(code: Code) -> tuple[str, int] | None:
    """The statement that gives this code's rank, and the rank."""
    statement = _statement_about(code)
    if statement == ("c2_corrects_iff", 2, True):
        return "c2_rank", 2 * code.n - 1
    if statement == ("c3_corrects_iff", 3, True) and code.n >= 5:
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


def known_to_correct(code: Code, rho: int) -> bool | None:
    """By a theorem, by construction, or by a computation that is over in a moment. Else None."""
    if theorem := covering_theorem(code, rho):
        return theorem.verdict == "proved"
    if code.name.startswith(("optimal:", "near:")):  # the baseline verifies those that are stored
        return rho <= (code.default_rho or 0) or None
    if type(code) in _CORRECT_BY_CONSTRUCTION and rho <= (code.default_rho or 0):
        return True
    if (parts := _parts(code)) and all(known_to_correct(part, rho) for part in parts):
        return True
    if code.n > 500:
        return None
    decider = Decider(code)
    sets = estimated_orbits(decider.symmetry.group, rho)
    if sets > _QUICK_SECONDS / plain_seconds(code, rho):
        return None
    return decider.settle(rho) is None


def _parts(code: Code) -> list[Code]:
    """Codes on other graphs that make up this one. It corrects whatever they all correct."""
    if type(code) is LoopsCode:
        return [code.simple]
    return [code.undirected, code.simple] if type(code) is TrianglesCode else []
