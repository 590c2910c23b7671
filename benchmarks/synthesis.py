"""How fast the search for optimal codes goes through candidates."""

from benchmarks.measure import figure, seconds_of, table
from graphcodes.checkers.synthesis.plans import Goal, attempt, probe
from graphcodes.checkers.synthesis.random_search import by_orbits
from graphcodes.codes.fields.finite_field import BINARY
from graphcodes.codes.graphs.kinds import Undirected


def _rate(n):
    """In the first space of candidates that the search would keep."""
    goal = Goal(Undirected(n), BINARY, 3, 3 * n - 3, 0)
    plans = (plan for group in by_orbits(goal) for plan, _ in probe(goal, (group, 0, 8)).plans)
    plan, tries = next(plan for plan in plans if len(plan.order) >= 10), []
    seconds = seconds_of(lambda: tries.extend(attempt(goal, (plan, k)).tries for k in range(10)))
    return [n, plan.group, len(plan.order), figure(round(sum(tries) / seconds, -3))]


def synthesis():
    return table(["n", "Group", "Orbits", "Candidates per second"], map(_rate, (16, 26, 43, 60)))
