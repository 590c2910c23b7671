"""Clausal refutations of a CNF: from the elimination of one cover, or from a SAT solver.

Each edge is shown equal to a sum of free edges, in the order of the elimination. The remaining
checks then say that certain sums are zero, and Gaussian elimination on those shows that every
free edge is zero. So all edges are zero, against the clause that one of them is not.

Over GF(2^m), an "edge" here is one bit of a label, and a "check" is one bit of a check.
"""

import json
from contextlib import closing
from functools import partial
from itertools import accumulate, chain
from pathlib import Path

import numpy as np

from graphcodes.checkers.engines.formula import Cnf, Formula, hidden_word_formula, sign_patterns
from graphcodes.checkers.engines.solver_files import formula_lines
from graphcodes.checkers.engines.solvers import solver_name
from graphcodes.checkers.run import Run
from graphcodes.checkers.running.pools import Inline, Processes, in_time
from graphcodes.checkers.symmetry.orbits import estimated_orbits, orbits
from graphcodes.checkers.synthesis.complete import existence
from graphcodes.codes.algebra.gf2 import Elimination, System
from graphcodes.codes.base.clock import checkpoint, report
from graphcodes.codes.base.errors import (
    GraphCodesError,
    InputError,
    InternalError,
    Undecided,
    whole_number,
)
from graphcodes.codes.base.files import PathLike
from graphcodes.codes.base.output import atomic_folder, write_draft
from graphcodes.codes.code.code import Code
from graphcodes.codes.graphs.topology import Cover, Topology
from graphcodes.proofs.certificates.writing import require_room, write_certificate
from graphcodes.proofs.clausal.folder_check import CERTIFICATE, FORMAT, INDEX, VERSION, stem
from graphcodes.proofs.clausal.replay import replay_drat
from graphcodes.proofs.clausal.writer import TRIVIAL, Parity, ProofWriter, Sums
from graphcodes.proofs.standalone import Invalid

MAX_UNKNOWNS = 4096  # a proof takes gigabytes at this size
DEFAULT_SOLVER = "cadical195"
LOGGING_SOLVERS = (DEFAULT_SOLVER, "cadical153", "cadical300", "glucose42", "lingeling")
MAX_ORBITS = 50_000


class Satisfiable(GraphCodesError):
    """The formula has a model, so no proof refutes it."""


def _require_provable(code: Code, erased: int) -> None:
    """Refuse a code for which there is no proof of a set that erases so many edges."""
    if code.field.p != 2:
        raise InputError(
            f"clausal proofs from the elimination need q = 2^m, not {code.field.name}; "
            "`verify --certificate` takes every field"
        )
    bits = erased * code.field.m
    what = "edges" if code.field.m == 1 else "bits"
    whole_number(f"the number of erased {what} in a clausal proof", bits, 0, MAX_UNKNOWNS)


def write_proof(draft: Path, code: Code, cover: Cover, kind: str) -> None:
    _require_provable(code, len(code.graph.edges_at(cover)))
    formula = hidden_word_formula(code, cover)
    elimination = Elimination(_system(formula))
    if elimination.nullity:
        raise Satisfiable(f"the nodes {list(cover)} hide a codeword")
    cnf = Cnf(formula)
    pieces, first = [], 1
    for members, _ in cnf.xors:
        pieces.append(Parity(tuple(members), first, keep=True))
        first += len(sign_patterns(len(members)))

    with open(draft, "w", encoding="ascii", newline="\n") as file:
        proof = ProofWriter(file.write, kind == "lrat", cnf.variables, cnf.clause_count())
        derivation = _Derivation(proof, [unknown + 1 for unknown in elimination.free])
        for check in elimination.independent_equations():
            checkpoint()
            derivation.use_check([pieces[k] for k in cnf.pieces[check]])
        proof.conclude(derivation.zeros(formula.variables), cnf.clause_count())


def _system(formula: Formula) -> System:
    """Equation k is the formula's sum number k, and unknown u is its variable u + 1."""
    sums = [members for members, _ in formula.xors]
    starts = np.array([0, *accumulate(map(len, sums))], dtype=np.int32)
    unknowns = np.fromiter(chain.from_iterable(sums), np.int32) - 1
    return System(formula.variables, starts, unknowns).transposed()


class _Derivation:
    def __init__(self, proof: ProofWriter, free: list[int]) -> None:
        self._proof, self._sums = proof, Sums(proof, free)
        # For a variable of the CNF: its sum of free edges, and the step that says so.
        self._equal = {variable: (1 << k, TRIVIAL) for k, variable in enumerate(free)}
        self._core: dict[int, tuple[int, Parity]] = {}  # sums that are zero, by highest bit

    def use_check(self, pieces: list[Parity]) -> None:
        """Work inward from both ends of the chain of pieces, to the one with the unknown edge."""
        waiting = [piece for piece in pieces if not self._use_piece(piece)]
        if not all(self._use_piece(piece) for piece in reversed(waiting)):
            raise InternalError("a check of the elimination has two unknown edges")

    def zeros(self, edges: int) -> list[Parity]:
        for _, row in sorted(self._core.items()):
            self._sums.isolate(*row)
        known = (self._equal[variable] for variable in range(1, edges + 1))
        return [self._proof.add(step, self._sums.zero(mask)) for mask, step in known]

    def _use_piece(self, piece: Parity) -> bool:
        unknown = [v for v in piece.variables if v not in self._equal]
        if len(unknown) > 1:
            return False
        total, step = 0, piece
        for mask, equality in (self._equal[v] for v in piece.variables if v not in unknown):
            step = self._proof.add(step, equality, self._sums.addition(total, mask))
            total ^= mask
        if unknown:
            self._equal[unknown[0]] = total, step.kept()
            return True
        while total.bit_length() in self._core:
            mask, is_zero = self._core[total.bit_length()]
            step = self._proof.add(step, is_zero, self._sums.addition(total, mask))
            total ^= mask
        if not total:
            raise InternalError("a check of the core follows from the others")
        self._core[total.bit_length()] = total, step.kept()
        return True


def solver_proof(formula: Formula, solver: str | None = None) -> list[str]:
    name = solver_name(solver or DEFAULT_SOLVER)
    if name not in LOGGING_SOLVERS:
        raise InputError(f"a solver's proof needs one of {', '.join(LOGGING_SOLVERS)}, not {name}")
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


def refutation(graph: Topology, rho: int, dimension: int) -> tuple[list[str], list[str]]:
    """The lines of the CNF and of its proof. Raises `Satisfiable` if there is such a code."""
    formula = existence(graph, rho, dimension)
    proof, cnf = solver_proof(formula), Cnf(formula)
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


def require_room_for_folder(code: Code, rho: int, run: Run) -> None:
    _require_provable(code, code.graph.erased_range(rho)[0])
    if estimated_orbits(run.symmetry_of(code).group, rho) > MAX_ORBITS:
        raise InputError(f"the folder would pass the limit of {MAX_ORBITS} proofs")
    require_room(code, rho, run)


def write_folder(path: PathLike, code: Code, rho: int, kind: str, run: Run) -> int:
    """For a code that is proved. Returns the number of proofs."""
    symmetry = run.symmetry_of(code)
    covers = [orbit.cover for orbit in orbits(symmetry.group, rho)]
    is_long = len(covers) * (code.graph.degree * code.field.m) ** 2 > 2000
    pool = Processes(run.cores) if is_long else Inline()
    with atomic_folder(path, INDEX) as folder:
        index = {"format": FORMAT, "version": VERSION, "proofs": kind}
        write_draft(folder / INDEX, [json.dumps(index), "\n"])
        write_certificate(folder / CERTIFICATE, code, rho, symmetry)
        with closing(pool.unordered(_write_cover, (folder, code, kind), covers)) as written:
            for done, _ in enumerate(written, start=1):
                report(f"proofs, n = {code.n}", done, len(covers))
    return len(covers)


def _write_cover(shared: tuple[Path, Code, str], cover: Cover) -> None:
    folder, code, kind = shared
    lines = formula_lines(code, hidden_word_formula(code, cover), cover, "dimacs")
    write_draft(folder / f"{stem(cover)}.cnf", lines)
    write_proof(folder / f"{stem(cover)}.{kind}", code, cover, kind)
