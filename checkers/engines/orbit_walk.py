"""The rank engine's plainest method: one elimination for each orbit of failure sets."""

from collections.abc import Iterator
from itertools import groupby

from graphcodes.checkers.engines.engine import Question, Step, Steps, total_of
from graphcodes.checkers.engines.hidden import batch_size, hidden_dimensions
from graphcodes.checkers.engines.rank_costs import cost_of_set
from graphcodes.checkers.running.pools import batches
from graphcodes.checkers.running.resources import Resources
from graphcodes.checkers.symmetry.orbits import Orbit
from graphcodes.codes.graphs.failures import Loss
from graphcodes.codes.kernels.runtime import loader


def orbit_steps(question: Question, resources: Resources) -> Steps:
    code, rho = question.code, question.rho
    compiled = loader.is_loaded(cost_of_set(code, rho).module)
    size = batch_size(code, rho) * (8 if resources.cluster else 1)
    return resources.pool(compiled).ordered(
        judge_orbits, (question.without_group(), compiled), batches(question.covers(), size)
    )


def judge_orbits(shared: tuple[Question, bool], batch: list[Orbit]) -> Step:
    question, compiled = shared

    def steps() -> Iterator[Step]:
        for _, group in groupby(batch, key=lambda orbit: len(orbit.cover)):
            covers, sizes = zip(*group, strict=True)
            dimensions = hidden_dimensions(question.code, covers, compiled)
            for cover, size, dimension in zip(covers, sizes, dimensions, strict=True):
                yield question.judged(Loss(cover), size, bool(dimension))

    return total_of(steps(), question.failures.goes_on)
