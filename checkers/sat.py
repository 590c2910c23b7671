"""The SAT solvers: CryptoMiniSat with native XOR, and those of PySAT."""

from checkers.cnf import Cnf
from checkers.formula import Formula
from codes.errors import InputError, Undecided, brief

DEFAULT_SOLVER = "cryptominisat"
_ALIASES = {
    "cms": DEFAULT_SOLVER,
    "cryptominisat5": DEFAULT_SOLVER,
    "cryptosat": DEFAULT_SOLVER,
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


def solver_name(name: str | None) -> str:
    """The full name of a solver that is installed."""
    wanted = str(name or DEFAULT_SOLVER).lower()
    wanted = _ALIASES.get(wanted, wanted)
    if wanted == DEFAULT_SOLVER:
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
    choices = ", ".join([DEFAULT_SOLVER, *known])
    raise InputError(f"solver must be one of {choices}, not {brief(name)}")


def solve(formula: Formula, solver: str = DEFAULT_SOLVER) -> set[int] | None:
    """The true variables of a model, or None if there is none."""
    if [] in formula.clauses or ([], True) in formula.xors:  # some bindings reject these
        return None
    return _cryptominisat(formula) if solver == DEFAULT_SOLVER else _pysat(formula, solver)


def _cryptominisat(formula: Formula) -> set[int] | None:
    from pycryptosat import Solver

    cnf = Cnf(formula, native_xor=True)
    solver = Solver(options=_OPTIONS)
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
