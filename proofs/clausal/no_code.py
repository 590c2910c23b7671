"""A DRAT proof that no code of a given size exists, replayed before it is believed."""

from functools import partial

from graphcodes.checkers.engines.cnf import Cnf
from graphcodes.checkers.running.pools import in_time
from graphcodes.checkers.synthesis.complete import existence
from graphcodes.codes.base.errors import InternalError
from graphcodes.codes.graphs.topology import Topology
from graphcodes.proofs.clausal.drat import replay_drat
from graphcodes.proofs.clausal.solver_proof import logging_solver, solver_proof
from graphcodes.proofs.standalone import Invalid


def refutation(graph: Topology, rho: int, dimension: int) -> tuple[list[str], list[str]]:
    """The lines of the CNF and of its proof. Raises `Satisfiable` if there is such a code."""
    formula = existence(graph, rho, dimension)
    proof, cnf = solver_proof(formula, logging_solver(None)), Cnf(formula)
    clauses = list(cnf.all_clauses())
    try:
        in_time(partial(replay_drat, clauses, [line.encode() for line in proof]))
    except Invalid as problem:
        raise InternalError(f"the solver's proof that no code exists is false: {problem}") from None
    where = graph.place
    head = [
        "c graphcodes formula for the existence of a code, version 1\n",
        f"c satisfiable iff a code of dimension {dimension} {where} corrects {rho} failures\n",
        f"c variable {graph.num_edges}(x - 1) + e + 1 is the label of edge e in the word of x\n",
        f"p cnf {cnf.variables} {len(clauses)}\n",
    ]
    return head + [" ".join(map(str, [*clause, 0])) + "\n" for clause in clauses], proof
