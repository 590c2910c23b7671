"""A SAT solver's own DRAT proof."""

from graphcodes.checkers.engines.cnf import Cnf
from graphcodes.checkers.engines.formula import Formula
from graphcodes.checkers.engines.sat import solver_name
from graphcodes.checkers.running.pools import Processes
from graphcodes.codes.base.errors import InputError, Undecided
from graphcodes.proofs.clausal.derive import Satisfiable

DEFAULT_SOLVER = "cadical195"
LOGGING_SOLVERS = (DEFAULT_SOLVER, "cadical153", "cadical300", "glucose42", "lingeling")


def logging_solver(solver: str | None) -> str:
    name = solver_name(solver or DEFAULT_SOLVER)
    if name not in LOGGING_SOLVERS:
        raise InputError(f"a solver's proof needs one of {', '.join(LOGGING_SOLVERS)}, not {name}")
    return name


def solver_proof(formula: Formula, name: str) -> list[str]:
    [lines] = Processes(1).ordered(_log, formula, [name])
    return lines


def _log(formula: Formula, name: str) -> list[str]:
    from pysat.solvers import Solver

    if [] in formula.clauses:
        return ["0\n"]
    with Solver(name=name, with_proof=True) as solver:
        for clause in Cnf(formula).all_clauses():
            solver.add_clause(clause)
        satisfiable = solver.solve()
        if satisfiable is None:
            raise Undecided(f"{name} gave up")
        if satisfiable:
            raise Satisfiable("the formula is satisfiable")
        lines = [line.strip() + "\n" for line in solver.get_proof()]
    # A solver that meets the conflict while it reads the clauses may not log the empty one.
    return lines if "0\n" in lines else [*lines, "0\n"]
