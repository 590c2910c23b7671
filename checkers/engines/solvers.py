"""The SAT and SMT engines, which hand a formula to a solver in a child process.

The SAT solvers are CryptoMiniSat with native XOR, and those of PySAT. For Z3, an edge is a
bit-vector of length one, and a check is a sum.
"""

from abc import abstractmethod
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from importlib.util import find_spec
from math import comb, log2

from graphcodes.checkers.engines.engine import (
    BY_OVERLOADS,
    Approach,
    Engine,
    Question,
    Step,
    Steps,
    all_avoidable,
    disjoint_groups,
)
from graphcodes.checkers.engines.formula import (
    MAX_ONESHOT_NODES,
    Cnf,
    Formula,
    Term,
    field_refusal,
    hidden_word_formula,
    light_word_formula,
)
from graphcodes.checkers.running.pools import Processes
from graphcodes.codes.base.errors import InputError, Undecided, brief, one_of
from graphcodes.codes.code.code import Code
from graphcodes.codes.graphs.failures import Loss
from graphcodes.codes.parity.checks import Word

ENCODINGS = ("split", "oneshot")
CRYPTOMINISAT = "cryptominisat"
FALLBACK = "cadical195"  # where pycryptosat has no wheel
_ALIASES = {
    "cms": CRYPTOMINISAT,
    "cryptominisat5": CRYPTOMINISAT,
    "cryptosat": CRYPTOMINISAT,
    "cadical": "cadical195",
    "kissat": "kissat404",
    "glucose": "glucose42",
    "minisat": "minisat22",
}

# Local search costs seconds and cannot help on a formula without solutions. Gauss-Jordan
# elimination decides these formulas, so it stays on whatever the size.
_OPTIONS = {
    "sls": "0",
    "autodisablegauss": "0",
    "maxmatrixrows": "100000",
    "maxmatrixcols": "100000",
}
# Z3 does Gaussian elimination itself when `solve-eqs` runs on sums before they become clauses.
_TACTICS = ("simplify", "solve-eqs", "simplify", "bit-blast", "sat")


@dataclass(frozen=True)
class SolverEngine(Engine):
    """`split` makes a formula for each orbit, and `oneshot` a single one for all failure sets."""

    encoding: str = "split"

    def __post_init__(self) -> None:
        one_of("encoding", self.encoding, ENCODINGS)

    @abstractmethod
    def model(self, formula: Formula) -> set[int] | None:
        """The true variables of a model, or None if there is none."""

    @abstractmethod
    def seconds_per_set(self, unknowns: int) -> float:
        """A rough fit to timings on C3, for a failure set with this many erased edges."""

    def solve(self, formula: Formula) -> Word | None:
        """The word in a model, or None if there is none."""
        model = self.model(formula)
        return None if model is None else formula.word(model)

    @property
    def by_orbit(self) -> bool:
        return self.encoding == "split"

    def refusal(self, code: Code) -> str | None:
        if self.by_orbit or code.n <= MAX_ONESHOT_NODES:
            return field_refusal(code)
        return f"n for the one-shot formula must be from 1 to {MAX_ONESHOT_NODES}, not {code.n}"

    def seconds(self, question: Question) -> float:
        code, failures, rho = question.code, question.failures, question.rho
        erased = code.graph.most_erased(rho) + failures.plus
        unknowns = min(erased, code.num_checks + code.graph.degree)
        sets = question.estimated_covers() if self.by_orbit else comb(code.n, rho)
        sets *= failures.extras(code.graph)
        if layout := disjoint_groups(question):
            sets = sum(layout.num_overloads)
        sets = min(sets, 10**100)
        if code.field.p > 2:  # no solver eliminates modulo an odd p, so it must try values
            bits = (_guesses(code, rho) if unknowns < 1000 else unknowns) * log2(code.q)
            clauses = unknowns * code.width * code.field.m * code.field.p**2
            return float(sets * (0.01 + 1e-5 * clauses + 2 ** min(0.75 * bits - 13, 99)))
        return sets * self.seconds_per_set(unknowns * code.field.m)

    def steps(self, question: Question) -> Steps:
        code, failures = question.code, question.failures
        pool = question.cluster or Processes(question.jobs)
        if not self.by_orbit:
            yield from pool.ordered(_solve_all, (self, code), [question.rho])
            return
        solved = partial(pool.ordered, _solve_one, (self, question.for_workers()))
        if layout := disjoint_groups(question):
            overloads = layout.overloads(failures.rho + failures.plus)
            yield Step(0, 0, approach=Approach(1, BY_OVERLOADS, lists_sets=False))
            yield from solved((failures.loss_of(sorted(edges)), 0) for edges in overloads)
            yield all_avoidable(layout, question)._replace(orbits=0)
            return
        yield from solved(
            (loss, size)
            for cover, size in question.covers()
            for loss in failures.losses(code.graph, cover)
        )


def resolution_seconds(unknowns: int, by_orbit: bool) -> float:
    """A solver without Gaussian elimination takes exponential time on parity constraints."""
    if by_orbit:
        return 0.002 + 2 ** min(unknowns / 8 - 11, 99)
    return 2 ** min(unknowns / 5 - 12, 99)


def _guesses(code: Code, rho: int) -> int:
    """How many labels of one failure set must be tried before the checks force the others."""
    holding = defaultdict(set)
    for edge in code.graph.edges_at(range(rho)).tolist():
        for check in code.entries(edge):
            holding[check].add(edge)
    guesses, checks = 0, list(holding.values())
    while checks:
        settled = min(checks, key=len)
        guesses += len(settled) - 1
        checks = [rest for edges in checks if (rest := edges - settled)]
    return guesses


def _solve_one(shared: tuple[SolverEngine, Question], task: tuple[Loss, int]) -> Step:
    (engine, question), (loss, weight) = shared, task
    word = engine.solve(hidden_word_formula(question.code, loss.cover, loss.extra))
    step = question.judged(loss, weight, word is not None)
    return step._replace(word=word) if step.loss else step


def _solve_all(shared: tuple[SolverEngine, Code], rho: int) -> Step:
    engine, code = shared
    word = engine.solve(light_word_formula(code, rho))
    return Step(comb(code.n, rho), 0) if word is None else Step(0, 0, word)


def has_cryptominisat() -> bool:
    return find_spec("pycryptosat") is not None


def default_solver() -> str:
    return CRYPTOMINISAT if has_cryptominisat() else FALLBACK


@dataclass(frozen=True)
class SatEngine(SolverEngine):
    name = "sat"
    solver: str = field(default_factory=default_solver)

    def model(self, formula: Formula) -> set[int] | None:
        sums = [*formula.xors, *formula.sums]
        if [] in formula.clauses or any(total and not terms for terms, total in sums):
            return None  # some bindings reject these
        if self.solver == CRYPTOMINISAT:
            return _cryptominisat(formula)
        return _pysat(formula, self.solver)

    def seconds_per_set(self, unknowns: int) -> float:
        if self.solver != CRYPTOMINISAT:
            return resolution_seconds(unknowns, self.by_orbit)
        return 0.002 + (unknowns / 4000) ** 2 if self.by_orbit else 0.002

    def __str__(self) -> str:
        stands_in = self.solver == FALLBACK and not has_cryptominisat()
        note = "; CryptoMiniSat is not installed" if stands_in else ""
        return f"sat ({self.solver}, {self.encoding}{note})"


def solver_name(name: str) -> str:
    """The full name of a solver that is installed."""
    wanted = str(name or default_solver()).lower()
    wanted = _ALIASES.get(wanted, wanted)
    if wanted == CRYPTOMINISAT:
        if not has_cryptominisat():
            raise InputError(
                "CryptoMiniSat needs the package pycryptosat, which is not installed and has "
                f"no wheel for some systems; without a named solver, {FALLBACK} is used"
            )
        return wanted
    from pysat.solvers import SolverNames

    known = {
        full: names
        for full, names in vars(SolverNames).items()
        if not full.startswith("_") and full != "cryptosat"
    }
    for full, names in known.items():
        if wanted == full or wanted in names:
            return str(full)
    choices = ", ".join([CRYPTOMINISAT, *known])
    raise InputError(f"solver must be one of {choices}, not {brief(name)}")


def _cryptominisat(formula: Formula) -> set[int] | None:
    from pycryptosat import Solver

    cnf = Cnf(formula, native_xor=True)
    try:
        solver = Solver(options=_OPTIONS)
    except TypeError:  # older releases take no options, and are slower on large formulas
        solver = Solver()
    for members, odd in cnf.xors:
        solver.add_xor_clause(members, odd)
    solver.add_clauses(cnf.clauses)
    satisfiable, model = solver.solve()
    if satisfiable is None:
        raise Undecided("CryptoMiniSat gave up")
    return {variable for variable, value in enumerate(model) if value} if satisfiable else None


def _pysat(formula: Formula, name: str) -> set[int] | None:
    from pysat.solvers import Solver, SolverNames

    with Solver(name=getattr(SolverNames, name)[0]) as solver:
        for clause in Cnf(formula).all_clauses():
            solver.add_clause(clause)
        satisfiable = solver.solve()
        if satisfiable is None:
            raise Undecided(f"{name} gave up")
        return {literal for literal in solver.get_model() if literal > 0} if satisfiable else None


def _apply(operator: str, terms: Sequence[str], empty: str) -> str:
    if len(terms) > 1:
        return f"({operator} {' '.join(terms)})"
    return terms[0] if terms else empty


def assertions(formula: Formula, portable: bool) -> Iterator[str]:
    """The formula in SMT-LIB 2. Unless `portable`, it counts with Z3's own `at-most`."""
    bit = formula.names
    selectors = {variable: f"w_{node}" for node, variable in formula.selected.items()}
    holds = {variable: f"(= {name} #b1)" for variable, name in bit.items()} | selectors
    yield from (f"(declare-const {name} (_ BitVec 1))\n" for name in bit.values())
    yield from (f"(declare-const {name} Bool)\n" for name in selectors.values())
    for members, odd in formula.xors:
        yield f"(assert (= {_apply('bvadd', [bit[v] for v in members], '#b0')} #b{odd:d}))\n"
    for terms, total in formula.sums:
        yield _sum_assertion(terms, total, formula.p, holds)
    for clause in formula.clauses:
        literals = [holds[v] if v > 0 else f"(not {holds[-v]})" for v in clause]
        yield f"(assert {_apply('or', literals, 'false')})\n"
    if formula.at_most is not None and portable:
        size = len(selectors).bit_length()
        ones = [f"(ite {name} (_ bv1 {size}) (_ bv0 {size}))" for name in selectors.values()]
        yield f"(assert (bvule {_apply('bvadd', ones, '')} (_ bv{formula.at_most} {size})))\n"
    elif formula.at_most is not None:
        yield f"(assert ((_ at-most {formula.at_most}) {' '.join(selectors.values())}))\n"


def _sum_assertion(terms: list[Term], total: int, p: int, holds: dict[int, str]) -> str:
    """A sum modulo an odd p, in bit-vectors that are too long to overflow."""
    size = (p * len(terms) + p).bit_length()
    number = [f"(_ bv{value} {size})" for value in range(p + 1)]
    parts = [
        f"(ite {holds[variable]} {number[factor * value % p]} {number[0]})"
        for factor, digit in terms
        for value, variable in enumerate(digit, start=1)
    ]
    whole = _apply("bvadd", parts, number[0])
    return f"(assert (= (bvurem {whole} {number[p]}) {number[total]}))\n"


@dataclass(frozen=True)
class SmtEngine(SolverEngine):
    name = "smt"

    def model(self, formula: Formula) -> set[int] | None:
        import z3

        # Substitution makes the one-shot formula harder, so that one goes to the plain solver.
        solver = z3.Then(*_TACTICS).solver() if formula.at_most is None else z3.SolverFor("QF_FD")
        solver.from_string("".join(assertions(formula, portable=False)))
        answer = solver.check()
        if answer == z3.unsat:
            return None
        if answer != z3.sat:
            raise Undecided(f"Z3 gave up: {solver.reason_unknown()}")
        model = solver.model()
        return {
            variable
            for variable, name in formula.names.items()
            if model.eval(z3.BitVec(name, 1), model_completion=True).as_long()
        }

    def seconds_per_set(self, unknowns: int) -> float:
        if self.by_orbit:
            return 0.01 + unknowns / 1500 + (unknowns / 450) ** 3
        return resolution_seconds(unknowns, by_orbit=False)

    def __str__(self) -> str:
        return f"smt (z3, {self.encoding})"
