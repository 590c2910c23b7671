"""One engine's answer to one question: does this code correct rho failures?"""

from collections.abc import Generator, Iterator
from contextlib import closing
from dataclasses import dataclass, replace
from itertools import islice
from math import comb
from typing import Literal

from checkers import enumeration, formula, rank_engine, sat, smt
from checkers.group import AffineGroup
from checkers.orbits import Orbit, estimated_orbits, orbits
from checkers.pools import Inline, Pool, Processes, Task, Threads
from checkers.progress import Progress, silent
from checkers.witness import Witness, checked_witness
from codes.code import Code
from codes.edges import Edge, num_erased
from codes.errors import InternalError, Undecided

ENGINES = ("rank", "sat", "smt", "enumerate")
ENCODINGS = ("split", "oneshot")

Verdict = Literal["proved", "refuted", "unknown"]


@dataclass(frozen=True)
class Method:
    engine: str = "rank"
    encoding: str = "split"
    solver: str = sat.DEFAULT_SOLVER

    @property
    def by_orbit(self) -> bool:
        return self.engine != "enumerate" and self.encoding == "split"

    def __str__(self) -> str:
        details = {"sat": f" ({self.solver}, {self.encoding})", "smt": f" (z3, {self.encoding})"}
        return self.engine + details.get(self.engine, "")


@dataclass(frozen=True)
class Resources:
    jobs: int = 1
    cluster: Pool | None = None
    progress: Progress = silent


@dataclass(frozen=True)
class EngineRun:
    """What one engine found. `covered` failure sets, in `orbits` orbits, are known correctable."""

    engine: str
    method: str
    verdict: Verdict
    witness: Witness | None = None
    covered: int = 0
    orbits: int | None = None
    reason: str | None = None  # why the verdict is unknown


def run_engine(
    code: Code, rho: int, method: Method, group: AffineGroup, resources: Resources
) -> EngineRun:
    run = EngineRun(method.engine, str(method), "unknown", orbits=0 if method.by_orbit else None)
    # With more erased edges than checks, a smaller failure set is sure to hide a word already.
    size = next((r for r in range(rho) if num_erased(code.n, r) > code.num_checks), rho)
    total = comb(code.n, size)
    try:
        with closing(_steps(code, size, method, group, resources)) as steps:
            for covered, count, word in steps:
                if size == rho:
                    seen = None if run.orbits is None else run.orbits + count
                    run = replace(run, covered=run.covered + covered, orbits=seen)
                if word is not None:
                    return replace(
                        run, verdict="refuted", witness=checked_witness(code, word, size)
                    )
                resources.progress(f"{method}, n = {code.n}", run.covered, total)
    except (Undecided, MemoryError) as error:
        return replace(run, reason=reason_for(error))
    if run.covered != comb(code.n, rho):
        raise InternalError(f"{method} covered {run.covered} of {comb(code.n, rho)} failure sets")
    return replace(run, verdict="proved")


def reason_for(error: Undecided | MemoryError) -> str:
    return "out of memory" if isinstance(error, MemoryError) else str(error)


Step = tuple[int, int, list[Edge] | None]  # failure sets and orbits that passed; a hidden word


def _steps(
    code: Code, rho: int, method: Method, group: AffineGroup, resources: Resources
) -> Generator[Step, None, None]:
    resources.progress(f"{method}, n = {code.n}", 0, comb(code.n, rho))
    if method.engine == "enumerate":
        census = enumeration.census(code)
        fails = census.distance is not None and census.distance <= rho
        yield (0, 0, census.lightest) if fails else (comb(code.n, rho), 0, None)
    elif not method.by_orbit:
        yield from (resources.cluster or Processes(1)).ordered(_solve_all, (code, method), [rho])
    elif method.engine == "rank":
        compiled = rank_engine.repays_compiler(code, rho, estimated_orbits(group, rho))
        pool = resources.cluster or (Threads(resources.jobs) if compiled else Inline())
        size = rank_engine.batch_size(code, rho) * (8 if resources.cluster else 1)
        yield from pool.ordered(_eliminate, (code, compiled), batches(orbits(group, rho), size))
    else:
        pool = resources.cluster or Processes(resources.jobs)
        yield from pool.ordered(_solve_orbit, (code, method), orbits(group, rho))


def batches(stream: Iterator[Task], largest: int) -> Iterator[list[Task]]:
    """Small at first, since a code that fails mostly fails early."""
    size = 1
    while batch := list(islice(stream, size)):
        yield batch
        size = min(4 * size, largest)


def _eliminate(shared: tuple[Code, bool], batch: list[Orbit]) -> Step:
    code, compiled = shared
    passed, word = rank_engine.first_hidden_word(code, [orbit.cover for orbit in batch], compiled)
    return sum(orbit.size for orbit in batch[:passed]), passed, word


def solve(question: formula.Formula, method: Method) -> list[Edge] | None:
    """The edges that are 1 in a model from the method's solver, or None if there is none."""
    model = smt.solve(question) if method.engine == "smt" else sat.solve(question, method.solver)
    return None if model is None else question.word(model)


def _solve_orbit(shared: tuple[Code, Method], orbit: Orbit) -> Step:
    code, method = shared
    word = solve(formula.hidden_word(code, orbit.cover), method)
    return (orbit.size, 1, None) if word is None else (0, 0, word)


def _solve_all(shared: tuple[Code, Method], rho: int) -> Step:
    code, method = shared
    word = solve(formula.light_word(code, rho), method)
    return (comb(code.n, rho) if word is None else 0), 0, word
