"""Formulas as files for outside solvers. docs/formats/proof-folders.md describes them."""

import json
import re
from collections.abc import Iterator
from itertools import chain

from graphcodes.checkers.engines import solvers
from graphcodes.checkers.engines.formula import Cnf, Formula
from graphcodes.codes.base.errors import InputError, brief
from graphcodes.codes.code.code import Code
from graphcodes.codes.graphs.topology import Cover
from graphcodes.codes.parity.checks import Word

FORMATS = ("dimacs", "xcnf", "smt2")
_EDGE = r"\b(e(?:_[0-9]{1,9}){2,3}(?:_x[0-9]{1,5})?)"
_SMT_LIB = rf"{_EDGE}\s+(?:\(\)\s*\(_ BitVec 1\)\s*)?(?:#b|\(_ bv)([01])\b"
_Z3_PYTHON = rf"""{_EDGE}["']?\s*(?:=|:|->)\s*(?:#b)?([01])\b"""


def formula_lines(code: Code, formula: Formula, cover: Cover | None, kind: str) -> Iterator[str]:
    mark = ";" if kind == "smt2" else "c"
    where = f"of weight at most {formula.at_most}" if cover is None else "on the edges at the cover"
    yield from (f"{mark} {line}\n" for line in _heading(code, formula))
    yield f"{mark} satisfiable iff there is a nonzero codeword {where}\n"
    yield from (f"{mark} cover node {node}\n" for node in cover or ())
    if kind == "smt2":
        yield "; e_I_J is the label of the edge [I, J]; w_V says that node V is in the cover\n"
        yield "(set-option :produce-models true)\n(set-logic QF_BV)\n"
        yield from solvers.assertions(formula, portable=True)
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


def parse_model(text: str, formula: Formula) -> Word:
    """The word in the first model of a SAT or SMT solver's output."""
    verdict = re.search(r"^[ \t]*(?:s +)?(un)?sat(?:isfiable)?[ \t]*$", text, flags=re.I | re.M)
    if verdict and verdict[1]:
        raise InputError("the solver found no model: it says that the formula is unsatisfiable")
    if named := re.findall(_SMT_LIB, text) or re.findall(_Z3_PYTHON, text):
        return formula.word(_true_variables(named, formula))
    if not (literals := set(_literals(text))):
        advice = ". Ask for it: z3 -model FILE, or cvc5 --dump-models FILE" if verdict else ""
        raise InputError(f"the file holds no model: neither `v` lines nor values for e_I_J{advice}")
    if both := [literal for literal in literals if literal > 0 and -literal in literals]:
        raise InputError(f"the model makes variable {min(both)} both true and false")
    return formula.word(literals)


def _true_variables(named: list[tuple[str, str]], formula: Formula) -> set[int]:
    variables = {name: variable for variable, name in formula.names.items()}
    true = set()
    for name, value in dict(reversed(named)).items():  # a later model does not override the first
        _, i, j, *rest = name.split("_")
        turned = "_".join(["e", j, i, *rest])  # the ends of an undirected edge have no order
        if value == "0":
            continue
        if not (variable := variables.get(name) or variables.get(turned)):
            raise InputError(f"the formula has no variable for the edge [{i}, {j}], named {name}")
        true.add(variable)
    return true


def _literals(text: str) -> Iterator[int]:
    """From `v` lines, bare lines or a Python list, up to the 0 that ends a model."""
    lines = [re.sub(r"[][(),]", " ", line).split() for line in text.split("\n")]
    values = [words[1:] for words in lines if words[:1] == ["v"]]
    values = values or [words for words in lines if words and words[0].lstrip("-").isdigit()]
    for word in chain.from_iterable(values):
        if not re.fullmatch(r"-?[0-9]{1,18}", word):
            raise InputError(f"a model lists integers, not {brief(word)}")
        if int(word) == 0:
            return
        yield int(word)
