"""Formulas as files for outside solvers. docs/formats/proof-folders.md describes them."""

import json
from collections.abc import Iterator

from graphcodes.checkers.engines import smt
from graphcodes.checkers.engines.cnf import Cnf
from graphcodes.checkers.engines.formula import Formula
from graphcodes.codes.code.code import Code
from graphcodes.codes.graphs.edges import Cover

FORMATS = ("dimacs", "xcnf", "smt2")


def formula_lines(code: Code, formula: Formula, cover: Cover | None, kind: str) -> Iterator[str]:
    mark = ";" if kind == "smt2" else "c"
    where = f"of weight at most {formula.at_most}" if cover is None else "on the edges at the cover"
    yield from (f"{mark} {line}\n" for line in _heading(code, formula))
    yield f"{mark} satisfiable iff there is a nonzero codeword {where}\n"
    yield from (f"{mark} cover node {node}\n" for node in cover or ())
    if kind == "smt2":
        yield "; e_I_J is the label of the edge [I, J]; w_V says that node V is in the cover\n"
        yield "(set-option :produce-models true)\n(set-logic QF_BV)\n"
        yield from smt.assertions(formula, portable=True)
        yield "(check-sat)\n"
        return
    yield from (
        f"c variable {v} is edge {' '.join(e.split('_')[1:])}\n" for v, e in formula.names.items()
    )
    yield from (f"c variable {v} selects node {node}\n" for node, v in formula.selected.items())
    yield "c further variables are partial sums and counters\n"
    cnf = Cnf(formula, native_xor=kind == "xcnf")
    if kind == "xcnf":
        yield f"p cnf {cnf.variables} {len(cnf.xors) + len(cnf.clauses)}\n"
        # An x line says that its literals have an odd sum.
        yield from ("x" + _line([m[0] if odd else -m[0], *m[1:]]) for m, odd in cnf.xors)
        yield from map(_line, cnf.clauses)
    else:
        yield f"p cnf {cnf.variables} {cnf.clause_count()}\n"
        yield from map(_line, cnf.all_clauses())


def _heading(code: Code, formula: Formula) -> Iterator[str]:
    yield f"graphcodes formula, version {1 if code.has_default_model else 2}"
    # As a JSON string, no name can leave its comment line.
    yield f"code {json.dumps(code.name[-60:])}, n = {code.n}"
    if code.has_default_model:
        return
    yield f"graph: {code.graph.description}"
    yield f"field: {code.field.description}"
    if code.graph.has_parallel_edges:
        yield "a third number after the ends of an edge tells apart edges with the same ends"
    if len(formula.worth) > 1:
        yield "a label, as an integer, is the sum of the W of its true variables that end in xW"


def _line(literals: list[int]) -> str:
    return " ".join(map(str, [*literals, 0])) + "\n"
