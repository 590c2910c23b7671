"""The minimum distance, closed in from both ends.

A proved rho raises the lower bound, and a witness lowers the upper one. Each step is the cheaper
of the two, since there are few failure sets both of few nodes and of nearly all. Where the
words are few, one search through them takes the place of all further steps.
"""

from contextlib import closing, suppress
from dataclasses import dataclass, replace
from functools import partial

from graphcodes.checkers.decide import Decider, Decision
from graphcodes.checkers.engines.run import EngineRun, Verdict
from graphcodes.checkers.engines.word_search import TooSlow
from graphcodes.checkers.symmetry.orbits import estimated_orbits
from graphcodes.checkers.witness import Witness, checked_witness
from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.base.errors import InternalError, Undecided, reason_for
from graphcodes.codes.code.code import require_data

_QUICK_SECONDS = 0.1  # while the steps are this short, a lighter word may be near


@dataclass(frozen=True)
class Distance:
    """d is at least `at_least`, and at most the weight of `last.witness` if there is one.

    The verdict of `last` is `refuted` where the two meet, and `proved` for the zero code.
    """

    at_least: int
    last: Decision

    @property
    def value(self) -> int | None:
        return self.at_least if self.last.verdict == "refuted" else None


def find_distance(decider: Decider, known: Witness | None = None, at_least: int = 1) -> Distance:
    """A witness that is `known`, and a lower bound that was proved, spare that much of the work."""
    require_data(decider.code)
    lower, best = min(at_least, decider.code.n), Decision("refuted", known)
    may_search = len(decider.engines) == 1
    try:
        while best.witness is None or lower < len(best.witness.cover):
            rho = _cheaper_end(decider, lower, best.witness)
            if best.witness and decider.may_forecast and decider.seconds(rho) > _QUICK_SECONDS:
                decider.forecast(len(best.witness.cover) - 1)
            if best.witness and may_search and (found := _searched(decider, rho, best.witness)):
                if found.verdict == "refuted" and found.witness:
                    return _settled(lower, len(found.witness.cover), found)
                best, may_search = replace(found, verdict="refuted"), False
                checkpoint()
                continue
            decision = decider.decide(rho)
            if decision.verdict == "unknown":
                return Distance(lower, replace(decision, witness=best.witness))
            if decision.witness:
                best = decision
            elif rho == decider.code.n:
                return Distance(1, decision)
            else:
                lower = rho + 1
    except (Undecided, MemoryError) as error:
        return Distance(lower, Decision("unknown", best.witness, reason=reason_for(error)))
    return _settled(lower, len(best.witness.cover), best)


def _settled(lower: int, weight: int, decision: Decision) -> Distance:
    if weight < lower:
        raise InternalError(f"rho = {lower - 1} was proved, but a witness refutes it")
    return Distance(weight, decision)


def _cheaper_end(decider: Decider, lower: int, witness: Witness | None) -> int:
    """The next rho to decide. Without a witness, the failure of all nodes gives one at once."""
    upper = decider.code.n if witness is None else len(witness.cover) - 1
    return min(lower, upper, key=partial(_cost, decider))


def _cost(decider: Decider, rho: int) -> int:
    """Failure sets times erased edges. Past the number of checks, the first set refutes."""
    code = decider.code
    if (unknowns := code.graph.erased_range(rho)[0]) > code.num_checks:
        return 4 * (code.num_checks + code.n) if code.basis is None else 0
    return estimated_orbits(decider.symmetry.group, rho) * unknowns


def _searched(decider: Decider, rho: int, witness: Witness) -> Decision | None:
    """A search of the words in place of the step to rho and all after, if the engine has one.

    Its witness is the lightest so far. The verdict is `unknown` if there may be a lighter one.
    """
    [engine], step, most = decider.engines, decider.question(rho), len(witness.cover) - 1
    if not (search := engine.lighter_words(step, most + 1, decider.resources)):
        return None
    way, words = search
    verdict: Verdict = "unknown"
    with suppress(TooSlow, Undecided), closing(words):  # the steps then go on, or meet the limit
        decider.forecast(most)
        for word in words:
            found = checked_witness(step.code, word, most, None, engine.smallest_cover)
            witness = min(witness, found, key=lambda each: len(each.cover))
        verdict = "refuted"
    run = EngineRun(engine.name, str(engine), "refuted", witness, way=way)
    return Decision(verdict, witness, (run,))
