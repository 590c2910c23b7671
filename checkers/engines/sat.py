"""The SAT solvers: CryptoMiniSat with native XOR, and those of PySAT."""

from dataclasses import dataclass, field
from importlib.util import find_spec

from graphcodes.checkers.engines.formula import Cnf, Formula
from graphcodes.checkers.engines.solver_engine import SolverEngine, resolution_seconds
from graphcodes.codes.base.errors import InputError, Undecided, brief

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


def has_cryptominisat() -> bool:
    return find_spec("pycryptosat") is not None


def default_solver() -> str:
    return CRYPTOMINISAT if has_cryptominisat() else FALLBACK


@dataclass(frozen=True)
class SatEngine(SolverEngine):
    name = "sat"
    solver: str = field(default_factory=default_solver)

    def model(self, formula: Formula) -> set[int] | None:
        return solve(formula, self.solver)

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
        full: (full, *names)
        for full, names in vars(SolverNames).items()
        if not full.startswith("_") and full != "cryptosat"
    }
    for full, names in known.items():
        if wanted in names:
            return str(full)
    choices = ", ".join([CRYPTOMINISAT, *known])
    raise InputError(f"solver must be one of {choices}, not {brief(name)}")


def solve(formula: Formula, solver: str) -> set[int] | None:
    """The true variables of a model, or None if there is none."""
    sums = [*formula.xors, *formula.sums]
    if [] in formula.clauses or any(total and not terms for terms, total in sums):
        return None  # some bindings reject these
    return _cryptominisat(formula) if solver == CRYPTOMINISAT else _pysat(formula, solver)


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
