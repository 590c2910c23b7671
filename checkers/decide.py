"""Verdicts and minimum distances: the chosen engines run, and they must agree."""

from dataclasses import dataclass, field
from functools import cached_property
from math import comb

from checkers import enumeration, formula, rank_engine, sat
from checkers.engines import (
    ENCODINGS,
    ENGINES,
    EngineRun,
    Method,
    Resources,
    Verdict,
    reason_for,
    run_engine,
)
from checkers.orbits import estimated_orbits
from checkers.symmetry import Symmetry, find_symmetry
from checkers.witness import Witness
from codes.code import Code
from codes.edges import num_erased
from codes.errors import InputError, InternalError, Undecided, one_of
from codes.rank import RowSpace, row_space

_ALL_SECONDS = 60  # `all` leaves out a solver that is expected to need longer
_WARM_NODES = 2000  # below this, the rank is too quick to wait for the compiler


@dataclass(frozen=True)
class Decision:
    verdict: Verdict
    witness: Witness | None = None
    runs: tuple[EngineRun, ...] = ()
    skipped: dict[str, str] = field(default_factory=dict)  # engine: why it did not run
    reason: str | None = None


@dataclass(frozen=True)
class Distance:
    """`at_least` is the distance if there is a witness, and a bound if there is a `reason`."""

    at_least: int
    last: Decision

    @property
    def value(self) -> int | None:
        return self.at_least if self.last.witness else None


def methods_for(engine: str, encoding: str, solver: str | None) -> list[Method]:
    one_of("engine", engine, (*ENGINES, "all"))
    one_of("encoding", encoding, ENCODINGS)
    name = sat.solver_name(solver)
    if solver is not None and engine not in ("sat", "all"):
        raise InputError(f"a solver is for the engine sat or all, not {engine}")
    if encoding != "split" and engine in ("rank", "enumerate"):
        raise InputError(f"the encoding {encoding} is for the engine sat, smt or all, not {engine}")
    chosen = ENGINES if engine == "all" else (engine,)
    return [Method(e, encoding if e in ("sat", "smt") else "split", name) for e in chosen]


class Decider:
    """Questions about one code. Its symmetry is found once, when an engine first needs it."""

    def __init__(
        self,
        code: Code,
        methods: list[Method] | None = None,
        use_symmetry: bool = True,
        resources: Resources | None = None,
    ) -> None:
        self.code, self._use_symmetry = code, use_symmetry
        self._methods, self._resources = methods or [Method()], resources or Resources()
        if len(self._methods) == 1 and self._methods[0].engine == "enumerate":
            enumeration.require_small(code)
        elif len(self._methods) == 1 and self._methods[0].encoding == "oneshot":
            formula.require_oneshot(code)
        self._by_orbit = any(method.by_orbit for method in self._methods)

    @cached_property
    def symmetry(self) -> Symmetry:
        if not self._use_symmetry:
            return Symmetry(self.code.n)
        return find_symmetry(self.code, self._resources.jobs)

    def row_space(self, rho: int) -> RowSpace:
        """The rank, helped by whatever `decide(rho)` is about to need anyway."""
        if not self._by_orbit:
            return row_space(self.code)
        sets = estimated_orbits(self.symmetry.group, rho)
        local = self._methods[0].engine == "rank" and self._resources.cluster is None
        if local and self.code.n > _WARM_NODES:
            rank_engine.start_compiler_for(self.code, rho, sets)
        return row_space(self.code, self.symmetry.shift)

    def decide(self, rho: int) -> Decision:
        try:
            group = (self.symmetry if self._by_orbit else Symmetry(self.code.n)).group
        except (Undecided, MemoryError) as error:
            return Decision("unknown", reason=reason_for(error))
        runs, skipped = [], {}
        for method in self._methods:
            if len(self._methods) > 1 and (why := self._out_of_reach(method, rho)):
                skipped[method.engine] = why
            else:
                runs.append(run_engine(self.code, rho, method, group, self._resources))
        return _combine(tuple(runs), skipped)

    def settle(self, rho: int) -> Witness | None:
        """The witness, or None if proved. For callers with no place for `unknown`, it raises."""
        decision = self.decide(rho)
        if decision.verdict == "unknown":
            raise Undecided(decision.reason)
        return decision.witness

    def distance(self, refuted: Witness | None = None) -> Distance:
        """The least rho that is refuted. A known witness spares the last step."""
        n = self.code.n
        # Only with as many checks as edges can the code be zero; one failure set shows that.
        may_be_zero = self.code.num_checks >= self.code.num_edges and not refuted
        if may_be_zero and (everything := self.decide(n)).verdict != "refuted":
            return Distance(1, everything)
        for rho in range(1, n + 1):
            if refuted and len(refuted.cover) == rho:
                return Distance(rho, Decision("refuted", refuted))
            if (decision := self.decide(rho)).verdict != "proved":
                if decision.witness and len(decision.witness.cover) != rho:
                    raise InternalError(f"rho = {rho - 1} was proved, but a witness refutes it")
                return Distance(rho, decision)
        raise InternalError("a code that is not zero survived the failure of all its nodes")

    def _out_of_reach(self, method: Method, rho: int) -> str | None:
        if method.engine == "rank":
            return None
        if method.engine == "enumerate":
            return enumeration.too_big(self.code)
        native = method.engine == "sat" and method.solver == sat.DEFAULT_SOLVER
        unknowns = min(num_erased(self.code.n, rho), self.code.num_checks + self.code.n)
        # Rough fits to timings on C3. Resolution takes exponential time on parity constraints.
        if not method.by_orbit:
            sets, seconds = (
                comb(self.code.n, rho),
                0.002 if native else 2 ** min(unknowns / 5 - 12, 99),
            )
        else:
            sets = estimated_orbits(self.symmetry.group, rho)
            if native:
                seconds = 0.002 + (unknowns / 4000) ** 2
            elif method.engine == "smt":
                seconds = 0.01 + unknowns / 1500 + (unknowns / 450) ** 3
            else:
                seconds = 0.002 + 2 ** min(unknowns / 8 - 11, 99)
        if sets > _ALL_SECONDS / seconds:
            return f"expected to need over {_ALL_SECONDS} s; choose this engine alone to try"
        return None


def _combine(runs: tuple[EngineRun, ...], skipped: dict[str, str]) -> Decision:
    verdicts = {run.verdict for run in runs}
    if {"proved", "refuted"} <= verdicts:
        answers = ", ".join(f"{run.method} says {run.verdict}" for run in runs)
        raise InternalError(f"the engines disagree: {answers}")
    if "refuted" in verdicts:
        witness = next(run.witness for run in runs if run.witness)
        return Decision("refuted", witness, runs, skipped)
    if verdicts == {"proved"}:
        return Decision("proved", None, runs, skipped)
    return Decision("unknown", None, runs, skipped, next(run.reason for run in runs if run.reason))
