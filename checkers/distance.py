"""The minimum distance, closed in from both ends.

A proved rho raises the lower bound, and a witness lowers the upper one. Each step is the cheaper
of the two, since there are few failure sets both of few nodes and of nearly all. Where the
words are few, one search through them takes the place of all further steps.
"""

from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial

from graphcodes.checkers.decide import Decider, Decision
from graphcodes.checkers.engines.run import EngineRun
from graphcodes.checkers.symmetry.orbits import estimated_orbits
from graphcodes.checkers.witness import Witness, checked_witness
from graphcodes.codes.base.errors import InternalError, Undecided, reason_for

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
    lower, best = min(at_least, decider.code.n), Decision("refuted", known)
    try:
        while best.witness is None or lower < len(best.witness.cover):
            rho = _cheaper_end(decider, lower, best.witness)
            if best.witness and decider.seconds(rho) > _QUICK_SECONDS:
                decider.forecast(len(best.witness.cover) - 1)
            if shortcut := _shortcut(decider, rho, lower, best.witness):
                return shortcut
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


def _shortcut(decider: Decider, rho: int, lower: int, witness: Witness | None) -> Distance | None:
    """An engine that runs alone may search the words, in place of the step to rho and all after."""
    if witness is None or len(decider.engines) > 1:
        return None
    [engine], step = decider.engines, decider.question(rho)
    if not (search := engine.lighter_words(step, len(witness.cover), decider.resources)):
        return None
    (way, words), weight = search, len(witness.cover) - 1
    try:
        decider.forecast(weight)
        with closing(words):
            for word in words:
                found = checked_witness(step.code, word, weight, None, engine.smallest_cover)
                witness = min(witness, found, key=lambda each: len(each.cover))
    except (Undecided, MemoryError) as error:
        return Distance(lower, Decision("unknown", witness, reason=reason_for(error)))
    run = EngineRun(engine.name, str(engine), "refuted", witness, way=way)
    return _settled(lower, len(witness.cover), Decision("refuted", witness, (run,)))
