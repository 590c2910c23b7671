"""The SMT solver Z3, with an edge as a bit-vector of length one and a check as a sum."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from graphcodes.checkers.engines.formula import Formula, Term
from graphcodes.checkers.engines.solver_engine import SolverEngine, resolution_seconds
from graphcodes.codes.base.errors import Undecided

# Z3 does Gaussian elimination itself when `solve-eqs` runs on sums before they become clauses.
_TACTICS = ("simplify", "solve-eqs", "simplify", "bit-blast", "sat")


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
        return solve(formula)

    def seconds_per_set(self, unknowns: int) -> float:
        if self.by_orbit:
            return 0.01 + unknowns / 1500 + (unknowns / 450) ** 3
        return resolution_seconds(unknowns, by_orbit=False)

    def __str__(self) -> str:
        return f"smt (z3, {self.encoding})"


def solve(formula: Formula) -> set[int] | None:
    """The true variables of a model, or None if there is none."""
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
