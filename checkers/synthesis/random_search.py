"""The random search among codes with a prescribed group.

It goes in rounds. Each probes some more groups, those with the fewest orbits of failure sets first,
and then spends more than the last on the plans that promise most. No choice depends on the clock or
on the number of jobs, so a seed always gives the same code.
"""

import heapq
from collections import Counter
from collections.abc import Generator, Iterator
from contextlib import closing
from itertools import chain, count, islice
from math import ceil, comb
from typing import Any, NamedTuple

import numpy as np

from graphcodes.checkers.run import Run
from graphcodes.checkers.running.pools import Threads
from graphcodes.checkers.synthesis.groups import cores
from graphcodes.checkers.synthesis.plans import Goal, Plan, PlanRecord, attempt, probe
from graphcodes.checkers.synthesis.setting import MAX_COPIES, MAX_EXTRA, Arrangement, arrangements
from graphcodes.codes.algebra.linear import matrix_rank
from graphcodes.codes.base.clock import checkpoint, report
from graphcodes.codes.constructions.stored import on_edges
from graphcodes.codes.fields.finite_field import Symbols
from graphcodes.codes.kernels.candidates.calls import Tries
from graphcodes.codes.kernels.runtime.buffers import LANES

_HOPELESS_BITS = 60  # a group whose orbits would all pass by a smaller chance is left out
_GROUPS, _MODULES = 6, 8  # that a round probes anew, and for each
_AGAIN = 4  # groups that it probes further


class Found(NamedTuple):
    generators: list[list[int]]
    group: str
    checks: Symbols


def _if_invariant(goal: Goal, plan: Plan, checks: Symbols) -> Iterator[Found]:
    """Stabilizers were only sampled, so once in a while the group does not keep a candidate."""
    generators = plan.arrangement.generators().tolist()
    images = [checks[:, edges] for edges in on_edges(goal.graph, generators)]
    if matrix_rank(goal.field, np.vstack([checks, *images])) == matrix_rank(goal.field, checks):
        yield Found(generators, plan.group, checks)


Outcomes = Generator[tuple[PlanRecord, Tries], None, None]


def by_orbits(goal: Goal) -> Iterator[Arrangement]:
    """Groups on the n nodes, by their number of orbits. A bound by its order defers each count."""
    n, rho = goal.graph.n, goal.rho
    sets = comb(n, rho)
    too_many = ceil(_HOPELESS_BITS / max(goal.bits_per_orbit, _HOPELESS_BITS / (sets + 1)))
    sizes = [m for m in range(1, n + 1) if n - min(MAX_COPIES, n // m) * m <= MAX_EXTRA]
    waiting: list[tuple[float, int, Any]] = [
        (sets / core.order, number, core) for number, core in enumerate(chain(*map(cores, sizes)))
    ]
    heapq.heapify(waiting)
    number = len(waiting)  # settles ties in the heap, in the order of arrival
    while waiting:
        checkpoint()
        _, _, item = heapq.heappop(waiting)
        if isinstance(item, Arrangement):
            yield item
            continue
        if sets / item.order >= too_many:
            continue
        for arrangement in arrangements(item, n):
            found = sorted(orbit.size for orbit in islice(arrangement.orbits(rho), too_many))
            if len(found) < too_many:
                # A set with symmetries of its own splits into blocks, each of which must pass.
                orbits = float((1 + np.log2(len(item.listed()) / np.array(found))).sum())
                number += 1
                heapq.heappush(waiting, (orbits, number, arrangement))


class RandomSearch:
    """`effort` has the candidates that each group was given so far."""

    def __init__(self, goal: Goal, run: Run) -> None:
        self._goal = goal
        self._pool = run.cluster or Threads(run.cores)
        self._groups, self._tasks = by_orbits(goal), count()
        self._places: dict[Arrangement, int] = {}  # in the order of their orbits
        self._unfinished: dict[Arrangement, int] = {}  # and how many modules were probed
        self._records: list[PlanRecord] = []
        self.effort = Counter[str]()

    def candidates(self, most: int) -> Generator[Found, None, None]:
        """Those that pass on every orbit, until about `most` were tried or no plan is left."""
        for round_number in count():
            probes = [(a, 0, _MODULES) for a in islice(self._groups, _GROUPS + round_number)]
            for arrangement in sorted(self._unfinished, key=self._claim)[:_AGAIN]:
                start = self._unfinished.pop(arrangement)
                probes.append((arrangement, start, start + min(2 * start, 8 * _MODULES)))
            attempts = self._attempts(min(2 + 2 * round_number, 64))
            outcomes = 0
            with closing(self._probes(probes, most)) as probed, closing(attempts):
                for record, outcome in chain(probed, attempts):
                    record.add(outcome)
                    self.effort[record.plan.group] += outcome.tries
                    if outcome.checks is not None:
                        yield from _if_invariant(self._goal, record.plan, outcome.checks)
                    if self.effort.total() >= most:
                        return
                    self._report(most)
                    outcomes += 1
            if not outcomes and not probes:
                return

    def _claim(self, arrangement: Arrangement) -> int:
        """Less is sooner: a group with few orbits, of which few modules were probed."""
        return (2 + self._places[arrangement]) * self._unfinished[arrangement]

    def _report(self, most: int) -> None:
        tries = self.effort.total()
        report(f"n = {self._goal.graph.n}: {len(self.effort)} groups, {tries:,} tries", tries, most)

    def _probes(self, probes: list[tuple[Arrangement, int, int]], most: int) -> Outcomes:
        with closing(self._pool.ordered(probe, self._goal, probes)) as results:
            for (arrangement, _, stop), found in zip(probes, results, strict=True):
                self.effort.setdefault(found.group, 0)
                self._report(most)
                if found.has_more:
                    self._places.setdefault(arrangement, len(self._places))
                    self._unfinished[arrangement] = stop
                for plan, outcome in found.plans:
                    self._records.append(PlanRecord(plan, self._goal))
                    yield self._records[-1], outcome

    def _attempts(self, tasks: int) -> Outcomes:
        chosen = list(islice(self._schedule(), tasks))
        numbered = [(record.plan, next(self._tasks)) for record in chosen]
        with closing(self._pool.ordered(attempt, self._goal, numbered)) as outcomes:
            yield from zip(chosen, outcomes, strict=True)

    def _schedule(self) -> Iterator[PlanRecord]:
        """A plan loses promise as it passes the tries that its chance led us to expect."""

        def promise(record: PlanRecord) -> float:
            overdue = 1 + record.chance * record.given / 2
            # A rough estimate may be too low, so a plan that had few tries gets the benefit.
            doubt = 1 + 3 / (1 + record.given * record.plan.seconds)
            return record.chance * doubt / record.plan.seconds / overdue**3

        # A small space of candidates is soon exhausted.
        while records := [r for r in self._records if r.given < 4 << r.plan.terms]:
            best = max(records, key=promise)
            best.given += LANES << best.plan.doublings
            yield best
