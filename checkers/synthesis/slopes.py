"""Searching the slope families for a code that corrects rho failures."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain, combinations, islice
from math import comb, gcd

from graphcodes.checkers.decide import witness_against
from graphcodes.checkers.engines import orbit_walk
from graphcodes.checkers.run import Run
from graphcodes.checkers.running.pools import batches
from graphcodes.checkers.symmetry.finding import find_symmetry
from graphcodes.checkers.symmetry.orbits import orbits
from graphcodes.codes.base.clock import checkpoint, report, reporting
from graphcodes.codes.base.errors import MAX_CHECKS, MAX_SLOPES, Undecided, reason_for, whole_number
from graphcodes.codes.constructions.slopes import Slope, SlopeCode
from graphcodes.codes.graphs.topology import Cover

_SCREEN = 2000  # failure sets that a candidate must survive before the full proof
_COMPARE_ALL = 13  # up to this n, where ranks are irregular, the search goes on after a success


@dataclass(frozen=True)
class Best:
    code: str | None = None
    rank: int | None = None
    tried: int = 0
    reason: str | None = None  # why the search stopped early


def distinct_slopes(n: int) -> list[int]:
    """A slope and its inverse give the same checks."""
    return [a for a in range(2, n) if gcd(a, n) > 1 or a <= pow(a, -1, n)]


def candidates(n: int, rho: int) -> Iterator[tuple[Slope, ...]]:
    """All choices of rho - 2 slopes, with small slopes first.

    Loops come last. Without them a family sums to zero at prime n, which saves one check.
    """
    slopes, size = distinct_slopes(n), rho - 2
    if not size:
        yield ()
        return
    for with_loops in range(size + 1):
        for last in range(size - 1, len(slopes)):
            for others in combinations(slopes[:last], size - 1):
                chosen = (*others, slopes[last])
                for looped in combinations(chosen, with_loops):
                    yield tuple(Slope(a, a in looped) for a in chosen)


def checked_failures(n: int, rho: int) -> int:
    return whole_number(f"rho at n = {n}", rho, 2, min(n, 2 + MAX_SLOPES, MAX_CHECKS // n))


def best_slopes(n: int, rho: int, most: int, run: Run, redundancy: int = MAX_CHECKS) -> Best:
    """Among the first `most` candidates, one whose rank is at most `redundancy`."""
    total = comb(len(distinct_slopes(n)), rho - 2) << (rho - 2)
    best = Best()
    try:
        # The screen only rejects, so the symmetry of C2 will do to pick its sets.
        group = find_symmetry(SlopeCode(n)).group
        screen = [orbit.cover for orbit in islice(orbits(group, rho), _SCREEN)]
        for slopes in islice(candidates(n, rho), most):
            checkpoint()
            report(f"candidates, n = {n}", best.tried, min(most, total))
            best, code = replace(best, tried=best.tried + 1), SlopeCode(n, slopes)
            if _rejected(code, screen, best.tried):
                continue
            rank = code.rank
            if rank > redundancy or (best.rank is not None and rank >= best.rank):
                continue
            with reporting(None):
                witness = witness_against(code, rho, run)
            if witness:
                cover = witness.cover
                spare = [v for v in range(n) if v not in cover][: rho - len(cover)]
                screen.insert(0, tuple(sorted((*cover, *spare))))
            else:
                best = replace(best, code=code.name, rank=rank)
                if n > _COMPARE_ALL:
                    return best
    except (Undecided, MemoryError) as error:
        return replace(best, reason=reason_for(error))
    if best.code is None and total > most:
        return replace(best, reason=f"the limit of {most} candidates was reached")
    return best


def _rejected(code: SlopeCode, screen: list[Cover], tried: int) -> bool:
    """The set that sinks a candidate moves to the front."""
    rho = len(screen[0])
    compiled = orbit_walk.repays_compiler(code, rho, tried + len(screen))
    batched = batches(iter(screen), orbit_walk.batch_size(code, rho))
    dimensions = (orbit_walk.hidden_dimensions(code, covers, compiled) for covers in batched)
    for index, dimension in enumerate(chain.from_iterable(dimensions)):
        if dimension:
            screen.insert(0, screen.pop(index))
            return True
    return False
